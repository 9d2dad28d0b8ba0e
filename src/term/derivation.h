// The one derivation type: a judgement, the rule that concludes it, and the derivations of its premises.
#ifndef HENCE_TERM_DERIVATION_H
#define HENCE_TERM_DERIVATION_H

#include "term/term.h"

struct Rule;

#define DERIVATION_NO_CELL SIZE_MAX

typedef struct {
    size_t cell;      // where each node has the value
    const Term *term; // or, with DERIVATION_NO_CELL, the value that they all have
} DerivationSlot;

// What many nodes have in common.
typedef struct {
    const struct Rule *rule; // NULL for an open premise
    const Constructor *judgement;
    size_t value_count, stored_count, premise_count;
    // The judgement's arguments, and then the rule's other metavariables.
    // An output that is not known, or a metavariable that a partial derivation has not reached, is NULL.
    DerivationSlot slots[];
} DerivationShape;

// Equal subderivations may be shared, but they count, and are drawn, once for each use.
typedef struct Derivation {
    const DerivationShape *shape;
    uint32_t size; // nodes in the tree, up to UINT32_MAX
    uint16_t stored_count, premise_count;
    const void *cells[]; // the values that the shape leaves to the node, and then the premises
} Derivation;

typedef VECTOR(const Derivation *) DerivationList;

// A shape that leaves every value to its nodes.
DerivationShape *derivation_make_shape(Arena *arena, const struct Rule *rule, const Constructor *judgement,
                                       size_t value_count, size_t premise_count);
// `cells` has the values that the shape leaves to the node, and then the premises.
const Derivation *derivation_of_shape(Arena *arena, const DerivationShape *shape, const void *const *cells);
// A node with a shape of its own.
const Derivation *derivation_make(Arena *arena, const struct Rule *rule, const Constructor *judgement,
                                  const Term *const *values, size_t value_count, const Derivation *const *premises,
                                  size_t premise_count);

// Below the judgement's arity these are its arguments. The rule says which value each metavariable has.
static inline const Term *derivation_value(const Derivation *node, size_t index) {
    const DerivationSlot *slot = &node->shape->slots[index];
    return slot->cell == DERIVATION_NO_CELL ? slot->term : node->cells[slot->cell];
}

static inline const Derivation *derivation_premise(const Derivation *node, size_t index) {
    return node->cells[node->stored_count + index];
}

const Term *derivation_judgement(TermStore *store, const Derivation *node);

// The statement that a judgement or configuration is about, or NULL.
const Term *derivation_statement_in(const Term *term);
const Term *derivation_statement(const Derivation *node);

// A walk that needs no C stack. It meets each node twice: on entering it, and on leaving it after its premises.
typedef struct {
    const Derivation *node;
    size_t number;       // nodes are numbered from 0 as they are entered
    size_t next_premise; // on entering 0, on leaving the number of premises
} DerivationVisit;

typedef struct {
    Arena *arena;
    VECTOR(DerivationVisit) path; // from the root to the current node
    size_t entered;
    bool leaving;
} DerivationWalk;

DerivationWalk derivation_walk(Arena *arena, const Derivation *root);
// The next visit, or NULL at the end.
const DerivationVisit *derivation_walk_next(DerivationWalk *walk);
// Called on entering a node, this passes over its premises, which still use up their numbers.
void derivation_walk_skip(DerivationWalk *walk);

#endif
