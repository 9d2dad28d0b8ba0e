// Running a program under a semantics: one tree, or a sequence of steps with a tree each.
#ifndef HENCE_ENGINE_RUN_H
#define HENCE_ENGINE_RUN_H

#include "engine/search.h"

typedef enum { OUTCOME_TERMINATES, OUTCOME_ERROR, OUTCOME_STUCK, OUTCOME_LOOPS, OUTCOME_LIMIT } Outcome;

// A program and a state, ready to run.
typedef struct {
    Search *search;
    const Semantics *semantics;
    const Start *start; // NULL for a judgement that was given directly
    const Term *program, *state;
    const Term *first; // the goal, or the first configuration
    size_t most_steps;
} Problem;

typedef struct {
    Outcome outcome;
    bool is_sequence;
    DerivationList roots;    // the tree, which is partial unless the run ends; or one for each step
    const Term *first;       // as in the problem
    const Term *last;        // the last configuration, or the tree's first output; NULL if there is none
    const Term *final_state; // or NULL
    size_t node_count;       // of all the roots
    Failure failure;         // for a sequence, that of the step which could not be taken
    size_t cycle_start;      // a sequence that loops ends in the configuration that it had after so many steps
    LimitKind limit;         // LIMIT_COUNT where the run is undecided because of `unsearched`
    const Rule *unsearched;
    bool had_choice;
    bool has_other_output; // the judgement that was asked for does not hold, and the tree shows what does
} Run;

typedef VECTOR(Run) RunList;

// False, with the fault in the search's evaluator, if the program has no first configuration.
bool run_prepare(Problem *problem, Search *search, const Term *program, const Term *state);
Problem run_problem_of_judgement(Search *search, const Term *judgement);

// Where rules leave a choice, a tree is the first one found, and a sequence takes the first rule at every step.
Run run_derive(const Problem *problem);
// For a semantics of trees: one run for each distinct outcome, or the failed one. `limit` tells whether it is all.
RunList run_derive_all(const Problem *problem, LimitKind *limit);

// Whether a configuration is final; if so, the run's outcome and final state are set.
bool run_check_end(const Problem *problem, const Term *configuration, Run *run);
// The steps from a configuration, to any other if `to` is NULL. `arena` is as in a query.
Answers run_steps(const Problem *problem, const Term *from, const Term *to, size_t most_answers, Arena *arena);
void run_add_step(const Problem *problem, Run *run, const Derivation *step);
// Sets the outcome of a run from the last search, which found nothing.
void run_fail(const Problem *problem, Run *run, const Answers *answers);

const char *run_outcome_name(Outcome outcome);

#endif
