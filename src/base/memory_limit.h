#pragma once

#include <stddef.h>

/* memory_available(), reading /proc and /sys below `root`, where a test can lay out a container. */
size_t memory_available_under(const char *root);
