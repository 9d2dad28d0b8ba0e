#include "meaning/denotation.h"

#include "term/map.h"

enum { FEWEST_STEPS = 1000 };

typedef struct {
    TermStore *store;
    Arena *arena;
    const Term *watched;
    size_t watched_visit; // 0 until it is entered
    Table seen;           // by state and visit
    Stage stage;
    Denotation result;
} Calculation;

static void push(Calculation *calculation, FactorKind kind, const Term *statement, const Term *old_value) {
    Factor *factor = ARENA_NEW(calculation->arena, Factor);
    *factor = (Factor){kind, statement, old_value, calculation->result.steps, calculation->stage.factors};
    calculation->stage.factors = factor;
}

static const Term *evaluate(Calculation *calculation, const Term *expression) {
    Denotation *result = &calculation->result;
    const Term *value = value_of(calculation->store, expression, calculation->stage.state, &result->fault);
    result->outcome = value ? result->outcome : result->fault.kind == FAULT_LIMIT ? OUTCOME_LIMIT : OUTCOME_STUCK;
    return value;
}

static bool test(Calculation *calculation, const Term *guard) {
    const Term *truth = evaluate(calculation, guard);
    calculation->stage.guard = guard;
    calculation->stage.guard_holds = truth && term_is(truth, FORM_TRUE);
    return truth != NULL;
}

// FIX F = F (FIX F). A state that comes back is one on which no approximant is defined.
static bool unfold(Calculation *calculation, const Factor *factor) {
    Stage *stage = &calculation->stage;
    Denotation *result = &calculation->result;
    const bool is_watched = factor->visit == calculation->watched_visit;
    if (!stage->has_failed && !table_add(&calculation->seen, stage->state, factor->visit)) {
        result->outcome = OUTCOME_LOOPS;
        return false;
    }
    if (!stage->has_failed && !test(calculation, factor->statement->children[0])) {
        return false;
    }
    result->tests += is_watched && !stage->has_failed;
    if (stage->guard_holds) {
        stage->factors = factor;
        push(calculation, FACTOR_STATEMENT, factor->statement->children[1], NULL);
    } else if (is_watched) {
        result->exit = stage->state;
        result->exits_by_failure = stage->has_failed;
    }
    return true;
}

static bool expand(Calculation *calculation, const Term *statement) {
    Stage *stage = &calculation->stage;
    const bool is_local = value_form_has(statement, "newvar");
    if (term_is(statement, FORM_ASSIGN) || is_local) {
        const Term *value = evaluate(calculation, statement->children[1]);
        if (is_local) {
            push(calculation, FACTOR_RESTORE, statement, map_find(stage->state, statement->children[0]));
            push(calculation, FACTOR_STATEMENT, statement->children[2], NULL);
        }
        stage->clause = is_local ? "newvar" : "ass";
        stage->state = value ? map_put(calculation->store, stage->state, statement->children[0], value) : NULL;
    } else if (term_is(statement, FORM_SEQUENCE)) {
        stage->clause = "comp";
        push(calculation, FACTOR_STATEMENT, statement->children[1], NULL);
        push(calculation, FACTOR_STATEMENT, statement->children[0], NULL);
    } else if (term_is(statement, FORM_IF)) {
        stage->clause = "if";
        stage->state = test(calculation, statement->children[0]) ? stage->state : NULL;
        push(calculation, FACTOR_STATEMENT, statement->children[stage->guard_holds ? 1 : 2], NULL);
    } else if (term_is(statement, FORM_WHILE)) {
        stage->clause = "while";
        push(calculation, FACTOR_FIXED_POINT, statement, NULL);
        if (statement == calculation->watched && !calculation->watched_visit) {
            calculation->watched_visit = stage->factors->visit;
            calculation->result.entry = stage->state;
        }
    } else {
        stage->has_failed = !term_is(statement, FORM_SKIP);
        stage->clause = stage->has_failed ? "fail" : "skip";
    }
    return stage->state != NULL;
}

