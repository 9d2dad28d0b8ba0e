// Text or bytes that grow in an arena.
#ifndef HENCE_BASE_BUFFER_H
#define HENCE_BASE_BUFFER_H

#include "base/arena.h"
#include "base/vector.h"

#include <stdint.h>

// Start one as `Buffer buffer = {.arena = arena};`.
typedef struct {
    Arena *arena;
    char *bytes;
    size_t length, capacity;
} Buffer;

void buffer_add_bytes(Buffer *buffer, const char *bytes, size_t length);
void buffer_add(Buffer *buffer, const char *text);
void buffer_add_character(Buffer *buffer, uint32_t character);
void buffer_repeat(Buffer *buffer, const char *text, size_t times);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
// Adds `more`, which is of the same arena and is left empty. The shorter of the two is the one that is copied.
void buffer_absorb(Buffer *buffer, Buffer *more);
// Much quicker than a format.
void buffer_add_integer(Buffer *buffer, long long number);
// A number with at most two decimals and no trailing zeros, the same in every locale.
void buffer_add_decimal(Buffer *buffer, double number);
// "a, b or c", where `last_joint` is " or ".
void buffer_add_list(Buffer *buffer, const TextList *list, const char *last_joint);
void buffer_trim_spaces(Buffer *buffer);

// The contents with a final NUL; valid until the next addition.
const char *buffer_text(Buffer *buffer);

#endif
