// Finding whose submission a file is. Students and course platforms both add words to a name, and turn it round.
#include "handout/roster.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/unicode.h"

#include <stdlib.h>

enum { FIRST_ACCENTED = 0xC0, FIRST_COMBINING = 0x300, LAST_COMBINING = 0x36F };

// For U+00C0 to U+017F, the letter that people type when they leave out accents.
static const char plain_letters[] = "aaaaaaaceeeeiiiidnooooo ouuuuyts"
                                    "aaaaaaaceeeeiiiidnooooo ouuuuyty"
                                    "aaaaaaccccccccddddeeeeeeeeeegggg"
                                    "gggghhhhiiiiiiiiiiiijjkkklllllll"
                                    "lllnnnnnnnnnoooooooorrrrrrssssss"
                                    "ssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

static TextList plain_words(Arena *arena, const char *text) {
    TextList words = {0};
    Buffer word = {.arena = arena};
    for (uint32_t character = 1; character;) {
        character = *text ? unicode_next(&text) : 0;
        if (character >= FIRST_ACCENTED && character < FIRST_ACCENTED + strlen(plain_letters)) {
            character = (uint32_t)plain_letters[character - FIRST_ACCENTED];
        }
        if (character >= FIRST_COMBINING && character <= LAST_COMBINING) {
            continue;
        }
        if (unicode_is_digit(character) || (unicode_is_letter(character) && character != '_')) {
            buffer_add_character(&word, character < 0x80 ? (uint32_t)text_fold((char)character) : character);
        } else if (word.length) {
            VECTOR_PUSH(arena, words, buffer_text(&word));
            word = (Buffer){.arena = arena};
        }
    }
    return words;
}

// `count` words from `first` on, going round to the start.
static const char *join(Arena *arena, const TextList *words, size_t first, size_t count) {
    Buffer text = {.arena = arena};
    for (size_t index = 0; index < count; index++) {
        buffer_add(&text, words->items[(first + index) % words->count]);
    }
    return buffer_text(&text);
}

static int compare_keys(const void *left, const void *right) {
    return strcmp(((const RosterKey *)left)->letters, ((const RosterKey *)right)->letters);
}

RosterIndex roster_index(Arena *arena, const TextList *names) {
    RosterIndex index = {0};
    for (size_t name = 0; name < names->count; name++) {
        const TextList words = plain_words(arena, names->items[name]);
        for (size_t first = 0; first < words.count; first++) {
            VECTOR_PUSH(arena, index, (RosterKey){join(arena, &words, first, words.count), names->items[name], first});
        }
    }
    if (index.count) {
        qsort(index.items, index.count, sizeof(RosterKey), compare_keys);
    }
    return index;
}

const char *roster_match(Arena *arena, const RosterIndex *index, const char *file_name) {
    const TextList words = plain_words(arena, file_name);
    const char *best = NULL;
    size_t best_fit = 0;
    for (size_t first = 0; first < words.count && index->count; first++) {
        for (size_t count = 1; first + count <= words.count; count++) {
            const RosterKey wanted = {.letters = join(arena, &words, first, count)};
            const RosterKey *key = bsearch(&wanted, index->items, index->count, sizeof wanted, compare_keys);
            while (key && key > index->items && compare_keys(key - 1, &wanted) == 0) {
                key--;
            }
            for (; key && key < index->items + index->count && compare_keys(key, &wanted) == 0; key++) {
                const size_t fit = 2 * strlen(key->letters) + (key->turn == 0);
                best = fit > best_fit ? key->name : fit == best_fit && key->name != best ? NULL : best;
                best_fit = fit > best_fit ? fit : best_fit;
            }
        }
    }
    return best;
}
