#include "engine/equivalence.h"

#include "engine/explore.h"
#include "engine/samples.h"
#include "term/map.h"
#include "term/number.h"

enum {
    // Every state gets this many steps at first, so that endless runs cannot crowd out a counterexample.
    FIRST_BUDGET = 4000,
    MOST_UNDECIDED = 300,
    MOST_STATES = 100000,
};

// What a program can do from one state.
typedef struct {
    Exploration graph; // for trees, only its findings and limit are used, and a finding's vertex counts `trees`
    RunList trees;
} Behaviour;

typedef struct {
    Search *search;
    TermStore *store;
    Arena *scratch;
    const Term *const *programs;
    Behaviour behaviours[2];
    Comparison result;
} Comparer;

static Behaviour observe(const Comparer *comparer, const Term *program, const Term *state, size_t budget) {
    Behaviour behaviour = {0};
    Problem problem;
    run_prepare(&problem, comparer->search, program, state);
    problem.most_steps = budget < problem.most_steps ? budget : problem.most_steps;
    if (problem.semantics->step) {
        behaviour.graph = explore_run(comparer->scratch, &problem, problem.most_steps + 1);
        behaviour.graph.limit = behaviour.graph.limit == LIMIT_CONFIGURATIONS ? LIMIT_STEPS : behaviour.graph.limit;
        return behaviour;
    }
    behaviour.trees = run_derive_all(&problem, &behaviour.graph.limit);
    for (size_t index = 0; index < behaviour.trees.count; index++) {
        const Run *run = &behaviour.trees.items[index];
        if (run->outcome == OUTCOME_TERMINATES || run->outcome == OUTCOME_ERROR) {
            VECTOR_PUSH(comparer->scratch, behaviour.graph.findings, (Finding){run->outcome, run->final_state, index});
        }
    }
    return behaviour;
}

// Something that one program does and the other, whose search is complete, does not.
static const Finding *find_unmatched(const Comparer *comparer, size_t side) {
    const Exploration *own = &comparer->behaviours[side].graph;
    const Exploration *other = &comparer->behaviours[1 - side].graph;
    Table matches = {.arena = comparer->scratch};
    for (size_t index = 0; index < other->findings.count; index++) {
        const Finding *finding = &other->findings.items[index];
        table_add(&matches, finding->final_state ? (const void *)finding->final_state : comparer, finding->outcome);
    }
    for (size_t index = 0; other->limit == LIMIT_COUNT && index < own->findings.count; index++) {
        const Finding *finding = &own->findings.items[index];
        if (!table_get(&matches, finding->final_state ? (const void *)finding->final_state : comparer,
                       finding->outcome)) {
            return finding;
        }
    }
    return NULL;
}

static Verdict compare_on(Comparer *comparer, const Term *state, size_t budget) {
    arena_reset(comparer->scratch);
    for (size_t side = 0; side < 2; side++) {
        comparer->behaviours[side] = observe(comparer, comparer->programs[side], state, budget);
    }
    if (find_unmatched(comparer, 0) || find_unmatched(comparer, 1)) {
        return VERDICT_DIFFER;
    }
    for (size_t side = 0; side < 2; side++) {
        if (comparer->behaviours[side].graph.limit != LIMIT_COUNT) {
            comparer->result.limit = comparer->behaviours[side].graph.limit;
            return VERDICT_UNDECIDED;
        }
    }
    return VERDICT_AGREE;
}

// Moves the values toward zero for as long as the programs still differ.
static const Term *shrink(Comparer *comparer, const Term *state, const TermList *variables) {
    TermStore *store = comparer->store;
    for (size_t tries = 0, index = 0; index < variables->count && tries < MOST_UNDECIDED; index++, tries++) {
        const Term *value = map_find(state, variables->items[index]);
        const Term *smaller[] = {number_make(store, 0),
                                 number_calculate(store, FORM_DIVIDE, value, number_make(store, 2)),
                                 number_calculate(store, FORM_SUBTRACT, value, number_make(store, number_sign(value)))};
        for (size_t choice = 0; choice < COUNT_OF(smaller) && number_sign(value) != 0; choice++) {
            const Term *candidate = map_put(store, state, variables->items[index], smaller[choice]);
            if (compare_on(comparer, candidate, FIRST_BUDGET) == VERDICT_DIFFER) {
                state = candidate;
                index = SIZE_MAX; // and so from the first variable again
                break;
            }
        }
    }
    return state;
}

