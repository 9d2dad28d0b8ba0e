// Comparisons of NUL-terminated text. Case is folded for ASCII letters only.
#ifndef HENCE_BASE_TEXT_H
#define HENCE_BASE_TEXT_H

#include <stdbool.h>
#include <string.h>

static inline int text_fold(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static inline bool text_equal(const char *left, const char *right) {
    return left[0] == right[0] && strcmp(left, right) == 0;
}

static inline bool text_starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

bool text_equal_ignoring_case(const char *left, const char *right);
// Whether `word` is one of the space-separated `words`.
bool text_is_among(const char *word, const char *words);
bool text_is_among_ignoring_case(const char *word, const char *words);
// Whether one slip of the fingers (a letter added, lost, changed, or two swapped) explains the difference.
bool text_is_near(const char *typed, const char *meant);

#endif
