// Finite maps as terms: states, stores and environments. Entries are in the order of their keys.
#ifndef HENCE_TERM_MAP_H
#define HENCE_TERM_MAP_H

#include "term/term.h"

enum { MAP_BASE, MAP_KEYS, MAP_FIRST_VALUE };

// `base` says what holds for other keys: nothing (NULL), a default (a number), or an unknown map (a name).
const Term *map_make_empty(TermStore *store, const Sort *sort, const Term *base);
const Term *map_with_base(TermStore *store, const Term *map, const Term *base);
const Term *map_put(TermStore *store, const Term *map, const Term *key, const Term *value);
const Term *map_remove(TermStore *store, const Term *map, const Term *key);

// Where the key is, or would be inserted.
size_t map_position(const Term *map, const Term *key);
// Gives the key at that position another value.
const Term *map_put_at(TermStore *store, const Term *map, size_t position, const Term *value);

// The key's own entry, or NULL.
const Term *map_find(const Term *map, const Term *key);
// Its entry or the default, or NULL.
const Term *map_get(const Term *map, const Term *key);

static inline const Term *map_base(const Term *map) {
    return map->children[MAP_BASE];
}

static inline size_t map_count(const Term *map) {
    return map->count - MAP_FIRST_VALUE;
}

static inline const Term *map_key(const Term *map, size_t index) {
    return map->children[MAP_KEYS]->children[index];
}

static inline const Term *map_value(const Term *map, size_t index) {
    return map->children[MAP_FIRST_VALUE + index];
}

static inline bool map_holds_at(const Term *map, size_t position, const Term *key) {
    return position < map_count(map) && map_key(map, position) == key;
}

#endif
