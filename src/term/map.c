#include "term/map.h"

#include <string.h>

// Up to here, comparing addresses one by one beats a binary search that compares names.
enum { SCANNED_KEYS = 32 };

const Term *map_make_empty(TermStore *store, const Sort *sort, const Term *base) {
    const Term *keys = term_make(store, store->signature->keys, NULL, 0);
    return TERM_MAKE(store, sort->literal, base, keys);
}

size_t map_position(const Term *map, const Term *key) {
    size_t low = 0;
    size_t high = map_count(map);
    for (size_t index = 0; high <= SCANNED_KEYS && index < high; index++) {
        if (map_key(map, index) == key) {
            return index;
        }
    }
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (term_compare(map_key(map, middle), key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

// Leaves in the workspace the children of `term`, with `dropped` of them at `position` replaced by `added`.
static void splice(TermStore *store, const Term *term, size_t position, size_t dropped, const Term *added) {
    store->workspace.count = 0;
    for (size_t index = 0; index <= term->count; index++) {
        if (index == position && added) {
            VECTOR_PUSH(store->arena, store->workspace, added);
        }
        if (index < term->count && (index < position || index >= position + dropped)) {
            VECTOR_PUSH(store->arena, store->workspace, term->children[index]);
        }
    }
}

static const Term *make_from_workspace(TermStore *store, const Term *like) {
    return term_make(store, like->constructor, store->workspace.items, store->workspace.count);
}

const Term *map_with_base(TermStore *store, const Term *map, const Term *base) {
    splice(store, map, 0, 0, NULL);
    store->workspace.items[MAP_BASE] = base;
    return make_from_workspace(store, map);
}

// Sets the key's entry, or removes it when `value` is NULL.
static const Term *change(TermStore *store, const Term *map, const Term *key, const Term *value) {
    const size_t position = map_position(map, key);
    const bool present = map_holds_at(map, position, key);
    const Term *keys = map->children[MAP_KEYS];
    if (present != (value != NULL)) {
        splice(store, keys, position, present, value ? key : NULL);
        keys = make_from_workspace(store, keys);
    }
    splice(store, map, MAP_FIRST_VALUE + position, present, value);
    store->workspace.items[MAP_KEYS] = keys;
    return make_from_workspace(store, map);
}

const Term *map_put_at(TermStore *store, const Term *map, size_t position, const Term *value) {
    if (map_count(map) > SCANNED_KEYS) {
        splice(store, map, MAP_FIRST_VALUE + position, 1, value);
        return make_from_workspace(store, map);
    }
    const Term *children[MAP_FIRST_VALUE + SCANNED_KEYS];
    memcpy((void *)children, (const void *)map->children, map->count * sizeof(const Term *));
    children[MAP_FIRST_VALUE + position] = value;
    return term_make(store, map->constructor, children, map->count);
}

const Term *map_put(TermStore *store, const Term *map, const Term *key, const Term *value) {
    const size_t position = map_position(map, key);
    return map_holds_at(map, position, key) ? map_put_at(store, map, position, value) : change(store, map, key, value);
}

const Term *map_remove(TermStore *store, const Term *map, const Term *key) {
    return change(store, map, key, NULL);
}

const Term *map_find(const Term *map, const Term *key) {
    const size_t position = map_position(map, key);
    return map_holds_at(map, position, key) ? map_value(map, position) : NULL;
}

const Term *map_get(const Term *map, const Term *key) {
    const Term *value = map_find(map, key);
    const Term *base = map_base(map);
    return !value && base && term_kind(base) == KIND_NUMBER ? base : value;
}
