/* Numbers as text, the same in every locale. Each writer needs NUMBER_TEXT_SIZE bytes, any of which
 * it may overwrite, adds no terminator, and returns the end of what it wrote. */
#pragma once

#include <stdint.h>

enum { NUMBER_TEXT_SIZE = 48, NUMBER_DIGIT_LIMIT = 17 };

/* The shortest digits that read back as `value`: "0.1", "-3", "2.5e-9", "inf", "nan". */
char *number_write(char *text, double value);

/* Rounded to at most 1 to NUMBER_DIGIT_LIMIT significant digits, or the shortest for 0. A value
 * within rounding error of a tie may go either way, but always the same way. */
char *number_write_digits(char *text, double value, int digits);

char *number_write_whole(char *text, uint32_t value);

/* Reads the double nearest to a decimal number such as "-1", "+.5" or "2.E-3", and returns its end;
 * NULL if the text does not start with one. Too large a number gives an infinity. The text must end
 * in some other character, such as NUL. */
const char *number_read(const char *text, double *value);
