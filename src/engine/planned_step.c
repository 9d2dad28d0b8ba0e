// All the steps from a configuration, without derivations. The premises are solved once for each subject,
// which leaves one routine for each way in which a step may be derived.
#include "engine/stepper.h"

enum { MOST_DEPTH = 64, MOST_EFFORT = 2048 };

// One way to take a step.
typedef struct {
    Routine routine;
    const Register *successor;
} Way;

typedef struct {
    VECTOR(Way) ways;
    bool is_complete;
} Ways;

// One way to derive a goal: its outputs, and the end of the code that computes them.
typedef struct Solution {
    struct Solution *next;
    Instruction *last;
    const Operand *arguments[SIGNATURE_MAX_HOLES];
} Solution;

typedef struct {
    Specialiser *specialiser;
    size_t effort, depth;
    bool gives_up;
} Stepper;

// The work on one goal.
typedef struct {
    Solution *solutions, **end;
    bool knows_first; // the solutions to the first premise of the rule before
    const Solution *first_solutions;
} Work;

static const Solution *solve(Stepper *stepper, const Constructor *form, const Operand *const *goal);

static void go_on(Stepper *stepper, Work *work, const Rule *rule, size_t next, const Operand **values) {
    Specialiser *specialiser = stepper->specialiser;
    stepper->gives_up |= ++stepper->effort > MOST_EFFORT;
    if (!specialise_conditions(specialiser, rule, &next, values)) {
        return;
    }
    if (next == rule->steps.count) {
        Solution *solution = *work->end = ARENA_NEW(specialiser->scratch, Solution);
        specialise_arguments(specialiser, rule->conclusion->constructor, rule->arguments, true, values,
                             solution->arguments);
        solution->last = specialiser->last;
        work->end = &solution->next;
        return;
    }
    const Pattern *premise = rule->steps.items[next].pattern;
    const Solution *solution = work->first_solutions;
    if (next > 0 || !work->knows_first) {
        const Operand *goal[SIGNATURE_MAX_HOLES] = {0};
        specialise_arguments(specialiser, premise->constructor, premise->children, false, values, goal);
        solution = solve(stepper, premise->constructor, goal);
    }
    if (next == 0) {
        work->knows_first = true;
        work->first_solutions = solution;
    }
    for (; solution && !stepper->gives_up; solution = solution->next) {
        specialiser->last = solution->last;
        if (specialise_answer(specialiser, premise, solution->arguments, values)) {
            go_on(stepper, work, rule, next + 1, values);
        }
    }
}

static const Solution *solve(Stepper *stepper, const Constructor *form, const Operand *const *goal) {
    Specialiser *specialiser = stepper->specialiser;
    stepper->gives_up |= ++stepper->depth > MOST_DEPTH;
    const RuleList *rules = specialise_candidates(specialiser->evaluator->semantics->indexes[form->index], goal);
    Work work = {.end = &work.solutions};
    const Operand *values[RULE_MAX_VALUES];
    Instruction *const start = specialiser->last;
    bool matches = false;
    for (size_t index = 0; index < rules->count && !stepper->gives_up; index++) {
        const Rule *rule = rules->items[index];
        // Without this, a statement nested n deep would be solved 2 to the n times.
        work.knows_first &= index > 0 && rule->shares_premise_with == rules->items[index - 1];
        if (!work.knows_first) {
            specialiser->last = start;
            matches = specialise_conclusion(specialiser, rule, goal, values);
        }
        if (matches && rule->guesses.count) {
            stepper->gives_up = true;
        } else if (matches) {
            go_on(stepper, &work, rule, 0, values);
        }
    }
    stepper->depth--;
    return work.solutions;
}

static Ways *find_ways(Planner *planner, Plan *plan, const Term *const *arguments) {
    Specialiser *specialiser = &planner->specialiser;
    const Constructor *form = specialiser->evaluator->semantics->step;
    const Operand *goal[SIGNATURE_MAX_HOLES];
    plan_begin(planner, plan, form, arguments, goal);
    Stepper stepper = {.specialiser = specialiser};
    const Solution *solution = solve(&stepper, form, goal);
    Ways *found = ARENA_NEW(specialiser->arena, Ways);
    found->is_complete = !stepper.gives_up;
    for (; solution && found->is_complete; solution = solution->next) {
        specialiser->last = solution->last;
        const Register *successor = specialise_place(specialiser, solution->arguments[1]);
        VECTOR_PUSH(specialiser->arena, found->ways,
                    (Way){routine_assemble(specialiser->arena, specialiser->last), successor});
    }
    return found;
}

bool stepper_follow_plan(Planner *planner, const Term *configuration, TermList *successors) {
    Evaluator *evaluator = planner->specialiser.evaluator;
    const Term *const arguments[] = {configuration, NULL};
    Plan *plan = plan_for_subject(planner, evaluator->semantics->step, arguments);
    if (!plan) {
        return false;
    }
    const Ways *found = plan->code = plan->code ? plan->code : find_ways(planner, plan, arguments);
    plan->arguments[0].term = configuration;
    for (size_t index = 0; index < found->ways.count; index++) {
        const Way *way = &found->ways.items[index];
        if (routine_run(evaluator, way->routine)) {
            stepper_add(evaluator->store->arena, successors, way->successor->term);
        } else if (evaluator->fault.kind == FAULT_LIMIT) {
            return false;
        }
    }
    return found->is_complete;
}
