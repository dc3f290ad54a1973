/* Numbers as text, the same in every locale. */
#pragma once

enum { NUMBER_TEXT_SIZE = 48 };

/* Writes the shortest digits that read back as `value` into NUMBER_TEXT_SIZE bytes, without a
 * terminator, and returns their end. */
char *number_write(char *text, double value);
