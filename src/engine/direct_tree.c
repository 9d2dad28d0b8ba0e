// A stack machine for derivations without choices. Its memory is given back as the stack unwinds.
#include "engine/direct.h"

#include <string.h>

enum { SHRINK_WORDS = 1 << 17, STEPS_BETWEEN_CHECKS = 64, MOST_CELLS = RULE_MAX_VALUES + RULE_MAX_PREMISES };

// The stack is a row of attempts: the rule's values, the derivations of its premises, and then this.
// Attempts at one goal lie together, and all wait for the same premise.
typedef struct {
    const Rule *rule;
    uint32_t step;
    uint32_t is_first; // of its goal
} Attempt;

enum { ATTEMPT_WORDS = sizeof(Attempt) / sizeof(const Term *) };

typedef struct {
    Evaluator *evaluator;
    Arena *arena; // for the derivations
    Arena *scratch;
    const Term **stack;
    size_t top, capacity;
    size_t survivors; // of the goal on top
    bool is_finished; // its one survivor has no more premises
    bool gives_up;
    const Constructor *form; // of the premise that they wait for
    const Term *arguments[SIGNATURE_MAX_HOLES];
} Machine;

static size_t cell_count(const Rule *rule) {
    return rule->variables.count + rule->premises.count;
}

static Attempt attempt_before(const Machine *machine, size_t end) {
    Attempt attempt;
    memcpy(&attempt, (const void *)(machine->stack + end - ATTEMPT_WORDS), sizeof attempt);
    return attempt;
}

static void resize(Machine *machine, size_t capacity) {
    machine->stack = arena_resize(machine->scratch, (void *)machine->stack, machine->capacity * sizeof(const Term *),
                                  capacity * sizeof(const Term *));
    machine->capacity = capacity;
}

static inline bool compute(Machine *machine, const Constructor *form, const Pattern *const *patterns, bool outputs,
                           const Term **cells, const Term **arguments) {
    for (size_t hole = 0; hole < form->arity; hole++) {
        if (constructor_is_output(form, hole) != outputs) {
            arguments[hole] = outputs ? arguments[hole] : NULL;
        } else if (!(arguments[hole] = evaluate_pattern(machine->evaluator, patterns[hole], cells))) {
            return false;
        }
    }
    return true;
}

// Runs the attempt whose cells lie at the top up to its next premise or its end, and keeps it if it gets there.
static void advance(Machine *machine, const Rule *rule, size_t next) {
    const Term **cells = machine->stack + machine->top;
    const Step *step = rule->steps.items;
    bool holds = true;
    for (; holds && next < rule->steps.count && step[next].kind != STEP_PREMISE; next++) {
        holds = evaluate_condition(machine->evaluator, &step[next], cells);
    }
    const bool is_finished = next == rule->steps.count;
    const Constructor *form = is_finished ? rule->conclusion->constructor : step[next].pattern->constructor;
    const Term *other[SIGNATURE_MAX_HOLES];
    const Term **arguments = is_finished ? cells : machine->survivors ? other : machine->arguments;
    if (!holds || !compute(machine, form, is_finished ? rule->arguments : step[next].pattern->children, is_finished,
                           cells, arguments)) {
        machine->gives_up |= machine->evaluator->fault.kind == FAULT_LIMIT;
        return;
    }
    machine->gives_up |= machine->survivors && (is_finished || machine->is_finished || form != machine->form ||
                                                memcmp((const void *)other, (const void *)machine->arguments,
                                                       form->arity * sizeof(const Term *)) != 0);
    machine->is_finished = is_finished;
    machine->form = form;
    const Attempt attempt = {rule, (uint32_t)next, machine->survivors++ == 0};
    memcpy((void *)(cells + cell_count(rule)), &attempt, sizeof attempt);
    machine->top += cell_count(rule) + ATTEMPT_WORDS;
}

