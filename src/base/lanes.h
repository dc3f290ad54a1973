/* A value of one to four doubles (a point, a UV, a colour) as one SIMD vector, so that a rule is
 * written once, in plain arithmetic, for all of them. */
#pragma once

#include "base/parallel.h"

typedef double Lanes __attribute__((vector_size(32), aligned(8)));

ALWAYS_INLINE Lanes lanes_load(const double *values, size_t index, int width) {
    const double *at = values + index * width;
    return (Lanes){at[0], width > 1 ? at[1] : 0, width > 2 ? at[2] : 0, width > 3 ? at[3] : 0};
}

ALWAYS_INLINE void lanes_store(double *values, size_t index, int width, Lanes value) {
    double *at = values + index * width;
    at[0] = value[0];
    if (width > 1)
        at[1] = value[1];
    if (width > 2)
        at[2] = value[2];
    if (width > 3)
        at[3] = value[3];
}

/* Defines the loop body `name`, which calls each(context, i, width) for every i, with the width
 * known to the compiler for points and for UVs. The context has a member `width`. */
#define LANES_BODY(name, Context, each)                                                            \
    VECTORISED static void name(void *context, Index begin, Index end) {                           \
        const Context work = *(const Context *)context;                                            \
        for (Index i = begin; i < end; i++) {                                                      \
            if (work.width == 3)                                                                   \
                each(&work, i, 3);                                                                 \
            else if (work.width == 2)                                                              \
                each(&work, i, 2);                                                                 \
            else                                                                                   \
                each(&work, i, work.width);                                                        \
        }                                                                                          \
    }
