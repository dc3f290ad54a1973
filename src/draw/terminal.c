#include "draw/encode.h"

#include <stdarg.h>
#include <stdio.h>

enum { PALETTE_SIZE = 256, SIXEL_ROWS = 6 };

PRINTF_LIKE(3) static bool add_text(Task *task, Bytes *bytes, const char *format, ...) {
    char text[64];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return bytes_add(task, bytes, text, length);
}

static int difference(Pixel a, Pixel b) {
    int r = a.r - b.r, g = a.g - b.g, blue = a.b - b.b;
    return 2 * r * r + 4 * g * g + blue * blue;
}

/* With few colours, a wrong hue shows far more than a wrong lightness. */
static int mismatch(Pixel a, Pixel b) {
    int r = a.r - b.r, g = a.g - b.g, blue = a.b - b.b;
    int green_tint = 2 * g - r - blue, blue_tint = blue - r;
    return difference(a, b) + 8 * green_tint * green_tint + 2 * blue_tint * blue_tint;
}

static int nearest_color(const Pixel *palette, int count, Pixel pixel) {
    int best = 0;
    for (int i = 1; i < count; i++)
        if (mismatch(palette[i], pixel) < mismatch(palette[best], pixel))
            best = i;
    return best;
}

/* Colours 16 to 255 of xterm: a cube and a ramp of greys. */
static int xterm_color(Pixel pixel) {
    static const uint8_t LEVELS[] = {0, 95, 135, 175, 215, 255};
    Pixel palette[240];
    for (int i = 0; i < 216; i++)
        palette[i] = (Pixel){LEVELS[i / 36], LEVELS[i / 6 % 6], LEVELS[i % 6], 255};
    for (int i = 216, grey = 8; i < 240; i++, grey += 10)
        palette[i] = (Pixel){(uint8_t)grey, (uint8_t)grey, (uint8_t)grey, 255};
    return 16 + nearest_color(palette, 240, pixel);
}

bool encode_half_blocks(Task *task, const Image *image, bool true_color, Bytes *bytes) {
    for (Index y = 0; y < image->height && task_poll(task, (double)y / image->height); y += 2) {
        for (Index x = 0; x < image->width; x++) {
            for (int half = 0; half < 2; half++) {
                const Pixel *pixel =
                    &image->pixels[(y + half < image->height ? y + half : y) * image->width + x];
                if (x > 0 && difference(pixel[-1], *pixel) == 0)
                    continue;
                if (true_color)
                    add_text(task, bytes, "\033[%d8;2;%d;%d;%dm", 3 + half, pixel->r, pixel->g,
                             pixel->b);
                else
                    add_text(task, bytes, "\033[%d8;5;%dm", 3 + half, xterm_color(*pixel));
            }
            add_text(task, bytes, "\u2580");
        }
        add_text(task, bytes, "\033[0m\n");
    }
    return !task->failed;
}

/* Colours of six bits a channel. */
enum { BIN_COUNT = 1 << 18 };

static int bin_of(Pixel pixel) {
    return (pixel.r >> 2) << 12 | (pixel.g >> 2) << 6 | pixel.b >> 2;
}

typedef struct {
    Pixel pixel;
    int uses, error; /* `error` is the difference from the nearest colour chosen so far */
    uint8_t choice;
} Shade;

/* Adds the colour that is served worst, for its use, until the palette is full. Returns the number
 * of colours, and each pixel's in `choices`. */
static int choose_palette(Task *task, const Image *image, Pixel *palette, uint8_t *choices) {
    Index *shade_of_bin = task_indices(task, BIN_COUNT, NO_INDEX);
    LIST(Shade) shades = {0};
    Index pixel_count = image->width * image->height;
    for (Index i = 0; i < pixel_count && !task->failed; i++) {
        Index *shade = &shade_of_bin[bin_of(image->pixels[i])];
        if (*shade != NO_INDEX)
            shades.items[*shade].uses++;
        else if (LIST_PUSH(task, shades, (Shade){image->pixels[i], 1, 1 << 20, 0}))
            *shade = shades.count - 1;
    }
    if (task->failed || shades.count == 0)
        return 0;
    int count = 0;
    for (Index worst = 0; count < PALETTE_SIZE && shades.items[worst].error > 0; count++) {
        palette[count] = shades.items[worst].pixel;
        double most = 0;
        for (Index i = 0; i < shades.count; i++) {
            Shade *shade = &shades.items[i];
            int error = difference(shade->pixel, palette[count]);
            if (error < shade->error)
                shade->error = error, shade->choice = (uint8_t)count;
            if ((double)shade->error * shade->uses > most)
                most = (double)shade->error * shade->uses, worst = i;
        }
    }
    for (Index i = 0; i < pixel_count; i++)
        choices[i] = shades.items[shade_of_bin[bin_of(image->pixels[i])]].choice;
    return count;
}

/* One colour's pass over a band of six rows; `masks` has a bit for each row of each column. */
static void add_sixel_pass(Task *task, Bytes *bytes, int color, const uint8_t *masks, Index width) {
    while (width > 0 && masks[width - 1] == 0)
        width--;
    if (width == 0)
        return;
    add_text(task, bytes, "#%d", color);
    for (Index x = 0, run; x < width; x += run) {
        for (run = 1; x + run < width && masks[x + run] == masks[x];)
            run++;
        char sixel = (char)('?' + masks[x]);
        if (run > 3)
            add_text(task, bytes, "!%d%c", run, sixel);
        else
            bytes_add(task, bytes, (char[]){sixel, sixel, sixel}, run);
    }
    bytes_add(task, bytes, "$", 1);
}

bool encode_sixel(Task *task, const Image *image, Bytes *bytes) {
    Index width = image->width, height = image->height;
    Pixel palette[PALETTE_SIZE];
    uint8_t *choices = NEW_ZEROED(task, uint8_t, width * height);
    uint8_t *masks = NEW(task, uint8_t, PALETTE_SIZE * width);
    int count = choose_palette(task, image, palette, choices);
    add_text(task, bytes, "\033P0;1q\"1;1;%d;%d", width, height);
    for (int i = 0; i < count; i++)
        add_text(task, bytes, "#%d;2;%d;%d;%d", i, (palette[i].r * 100 + 127) / 255,
                 (palette[i].g * 100 + 127) / 255, (palette[i].b * 100 + 127) / 255);
    for (Index top = 0; top < height && task_poll(task, (double)top / height); top += SIXEL_ROWS) {
        memset(masks, 0, (size_t)PALETTE_SIZE * width);
        for (Index y = top; y < top + SIXEL_ROWS && y < height; y++)
            for (Index x = 0; x < width; x++)
                masks[choices[y * width + x] * width + x] |= (uint8_t)(1 << (y - top));
        if (top > 0)
            bytes_add(task, bytes, "-", 1);
        for (int color = 0; color < count; color++)
            add_sixel_pass(task, bytes, color, masks + color * width, width);
    }
    return add_text(task, bytes, "\033\\\n");
}
