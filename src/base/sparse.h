// An array of numbers that are 0 until they are set. It takes memory a page at a time, where it is used.
#ifndef HENCE_BASE_SPARSE_H
#define HENCE_BASE_SPARSE_H

#include "base/vector.h"

#include <stdint.h>

typedef VECTOR(uint32_t *) SparseArray;

static inline uint32_t *sparse_place(Arena *arena, SparseArray *pages, size_t index) {
    enum { PAGE_LENGTH = 1024 };
    while (pages->count <= index / PAGE_LENGTH) {
        VECTOR_PUSH(arena, *pages, NULL);
    }
    uint32_t **page = &pages->items[index / PAGE_LENGTH];
    if (!*page) {
        *page = ARENA_ARRAY(arena, uint32_t, PAGE_LENGTH);
    }
    return &(*page)[index % PAGE_LENGTH];
}

#endif
