#include "meaning/transition.h"

#include "term/map.h"
#include "term/number.h"

typedef struct {
    TermStore *store;
    TransitionSystem *system;
    Table sizes;
    TermList primed; // a copy of each variable
    const Term *primed_counter;
} Builder;

static size_t count_labels(Builder *builder, const Term *statement) {
    size_t count = table_get_number(&builder->sizes, statement, 0);
    if (!count) {
        count = !term_is(statement, FORM_SEQUENCE);
        for (size_t index = 0; index < statement->count; index++) {
            count += sort_is(term_sort(statement->children[index]), CORE_STM)
                         ? count_labels(builder, statement->children[index])
                         : 0;
        }
        *table_number(&builder->sizes, statement, 0) = count;
    }
    return count;
}

static const Term *equation(TermStore *store, const Term *left, const Term *right) {
    return TERM_CORE(store, FORM_COMPARISON, left, store->core[FORM_EQUAL], right);
}

static void add(const Builder *builder, Transition transition) {
    TermStore *store = builder->store;
    TransitionSystem *system = builder->system;
    const Term *formula =
        TERM_CORE(store, FORM_AND, equation(store, system->counter, number_make(store, (long)transition.from)),
                  equation(store, builder->primed_counter, number_make(store, (long)transition.to)));
    formula = transition.condition ? TERM_CORE(store, FORM_AND, formula, transition.condition) : formula;
    for (size_t index = 0; index < system->variables.count; index++) {
        const Term *variable = system->variables.items[index];
        const bool is_assigned = transition.assignment && transition.assignment->children[0] == variable;
        formula = TERM_CORE(
            store, FORM_AND, formula,
            equation(store, builder->primed.items[index], is_assigned ? transition.assignment->children[1] : variable));
    }
    transition.formula = formula;
    VECTOR_PUSH(store->arena, system->transitions, transition);
}

static void translate(Builder *builder, const Term *statement, size_t label, size_t next) {
    for (; term_is(statement, FORM_SEQUENCE); statement = statement->children[1]) {
        const size_t middle = label + count_labels(builder, statement->children[0]);
        translate(builder, statement->children[0], label, middle);
        label = middle;
    }
    const bool is_loop = term_is(statement, FORM_WHILE);
    if (!is_loop && !term_is(statement, FORM_IF)) {
        add(builder, (Transition){label, next, NULL, term_is(statement, FORM_ASSIGN) ? statement : NULL, NULL});
        return;
    }
    const Term *guard = statement->children[0];
    const size_t otherwise = is_loop ? next : label + 1 + count_labels(builder, statement->children[1]);
    add(builder, (Transition){label, label + 1, guard, NULL, NULL});
    add(builder,
        (Transition){label, otherwise,
                     term_is(guard, FORM_NOT) ? guard->children[0] : TERM_CORE(builder->store, FORM_NOT, guard), NULL,
                     NULL});
    translate(builder, statement->children[1], label + 1, is_loop ? label : next);
    if (!is_loop) {
        translate(builder, statement->children[2], otherwise, next);
    }
}

// The name, with as many suffixes as make it new.
static const Term *fresh_name(TermStore *store, const char *name, const char *suffix, Table *taken) {
    const Constructor *literal = signature_sort(store->signature, CORE_VAR)->literal;
    while (!table_add(taken, term_make_name(store, literal, name), 0)) {
        name = arena_format(store->arena, "%s%s", name, suffix);
    }
    return term_make_name(store, literal, name);
}

bool transition_build(TermStore *store, const Term *program, const Term *state, TransitionSystem *system) {
    Builder builder = {.store = store, .system = system, .sizes.arena = store->arena};
    *system = (TransitionSystem){.exit = count_labels(&builder, program) + 1};
    term_collect(store->arena, program, KIND_NAME, &system->variables);
    term_collect(store->arena, state->children[MAP_KEYS], KIND_NAME, &system->variables);
    term_list_sort(&system->variables);
    if (system->exit * (system->variables.count + 1) > store->limits->of[LIMIT_NODES] ||
        system->variables.count > store->limits->of[LIMIT_NESTING]) {
        return false;
    }
    Table taken = {.arena = store->arena};
    for (size_t index = 0; index < system->variables.count; index++) {
        table_add(&taken, system->variables.items[index], 0);
    }
    system->counter = fresh_name(store, "pc", "c", &taken);
    builder.primed_counter = fresh_name(store, term_text(system->counter), "'", &taken);
    for (size_t index = 0; index < system->variables.count; index++) {
        const Term *primed = fresh_name(store, term_text(system->variables.items[index]), "'", &taken);
        VECTOR_PUSH(store->arena, builder.primed, primed);
    }
    translate(&builder, program, 1, system->exit);
    return true;
}

// The state is NULL where an expression has no value.
static Moment step(TermStore *store, TransitionSystem *system, size_t first, const Term *state) {
    const Transition *transition = &system->transitions.items[first];
    const Term *expression = transition->assignment ? transition->assignment->children[1] : transition->condition;
    const Term *value = expression ? value_of(store, expression, state, &system->fault) : state;
    const size_t taken = first + (transition->condition && value && term_is(value, FORM_FALSE));
    return (Moment){system->transitions.items[taken].to,
                    !value                   ? NULL
                    : transition->assignment ? map_put(store, state, transition->assignment->children[0], value)
                                             : state,
                    taken};
}

void transition_run(TermStore *store, const Term *state, TransitionSystem *system) {
    size_t *firsts = ARENA_ARRAY(store->arena, size_t, system->exit);
    for (size_t index = system->transitions.count; index-- > 0;) {
        firsts[system->transitions.items[index].from] = index;
    }
    Table seen = {.arena = store->arena};
    for (Moment moment = {1, state, 0}; moment.state;
         moment = step(store, system, firsts[moment.label], moment.state)) {
        VECTOR_PUSH(store->arena, system->moments, moment);
        size_t *earlier = table_number(&seen, moment.state, moment.label);
        if (*earlier || moment.label == system->exit) {
            system->outcome = *earlier ? OUTCOME_LOOPS : OUTCOME_TERMINATES;
            system->cycle_start = *earlier ? *earlier - 1 : 0;
            return;
        }
        *earlier = system->moments.count;
        limit_report(store->limits, LIMIT_STEPS, system->moments.count);
        const bool is_full = arena_size(store->arena) / LIMIT_MEGABYTE > store->limits->of[LIMIT_MEMORY];
        if (system->moments.count > store->limits->of[LIMIT_STEPS] || is_full) {
            system->fault = (Fault){.kind = FAULT_LIMIT, .limit = is_full ? LIMIT_MEMORY : LIMIT_STEPS};
            break;
        }
    }
    system->outcome = system->fault.kind == FAULT_LIMIT ? OUTCOME_LIMIT : OUTCOME_STUCK;
}
