#include "term/term.h"

#include "base/table.h"
#include "term/number.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = sizeof(const Term *), FIRST_CAPACITY = 2048 };

static void grow(TermStore *store) {
    const TermStore old = *store;
    store->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    store->hashes = ARENA_ARRAY(store->arena, uint32_t, store->capacity);
    store->terms = ARENA_ARRAY(store->arena, const Term *, store->capacity);
    const size_t mask = store->capacity - 1;
    for (size_t from = 0; from < old.capacity; from++) {
        if (old.hashes[from]) {
            size_t to = old.hashes[from] & mask;
            while (store->hashes[to]) {
                to = (to + 1) & mask;
            }
            store->hashes[to] = old.hashes[from];
            store->terms[to] = old.terms[from];
        }
    }
    arena_resize(store->arena, old.hashes, old.capacity * sizeof(uint32_t), 0);
    arena_resize(store->arena, (void *)old.terms, old.capacity * WORD_SIZE, 0);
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

static const Term *intern(TermStore *store, const Constructor *constructor, const void *words, size_t count) {
    uint64_t mixed = constructor->index;
    for (size_t index = 0; index < count; index++) {
        uintptr_t word = 0;
        memcpy(&word, (const char *)words + index * WORD_SIZE, WORD_SIZE);
        mixed = table_mix(mixed << 1U, word);
    }
    const uint32_t hash = (uint32_t)mixed | UINT32_C(0x80000000);
    const size_t mask = store->capacity - 1;
    size_t place = hash & mask;
    for (; store->hashes[place]; place = (place + 1) & mask) {
        if (store->hashes[place] == hash) {
            const Term *known = store->terms[place];
            if (known->constructor == constructor && known->count == count &&
                (count == 0 || memcmp(known->children, words, count * WORD_SIZE) == 0)) {
                return known;
            }
        }
    }
    Term *term = arena_resize(store->arena, NULL, 0, sizeof(Term) + count * WORD_SIZE);
    term->constructor = constructor;
    term->count = (uint32_t)count;
    if (count) {
        memcpy((void *)term->children, words, count * WORD_SIZE);
    }
    term->depth = measure_depth(term);
    store->hashes[place] = hash;
    store->terms[place] = term;
    if (4 * ++store->count > 3 * store->capacity) {
        grow(store);
    }
    return term;
}

const Term *term_make(TermStore *store, const Constructor *constructor, const Term *const *children, size_t count) {
    return intern(store, constructor, (const void *)children, count);
}

const Term *term_make_leaf(TermStore *store, const Constructor *constructor, const void *contents, size_t size) {
    const size_t count = (size + WORD_SIZE - 1) / WORD_SIZE;
    if (size % WORD_SIZE == 0) {
        return intern(store, constructor, contents, count);
    }
    store->workspace.count = 0;
    while (store->workspace.count < count) {
        VECTOR_PUSH(store->arena, store->workspace, NULL);
    }
    memcpy((void *)store->workspace.items, contents, size);
    return intern(store, constructor, (const void *)store->workspace.items, count);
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
