// Growable arrays in an arena. A zeroed vector is empty, and a push may move the items.
#ifndef HENCE_BASE_VECTOR_H
#define HENCE_BASE_VECTOR_H

#include "base/arena.h"

#define VECTOR(Type) \
    struct { \
        Type *items; \
        size_t count, capacity; \
    }

static inline void *vector_make_room(Arena *arena, void *items, size_t count, size_t *capacity, size_t size) {
    if (count < *capacity) {
        return items;
    }
    const size_t larger = count ? 2 * count : 2;
    void *moved = arena_resize(arena, items, count * size, larger * size);
    *capacity = larger;
    return moved;
}

// The value is computed after the vector has grown, so it must not push to the same vector.
#define VECTOR_PUSH(arena, vector, ...) \
    ((vector).items = \
         vector_make_room(arena, (void *)(vector).items, (vector).count, &(vector).capacity, sizeof *(vector).items), \
     (vector).items[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])
#define VECTOR_POP(vector) ((vector).items[--(vector).count])

typedef VECTOR(const char *) TextList;
typedef VECTOR(size_t) IndexList;

#endif
