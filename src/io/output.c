#include "io/output.h"

#include "base/number.h"
#include "base/parallel.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 16, CHUNK_SIZE = 1 << 19, BATCH_CHUNKS = 16, NAME_ATTEMPTS = 1000 };

typedef struct {
    char *bytes;
    size_t size, capacity;
    Index begin, end;
} Chunk;

typedef struct {
    Index count;
    Chunk chunks[BATCH_CHUNKS];
} Batch;

struct Output {
    Task *task;
    const char *path; /* as the user gave it */
    int descriptor;
    bool is_direct; /* a pipe or a device, which cannot be replaced */
    char target[PATH_MAX];
    char temporary[PATH_MAX + 64]; /* empty while the file has no name */
    Batch batches[2];
    size_t buffered;
    char buffer[BUFFER_SIZE];
};

static void abandon(void *block) {
    Output *output = block;
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->temporary[0])
        unlink(output->temporary);
}

static bool fail(Output *output, int error) {
    return task_fail(output->task, "cannot write %s: %s", output->path, strerror(error));
}

/* With its last slash; 0 for the working folder. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Returns the first errno, which explains more than the failure to open the file would. */
static int make_folders(char *path) {
    int error = 0;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST && !error)
            error = errno;
        *slash = '/';
    }
    return error;
}

/* Where /proc shows the open file, which is how one without a name is given one. */
static const char *descriptor_path(const Output *output, char path[static 32]) {
    snprintf(path, 32, "/proc/self/fd/%d", output->descriptor);
    return path;
}

/* Gives the file a hidden name beside the target, creating it unless it is open. */
static bool take_temporary_name(Output *output) {
    char source[32];
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%.*s.subdiv-%ld-%d.tmp",
                 folder_length(output->target), output->target, (long)getpid(), attempt);
        if (output->descriptor < 0) {
            output->descriptor =
                open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            if (output->descriptor >= 0)
                return true;
        } else if (linkat(AT_FDCWD, descriptor_path(output, source), AT_FDCWD, output->temporary,
                          AT_SYMLINK_FOLLOW) == 0) {
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    output->temporary[0] = '\0';
    return false;
}

/* A file without a name vanishes even if the process is killed. */
static bool open_beside_target(Output *output) {
#ifdef O_TMPFILE
    char folder[PATH_MAX + 1], source[32];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(output->target), output->target);
    output->descriptor = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (output->descriptor >= 0) {
        if (access(descriptor_path(output, source), F_OK) == 0)
            return true;
        close(output->descriptor);
        output->descriptor = -1;
    }
#endif
    return take_temporary_name(output);
}

static bool open_target(Output *output) {
    struct stat old;
    if (stat(output->path, &old) != 0) {
        if (errno != ENOENT || !output->path[0])
            return fail(output, errno);
        snprintf(output->target, sizeof output->target, "%s", output->path);
        int folder_error = make_folders(output->target);
        return open_beside_target(output) || fail(output, folder_error ? folder_error : errno);
    }
    if (!S_ISREG(old.st_mode)) {
        output->is_direct = true;
        output->descriptor = open(output->path, O_WRONLY | O_CLOEXEC);
        return output->descriptor >= 0 || fail(output, errno);
    }
    if (access(output->path, W_OK) != 0 || !realpath(output->path, output->target) ||
        !open_beside_target(output))
        return fail(output, errno);
    fchmod(output->descriptor, old.st_mode & 0777); /* some file systems have no permissions */
    return true;
}

Output *output_open(Task *task, const char *path) {
    const char *copy = task_text(task, path, strlen(path));
    Output *output = task_object(task, sizeof *output, abandon);
    if (!output)
        return NULL;
    output->task = task;
    output->path = copy;
    output->descriptor = -1;
    return open_target(output) ? output : NULL;
}

/* Returns an errno. */
static int write_all(int descriptor, const char *bytes, size_t size) {
    while (size > 0) {
        ssize_t written = write(descriptor, bytes, size);
        if (written < 0 && (errno != EINTR || interrupt_requested()))
            return errno;
        if (written > 0) {
            bytes += written;
            size -= (size_t)written;
        }
    }
    return 0;
}

static bool write_through(Output *output, const char *bytes, size_t size) {
    if (output->task->failed)
        return false;
    int error = write_all(output->descriptor, bytes, size);
    return error == 0 || fail(output, error);
}

