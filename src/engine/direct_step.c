#include "engine/direct.h"

#include "engine/goal.h"
#include "engine/stepper.h"

const TermList *direct_successors(Search *search, const Term *configuration) {
    if (!search->step_planner) {
        search->step_planner = plan_create_planner(&search->evaluator);
    }
    search->successors.count = 0;
    search->evaluator.fault.kind = FAULT_NONE;
    const bool is_found =
        stepper_follow_plan(search->step_planner, configuration, &search->successors) ||
        (search->evaluator.fault.kind != FAULT_LIMIT &&
         stepper_follow_rules(&search->evaluator, search->scratch, configuration, &search->successors));
    return is_found ? &search->successors : NULL;
}