// Applies the first factor. False where the result is ⊥.
static bool advance(Calculation *calculation) {
    Stage *stage = &calculation->stage;
    const Factor *factor = stage->factors;
    *stage =
        (Stage){factor->next, stage->state, stage->has_failed, stage->has_failed ? "abort" : "unfold", NULL, false};
    if (factor->kind == FACTOR_RESTORE) {
        const Term *variable = factor->statement->children[0];
        stage->clause = "restore";
        stage->state = factor->old_value ? map_put(calculation->store, stage->state, variable, factor->old_value)
                                         : map_remove(calculation->store, stage->state, variable);
        return true;
    }
    return factor->kind == FACTOR_FIXED_POINT ? unfold(calculation, factor)
                                              : stage->has_failed || expand(calculation, factor->statement);
}

static Denotation calculate(Calculation *calculation, const Term *program, size_t most_steps, size_t most_stages) {
    Denotation *result = &calculation->result;
    Stage *stage = &calculation->stage;
    result->initial = stage->state;
    push(calculation, FACTOR_STATEMENT, program, NULL);
    do {
        if (result->stages.count < most_stages) {
            VECTOR_PUSH(calculation->arena, result->stages, *stage);
        }
        if (!stage->factors) {
            result->outcome = stage->has_failed ? OUTCOME_ERROR : OUTCOME_TERMINATES;
            result->final_state = stage->state;
            break;
        }
        const bool is_full =
            arena_size(calculation->arena) / LIMIT_MEGABYTE > calculation->store->limits->of[LIMIT_MEMORY];
        if (result->steps == most_steps || is_full) {
            result->outcome = OUTCOME_LIMIT;
            result->fault = (Fault){.kind = FAULT_LIMIT, .limit = is_full ? LIMIT_MEMORY : LIMIT_STEPS};
            break;
        }
        limit_report(calculation->store->limits, LIMIT_STEPS, ++result->steps);
    } while (advance(calculation));
    return *result;
}

static const Term *find_loop(const Term *statement) {
    const Term *loop = term_is(statement, FORM_WHILE) ? statement : NULL;
    for (size_t index = 0; !loop && index < term_child_count(statement); index++) {
        loop = sort_is(term_sort(statement->children[index]), CORE_STM) ? find_loop(statement->children[index]) : NULL;
    }
    return loop;
}

bool denotation_compute(TermStore *store, const Term *program, const StateSet *states, Denotations *result) {
    const Limits *limits = store->limits;
    TermList initials = {0};
    for (const Term *state = states->state; state; state = state_next(store, states, state)) {
        if (initials.count == limits->of[LIMIT_NODES]) {
            return false;
        }
        VECTOR_PUSH(store->arena, initials, state);
    }
    // The states share the steps that a run may take.
    const size_t share = limits->of[LIMIT_STEPS] / (initials.count ? initials.count : 1);
    const size_t least = limits->of[LIMIT_STEPS] < FEWEST_STEPS ? limits->of[LIMIT_STEPS] : FEWEST_STEPS;
    *result = (Denotations){.loop = find_loop(program), .most_steps = share < least ? least : share};
    Arena *scratch = arena_create_scratch(store->arena);
    for (size_t index = 0; index < initials.count; index++) {
        arena_reset(scratch);
        Calculation calculation = {.store = store,
                                   .arena = scratch,
                                   .watched = result->loop,
                                   .seen.arena = scratch,
                                   .stage.state = initials.items[index]};
        const Denotation denotation =
            calculate(&calculation, program, result->most_steps, states->ranges.count ? 0 : limits->of[LIMIT_NODES]);
        VECTOR_PUSH(store->arena, result->cases, denotation);
    }
    return true;
}

Outcome denotation_outcome(const Denotations *denotations) {
    Outcome worst = OUTCOME_TERMINATES;
    for (size_t index = 0; index < denotations->cases.count; index++) {
        worst = denotations->cases.items[index].outcome > worst ? denotations->cases.items[index].outcome : worst;
    }
    return worst;
}
