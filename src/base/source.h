// Text that a user wrote, decoded to clean UTF-8.
#ifndef HENCE_BASE_SOURCE_H
#define HENCE_BASE_SOURCE_H

#include "base/arena.h"

typedef struct {
    const char *name;
    const char *text; // lines end in '\n', spaces are ordinary, and a NUL follows
    size_t length;
} Source;

// A stretch of a source, in bytes. A zeroed span is no place at all.
typedef struct {
    const Source *source;
    size_t start, end;
} Span;

typedef struct {
    size_t line, column; // from 1; columns count characters
    size_t line_start;
} Position;

// Reads UTF-8, UTF-16, UTF-32 and Windows-1252, with any line endings.
// For what is not text it returns NULL, and `problem` completes the sentence "the file ...".
const Source *source_decode(Arena *arena, const char *name, const char *bytes, size_t length, const char **problem);
// A name from the file system, which may hold any bytes, as text; "?" if it is none.
const char *source_decode_name(Arena *arena, const char *bytes, size_t length);

Position source_position(const Source *source, size_t offset);

#endif
