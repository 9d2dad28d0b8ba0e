// UTF-8 and the few facts about characters that hence needs, independent of the locale.
#ifndef HENCE_BASE_UNICODE_H
#define HENCE_BASE_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UNICODE_MAX_BYTES = 4, UNICODE_REPLACEMENT = 0xFFFD };

// The length of the well-formed character at `text`, which ends in a NUL, or 0 if there is none.
size_t unicode_decode(const char *text, uint32_t *character);
// Reads a character and moves past it. A malformed byte reads as UNICODE_REPLACEMENT.
uint32_t unicode_next(const char **text);
size_t unicode_encode(uint32_t character, char bytes[UNICODE_MAX_BYTES]);

// Terminal columns: 0 for a combining mark, 2 for a wide character.
size_t unicode_width(uint32_t character);
size_t unicode_text_width(const char *text);

// Whether a name may start with it: anything but punctuation, symbols, digits and spaces.
bool unicode_is_letter(uint32_t character);

static inline bool unicode_is_digit(uint32_t character) {
    return character >= '0' && character <= '9';
}

// The plain letter or digit for a styled one (𝑥, 𝐰, ｘ), as PDFs give them; otherwise the same character.
uint32_t unicode_unstyle(uint32_t character);

#endif
