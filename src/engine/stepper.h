// The two ways in which direct_successors finds steps. Each adds the distinct successors of a configuration to the
// list, in the order of the rules, or gives false.
#ifndef HENCE_ENGINE_STEPPER_H
#define HENCE_ENGINE_STEPPER_H

#include "engine/plan.h"

// Several times quicker, but only for a subject that has a plan.
bool stepper_follow_plan(Planner *planner, const Term *configuration, TermList *successors);
bool stepper_follow_rules(Evaluator *evaluator, Arena *scratch, const Term *configuration, TermList *successors);

static inline void stepper_add(Arena *arena, TermList *successors, const Term *successor) {
    if (term_list_find(successors, successor) == SIZE_MAX) {
        VECTOR_PUSH(arena, *successors, successor);
    }
}

#endif
