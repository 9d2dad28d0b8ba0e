// All the steps from a configuration, depth first and without derivations.
// The configurations in premises are only taken apart again, so they are kept loose: not made in the store.
#include "engine/direct.h"

enum { MOST_DEPTH = 64, MOST_GOALS = 4096, POOL_WORDS = 1 << 13 };

// The arguments of a judgement. Those with their bit in `loose` lie in the pool.
typedef struct Instance {
    struct Instance *next;
    size_t loose;
    const Term *arguments[];
} Instance;

struct Stepper {
    Arena *arena;
    Evaluator *evaluator;
    TermList successors;
    const Term **pool;
    size_t used, goals, depth;
    bool gives_up;
};

// The work on one goal.
typedef struct {
    Instance *answers, **end;
    bool knows_first; // the answers to the first premise of the rule before
    Instance *first_answers;
} Work;

Stepper *direct_stepper(Arena *arena, Evaluator *evaluator) {
    Stepper *stepper = ARENA_NEW(arena, Stepper);
    *stepper = (Stepper){.arena = arena,
                         .evaluator = evaluator,
                         .pool = arena_resize(arena, NULL, 0, POOL_WORDS * sizeof(const Term *))};
    return stepper;
}

static void *take(Stepper *stepper, size_t header_size, size_t words) {
    void *block = (void *)(stepper->pool + stepper->used);
    stepper->used += header_size / sizeof(const Term *) + words;
    return block;
}

static const Term *tighten(const Stepper *stepper, Instance *instance, size_t hole) {
    const Term *term = instance->arguments[hole];
    if (instance->loose >> hole & 1U) {
        instance->loose &= ~((size_t)1 << hole);
        term = instance->arguments[hole] =
            term_make(stepper->evaluator->store, term->constructor, term->children, term->count);
    }
    return term;
}

static bool is_plain_form(const Pattern *pattern) {
    return pattern->kind == PATTERN_FORM && pattern->constructor->kind == KIND_FORM;
}

static Instance *lack_value(Stepper *stepper) {
    stepper->gives_up |= stepper->evaluator->fault.kind == FAULT_LIMIT;
    return NULL;
}

// The inputs or the outputs of a judgement. NULL if one has no value.
static inline Instance *build(Stepper *stepper, const Constructor *form, const Pattern *const *patterns, bool outputs,
                              const Term *const *values) {
    enum { MOST_WORDS = (SIGNATURE_MAX_HOLES + 4) * (SIGNATURE_MAX_HOLES + 4) };
    if (stepper->used + MOST_WORDS > POOL_WORDS) {
        stepper->gives_up = true;
        return NULL;
    }
    Instance *instance = take(stepper, sizeof(Instance), form->arity);
    instance->next = NULL;
    instance->loose = 0;
    for (size_t hole = 0; hole < form->arity; hole++) {
        const Pattern *pattern = patterns[hole];
        if (constructor_is_output(form, hole) != outputs) {
            instance->arguments[hole] = NULL;
        } else if (is_plain_form(pattern)) {
            Term *term = take(stepper, sizeof(Term), pattern->count);
            term->constructor = pattern->constructor;
            term->count = (uint32_t)pattern->count;
            for (size_t index = 0; index < pattern->count; index++) {
                if (!(term->children[index] = evaluate_pattern(stepper->evaluator, pattern->children[index], values))) {
                    return lack_value(stepper);
                }
            }
            instance->arguments[hole] = term;
            instance->loose |= (size_t)1 << hole;
        } else if (!(instance->arguments[hole] = evaluate_pattern(stepper->evaluator, pattern, values))) {
            return lack_value(stepper);
        }
    }
    return instance;
}

