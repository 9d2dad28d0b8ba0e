// What terms can be made of: the sorts and constructors of one rule system, with their notation.
#ifndef HENCE_TERM_SIGNATURE_H
#define HENCE_TERM_SIGNATURE_H

#include "base/source.h"
#include "base/vector.h"

#include <stdbool.h>
#include <stdint.h>

enum { SIGNATURE_MAX_SORTS = 64, SIGNATURE_MAX_HOLES = 12, NO_HOLE = -1 };

typedef struct Sort Sort;
typedef struct Constructor Constructor;
typedef VECTOR(Constructor *) ConstructorList;

// How tightly a form binds. A term needs brackets in a hole of a higher level than its own.
typedef enum {
    LEVEL_ANY,
    LEVEL_OPEN, // a form such as `let x = e in e`, whose end reaches as far right as it can
    LEVEL_SEQUENCE,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_DECLARED = 10, // a rule file's infix forms stand 1 to 9 above this
    LEVEL_OR = 20,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_COMPARISON,
    LEVEL_COMPOUND, // a statement that ends in another statement
    LEVEL_PREFIX,
    LEVEL_ATOM,
} Level;

typedef struct {
    int hole;         // NO_HOLE for a word or symbol
    const char *text; // the word or symbol; for a hole, the metavariable that it was declared with
    Level level;      // of a hole
    bool spaced;      // a space stands before it
} NotationItem;

typedef struct Notation {
    VECTOR(NotationItem) items;
    Level level;
    bool is_built_in;      // read by the hand-written parser, not by the hook for declared forms
    struct Notation *next; // other spellings, which are read but never printed
} Notation;

typedef enum {
    KIND_NUMBER,
    KIND_NAME,
    KIND_TEXT, // a formula as someone wrote it, shown but not understood
    KIND_FORM,
    KIND_MAP,
    KIND_KEYS, // the sorted keys of a map, shared between maps
    KIND_EMPTY,
    KIND_CONS,
    KIND_JUDGEMENT,
    KIND_METAVARIABLE,
    // From here on, terms stand for a computation and occur only in rules.
    KIND_FUNCTION,
    KIND_CALCULATE,
    KIND_NEGATE,
    KIND_COMPARE,
    KIND_NOT,
    KIND_AND,
    KIND_OR,
    KIND_MEMBER,
    KIND_NOT_MEMBER,
    KIND_LOOKUP,
    KIND_UPDATE,
    KIND_REMOVE,
    KIND_APPEND,
    KIND_DOMAIN,
    KIND_FREE,
} Kind;

struct Constructor {
    Kind kind;
    size_t index;     // its place in Signature.constructors
    const Sort *sort; // NULL for a judgement
    size_t arity;
    const Sort *holes[SIGNATURE_MAX_HOLES];
    Notation *notation;
    const char *stem;       // of a metavariable: `S` for S, S1 and S'
    const char *shown;      // the stem as it is printed
    const char *greek_name; // `sigma` for σ, or NULL
    uint32_t outputs;       // of a judgement: one bit for each hole that deriving it computes
    int binder;             // the hole whose variables this form declares, or NO_HOLE
    int binder_scope;       // the one hole in which they hold, or NO_HOLE for all that follows
    bool is_run_time;       // rules may produce it, but programs may not contain it
};

typedef enum { SORT_FORMS, SORT_INTEGERS, SORT_NAMES, SORT_MAP, SORT_LIST } SortKind;

struct Sort {
    SortKind kind;
    const char *name;
    const char *description; // for messages: "a statement"
    uint64_t bit;
    uint64_t members;           // the bits of this sort and of all that it includes
    ConstructorList forms;      // forms and functions that give this sort
    const Constructor *stem;    // its first metavariable, after which abbreviations are named
    const Constructor *literal; // makes its numbers, names, maps or list cells
    const Constructor *empty;   // ε, for lists and for sorts with an empty form
    const Constructor *combine; // the update of a map, or the joining of two lists
    const Constructor *remove;  // of a map
    const Constructor *lookup;  // of a map
    const Constructor *domain;  // the keys of a map: as this list, or of this map after ∈
    const Constructor *free;    // of a list: the free variables of a term
    const Constructor *unknown; // a name in homework that stands for some term of this sort
    const Sort *key, *element;  // a map has both, a list only the element
    const char *separator;      // of a list
    Span named_at;
};

// In this order they are the first sorts of every signature.
typedef enum {
    CORE_INT,
    CORE_BOOL,
    CORE_VAR,
    CORE_OP,
    CORE_REL,
    CORE_AEXP,
    CORE_BEXP,
    CORE_STM,
    CORE_STATE,
    CORE_SORT_COUNT,
} CoreSort;

// In this order they are the first constructors of every signature, so `index` tells them apart.
typedef enum {
    FORM_ADD,
    FORM_SUBTRACT,
    FORM_MULTIPLY,
    FORM_DIVIDE,
    FORM_REMAINDER,
    FORM_EQUAL,
    FORM_UNEQUAL,
    FORM_AT_MOST,
    FORM_LESS,
    FORM_AT_LEAST,
    FORM_GREATER,
    FORM_TRUE,
    FORM_FALSE,
    FORM_ARITHMETIC, // left, operator, right
    FORM_MINUS,
    FORM_COMPARISON, // left, relation, right
    FORM_NOT,
    FORM_AND,
    FORM_OR,
    FORM_ASSIGN,
    FORM_SKIP,
    FORM_SEQUENCE,
    FORM_IF,
    FORM_WHILE,
    META_CALCULATE,
    META_NEGATE,
    META_COMPARE,
    META_NOT,
    META_AND,
    META_OR,
    META_MEMBER,
    META_NOT_MEMBER,
    CORE_FORM_COUNT,
} CoreForm;

typedef struct {
    Arena *arena;
    VECTOR(Sort *) sorts;
    ConstructorList constructors;
    const Constructor *keys;
    const Constructor *text;
    const Constructor *text_judgement, *text_step; // of one text, and from one to another
} Signature;

// A signature that holds core While.
Signature *signature_create(Arena *arena);

// NULL when there are SIGNATURE_MAX_SORTS already.
Sort *signature_add_sort(Signature *signature, const char *name);
Sort *signature_find_sort(const Signature *signature, const char *name);
void signature_include(Signature *signature, Sort *sort, const Sort *part);
void signature_make_names(Signature *signature, Sort *sort);
void signature_make_map(Signature *signature, Sort *sort, const Sort *key, const Sort *element);
void signature_make_list(Signature *signature, Sort *sort, const Sort *element, const char *separator);

Constructor *signature_add_constructor(Signature *signature, Kind kind, const Sort *sort);

static inline const Sort *signature_sort(const Signature *signature, CoreSort sort) {
    return signature->sorts.items[sort];
}

static inline const Constructor *signature_form(const Signature *signature, CoreForm form) {
    return signature->constructors.items[form];
}

static inline bool sort_is(const Sort *sort, CoreSort core) {
    return sort && sort->bit == UINT64_C(1) << (unsigned)core;
}

static inline bool sort_includes(const Sort *sort, const Sort *part) {
    return (sort->members & part->bit) != 0;
}

static inline bool constructor_is_output(const Constructor *judgement, size_t hole) {
    return (judgement->outputs >> hole & 1U) != 0;
}

static inline bool constructor_computes(const Constructor *constructor) {
    return constructor->kind >= KIND_FUNCTION;
}

#endif
