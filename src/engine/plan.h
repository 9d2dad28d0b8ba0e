// Which goals get code of their own. A goal's subject is the part by which its rules are indexed: mostly a statement.
// A long run meets the same few subjects again and again, with other states.
#ifndef HENCE_ENGINE_PLAN_H
#define HENCE_ENGINE_PLAN_H

#include "engine/specialise.h"

// What goals must have in common to share a plan.
typedef struct {
    const void *subject; // the term, or only its constructor
    size_t wrappers;     // stands for the constructors on the way to it
} PlanKey;

typedef struct {
    PlanKey key;
    void *code;           // the user's to write and to read
    Register arguments[]; // where that code expects the goal
} Plan;

typedef struct Planner {
    Specialiser specialiser;
    Table *plans;          // by the form of the judgement
    SparseArray sightings; // by the serial of a subject
} Planner;

Planner *plan_create_planner(Evaluator *evaluator);

// The plan for just this subject. NULL until it has come up a few times, and for new ones once there is much code.
Plan *plan_for_subject(Planner *planner, const Constructor *form, const Term *const *arguments);
// The plan for any subject that has this one's constructor.
Plan *plan_for_constructor(Planner *planner, const Constructor *form, const Term *const *arguments);
// Starts the code of a plan that has none, and sets `operands` to what it may assume of the goal.
void plan_begin(Planner *planner, Plan *plan, const Constructor *form, const Term *const *arguments,
                const Operand **operands);

// The subject is NULL if the goal has none.
static inline PlanKey plan_key(const Evaluator *evaluator, const Constructor *form, const Term *const *arguments) {
    const IndexPath *path = &evaluator->semantics->indexes[form->index]->path;
    const Term *term = path->length ? arguments[path->children[0]] : NULL;
    size_t wrappers = 0;
    for (size_t depth = 1; term && depth < path->length; depth++) {
        wrappers = wrappers * evaluator->store->signature->constructors.count + term->constructor->index;
        term = path->children[depth] < term_child_count(term) ? term->children[path->children[depth]] : NULL;
    }
    return (PlanKey){term, term ? wrappers : 0};
}

#endif
