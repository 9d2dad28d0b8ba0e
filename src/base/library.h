// Shared libraries that are loaded only when they are needed.
#ifndef HENCE_BASE_LIBRARY_H
#define HENCE_BASE_LIBRARY_H

#include <stddef.h>

typedef struct {
    const char *name;
    void *place; // of the function pointer to set
} LibraryFunction;

// NULL, or what went wrong; that text lasts until the next call. The library stays loaded.
const char *library_load(const char *file, const LibraryFunction *functions, size_t count);

#endif