bool output_flush(Output *output) {
    size_t size = output->buffered;
    output->buffered = 0;
    return write_through(output, output->buffer, size) && task_poll(output->task, 1);
}

bool output_close(Output *output) {
    if (!output || !output_flush(output))
        return false;
    if (!output->is_direct && !output->temporary[0] && !take_temporary_name(output))
        return fail(output, errno);
    int descriptor = output->descriptor;
    output->descriptor = -1;
    if (close(descriptor) != 0 ||
        (!output->is_direct && rename(output->temporary, output->target) != 0))
        return fail(output, errno);
    output->temporary[0] = '\0';
    return true;
}

void output_bytes(Output *output, const void *bytes, size_t size) {
    if (!output || size == 0 || (size > BUFFER_SIZE - output->buffered && !output_flush(output)))
        return;
    if (size > BUFFER_SIZE) {
        write_through(output, bytes, size);
        return;
    }
    memcpy(output->buffer + output->buffered, bytes, size);
    output->buffered += size;
}

void output_text(Output *output, const char *text) {
    output_bytes(output, text, strlen(text));
}

void output_format(Output *output, const char *format, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    output_text(output, text);
}

void output_number(Output *output, double value, int digits) {
    char text[NUMBER_TEXT_SIZE];
    output_bytes(output, text, (size_t)(number_write_digits(text, value, digits) - text));
}

static size_t records_size(const Records *records, Index begin, Index end) {
    const Faces *faces = records->faces;
    size_t corners = faces ? (size_t)(face_start(faces, end) - face_start(faces, begin)) : 0;
    return (size_t)(end - begin) * records->record_size + corners * records->corner_size;
}

/* Deals the next records out to the batch's chunks. */
static bool plan_batch(Task *task, Batch *batch, Records *records) {
    Index grain = (Index)(CHUNK_SIZE / (records->record_size + 4 * records->corner_size)) + 1;
    for (batch->count = 0; batch->count < BATCH_CHUNKS && records->begin < records->end;) {
        Chunk *chunk = &batch->chunks[batch->count++];
        chunk->begin = records->begin;
        chunk->end = records->end - chunk->begin > grain ? chunk->begin + grain : records->end;
        records->begin = chunk->end;
        size_t size = records_size(records, chunk->begin, chunk->end);
        if (size > chunk->capacity) {
            if (chunk->bytes)
                task_drop(task, chunk->bytes);
            chunk->capacity = size + size / 8;
            chunk->bytes = NEW(task, char, chunk->capacity);
        }
    }
    return !task->failed;
}

typedef struct {
    const Records *records;
    Batch *ready, *next;
    int descriptor, error;
} Round;

/* The first job writes the batch before, so that the disk works while the others format. */
static void run_jobs(void *context, Index begin, Index end) {
    Round *round = context;
    for (Index job = begin; job < end; job++) {
        if (job > 0) {
            Chunk *chunk = &round->next->chunks[job - 1];
            const Records *records = round->records;
            char *stop = records->format(records->context, chunk->begin, chunk->end, chunk->bytes);
            chunk->size = (size_t)(stop - chunk->bytes);
            continue;
        }
        for (Index i = 0; i < round->ready->count && !round->error; i++) {
            const Chunk *chunk = &round->ready->chunks[i];
            round->error = write_all(round->descriptor, chunk->bytes, chunk->size);
        }
    }
}

void output_records(Output *output, Records records) {
    if (!output || output->task->failed || records.begin >= records.end)
        return;
    size_t size = records_size(&records, records.begin, records.end);
    if (size > BUFFER_SIZE - output->buffered && !output_flush(output))
        return;
    if (size <= BUFFER_SIZE) {
        char *at = output->buffer + output->buffered;
        at = records.format(records.context, records.begin, records.end, at);
        output->buffered = (size_t)(at - output->buffer);
        return;
    }
    Round round = {&records, &output->batches[0], &output->batches[1], output->descriptor, 0};
    round.ready->count = 0;
    do {
        if (!plan_batch(output->task, round.next, &records) ||
            !parallel_for(output->task, round.next->count + 1, 1, run_jobs, &round))
            return;
        Batch *written = round.ready;
        round.ready = round.next;
        round.next = written;
    } while (round.ready->count > 0 && !round.error);
    if (round.error)
        fail(output, round.error);
}
