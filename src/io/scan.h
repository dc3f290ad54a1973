/* Words and numbers in lines of text that ends in NUL. Lines end in LF, CR or both, and # starts a
 * comment. A scan keeps its first problem to itself, so it can run inside a parallel loop. */
#pragma once

#include "base/number.h"
#include "io/input.h"
#include "mesh/mesh.h"

#include <string.h>

typedef struct {
    const char *at;
    const char *misplaced_sign; /* the first number like 3.1+e2 */
    const char *problem_at;
    char problem[200];
} Scan;

/* For "%.*s". */
#define WORD_SHOWN(word) (int)((word).length < 40 ? (word).length : 40), (word).at

static inline bool is_line_break(char character) {
    return character == '\n' || character == '\r' || character == '\0';
}

static inline bool is_blank(char character) {
    return character == ' ' || character == '\t' || character == JOINED_BREAK || character == '\f';
}

static inline bool is_decimal_digit(char character) {
    return (unsigned char)(character - '0') < 10;
}

static inline bool ends_number(char character) {
    return is_blank(character) || is_line_break(character) || character == '#';
}

static inline Word word_of(const char *text) {
    return (Word){text, strlen(text)};
}

static inline bool word_equals(Word word, const char *text) {
    return strlen(text) == word.length && memcmp(word.at, text, word.length) == 0;
}

/* Whatever the word's letter case; `keyword` is in lower case. */
bool word_is(Word word, const char *keyword);

/* The word's position among keywords that end in NULL, or -1. */
int word_among(Word word, const char *const *keywords);

/* Skips blanks, and tells whether the line has more before its end or a comment. */
static inline bool scan_more(Scan *scan) {
    while (is_blank(*scan->at))
        scan->at++;
    return !is_line_break(*scan->at) && *scan->at != '#';
}

/* Goes past the next line break. */
static inline void scan_skip_line(Scan *scan) {
    if (*scan->at != '\n')
        scan->at += strcspn(scan->at, "\r\n");
    scan->at += scan->at[0] == '\r' && scan->at[1] == '\n' ? 2 : scan->at[0] != '\0';
}

/* Goes to the next word, on whatever line; false at the end of the text. */
bool scan_onward(Scan *scan);

/* Empty at the end of the line. */
Word scan_word(Scan *scan);

/* The rest of the line as a name, in which only a # between blanks starts a comment. */
Word scan_rest(Scan *scan);

/* Both return false. The second says what stands here instead. */
bool scan_fail(Scan *scan, const char *at, const char *format, ...) PRINTF_LIKE(3);
bool scan_expected(Scan *scan, const char *what);

/* Passes the scan's problem on to the task; false if the task has failed. */
bool scan_report(const Scan *scan, const Input *input);

/* NaN for the spellings of what is not finite. */
bool scan_any_number(Scan *scan, double *value);
bool scan_unusual_number(Scan *scan, double *value);

/* Within COORDINATE_LIMIT. */
static inline bool scan_number(Scan *scan, double *value) {
    scan_more(scan);
    const char *end = number_read(scan->at, value);
    if (!end || !(*end == ' ' || *end == '\n') || !(fabs(*value) < COORDINATE_LIMIT))
        return scan_unusual_number(scan, value);
    scan->at = end;
    return true;
}

static inline bool scan_point(Scan *scan, Vec3 *point) {
    return scan_number(scan, &point->x) && scan_number(scan, &point->y) &&
           scan_number(scan, &point->z);
}

/* Exporters write NaN for the normal of a degenerate face. */
static inline bool scan_normal(Scan *scan, Vec3 *normal) {
    return scan_any_number(scan, &normal->x) && scan_any_number(scan, &normal->y) &&
           scan_any_number(scan, &normal->z);
}

/* The numbers left on the line, which may not be more than `most`. */
bool scan_numbers(Scan *scan, double *values, int most, int *count);

/* A whole number from 0 to INDEX_LIMIT. `what` is "a vertex index". */
bool scan_whole(Scan *scan, const char *what, Index *value);
