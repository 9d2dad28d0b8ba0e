// A stack machine for derivations without choices.
#include "engine/direct.h"

#include "engine/goal.h"
#include "engine/stage.h"

enum { STEPS_BETWEEN_CHECKS = 64, MOST_ATTEMPTS = 16, MOST_CELLS = RULE_MAX_VALUES + RULE_MAX_PREMISES };

// The stack is a row of attempts: the registers that a stage keeps, and then the stage.
// Attempts at one goal all wait for the same premise, and have a NULL stage between them.
typedef union {
    Register saved;
    Stage *stage;
} Word;

typedef struct {
    Evaluator *evaluator;
    Planner *planner;
    Arena *scratch; // for the stack
    Word *stack;
    size_t top, capacity;
    Stage *leader; // the first stage that got through, for the goal on top
    bool gives_up;
} Machine;

static bool want_the_same(const Stage *one, const Stage *other) {
    bool is_same = one->form && one->form == other->form;
    for (size_t hole = 0; is_same && hole < one->cells.count; hole++) {
        is_same = one->cells.items[hole]->term == other->cells.items[hole]->term;
    }
    return is_same;
}

static void grow(Machine *machine) {
    const size_t capacity = 2 * machine->capacity + MOST_CELLS + 2;
    machine->stack =
        arena_resize(machine->scratch, machine->stack, machine->capacity * sizeof(Word), capacity * sizeof(Word));
    machine->capacity = capacity;
}

// Runs a stage. If it gets through and wants a premise, it waits on the stack.
static inline void attempt(Machine *machine, Stage *stage) {
    if (*stage->routine && !routine_run(machine->evaluator, stage->routine)) {
        machine->gives_up |= machine->evaluator->fault.kind == FAULT_LIMIT;
        return;
    }
    if (machine->top + MOST_CELLS + 2 > machine->capacity) {
        grow(machine);
    }
    Word *top = machine->stack + machine->top;
    if (machine->leader) {
        machine->gives_up |= !want_the_same(machine->leader, stage);
        top++->stage = NULL;
    } else {
        machine->leader = stage;
    }
    if (stage->form) {
        for (size_t index = 0, count = stage->kept.count; index < count; index++) {
            top++->saved = *stage->kept.items[index];
        }
        top++->stage = stage;
        machine->top = (size_t)(top - machine->stack);
    }
}

// `expected` is NULL, or a plan that is worth trying before the table.
static void start_goal(Machine *machine, const Constructor *form, const Term *const *arguments, Plan **expected) {
    const PlanKey key = plan_key(machine->evaluator, form, arguments);
    Plan *plan = *expected;
    if (!plan || plan->key.subject != key.subject || plan->key.wrappers != key.wrappers) {
        plan = plan_for_subject(machine->planner, form, arguments);
        plan = *expected = plan ? plan : plan_for_constructor(machine->planner, form, arguments);
        plan->code = plan->code ? plan->code : stage_rules(machine->planner, plan, form, arguments);
    }
    for (size_t hole = 0, arity = form->arity; hole < arity; hole++) {
        plan->arguments[hole].term = arguments[hole];
    }
    machine->leader = NULL;
    for (Stage *stage = plan->code; stage; stage = stage->rival) {
        attempt(machine, stage);
    }
}

static void start_premise(Machine *machine, Stage *stage) {
    const Term *arguments[SIGNATURE_MAX_HOLES] = {0};
    for (size_t hole = 0; hole < stage->cells.count; hole++) {
        arguments[hole] = stage->cells.items[hole]->term;
    }
    start_goal(machine, stage->form, arguments, &stage->expected);
}

// Takes the attempts at the goal on top off the stack, and lets each go on with the answer.
static void resume(Machine *machine, const Derivation *answer) {
    Stage *stages[MOST_ATTEMPTS];
    size_t count = 0;
    const Word *top = machine->stack + machine->top;
    for (bool has_more = true; has_more && count < MOST_ATTEMPTS; count++) {
        Stage *stage = stages[count] = (--top)->stage;
        for (size_t index = stage->kept.count; index-- > 0;) {
            *stage->kept.items[index] = (--top)->saved;
        }
        stage->answer.derivation = answer;
        has_more = top != machine->stack && !top[-1].stage;
        top -= has_more;
    }
    machine->gives_up |= count == MOST_ATTEMPTS;
    machine->top = (size_t)(top - machine->stack);
    machine->leader = NULL;
    while (count-- > 0) {
        if (stages[count]->next) {
            attempt(machine, stages[count]->next);
        }
    }
}

static const Derivation *conclude(Arena *arena, const Stage *stage) {
    const void *cells[MOST_CELLS];
    for (size_t index = 0; index < stage->cells.count; index++) {
        cells[index] = stage->cells.items[index]->cell;
    }
    return derivation_of_shape(arena, stage->shape, cells);
}

static const Derivation *run_machine(Machine *machine, const Query *query) {
    const Limits *limits = machine->evaluator->store->limits;
    Plan *none = NULL;
    start_goal(machine, query->form, query->arguments, &none);
    for (size_t steps = 1; machine->leader && !machine->gives_up;) {
        if (machine->leader->form) {
            start_premise(machine, machine->leader);
            machine->gives_up |=
                ++steps > query->most_steps || (steps % STEPS_BETWEEN_CHECKS == 0 &&
                                                arena_size(query->arena) / LIMIT_MEGABYTE >= limits->of[LIMIT_MEMORY]);
            limit_report(limits, LIMIT_STEPS, steps);
        } else if (!machine->leader->shape) {
            return NULL;
        } else {
            const Derivation *node = conclude(query->arena, machine->leader);
            if (machine->top == 0) {
                return node;
            }
            resume(machine, node);
        }
    }
    return NULL;
}

const Derivation *direct_derive(Search *search, const Query *query) {
    if (!search->tree_planner) {
        search->tree_planner = plan_create_planner(&search->evaluator);
    }
    Machine machine = {.evaluator = &search->evaluator, .planner = search->tree_planner, .scratch = search->scratch};
    search->evaluator.fault.kind = FAULT_NONE;
    const Derivation *root = run_machine(&machine, query);
    arena_reset(search->scratch);
    return root;
}
