// Immutable terms: programs, values, states and rule patterns.
// A store makes each distinct term once, so two terms are equal exactly when their addresses are.
#ifndef HENCE_TERM_TERM_H
#define HENCE_TERM_TERM_H

#include "base/limit.h"
#include "base/sparse.h"
#include "term/signature.h"

typedef struct Term {
    const Constructor *constructor;
    uint32_t count;  // words that follow: the children, or the contents of a number or name
    uint32_t depth;  // how deep a recursive walk goes; lists are walked by loops and add nothing
    uint32_t serial; // the terms of a store are numbered from 0 as they are made
    uint32_t heir;   // the store's: the first term to have this one as its youngest child, or 0
    const struct Term *children[];
} Term;

typedef VECTOR(const Term *) TermList;

// Counters run through the small numbers, and sums and products through ever larger ones. Finding those in a
// hash table would miss the cache each time.
typedef struct {
    SparseArray small;        // handles, by value
    long largest;             // so far
    VECTOR(uint32_t) records; // those that were the largest when they were made, and so are in order
    size_t first_record;      // the ones before it have been entered into `leaves`
} NumberIndex;

typedef struct {
    uint64_t *entries; // a hash in the high half and a handle in the low one; 0 where free
    size_t count, capacity;
} TermTable;

// A term is found as the heir of its youngest child, in `numbers`, or else in a table.
// A handle names a term in 32 bits, by its block and its place there.
typedef struct {
    Arena *arena;
    const Signature *signature;
    const Limits *limits;
    TermTable leaves;
    VECTOR(TermTable) parents;    // by the age of the youngest child, so that a run uses few of them at a time
    VECTOR(const Term **) blocks; // in which the terms lie
    size_t block_used;            // words of the last one
    uint32_t count;
    NumberIndex numbers;
    const Term *core[FORM_FALSE + 1]; // the operators, relations and truth values
    TermList workspace;
} TermStore;

TermStore *term_store_create(Arena *arena, const Signature *signature, const Limits *limits);

// The children are terms of this store, or NULL for an output that is not known.
const Term *term_make(TermStore *store, const Constructor *constructor, const Term *const *children, size_t count);
// A term whose contents are `size` plain bytes, padded with zeros to whole words.
const Term *term_make_leaf(TermStore *store, const Constructor *constructor, const void *contents, size_t size);
// A number that fits a word.
const Term *term_make_word(TermStore *store, long value);
// A name, or a metavariable with its subscript and primes.
const Term *term_make_name(TermStore *store, const Constructor *constructor, const char *text);

#define TERM_MAKE(store, constructor, ...) \
    term_make(store, constructor, (const Term *[]){__VA_ARGS__}, COUNT_OF(((const Term *[]){__VA_ARGS__})))
#define TERM_CORE(store, form, ...) TERM_MAKE(store, signature_form((store)->signature, form), __VA_ARGS__)

static inline Kind term_kind(const Term *term) {
    return term->constructor->kind;
}

static inline const Sort *term_sort(const Term *term) {
    return term->constructor->sort;
}

static inline bool term_is(const Term *term, CoreForm form) {
    return term->constructor->index == (size_t)form;
}

static inline size_t term_child_count(const Term *term) {
    const Kind kind = term_kind(term);
    return kind == KIND_NUMBER || kind == KIND_NAME || kind == KIND_TEXT || kind == KIND_METAVARIABLE ? 0 : term->count;
}

static inline const char *term_text(const Term *name) {
    return (const char *)name->children;
}

static inline const Term *term_truth(const TermStore *store, bool value) {
    return store->core[value ? FORM_TRUE : FORM_FALSE];
}

// A total order that does not depend on addresses: numbers by value, names alphabetically.
int term_compare(const Term *left, const Term *right);

// The list of `items` followed by the list `rest`, or by nothing if that is NULL.
const Term *term_make_list(TermStore *store, const Sort *sort, const Term *const *items, size_t count,
                           const Term *rest);
void term_collect_items(Arena *arena, const Term *list, TermList *items);

// SIZE_MAX if it is not there.
size_t term_list_find(const TermList *list, const Term *term);
void term_list_sort(TermList *terms);
// Adds each distinct subterm of that kind, from left to right, unless the list has it already.
void term_collect(Arena *arena, const Term *term, Kind kind, TermList *found);

#endif
