/* A C test is one file, NAME_test.c, whose main runs its tests and returns unit_summary(). */
#pragma once

#include "base/task.h"

#include <math.h>
#include <stdio.h>

static int unit_passed, unit_failed;
static bool unit_ok;

static inline bool unit_expect(bool holds, const char *text, const char *file, int line) {
    if (!holds)
        printf("%s:%d: expected %s\n", file, line, text);
    unit_ok = unit_ok && holds;
    return holds;
}

#define EXPECT(condition) unit_expect(condition, #condition, __FILE__, __LINE__)
#define EXPECT_NEAR(a, b, tolerance) EXPECT(fabs((a) - (b)) <= (tolerance))

/* A test also fails if it leaves its task failed or any block allocated. */
static inline void unit_run(void (*test)(Task *task), const char *name) {
    size_t before = memory_in_use();
    Task task;
    task_begin(&task);
    unit_ok = true;
    test(&task);
    task_end(&task);
    if (unit_ok && !task.failed && memory_in_use() == before) {
        unit_passed++;
        return;
    }
    printf("%s failed: %s\n", name, unit_ok && !task.failed ? "it leaks" : task.message);
    unit_failed++;
}

#define RUN(test) unit_run(test, #test)

static inline int unit_summary(const char *name) {
    printf("%s: %d passed, %d failed\n", name, unit_passed, unit_failed);
    return unit_failed > 0;
}

/* Seeded, in [0, 1). */
static inline double unit_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) / 9007199254740992.0;
}
