#include "draw/encode.h"

#include <png.h>

typedef struct {
    Task *task;
    Bytes *bytes;
} Sink;

static void on_error(png_structp png, png_const_charp message) {
    task_fail(png_get_error_ptr(png), "cannot make the PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_write(png_structp png, png_bytep data, size_t size) {
    Sink *sink = png_get_io_ptr(png);
    if (!bytes_add(sink->task, sink->bytes, data, size))
        png_longjmp(png, 1);
}

static void on_flush(png_structp png) {
    (void)png;
}

static void write_rows(Task *task, png_structp png, png_infop info, const Image *image) {
    bool opaque = true;
    for (Index i = 0; opaque && i < image->width * image->height; i++)
        opaque = image->pixels[i].a == 255;
    png_set_IHDR(png, info, image->width, image->height, 8,
                 opaque ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB | PNG_FILTER_UP);
    png_write_info(png, info);
    if (opaque)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (Index y = 0; y < image->height; y++) {
        if (!task_poll(task, (double)y / image->height))
            return;
        png_write_row(png, (png_const_bytep)(image->pixels + y * image->width));
    }
    png_write_end(png, NULL);
}

bool encode_png(Task *task, const Image *image, Bytes *bytes) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, task, on_error, NULL);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    Sink sink = {task, bytes};
    if (!info) {
        task_fail(task, "not enough memory to make a PNG");
    } else if (setjmp(png_jmpbuf(png)) == 0) {
        png_set_write_fn(png, &sink, on_write, on_flush);
        write_rows(task, png, info, image);
    }
    png_destroy_write_struct(&png, &info);
    return !task->failed;
}
