// The state of a search, shared by the code that runs it, explains its failure or stands in for it.
#ifndef HENCE_ENGINE_GOAL_H
#define HENCE_ENGINE_GOAL_H

#include "engine/search.h"

typedef struct Goal Goal;

// A rule part of the way through its steps.
typedef struct Task {
    const Rule *rule;
    Goal *goal;
    Goal *awaited;
    struct Task *next_consumer; // of `awaited`; also links free tasks
    struct Task *next_waiting;  // of `goal`
    size_t step;
    // The rule's values; the derivations of its premises; the arguments of the premise that it stands at.
    const Term *cells[];
} Task;

typedef struct Answer {
    const Derivation *derivation;
    struct Answer *next;
} Answer;

struct Goal {
    const Constructor *form;
    Task *consumers; // waiting for this goal, the latest first
    Task *waiting;   // working on this goal and waiting for a premise, the latest first
    Task *failed;    // the one that came furthest before it failed
    Answer *answers; // the latest first
    Goal *link;      // before a choice: an ancestor, to notice a cycle; after: the next with the same hash
    size_t depth;
    const Term *arguments[]; // NULL for outputs
};

enum { TASK_MAX_CELLS = RULE_MAX_VALUES + RULE_MAX_PREMISES + SIGNATURE_MAX_HOLES };

struct Search {
    Evaluator evaluator;
    Arena *scratch;
    size_t widest_judgement;
    const Query *query;
    Answers result;
    Goal *root;
    VECTOR(Task *) agenda;
    size_t agenda_start; // the tasks before it have been taken from the old end
    Table goals, known_answers;
    size_t steps;
    struct Planner *tree_planner, *step_planner; // of the direct paths; NULL until they are taken
    TermList successors;
    bool is_cyclic; // a goal came back before any choice was made
    Task *free_tasks[TASK_MAX_CELLS + 1];
    Goal *free_goals[SIGNATURE_MAX_HOLES + 1];
};

static inline const Derivation **task_premises(Task *task) {
    return (const Derivation **)(void *)(task->cells + task->rule->variables.count);
}

// Starts a task for a rule. NULL if its conclusion does not match the goal.
Task *task_start(Search *search, const Rule *rule, Goal *goal);
// Runs the task up to its next premise, or to its end. False if it fails on the way, and then it stands there.
bool task_advance(Search *search, Task *task);

#endif
