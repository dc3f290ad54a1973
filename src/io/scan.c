#include "io/scan.h"

#include <stdarg.h>
#include <stdio.h>

bool word_is(Word word, const char *keyword) {
    for (size_t i = 0; i < word.length; i++) {
        char letter = word.at[i];
        if (!keyword[i] || keyword[i] != (letter >= 'A' && letter <= 'Z' ? letter + 32 : letter))
            return false;
    }
    return !keyword[word.length];
}

int word_among(Word word, const char *const *keywords) {
    for (int i = 0; keywords[i]; i++)
        if (word_is(word, keywords[i]))
            return i;
    return -1;
}

bool scan_onward(Scan *scan) {
    while (!scan_more(scan) && *scan->at)
        scan_skip_line(scan);
    return *scan->at != '\0';
}

Word scan_word(Scan *scan) {
    bool has_word = scan_more(scan);
    const char *start = scan->at;
    while (has_word && !is_blank(*scan->at) && !is_line_break(*scan->at))
        scan->at++;
    return (Word){start, (size_t)(scan->at - start)};
}

Word scan_rest(Scan *scan) {
    scan_more(scan);
    const char *start = scan->at, *end = start;
    while (!is_line_break(*scan->at) && !(scan->at[0] == '#' && ends_number(scan->at[1]))) {
        while (!is_blank(*scan->at) && !is_line_break(*scan->at))
            scan->at++;
        end = scan->at;
        scan_more(scan);
    }
    return (Word){start, (size_t)(end - start)};
}

bool scan_fail(Scan *scan, const char *at, const char *format, ...) {
    if (scan->problem_at)
        return false;
    scan->problem_at = at;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(scan->problem, sizeof scan->problem, format, arguments);
    va_end(arguments);
    return false;
}

static const char *hint_for(Word word) {
    if (memchr(word.at, ',', word.length))
        return "; numbers take a decimal point, not a comma, and blanks between them";
    for (size_t i = 0; i < word.length; i++)
        if (word.at[i] & 0x80)
            return ", which has a character outside ASCII";
    return "";
}

bool scan_expected(Scan *scan, const char *what) {
    Word word = scan_word(scan);
    if (word.length == 0)
        return scan_fail(scan, word.at, "expected %s, but the %s", what,
                         *word.at ? "line ends" : "file ends; it may be truncated");
    return scan_fail(scan, word.at, "expected %s, but found '%.*s'%s", what, WORD_SHOWN(word),
                     hint_for(word));
}

bool scan_report(const Scan *scan, const Input *input) {
    if (scan->problem_at)
        return input_fail(input, scan->problem_at, "%s", scan->problem);
    if (scan->misplaced_sign)
        input_warn(input, scan->misplaced_sign,
                   "a sign before an exponent's e was read as after it");
    return !input->task->failed;
}

/* As C libraries print them, Microsoft's "-1.#IND00" and "nan(ind)" included. */
static bool spells_non_finite(Word word) {
    size_t sign = *word.at == '-' || *word.at == '+';
    Word start = {word.at + sign, 3};
    return word.length >= sign + 3 &&
           word_among(start, (const char *const[]){"nan", "inf", "1.#", NULL}) >= 0;
}

/* Reads "3.1+e2", where number_read stopped at `sign`. */
static const char *read_misplaced_sign(Scan *scan, const char *sign, double *value) {
    char text[NUMBER_TEXT_SIZE];
    size_t offset = (size_t)(sign - scan->at);
    if (offset + 8 > sizeof text || (sign[1] != 'e' && sign[1] != 'E'))
        return NULL;
    snprintf(text, sizeof text, "%.*se%c%.4s", (int)offset, scan->at, *sign, sign + 2);
    if (!scan->misplaced_sign)
        scan->misplaced_sign = sign;
    return scan->at + (number_read(text, value) - text);
}

bool scan_any_number(Scan *scan, double *value) {
    scan_more(scan);
    const char *start = scan->at, *end = number_read(start, value);
    if (end && (*end == '+' || *end == '-'))
        end = read_misplaced_sign(scan, end, value);
    if (end && ends_number(*end) && !(*end == '#' && end[-1] == '.')) {
        scan->at = end;
        return true;
    }
    *value = NAN;
    if (spells_non_finite(scan_word(scan)))
        return true;
    scan->at = start;
    return scan_expected(scan, "a number");
}

bool scan_unusual_number(Scan *scan, double *value) {
    const char *start = scan->at;
    if (!scan_any_number(scan, value))
        return false;
    if (fabs(*value) < COORDINATE_LIMIT)
        return true;
    scan->at = start;
    return scan_expected(scan, "a finite number below 1e60");
}

bool scan_numbers(Scan *scan, double *values, int most, int *count) {
    for (*count = 0; scan_more(scan); ++*count) {
        if (*count == most)
            return scan_expected(scan, "the end of the line");
        if (!scan_number(scan, &values[*count]))
            return false;
    }
    return true;
}

bool scan_whole(Scan *scan, const char *what, Index *value) {
    scan_more(scan);
    double number = 0;
    const char *end = number_read(scan->at, &number);
    if (!end || !ends_number(*end) || number < 0 || number != floor(number))
        return scan_expected(scan, what);
    Word word = {scan->at, (size_t)(end - scan->at)};
    if (number > INDEX_LIMIT)
        return scan_fail(scan, word.at, "%.*s is too large for %s", WORD_SHOWN(word), what);
    *value = (Index)number;
    scan->at = end;
    return true;
}
