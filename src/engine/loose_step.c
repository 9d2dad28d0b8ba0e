// All the steps from a configuration, depth first and without derivations.
// The configurations in premises are only taken apart again, so they are kept loose: not made in the store.
#include "engine/stepper.h"

enum { MOST_DEPTH = 64, MOST_INSTANCES = 4096 };

// The arguments of a judgement. Those with their bit in `loose` lie in the scratch arena.
typedef struct Instance {
    struct Instance *next;
    size_t loose;
    const Term *arguments[];
} Instance;

typedef struct {
    Evaluator *evaluator;
    Arena *scratch;
    size_t instances, depth;
    bool gives_up;
} Stepper;

// The work on one goal.
typedef struct {
    Instance *answers, **end;
    bool knows_first; // the answers to the first premise of the rule before
    Instance *first_answers;
} Work;

static void *take(const Stepper *stepper, size_t header_size, size_t words) {
    return arena_take(stepper->scratch, header_size + words * sizeof(const Term *));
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
    if (++stepper->instances > MOST_INSTANCES) {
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
    stepper->gives_up |= ++stepper->depth > MOST_DEPTH;
    const RuleList *rules = index_candidates(stepper->evaluator->semantics->indexes[form->index], goal->arguments);
    Work work = {.end = &work.answers};
    const Term *values[RULE_MAX_VALUES];
    for (size_t index = 0; index < rules->count && !stepper->gives_up; index++) {
        const Rule *rule = rules->items[index];
        work.knows_first &= index > 0 && rule->shares_premise_with == rules->items[index - 1];
        const bool matches = work.knows_first || match(stepper, form, rule->arguments, false, goal, values);
        if (matches && rule->guesses.count) {
            stepper->gives_up = true;
        } else if (matches) {
            go_on(stepper, &work, rule, 0, values);
        }
    }
    stepper->depth--;
    return work.answers;
}

bool stepper_follow_rules(Evaluator *evaluator, Arena *scratch, const Term *configuration, TermList *successors) {
    arena_reset(scratch);
    Stepper stepper = {.evaluator = evaluator, .scratch = scratch};
    Instance *goal = take(&stepper, sizeof(Instance), 2);
    goal->loose = 0;
    goal->arguments[0] = configuration;
    goal->arguments[1] = NULL;
    for (Instance *answer = solve(&stepper, evaluator->semantics->step, goal); answer && !stepper.gives_up;
         answer = answer->next) {
        const Term *successor = tighten(&stepper, answer, 1);
        stepper.gives_up |= successor->depth > evaluator->store->limits->of[LIMIT_NESTING];
        stepper_add(evaluator->store->arena, successors, successor);
    }
    return !stepper.gives_up;
}
