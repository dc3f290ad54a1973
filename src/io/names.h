/* Names of objects, groups, materials and files, on their way into and out of files. */
#pragma once

#include "base/task.h"

typedef struct {
    const char *name;
    Index last_suffix;
} NameEntry;

/* Distinct names in the order of their arrival, from {0}. It keeps the pointers. */
typedef struct {
    LIST(NameEntry) entries;
    Index *slots;
    size_t slot_count;
} NameSet;

/* The name's position, or NO_INDEX. */
Index names_find(const NameSet *set, const char *name);

/* The same, adding the name if it is new; NO_INDEX on failure. */
Index names_add(Task *task, NameSet *set, const char *name);

/* Adds and returns the name, or "name_2" and so on if that is taken. */
const char *names_claim(Task *task, NameSet *set, const char *name);

/* One word for a format that has no quoting: blanks, control characters, brackets, # and \ become
 * %20 and so on, as does the first letter of a name among `reserved` (lower case, ending in NULL).
 */
char *name_escape(Task *task, const char *name, const char *const *reserved);

/* The reverse, in place. Accepts NULL. */
char *name_unescape(char *name);

/* Three texts in one block. */
char *name_join(Task *task, const char *first, const char *second, const char *third);

/* What follows the last slash. */
const char *path_file_name(const char *path);

/* The path without its last extension. */
char *path_stem(Task *task, const char *path);

/* Where a path that is written in `file` leads, and the reverse. */
char *path_read_in(Task *task, const char *file, const char *written);
char *path_written_in(Task *task, const char *file, const char *path);
