#include "base/text.h"

static size_t shared_length_ignoring_case(const char *left, const char *right) {
    size_t length = 0;
    while (left[length] && text_fold(left[length]) == text_fold(right[length])) {
        length++;
    }
    return length;
}

bool text_equal_ignoring_case(const char *left, const char *right) {
    const size_t shared = shared_length_ignoring_case(left, right);
    return !left[shared] && !right[shared];
}

bool text_is_among(const char *word, const char *words) {
    for (const char *place = *word ? strchr(words, *word) : NULL; place; place = strchr(place + 1, *word)) {
        size_t length = 1;
        while (word[length] && word[length] != ' ' && word[length] == place[length]) {
            length++;
        }
        if (!word[length] && (place[length] == ' ' || !place[length]) && (place == words || place[-1] == ' ') &&
            *word != ' ') {
            return true;
        }
    }
    return false;
}

bool text_is_among_ignoring_case(const char *word, const char *words) {
    while (*words) {
        size_t length = 0;
        while (word[length] && words[length] != ' ' && text_fold(word[length]) == text_fold(words[length])) {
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
