#pragma once

#include "base/task.h"

/* Marks a hot function to be compiled for AVX2 as well, and chosen when the program loads. The
 * build forbids fused multiply-add, so both versions give the same bits. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef void (*ParallelBody)(void *context, Index begin, Index end);

/* Runs `body` over [0, count) in chunks [k * grain, (k + 1) * grain). Chunks do not depend on the
 * number of threads, so a body that only gathers, or a sum kept for each chunk, gives the same
 * bits on any number. Choose a grain worth some 50 microseconds: under four chunks wake no thread.
 * Polls the task; false if it has failed, before or meanwhile. */
bool parallel_for(Task *task, Index count, Index grain, ParallelBody body, void *context);

static inline Index parallel_chunks(Index count, Index grain) {
    return count / grain + (count % grain != 0);
}

/* For scratch memory a thread: inside a body, parallel_thread() < parallel_threads(). */
int parallel_threads(void);
int parallel_thread(void);

enum { THREAD_LIMIT = 256 };

/* 0 restores the default, one a processor. */
void parallel_set_threads(int count);
