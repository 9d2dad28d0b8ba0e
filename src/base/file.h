// Reading and writing whole files.
#ifndef HENCE_BASE_FILE_H
#define HENCE_BASE_FILE_H

#include "base/diagnostic.h"
#include "base/limit.h"

// Reads and decodes a file, or standard input for "-". On failure: NULL, and an error at `asked_at`.
const Source *file_read(Diagnostics *diagnostics, const Limits *limits, const char *path, Span asked_at);

// The same for text that is passed on to readers, with a warning if its encoding had to be guessed.
const Source *file_read_prose(Diagnostics *diagnostics, const Limits *limits, const char *path);

// Reads at most `most` bytes of any kind. False after an error at `asked_at`.
bool file_read_bytes(Diagnostics *diagnostics, const char *path, size_t most, Buffer *contents, Span asked_at);

// The file appears whole or not at all: an earlier one survives a failure or an interruption.
bool file_write(Diagnostics *diagnostics, const char *path, const char *bytes, size_t length);

// The path with links and dots resolved, or NULL if it leads nowhere.
const char *file_real_path(Arena *arena, const char *path);
bool file_is_folder(const char *path);
bool file_is_regular(const char *path);
bool file_exists(const char *path);
// Whether both paths lead to one existing file, through whatever links.
bool file_is_same(const char *path, const char *other);

// The path without its folders, and where its extension starts (at the dot, or at the end).
const char *file_base_name(const char *path);
const char *file_extension(const char *path);

#endif