static inline bool match(const Stepper *stepper, const Constructor *form, const Pattern *const *patterns, bool outputs,
                         Instance *instance, const Term **values) {
    for (size_t hole = 0; hole < form->arity; hole++) {
        const Pattern *pattern = patterns[hole];
        const Term *term = instance->arguments[hole];
        if (constructor_is_output(form, hole) != outputs) {
            continue;
        }
        if (pattern->kind == PATTERN_BIND && !(pattern->sorts & term_sort(term)->bit)) {
            return false;
        }
        if (!evaluate_match(stepper->evaluator, pattern,
                            pattern->kind == PATTERN_FORM ? term : tighten(stepper, instance, hole), values)) {
            return false;
        }
    }
    return true;
}

static Instance *solve(Stepper *stepper, const Constructor *form, Instance *goal);

static void go_on(Stepper *stepper, Work *work, const Rule *rule, size_t next, const Term **values) {
    const Step *step = rule->steps.items;
    for (; next < rule->steps.count && step[next].kind != STEP_PREMISE; next++) {
        if (!evaluate_condition(stepper->evaluator, &step[next], values)) {
            stepper->gives_up |= stepper->evaluator->fault.kind == FAULT_LIMIT;
            return;
        }
    }
    if (next == rule->steps.count) {
        *work->end = build(stepper, rule->conclusion->constructor, rule->arguments, true, values);
        work->end = *work->end ? &(*work->end)->next : work->end;
        return;
    }
    const Pattern *premise = step[next].pattern;
    Instance *answer = work->first_answers;
    if (next > 0 || !work->knows_first) {
        Instance *goal = build(stepper, premise->constructor, premise->children, false, values);
        answer = goal ? solve(stepper, premise->constructor, goal) : NULL;
    }
    if (next == 0) {
        work->knows_first = true;
        work->first_answers = answer;
    }
    for (; answer && !stepper->gives_up; answer = answer->next) {
        if (match(stepper, premise->constructor, premise->children, true, answer, values)) {
            go_on(stepper, work, rule, next + 1, values);
        }
    }
}

static Instance *solve(Stepper *stepper, const Constructor *form, Instance *goal) {
    stepper->gives_up |= ++stepper->goals > MOST_GOALS || ++stepper->depth > MOST_DEPTH;
    const RuleList *rules = index_candidates(stepper->evaluator->semantics->indexes[form->index], goal->arguments);
    Work work = {.end = &work.answers};
    const Term *values[RULE_MAX_VALUES];
    bool matches = false;
    for (size_t index = 0; index < rules->count && !stepper->gives_up; index++) {
        const Rule *rule = rules->items[index];
        const bool is_twin = index > 0 && rule->twin == rules->items[index - 1];
        matches = is_twin ? matches : match(stepper, form, rule->arguments, false, goal, values);
        work.knows_first &= is_twin && rule->shares_premise;
        if (matches && rule->guesses.count) {
            stepper->gives_up = true;
        } else if (matches) {
            go_on(stepper, &work, rule, 0, values);
        }
    }
    stepper->depth--;
    return work.answers;
}

const TermList *direct_successors(Stepper *stepper, const Term *configuration) {
    stepper->used = stepper->goals = stepper->depth = stepper->successors.count = 0;
    stepper->gives_up = false;
    stepper->evaluator->fault.kind = FAULT_NONE;
    Instance *goal = take(stepper, sizeof(Instance), 2);
    goal->loose = 0;
    goal->arguments[0] = configuration;
    goal->arguments[1] = NULL;
    for (Instance *answer = solve(stepper, stepper->evaluator->semantics->step, goal); answer && !stepper->gives_up;
         answer = answer->next) {
        const Term *successor = tighten(stepper, answer, 1);
        stepper->gives_up |= successor->depth > stepper->evaluator->store->limits->of[LIMIT_NESTING];
        if (term_list_find(&stepper->successors, successor) == SIZE_MAX) {
            VECTOR_PUSH(stepper->arena, stepper->successors, successor);
        }
    }
    return stepper->gives_up ? NULL : &stepper->successors;
}