static void start_goal(Machine *machine) {
    const Term *goal[SIGNATURE_MAX_HOLES];
    for (size_t hole = 0; hole < machine->form->arity; hole++) {
        goal[hole] = machine->arguments[hole];
    }
    const RuleList *rules = index_candidates(machine->evaluator->semantics->indexes[machine->form->index], goal);
    if (machine->top + (rules->count + 1) * (MOST_CELLS + ATTEMPT_WORDS) > machine->capacity) {
        resize(machine, 2 * machine->capacity + (rules->count + 1) * (MOST_CELLS + ATTEMPT_WORDS));
    }
    machine->survivors = 0;
    for (size_t index = 0; index < rules->count; index++) {
        const Rule *rule = rules->items[index];
        if (evaluate_conclusion(machine->evaluator, rule, goal, machine->stack + machine->top)) {
            machine->gives_up |= rule->guesses.count > 0;
            if (!machine->gives_up) {
                advance(machine, rule, 0);
            }
        }
    }
}

static void give_answer(Machine *machine, Attempt attempt, const Derivation *answer) {
    const Term **cells = machine->stack + machine->top;
    const Step *step = &attempt.rule->steps.items[attempt.step];
    memcpy((void *)(cells + attempt.rule->variables.count + step->premise), (const void *)&answer,
           sizeof(const Derivation *));
    for (size_t hole = 0; hole < answer->judgement->arity; hole++) {
        if (constructor_is_output(answer->judgement, hole) &&
            !evaluate_match(machine->evaluator, step->pattern->children[hole], derivation_value(answer, hole), cells)) {
            return;
        }
    }
    advance(machine, attempt.rule, attempt.step + 1U);
}

// The attempts of the goal on top are taken off, and those that go on are put back without gaps.
static void resume(Machine *machine, const Derivation *answer) {
    enum { MOST_ATTEMPTS = 16 };
    Attempt attempts[MOST_ATTEMPTS];
    size_t count = 0;
    do {
        attempts[count] = attempt_before(machine, machine->top);
        machine->top -= cell_count(attempts[count].rule) + ATTEMPT_WORDS;
    } while (!attempts[count++].is_first && count < MOST_ATTEMPTS);
    machine->gives_up |= !attempts[count - 1].is_first;
    machine->survivors = 0;
    for (size_t from = machine->top; count-- > 0; from += cell_count(attempts[count].rule) + ATTEMPT_WORDS) {
        if (from != machine->top) {
            memmove((void *)(machine->stack + machine->top), (const void *)(machine->stack + from),
                    cell_count(attempts[count].rule) * sizeof(const Term *));
        }
        give_answer(machine, attempts[count], answer);
    }
}

static const Derivation *conclude(Machine *machine) {
    const Rule *rule = attempt_before(machine, machine->top).rule;
    machine->top -= cell_count(rule) + ATTEMPT_WORDS;
    const Term **cells = machine->stack + machine->top;
    return derivation_make(machine->arena, rule, machine->form, cells, rule->variables.count,
                           (const Derivation *const *)(const void *)(cells + rule->variables.count),
                           rule->premises.count);
}

const Derivation *direct_derive(Evaluator *evaluator, const Query *query) {
    Machine machine = {.evaluator = evaluator,
                       .arena = query->arena,
                       .scratch = arena_create_scratch(query->arena),
                       .form = query->form};
    memcpy((void *)machine.arguments, (const void *)query->arguments, sizeof machine.arguments);
    resize(&machine, SHRINK_WORDS / 4);
    evaluator->fault.kind = FAULT_NONE;
    const size_t most_bytes = evaluator->store->limits->of[LIMIT_MEMORY] * LIMIT_MEGABYTE;
    const Derivation *root = NULL;
    size_t deepest = 0;
    for (size_t steps = 0; !root && !machine.gives_up; machine.gives_up |= !root && machine.survivors == 0) {
        if (!machine.is_finished) {
            start_goal(&machine);
            machine.gives_up |= ++steps > query->most_steps ||
                                (steps % STEPS_BETWEEN_CHECKS == 0 && arena_size(machine.arena) >= most_bytes);
            limit_report(evaluator->store->limits, LIMIT_STEPS, steps);
            deepest = machine.top > deepest ? machine.top : deepest;
            continue;
        }
        const Derivation *node = conclude(&machine);
        if (machine.top == 0) {
            root = node;
        } else {
            resume(&machine, node);
        }
        if (deepest > machine.top + SHRINK_WORDS) {
            deepest = machine.top;
            resize(&machine, machine.top + SHRINK_WORDS / 4);
        }
    }
    arena_reset(machine.scratch);
    return root;
}