static Run witness(const Behaviour *behaviour, const Finding *finding) {
    if (behaviour->trees.count) {
        return behaviour->trees.items[finding ? finding->vertex : 0];
    }
    return explore_witness(&behaviour->graph, finding ? finding : &behaviour->graph.findings.items[0]);
}

static void describe_difference(Comparer *comparer, const Term *state) {
    Comparison *result = &comparer->result;
    if (compare_on(comparer, state, FIRST_BUDGET) != VERDICT_DIFFER) {
        compare_on(comparer, state, SIZE_MAX);
    }
    result->verdict = VERDICT_DIFFER;
    result->state = state;
    result->unmatched = find_unmatched(comparer, 0) ? 0 : 1;
    for (size_t side = 0; side < 2; side++) {
        result->runs[side] = witness(&comparer->behaviours[side], find_unmatched(comparer, side));
    }
}

static TermList states_to_try(const Comparer *comparer, const StateSet *given, const TermList *variables,
                              uint64_t seed) {
    Arena *arena = comparer->store->arena;
    TermList constants = {0};
    TermList bases = {0};
    for (size_t side = 0; side < 2; side++) {
        term_collect(arena, comparer->programs[side], KIND_NUMBER, &constants);
    }
    for (const Term *base = given->state; base && bases.count < MOST_STATES;
         base = state_next(comparer->store, given, base)) {
        VECTOR_PUSH(arena, bases, base);
    }
    return samples_make(comparer->store, &bases, variables, &constants, seed);
}

Comparison equivalence_compare(Search *search, const Term *const programs[2], const StateSet *given, uint64_t seed) {
    TermStore *store = search_evaluator(search)->store;
    Comparer comparer = {
        .search = search, .store = store, .scratch = arena_create_scratch(store->arena), .programs = programs};
    Comparison *result = &comparer.result;
    const Variables both = variables_of(store->arena, TERM_CORE(store, FORM_SEQUENCE, programs[0], programs[1]));
    TermList variables = {0};
    for (size_t index = 0; index < both.free.count; index++) {
        if (!map_find(given->state, both.free.items[index])) {
            VECTOR_PUSH(store->arena, variables, both.free.items[index]);
        }
    }
    for (size_t side = 0; side < 2; side++) {
        result->variables[side] = variables_of(store->arena, programs[side]);
    }

    const TermList states = states_to_try(&comparer, given, &variables, seed);
    TermList undecided = {0};
    const Term *different = NULL;
    for (; !different && result->states_tried < states.count && undecided.count < MOST_UNDECIDED;
         result->states_tried++) {
        const Term *state = states.items[result->states_tried];
        const Verdict verdict = compare_on(&comparer, state, FIRST_BUDGET);
        different = verdict == VERDICT_DIFFER ? state : NULL;
        if (verdict == VERDICT_UNDECIDED) {
            VECTOR_PUSH(store->arena, undecided, state);
        }
    }
    // The long runs get the whole limit, until one of them uses it up.
    result->states_undecided = undecided.count;
    for (size_t index = 0; !different && !result->state && index < undecided.count; index++) {
        const Verdict verdict = compare_on(&comparer, undecided.items[index], SIZE_MAX);
        different = verdict == VERDICT_DIFFER ? undecided.items[index] : NULL;
        result->state = verdict == VERDICT_UNDECIDED ? undecided.items[index] : NULL;
        result->states_undecided -= verdict != VERDICT_UNDECIDED;
    }
    result->verdict = result->state ? VERDICT_UNDECIDED : VERDICT_AGREE;
    if (different) {
        describe_difference(&comparer, shrink(&comparer, different, &variables));
    }
    return *result;
}

const char *equivalence_verdict_name(Verdict verdict) {
    return verdict == VERDICT_AGREE ? "agree" : verdict == VERDICT_DIFFER ? "differ" : "undecided";
}
