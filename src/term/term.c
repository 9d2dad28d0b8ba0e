#include "term/term.h"

#include "base/table.h"
#include "term/number.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = sizeof(const Term *), HEADER_WORDS = sizeof(Term) / WORD_SIZE, FIRST_CAPACITY = 2048 };
// A block holds 2 to this power words, or one larger term. It is small enough to come from the arena's chunks.
enum { BLOCK_BITS = 10, BLOCK_WORDS = 1 << BLOCK_BITS };

#if defined(__GNUC__)
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) ((void)0)
#endif

static void enter(TermStore *store, uint64_t entry) {
    size_t place = entry >> 32U & (store->capacity - 1);
    while (store->entries[place]) {
        place = (place + 1) & (store->capacity - 1);
    }
    store->entries[place] = entry;
}

static void grow(TermStore *store) {
    const TermStore old = *store;
    store->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    store->entries = ARENA_ARRAY(store->arena, uint64_t, store->capacity);
    for (size_t index = 0; index < old.capacity; index++) {
        if (old.entries[index]) {
            enter(store, old.entries[index]);
        }
    }
    arena_resize(store->arena, old.entries, old.capacity * sizeof(uint64_t), 0);
}

static Term *term_at(const TermStore *store, uint32_t handle) {
    return (Term *)(void *)(store->blocks.items[handle >> BLOCK_BITS] + (handle & (BLOCK_WORDS - 1U)));
}

static uint32_t reserve(TermStore *store, size_t words) {
    if (store->blocks.count == 0 || store->block_used + words > BLOCK_WORDS) {
        if (store->blocks.count > UINT32_MAX >> BLOCK_BITS) {
            arena_exhausted(store->arena);
        }
        // A large term gets a block of just its size, and leaves no room in it.
        const bool is_large = words > BLOCK_WORDS / 8;
        const Term **block = arena_resize(store->arena, NULL, 0, (is_large ? words : BLOCK_WORDS) * WORD_SIZE);
        VECTOR_PUSH(store->arena, store->blocks, block);
        store->block_used = 0;
        words = is_large ? BLOCK_WORDS : words;
    }
    store->block_used += words;
    return (uint32_t)((store->blocks.count - 1) << BLOCK_BITS | (store->block_used - words));
}

TermStore *term_store_create(Arena *arena, const Signature *signature, const Limits *limits) {
    TermStore *store = ARENA_NEW(arena, TermStore);
    *store = (TermStore){.arena = arena, .signature = signature, .limits = limits};
    grow(store);
    for (size_t form = 0; form < COUNT_OF(store->core); form++) {
        store->core[form] = term_make(store, signature_form(signature, (CoreForm)form), NULL, 0);
    }
    return store;
}

static uint32_t measure_depth(const Term *term) {
    uint32_t depth = 0;
    for (size_t index = 0; index < term_child_count(term); index++) {
        const Term *child = term->children[index];
        const bool is_tail = term_kind(term) == KIND_CONS && index == 1;
        if (child && child->depth + !is_tail > depth) {
            depth = child->depth + !is_tail;
        }
    }
    return depth;
}

static uintptr_t word_at(const void *words, size_t index) {
    uintptr_t word = 0;
    memcpy(&word, (const char *)words + index * WORD_SIZE, WORD_SIZE);
    return word;
}

static uint64_t add(TermStore *store, const Constructor *constructor, const void *words, size_t count, uint32_t hash) {
    const uint32_t handle = reserve(store, HEADER_WORDS + count);
    Term *term = term_at(store, handle);
    term->constructor = constructor;
    term->count = (uint32_t)count;
    for (size_t index = 0; index < count; index++) {
        memcpy((void *)&term->children[index], (const char *)words + index * WORD_SIZE, WORD_SIZE);
    }
    term->depth = measure_depth(term);
    store->newest = term;
    store->count++;
    return (uint64_t)hash << 32U | handle;
}

