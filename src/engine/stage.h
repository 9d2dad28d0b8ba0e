// The rules for a goal as code for the tree machine: each rule is cut into stages at its premises.
#ifndef HENCE_ENGINE_STAGE_H
#define HENCE_ENGINE_STAGE_H

#include "engine/plan.h"

typedef VECTOR(Register *) RegisterList;

typedef struct Stage {
    Routine routine;
    // What comes after the routine is a premise, or the rule's node, or else a guess.
    const Constructor *form;
    const DerivationShape *shape;
    RegisterList cells;  // the premise's arguments, or the node's cells
    RegisterList kept;   // must be saved meanwhile, since the premise may use the same code
    Register answer;     // the premise's derivation
    struct Stage *next;  // NULL if no answer will do
    Plan *expected;      // the plan that the premise last had
    struct Stage *rival; // of a first stage: that of the next rule
} Stage;

// The first stage of the first rule that may apply, or NULL.
Stage *stage_rules(Planner *planner, Plan *plan, const Constructor *form, const Term *const *arguments);

#endif
