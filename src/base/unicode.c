#include "base/unicode.h"

#include "base/arena.h"

typedef struct {
    uint32_t first, last;
} Range;

static bool is_within(uint32_t character, const Range *ranges, size_t count) {
    for (size_t index = 0; index < count && ranges[index].first <= character; index++) {
        if (character <= ranges[index].last) {
            return true;
        }
    }
    return false;
}

size_t unicode_decode(const char *text, uint32_t *character) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *character = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
        return 0;
    }
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xC0U) != 0x80) {
            return 0;
        }
        value = value << 6U | (bytes[index] & 0x3FU);
    }
    *character = value;
    const bool is_surrogate = value >= 0xD800 && value <= 0xDFFF;
    return value < smallest[length] || value > 0x10FFFF || is_surrogate ? 0 : length;
}

uint32_t unicode_next(const char **text) {
    uint32_t character = 0;
    const size_t length = unicode_decode(*text, &character);
    *text += length ? length : 1;
    return length ? character : UNICODE_REPLACEMENT;
}

size_t unicode_encode(uint32_t character, char bytes[UNICODE_MAX_BYTES]) {
    static const uint32_t marker[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t index = length - 1; index > 0; index--) {
        bytes[index] = (char)(0x80U | (character & 0x3FU));
        character >>= 6U;
    }
    bytes[0] = (char)(marker[length] | character);
    return length;
}

size_t unicode_width(uint32_t character) {
    static const Range combining[] = {
        {0x0300, 0x036F}, {0x0483, 0x0489}, {0x0591, 0x05BD}, {0x05C1, 0x05C2}, {0x0610, 0x061A},
        {0x064B, 0x065F}, {0x0900, 0x0902}, {0x093C, 0x093C}, {0x0941, 0x0948}, {0x094D, 0x094D},
        {0x0E31, 0x0E31}, {0x0E34, 0x0E3A}, {0x0E47, 0x0E4E}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF},
        {0x200B, 0x200F}, {0x20D0, 0x20FF}, {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F},
    };
    static const Range wide[] = {
        {0x1100, 0x115F}, {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3},   {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},
        {0xFF00, 0xFF60}, {0xFFE0, 0xFFE6}, {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD},
    };
    if (is_within(character, combining, COUNT_OF(combining))) {
        return 0;
    }
    return is_within(character, wide, COUNT_OF(wide)) ? 2 : 1;
}

size_t unicode_text_width(const char *text) {
    size_t width = 0;
    while (*text) {
        width += unicode_width(unicode_next(&text));
    }
    return width;
}

bool unicode_is_letter(uint32_t character) {
    static const Range letters[] = {
        {'A', 'Z'},       {'_', '_'},         {'a', 'z'},         {0x00B5, 0x00B5},   {0x00C0, 0x00D6},
        {0x00D8, 0x00F6}, {0x00F8, 0x02AF},   {0x0370, 0x037D},   {0x0386, 0x1FFF},   {0x2113, 0x2113},
        {0x2C00, 0x2DFF}, {0x3005, 0x3007},   {0x3040, 0xD7FF},   {0xF900, 0xFDFF},   {0xFE70, 0xFEFC},
        {0xFF66, 0xFFDC}, {0x10000, 0x1CFFF}, {0x1E000, 0x1EFFF}, {0x20000, 0x3FFFD},
    };
    return is_within(character, letters, COUNT_OF(letters));
}

uint32_t unicode_unstyle(uint32_t character) {
    if (character >= 0x1D400 && character <= 0x1D6A3) { // thirteen Latin alphabets
        const uint32_t letter = (character - 0x1D400) % 52;
        return letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    if (character >= 0x1D6A8 && character <= 0x1D7C9) { // five Greek ones
        const uint32_t letter = (character - 0x1D6A8) % 58;
        return letter < 25 ? 0x391 + letter : letter > 25 && letter < 51 ? 0x3B1 + letter - 26 : character;
    }
    if (character >= 0x1D7CE && character <= 0x1D7FF) {
        return '0' + (character - 0x1D7CE) % 10;
    }
    if (character >= 0xFF01 && character <= 0xFF5E) { // full-width ASCII
        return character - 0xFF01 + '!';
    }
    return character == 0x210E ? 'h' : character == 0x212C ? 'B' : character;
}
