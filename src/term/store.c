// Making each distinct term once.
#include "term/term.h"

#include "base/table.h"

#include <string.h>

enum { WORD_SIZE = sizeof(const Term *), HEADER_WORDS = sizeof(Term) / WORD_SIZE, FIRST_CAPACITY = 256 };
// A block holds 2 to this power words, or one larger term. It is small enough to come from the arena's chunks.
enum { BLOCK_BITS = 10, BLOCK_WORDS = 1 << BLOCK_BITS };
enum { SMALL_NUMBERS = 1 << 20, SERIALS_PER_TABLE = 1 << 14 };

// A term that may or may not have been made yet.
typedef struct {
    const Constructor *constructor;
    const void *words;
    size_t count;
    uint32_t depth;
} Contents;

static Term *term_at(const TermStore *store, uint32_t handle) {
    return (Term *)(void *)(store->blocks.items[handle >> BLOCK_BITS] + (handle & (BLOCK_WORDS - 1U)));
}

static uintptr_t word_at(const void *words, size_t index) {
    uintptr_t word = 0;
    memcpy(&word, (const char *)words + index * WORD_SIZE, WORD_SIZE);
    return word;
}

// Returns the words that count as used. A large term gets a block of just its size, and leaves no room in it.
static size_t add_block(TermStore *store, size_t words) {
    if (store->blocks.count > UINT32_MAX >> BLOCK_BITS) {
        arena_exhausted(store->arena);
    }
    const bool is_large = words > BLOCK_WORDS / 8;
    const Term **block = arena_take(store->arena, (is_large ? words : BLOCK_WORDS) * WORD_SIZE);
    VECTOR_PUSH(store->arena, store->blocks, block);
    store->block_used = 0;
    return is_large ? BLOCK_WORDS : words;
}

static inline const Term *add(TermStore *store, Contents contents, uint32_t *handle) {
    size_t words = HEADER_WORDS + contents.count;
    if (store->block_used + words > BLOCK_WORDS) {
        words = add_block(store, words);
    }
    *handle = (uint32_t)((store->blocks.count - 1) << BLOCK_BITS | store->block_used);
    Term *term = (Term *)(void *)(VECTOR_LAST(store->blocks) + store->block_used);
    store->block_used += words;
    *term = (Term){contents.constructor, (uint32_t)contents.count, contents.depth, store->count++, 0};
    for (size_t index = 0; index < contents.count; index++) {
        memcpy((void *)&term->children[index], (const char *)contents.words + index * WORD_SIZE, WORD_SIZE);
    }
    return term;
}

static inline bool has_contents(const Term *term, Contents contents) {
    bool is_same = term->constructor == contents.constructor && term->count == contents.count;
    for (size_t index = 0; is_same && index < contents.count; index++) {
        is_same = word_at((const void *)term->children, index) == word_at(contents.words, index);
    }
    return is_same;
}

// Never 0.
static uint32_t hash_of(Contents contents) {
    uint64_t mixed = contents.constructor->index;
    for (size_t index = 0; index < contents.count; index++) {
        mixed = table_mix(mixed << 1U, word_at(contents.words, index));
    }
    return (uint32_t)mixed | UINT32_C(0x80000000);
}

static void enter(TermTable *table, uint64_t entry) {
    size_t place = entry >> 32U & (table->capacity - 1);
    while (table->entries[place]) {
        place = (place + 1) & (table->capacity - 1);
    }
    table->entries[place] = entry;
}

static void grow(Arena *arena, TermTable *table) {
    const TermTable old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    table->entries = ARENA_ARRAY(arena, uint64_t, table->capacity);
    for (size_t index = 0; index < old.capacity; index++) {
        if (old.entries[index]) {
            enter(table, old.entries[index]);
        }
    }
    arena_resize(arena, old.entries, old.capacity * sizeof(uint64_t), 0);
}

static void add_entry(Arena *arena, TermTable *table, uint32_t hash, uint32_t handle) {
    if (4 * ++table->count > 3 * table->capacity) {
        grow(arena, table);
    }
    enter(table, (uint64_t)hash << 32U | handle);
}

