#pragma once

#include <stddef.h>

/* Under `ulimit -v` the first thread's stack grows out of the same allowance as everything else,
 * and a process whose stack cannot grow is killed. This grows it beforehand. */
void memory_reserve_stack(void);

/* memory_available(), reading /proc and /sys below `root`, where a test can lay out a container. */
size_t memory_available_under(const char *root);
