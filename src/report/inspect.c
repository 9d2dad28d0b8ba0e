#include "report/inspect.h"

#include "term/map.h"

enum { MOST_CHANGES = 12 };

static const Term *with_values(TermStore *store, const Term *expression, const Term *state) {
    if (term_kind(expression) == KIND_NAME) {
        const Term *value = map_get(state, expression);
        return value ? value : expression;
    }
    if (term_kind(expression) != KIND_FORM) {
        return expression;
    }
    const Term *children[SIGNATURE_MAX_HOLES];
    for (size_t index = 0; index < expression->count; index++) {
        children[index] = with_values(store, expression->children[index], state);
    }
    return term_make(store, expression->constructor, children, expression->count);
}

// Works out the calls in a part of a rule that take an expression and a state.
static void work_out(Arena *arena, Evaluator *evaluator, const Derivation *node, const Term *written,
                     Inspection *inspection) {
    if (!written || term_kind(written) == KIND_MAP) {
        return;
    }
    const Constructor *form = written->constructor;
    if (form->kind != KIND_FUNCTION || form->arity != 2 || !sort_is(form->holes[1], CORE_STATE) ||
        !(sort_is(form->holes[0], CORE_AEXP) || sort_is(form->holes[0], CORE_BEXP))) {
        for (size_t index = 0; index < term_child_count(written); index++) {
            work_out(arena, evaluator, node, written->children[index], inspection);
        }
        return;
    }
    Working working = {.call = rule_instantiate_at(evaluator->store, node, written)};
    TermList unknown = {0};
    term_collect(arena, rule_instantiate_at(evaluator->store, node, written->children[1]), KIND_METAVARIABLE, &unknown);
    const Term *state = unknown.count ? NULL : evaluate_term(evaluator, working.call->children[1]);
    if (state) {
        working.value = evaluate_term(evaluator, working.call);
        working.with_values = with_values(evaluator->store, working.call->children[0], state);
        working.with_values = working.with_values == working.value || working.with_values == working.call->children[0]
                                  ? NULL
                                  : working.with_values;
        VECTOR_PUSH(arena, inspection->workings, working);
    }
}

// The last map of that sort (of any, for NULL) in a judgement's argument or in the configuration that it is.
static const Term *map_in(const Term *term, const Sort *sort) {
    if (!term || term_kind(term) == KIND_MAP) {
        return term && (!sort || term_sort(term) == sort) ? term : NULL;
    }
    const Term *map = NULL;
    for (size_t index = term_kind(term) == KIND_FORM ? term->count : 0; !map && index-- > 0;) {
        map = term_kind(term->children[index]) == KIND_MAP ? map_in(term->children[index], sort) : NULL;
    }
    return map;
}

static const Term *find_map(const Derivation *node, bool in_outputs, const Sort *sort) {
    const Term *map = NULL;
    for (size_t hole = node->shape->judgement->arity; !map && hole-- > 0;) {
        map = constructor_is_output(node->shape->judgement, hole) == in_outputs
                  ? map_in(derivation_value(node, hole), sort)
                  : NULL;
    }
    return map;
}

static void find_changes(Arena *arena, const Term *before, const Term *after, Inspection *inspection) {
    const bool is_aligned = before->children[MAP_KEYS] == after->children[MAP_KEYS];
    for (size_t index = 0; index < map_count(after) && inspection->changes.count <= MOST_CHANGES; index++) {
        const Change change = {map_key(after, index),
                               is_aligned ? map_value(before, index) : map_get(before, map_key(after, index)),
                               map_value(after, index)};
        if (change.before != change.after) {
            VECTOR_PUSH(arena, inspection->changes, change);
        }
    }
    for (size_t index = 0; index < map_count(before) && !is_aligned && inspection->changes.count <= MOST_CHANGES;
         index++) {
        if (!map_find(after, map_key(before, index))) {
            VECTOR_PUSH(arena, inspection->changes, (Change){map_key(before, index), map_value(before, index), NULL});
        }
    }
}

Inspection inspect_node(Arena *arena, Evaluator *evaluator, const Derivation *node) {
    Inspection inspection = {0};
    const Rule *rule = node->shape->rule;
    if (!rule) {
        return inspection;
    }
    for (size_t index = 0; index < rule->conditions.count; index++) {
        work_out(arena, evaluator, node, rule->conditions.items[index], &inspection);
    }
    for (size_t index = 0; index < rule->premises.count; index++) {
        work_out(arena, evaluator, node, rule->premises.items[index], &inspection);
    }
    work_out(arena, evaluator, node, rule->conclusion, &inspection);
    const Term *after = find_map(node, true, NULL);
    const Term *before = after ? find_map(node, false, term_sort(after)) : NULL;
    inspection.has_states = before != NULL;
    if (before) {
        find_changes(arena, before, after, &inspection);
        inspection.has_more_changes = inspection.changes.count > MOST_CHANGES;
        inspection.changes.count -= inspection.has_more_changes;
    }
    return inspection;
}
