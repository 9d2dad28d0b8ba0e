#include "base/source.h"

#include "base/buffer.h"
#include "base/unicode.h"

#include <iconv.h>
#include <string.h>

static bool starts_with(const char *bytes, size_t length, const char *mark, size_t mark_length) {
    return length >= mark_length && memcmp(bytes, mark, mark_length) == 0;
}

static const char *name_foreign_format(const char *bytes, size_t length) {
    static const struct {
        const char *mark, *problem;
    } formats[] = {
        {"%PDF-", "is a PDF, not plain text"},
        {"PK\x03\x04", "is a Word document or a zip archive, not plain text"},
        {"\xD0\xCF\x11\xE0", "is a Word document, not plain text"},
        {"{\\rtf", "is rich text (RTF), not plain text"},
        {"\x89PNG", "is a picture, not plain text"},
        {"\xFF\xD8\xFF", "is a picture, not plain text"},
    };
    for (size_t index = 0; index < COUNT_OF(formats); index++) {
        if (starts_with(bytes, length, formats[index].mark, strlen(formats[index].mark))) {
            return formats[index].problem;
        }
    }
    return NULL;
}

// NULL for encodings of single bytes. UTF-16 without a mark shows in the zero halves of its ASCII characters.
static const char *detect_wide_encoding(const char *bytes, size_t length) {
    if (starts_with(bytes, length, "\xFF\xFE\0\0", 4)) {
        return "UTF-32LE";
    }
    if (starts_with(bytes, length, "\0\0\xFE\xFF", 4)) {
        return "UTF-32BE";
    }
    size_t zeros[2] = {0, 0};
    for (size_t index = 0; index < length; index++) {
        zeros[index % 2] += bytes[index] == '\0';
    }
    if (starts_with(bytes, length, "\xFE\xFF", 2)) {
        return "UTF-16BE";
    }
    if (starts_with(bytes, length, "\xFF\xFE", 2) || (zeros[1] > length / 5 && zeros[1] > 4 * zeros[0])) {
        return "UTF-16LE";
    }
    return zeros[0] > length / 5 && zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

// Returns the number of bytes written, or SIZE_MAX if the input is not in that encoding.
static size_t convert(const char *encoding, char *input, size_t length, char *output, size_t room) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return SIZE_MAX;
    }
    size_t left = room;
    const size_t status = iconv(converter, &input, &length, &output, &left);
    iconv_close(converter);
    return status == (size_t)-1 ? SIZE_MAX : room - left;
}

// A byte that is not UTF-8 is Windows-1252, so a file that was edited in both still reads.
static uint32_t next_character(const char **text, uint32_t windows[128]) {
    uint32_t character = 0;
    const size_t length = unicode_decode(*text, &character);
    if (length) {
        *text += length;
        return character;
    }
    char byte = *(*text)++;
    uint32_t *known = &windows[(unsigned char)byte - 0x80];
    if (!*known) {
        char converted[UNICODE_MAX_BYTES + 1] = {0};
        const char *reader = converted;
        const bool exists = convert("WINDOWS-1252", &byte, 1, converted, UNICODE_MAX_BYTES) != SIZE_MAX;
        *known = exists ? unicode_next(&reader) : UNICODE_REPLACEMENT;
    }
    return *known;
}

static bool is_invisible(uint32_t character) {
    return character == 0xFEFF || character == 0xAD || character == 0x1A || character == 0x200B ||
           character == 0x200E || character == 0x200F || (character >= 0x202A && character <= 0x202E) ||
           (character >= 0x2060 && character <= 0x2069);
}

static uint32_t tidy(uint32_t character) {
    if (character == '\r' || character == '\f' || character == '\v' || character == 0x85 || character == 0x2028 ||
        character == 0x2029) {
        return '\n';
    }
    if (character == 0xA0 || (character >= 0x2000 && character <= 0x200A) || character == 0x202F ||
        character == 0x205F || character == 0x3000) {
        return ' ';
    }
    // Control characters would reach terminals and XML through messages and listings.
    const bool is_control = (character < ' ' && character != '\n' && character != '\t') ||
                            (character >= 0x7F && character < 0xA0) || character == 0xFFFE || character == 0xFFFF;
    return is_control ? UNICODE_REPLACEMENT : character;
}

const Source *source_decode(Arena *arena, const char *name, const char *bytes, size_t length, const char **problem) {
    *problem = name_foreign_format(bytes, length);
    if (*problem) {
        return NULL;
    }
    char *raw = arena_copy_text(arena, bytes, length);
    const char *encoding = detect_wide_encoding(bytes, length);
    if (encoding) {
        char *converted = arena_allocate(arena, 2, length + 1);
        length = convert(encoding, raw, length, converted, 2 * length);
        raw = converted;
        if (length == SIZE_MAX) {
            *problem = arena_format(arena, "starts as %s but is damaged or cut short", encoding);
            return NULL;
        }
    }
    while (length && raw[length - 1] == '\0') {
        length--;
    }
    if (memchr(raw, '\0', length)) {
        *problem = "holds binary data, not plain text";
        return NULL;
    }

    Buffer clean = {.arena = arena};
    uint32_t windows[128] = {0};
    for (const char *reader = raw; *reader;) {
        const uint32_t character = next_character(&reader, windows);
        const bool ends_with_next =
            character == '\r' && (reader[0] == '\n' || (reader[0] == '\r' && reader[1] == '\n'));
        if (!is_invisible(character) && !ends_with_next) {
            buffer_add_character(&clean, tidy(character));
        }
    }
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.name = name, .text = buffer_text(&clean), .length = clean.length};
    return source;
}

const char *source_decode_name(Arena *arena, const char *bytes, size_t length) {
    const char *problem = NULL;
    const Source *name = source_decode(arena, "", bytes, length, &problem);
    return name ? name->text : "?";
}

Position source_position(const Source *source, size_t offset) {
    Position position = {.line = 1, .column = 1};
    for (size_t index = 0; index < offset; index++) {
        if (source->text[index] == '\n') {
            position = (Position){.line = position.line + 1, .column = 1, .line_start = index + 1};
        } else if (((unsigned char)source->text[index] & 0xC0U) != 0x80) {
            position.column++;
        }
    }
    return position;
}
