#include "base/table.h"

static TableEntry *find(const Table *table, const void *key, size_t tag) {
    const size_t mask = table->capacity - 1;
    size_t index = (size_t)table_mix(table_mix(0, (uintptr_t)key), tag) & mask;
    while (table->entries[index].key && (table->entries[index].key != key || table->entries[index].tag != tag)) {
        index = (index + 1) & mask;
    }
    return &table->entries[index];
}

static void grow(Table *table) {
    const Table old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : 16;
    table->entries = ARENA_ARRAY(table->arena, TableEntry, table->capacity);
    for (size_t index = 0; index < old.capacity; index++) {
        if (old.entries[index].key) {
            *find(table, old.entries[index].key, old.entries[index].tag) = old.entries[index];
        }
    }
    arena_resize(table->arena, old.entries, old.capacity * sizeof(TableEntry), 0);
}

void *table_get(const Table *table, const void *key, size_t tag) {
    return table->count ? find(table, key, tag)->value : NULL;
}

static TableEntry *find_or_add(Table *table, const void *key, size_t tag) {
    if (4 * table->count >= 3 * table->capacity) {
        grow(table);
    }
    TableEntry *entry = find(table, key, tag);
    if (!entry->key) {
        *entry = (TableEntry){.key = key, .tag = tag};
        table->count++;
    }
    return entry;
}

void **table_place(Table *table, const void *key, size_t tag) {
    return &find_or_add(table, key, tag)->value;
}

size_t table_get_number(const Table *table, const void *key, size_t tag) {
    return table->count ? find(table, key, tag)->number : 0;
}

size_t *table_number(Table *table, const void *key, size_t tag) {
    return &find_or_add(table, key, tag)->number;
}

bool table_add(Table *table, const void *key, size_t tag) {
    void **place = table_place(table, key, tag);
    const bool is_new = *place == NULL;
    *place = table;
    return is_new;
}
