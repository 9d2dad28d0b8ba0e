// A hash table from an address and a number to a pointer or a number. Nothing is ever removed.
#ifndef HENCE_BASE_TABLE_H
#define HENCE_BASE_TABLE_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const void *key;
    size_t tag;
    union {
        void *value;
        size_t number;
    };
} TableEntry;

// Start one as `Table table = {.arena = arena};`.
typedef struct {
    Arena *arena;
    TableEntry *entries;
    size_t count, capacity;
} Table;

// NULL when the key has no value.
void *table_get(const Table *table, const void *key, size_t tag);
// Where the key's value is kept, NULL at first. The place is valid until another key is added.
void **table_place(Table *table, const void *key, size_t tag);
// The same for a table of numbers, which are 0 at first.
size_t table_get_number(const Table *table, const void *key, size_t tag);
size_t *table_number(Table *table, const void *key, size_t tag);
// Treats the table as a set: adds the key, and tells whether it is new.
bool table_add(Table *table, const void *key, size_t tag);

static inline uint64_t table_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ (hash >> 32U);
}

#endif
