#include "base/buffer.h"

#include "base/unicode.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// Makes room for `length` more bytes and a NUL.
static char *reserve(Buffer *buffer, size_t length) {
    const size_t needed = buffer->length + length + 1;
    if (needed > buffer->capacity || !buffer->bytes) {
        const size_t capacity = needed + needed / 2 + 32;
        buffer->bytes = arena_resize(buffer->arena, buffer->bytes, buffer->capacity, capacity);
        buffer->capacity = capacity;
    }
    return buffer->bytes + buffer->length;
}

void buffer_add_bytes(Buffer *buffer, const char *bytes, size_t length) {
    if (length) {
        memcpy(reserve(buffer, length), bytes, length);
        buffer->length += length;
    }
}

void buffer_add(Buffer *buffer, const char *text) {
    buffer_add_bytes(buffer, text, strlen(text));
}

void buffer_absorb(Buffer *buffer, Buffer *more) {
    if (more->length <= buffer->length) {
        buffer_add_bytes(buffer, more->bytes, more->length);
    } else {
        reserve(more, buffer->length);
        memmove(more->bytes + buffer->length, more->bytes, more->length);
        memcpy(more->bytes, buffer_text(buffer), buffer->length);
        more->length += buffer->length;
        *buffer = *more;
    }
    *more = (Buffer){.arena = buffer->arena};
}

void buffer_add_character(Buffer *buffer, uint32_t character) {
    buffer->length += unicode_encode(character, reserve(buffer, UNICODE_MAX_BYTES));
}

void buffer_repeat(Buffer *buffer, const char *text, size_t times) {
    const size_t length = strlen(text);
    for (size_t done = 0; done < times; done++) {
        buffer_add_bytes(buffer, text, length);
    }
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    enum { USUAL_LENGTH = 64 };
    size_t room = USUAL_LENGTH;
    for (;;) {
        char *end = reserve(buffer, room);
        va_list arguments;
        va_start(arguments, format);
        const int length = vsnprintf(end, room + 1, format, arguments);
        va_end(arguments);
        if (length < 0) {
            arena_exhausted(buffer->arena);
        }
        if ((size_t)length <= room) {
            buffer->length += (size_t)length;
            return;
        }
        room = (size_t)length;
    }
}

void buffer_add_integer(Buffer *buffer, long long number) {
    char digits[3 * sizeof number];
    char *start = digits + sizeof digits;
    unsigned long long rest = number < 0 ? 0 - (unsigned long long)number : (unsigned long long)number;
    do {
        *--start = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
    if (number < 0) {
        *--start = '-';
    }
    buffer_add_bytes(buffer, start, (size_t)(digits + sizeof digits - start));
}

void buffer_add_decimal(Buffer *buffer, double number) {
    const long long hundredths = llround(fabs(number) * 100);
    buffer_add(buffer, number < 0 && hundredths ? "-" : "");
    buffer_add_integer(buffer, hundredths / 100);
    if (hundredths % 100) {
        const char decimals[] = {'.', (char)('0' + hundredths / 10 % 10), (char)('0' + hundredths % 10)};
        buffer_add_bytes(buffer, decimals, hundredths % 10 ? 3 : 2);
    }
}

void buffer_add_list(Buffer *buffer, const TextList *list, const char *last_joint) {
    for (size_t index = 0; index < list->count; index++) {
        if (index > 0) {
            buffer_add(buffer, index + 1 == list->count ? last_joint : ", ");
        }
        buffer_add(buffer, list->items[index]);
    }
}

void buffer_trim_spaces(Buffer *buffer) {
    while (buffer->length && buffer->bytes[buffer->length - 1] == ' ') {
        buffer->length--;
    }
}

const char *buffer_text(Buffer *buffer) {
    *reserve(buffer, 0) = '\0';
    return buffer->bytes;
}