static const Term *intern(TermStore *store, const Constructor *constructor, const void *words, size_t count,
                          bool has_children) {
    uint64_t mixed = constructor->index;
    bool is_new = false;
    for (size_t index = 0; index < count; index++) {
        mixed = table_mix(mixed << 1U, word_at(words, index));
        is_new |= word_at(words, index) == (uintptr_t)store->newest;
    }
    const uint32_t hash = (uint32_t)mixed | UINT32_C(0x80000000);
    PREFETCH(&store->entries[hash & (store->capacity - 1)]);
    if (store->waiting) {
        enter(store, store->waiting);
        store->waiting = 0;
    }
    if (4 * store->count > 3 * store->capacity) {
        grow(store);
    }
    // What has the newest term as a child is new too, so the run need not wait for the table.
    if (is_new && has_children) {
        store->waiting = add(store, constructor, words, count, hash);
        return store->newest;
    }
    const size_t mask = store->capacity - 1;
    size_t place = hash & mask;
    for (; store->entries[place]; place = (place + 1) & mask) {
        if (store->entries[place] >> 32U != hash) {
            continue;
        }
        const Term *known = term_at(store, (uint32_t)store->entries[place]);
        bool is_same = known->constructor == constructor && known->count == count;
        for (size_t index = 0; is_same && index < count; index++) {
            is_same = word_at((const void *)known->children, index) == word_at(words, index);
        }
        if (is_same) {
            return known;
        }
    }
    store->entries[place] = add(store, constructor, words, count, hash);
    return store->newest;
}

const Term *term_make(TermStore *store, const Constructor *constructor, const Term *const *children, size_t count) {
    return intern(store, constructor, (const void *)children, count, true);
}

const Term *term_make_leaf(TermStore *store, const Constructor *constructor, const void *contents, size_t size) {
    const size_t count = (size + WORD_SIZE - 1) / WORD_SIZE;
    if (size % WORD_SIZE == 0) {
        return intern(store, constructor, contents, count, false);
    }
    store->workspace.count = 0;
    while (store->workspace.count < count) {
        VECTOR_PUSH(store->arena, store->workspace, NULL);
    }
    memcpy((void *)store->workspace.items, contents, size);
    return intern(store, constructor, (const void *)store->workspace.items, count, false);
}

const Term *term_make_name(TermStore *store, const Constructor *constructor, const char *text) {
    return term_make_leaf(store, constructor, text, strlen(text) + 1);
}

int term_compare(const Term *left, const Term *right) {
    while (left != right) {
        if (!left || !right) {
            return left ? 1 : -1;
        }
        if (term_kind(left) != term_kind(right)) {
            return term_kind(left) < term_kind(right) ? -1 : 1;
        }
        if (term_kind(left) == KIND_NUMBER) {
            return number_compare(left, right);
        }
        if (left->constructor != right->constructor) {
            return left->constructor->index < right->constructor->index ? -1 : 1;
        }
        if (left->count && term_child_count(left) == 0) {
            return strcmp(term_text(left), term_text(right));
        }
        if (left->count != right->count) {
            return left->count < right->count ? -1 : 1;
        }
        size_t index = 0;
        while (left->children[index] == right->children[index]) {
            index++;
        }
        left = left->children[index];
        right = right->children[index];
    }
    return 0;
}

const Term *term_make_list(TermStore *store, const Sort *sort, const Term *const *items, size_t count,
                           const Term *rest) {
    const Term *list = rest ? rest : term_make(store, sort->empty, NULL, 0);
    while (count > 0) {
        count--;
        list = TERM_MAKE(store, sort->literal, items[count], list);
    }
    return list;
}

void term_collect_items(Arena *arena, const Term *list, TermList *items) {
    for (; term_kind(list) == KIND_CONS; list = list->children[1]) {
        VECTOR_PUSH(arena, *items, list->children[0]);
    }
}

size_t term_list_find(const TermList *list, const Term *term) {
    for (size_t index = 0; index < list->count; index++) {
        if (list->items[index] == term) {
            return index;
        }
    }
    return SIZE_MAX;
}

static int compare_entries(const void *left, const void *right) {
    return term_compare(*(const Term *const *)left, *(const Term *const *)right);
}

void term_list_sort(TermList *terms) {
    if (terms->count) {
        qsort((void *)terms->items, terms->count, sizeof(const Term *), compare_entries);
    }
}

void term_collect(Arena *arena, const Term *term, Kind kind, TermList *found) {
    Table seen = {.arena = arena};
    for (size_t index = 0; index < found->count; index++) {
        table_add(&seen, found->items[index], 0);
    }
    TermList pending = {0};
    VECTOR_PUSH(arena, pending, term);
    while (pending.count) {
        const Term *next = VECTOR_POP(pending);
        if (!next || !table_add(&seen, next, 0)) {
            continue;
        }
        if (term_kind(next) == kind) {
            VECTOR_PUSH(arena, *found, next);
        }
        for (size_t index = term_child_count(next); index > 0; index--) {
            VECTOR_PUSH(arena, pending, next->children[index - 1]);
        }
    }
}
