#include "base/text.h"

static int fold(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static size_t shared_length_ignoring_case(const char *left, const char *right) {
    size_t length = 0;
    while (left[length] && fold(left[length]) == fold(right[length])) {
        length++;
    }
    return length;
}

bool text_equal_ignoring_case(const char *left, const char *right) {
    const size_t shared = shared_length_ignoring_case(left, right);
    return !left[shared] && !right[shared];
}

static inline bool is_among(const char *word, const char *words, bool ignoring_case) {
    while (*words) {
        size_t length = 0;
        while (word[length] && words[length] != ' ' &&
               (ignoring_case ? fold(word[length]) == fold(words[length]) : word[length] == words[length])) {
            length++;
        }
        words += length;
        if (!word[length] && (*words == ' ' || !*words)) {
            return true;
        }
        while (*words && *words++ != ' ') {
        }
    }
    return false;
}

bool text_is_among(const char *word, const char *words) {
    return is_among(word, words, false);
}

bool text_is_among_ignoring_case(const char *word, const char *words) {
    return is_among(word, words, true);
}

bool text_is_near(const char *typed, const char *meant) {
    const size_t shared = shared_length_ignoring_case(typed, meant);
    typed += shared;
    meant += shared;
    if (!*typed || !*meant) {
        return strlen(typed) + strlen(meant) <= 1;
    }
    const bool swapped = typed[0] == meant[1] && typed[1] == meant[0] && text_equal(typed + 2, meant + 2);
    return swapped || text_equal(typed + 1, meant) || text_equal(typed, meant + 1) || text_equal(typed + 1, meant + 1);
}
