// What there is to say about one rule application, for a reader who asks.
#ifndef HENCE_REPORT_INSPECT_H
#define HENCE_REPORT_INSPECT_H

#include "engine/evaluate.h"

// A call of a semantic function worked out: B⟦x = 1⟧s, then 3 = 1, then ff.
typedef struct {
    const Term *call;
    const Term *with_values; // the expression with its variables looked up, or NULL
    const Term *value;       // or NULL if it has none
} Working;

// An entry that differs between the map that goes in and the one that comes out. Either value may be NULL.
typedef struct {
    const Term *key, *before, *after;
} Change;

typedef struct {
    VECTOR(Working) workings;
    VECTOR(Change) changes;
    bool has_more_changes; // than are listed
    bool has_states;       // so that no changes means that nothing changed
} Inspection;

// The lists are kept in `arena`.
Inspection inspect_node(Arena *arena, Evaluator *evaluator, const Derivation *node);

#endif