static const Term *find_in_table(TermStore *store, TermTable *table, Contents contents) {
    const uint32_t hash = hash_of(contents);
    const size_t mask = table->capacity - 1;
    for (size_t place = hash & mask; table->count && table->entries[place]; place = (place + 1) & mask) {
        const uint64_t entry = table->entries[place];
        if (entry >> 32U == hash && has_contents(term_at(store, (uint32_t)entry), contents)) {
            return term_at(store, (uint32_t)entry);
        }
    }
    uint32_t handle = 0;
    const Term *term = add(store, contents, &handle);
    add_entry(store->arena, table, hash, handle);
    return term;
}

// The first term is neither a number nor an heir, so for those the handle 0 can mean none.
TermStore *term_store_create(Arena *arena, const Signature *signature, const Limits *limits) {
    TermStore *store = ARENA_NEW(arena, TermStore);
    *store = (TermStore){.arena = arena, .signature = signature, .limits = limits, .block_used = BLOCK_WORDS};
    for (size_t form = 0; form < COUNT_OF(store->core); form++) {
        store->core[form] = term_make(store, signature_form(signature, (CoreForm)form), NULL, 0);
    }
    return store;
}

// A run mostly makes a term of one that it has just made, which is in the cache where a table may not be.
const Term *term_make(TermStore *store, const Constructor *constructor, const Term *const *children, size_t count) {
    Contents contents = {constructor, (const void *)children, count, 0};
    const size_t tail = constructor->kind == KIND_CONS ? 1 : SIZE_MAX;
    const Term *youngest = NULL;
    for (size_t index = 0; index < count; index++) {
        const Term *child = children[index];
        if (child) {
            const uint32_t depth = child->depth + (index != tail);
            contents.depth = depth > contents.depth ? depth : contents.depth;
            youngest = !youngest || child->serial > youngest->serial ? child : youngest;
        }
    }
    if (!youngest) {
        return find_in_table(store, &store->leaves, contents);
    }
    if (!youngest->heir) {
        return add(store, contents, &((Term *)youngest)->heir);
    }
    if (has_contents(term_at(store, youngest->heir), contents)) {
        return term_at(store, youngest->heir);
    }
    while (store->parents.count <= youngest->serial / SERIALS_PER_TABLE) {
        VECTOR_PUSH(store->arena, store->parents, (TermTable){0});
    }
    return find_in_table(store, &store->parents.items[youngest->serial / SERIALS_PER_TABLE], contents);
}

const Term *term_make_leaf(TermStore *store, const Constructor *constructor, const void *contents, size_t size) {
    const size_t count = (size + WORD_SIZE - 1) / WORD_SIZE;
    if (size % WORD_SIZE == 0) {
        return find_in_table(store, &store->leaves, (Contents){constructor, contents, count, 0});
    }
    store->workspace.count = 0;
    while (store->workspace.count < count) {
        VECTOR_PUSH(store->arena, store->workspace, NULL);
    }
    memcpy((void *)store->workspace.items, contents, size);
    return find_in_table(store, &store->leaves,
                         (Contents){constructor, (const void *)store->workspace.items, count, 0});
}

static void enter_records_up_to(TermStore *store, long value) {
    NumberIndex *numbers = &store->numbers;
    for (; numbers->first_record < numbers->records.count; numbers->first_record++) {
        const uint32_t handle = numbers->records.items[numbers->first_record];
        const Term *record = term_at(store, handle);
        if ((long)word_at((const void *)record->children, 0) > value) {
            return;
        }
        add_entry(store->arena, &store->leaves,
                  hash_of((Contents){record->constructor, (const void *)record->children, 1, 0}), handle);
    }
}

const Term *term_make_word(TermStore *store, long value) {
    const Contents contents = {signature_sort(store->signature, CORE_INT)->literal, &value, 1, 0};
    if (value >= 0 && value < SMALL_NUMBERS) {
        uint32_t *place = sparse_place(store->arena, &store->numbers.small, (size_t)value);
        return *place ? term_at(store, *place) : add(store, contents, place);
    }
    if (value <= store->numbers.largest) {
        enter_records_up_to(store, value);
        return find_in_table(store, &store->leaves, contents);
    }
    uint32_t handle = 0;
    const Term *record = add(store, contents, &handle);
    store->numbers.largest = value;
    VECTOR_PUSH(store->arena, store->numbers.records, handle);
    return record;
}
