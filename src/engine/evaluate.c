#include "engine/evaluate.h"

#include "term/map.h"
#include "term/number.h"
#include "term/variables.h"

// One side condition may make this many calls for each step that a whole run may take.
enum { CALLS_PER_STEP = 10, FEWEST_CALLS = 1000000 };

static const Term *fail(Evaluator *evaluator, FaultKind kind, const Term *term) {
    evaluator->fault = (Fault){.kind = kind, .term = term};
    return NULL;
}

static const Term *exceed(Evaluator *evaluator, LimitKind limit) {
    evaluator->fault = (Fault){.kind = FAULT_LIMIT, .limit = limit};
    return NULL;
}

// Makes a list of the items pushed since `start`, followed by `rest`, and pops them.
static const Term *pop_list(Evaluator *evaluator, const Sort *sort, size_t start, const Term *rest) {
    const size_t count = evaluator->items.count - start;
    evaluator->items.count = start;
    return term_make_list(evaluator->store, sort, count ? evaluator->items.items + start : NULL, count, rest);
}

bool evaluate_split(Evaluator *evaluator, const Pattern *pattern, const Term *list, const Term **front,
                    const Term **back) {
    if (term_sort(list) != pattern->constructor->sort) {
        return false;
    }
    const Term *lead = list;
    for (const Term *end = pattern->term->children[1]; term_kind(end) == KIND_CONS; end = end->children[1]) {
        if (term_kind(lead) != KIND_CONS) {
            return false;
        }
        lead = lead->children[1];
    }
    const size_t start = evaluator->items.count;
    for (; term_kind(lead) == KIND_CONS; lead = lead->children[1], list = list->children[1]) {
        VECTOR_PUSH(evaluator->store->arena, evaluator->items, list->children[0]);
    }
    *front = pop_list(evaluator, pattern->constructor->sort, start, NULL);
    *back = list;
    return true;
}

static bool match_parts(Evaluator *evaluator, const Pattern *pattern, const Term *list, const Term **values) {
    const Term *front = NULL;
    const Term *back = NULL;
    return evaluate_split(evaluator, pattern, list, &front, &back) &&
           evaluate_match(evaluator, pattern->children[0], front, values) &&
           evaluate_match(evaluator, pattern->children[1], back, values);
}

bool evaluate_match_form(Evaluator *evaluator, const Pattern *pattern, const Term *term, const Term **values) {
    if (term->constructor != pattern->constructor) {
        return pattern->constructor->kind == KIND_APPEND && match_parts(evaluator, pattern, term, values);
    }
    for (size_t index = 0; index < pattern->count; index++) {
        if (!evaluate_match(evaluator, pattern->children[index], term->children[index], values)) {
            return false;
        }
    }
    return true;
}

static inline bool match_conclusion(Evaluator *evaluator, const Rule *rule, const Term *const *arguments,
                                    const Term **values) {
    const Constructor *form = rule->conclusion->constructor;
    for (size_t hole = 0; hole < form->arity; hole++) {
        values[hole] = arguments[hole];
        if (!constructor_is_output(form, hole) &&
            !evaluate_match(evaluator, rule->arguments[hole], arguments[hole], values)) {
            return false;
        }
    }
    return true;
}

bool evaluate_conclusion(Evaluator *evaluator, const Rule *rule, const Term *const *arguments, const Term **values) {
    return match_conclusion(evaluator, rule, arguments, values);
}

bool evaluate_condition(Evaluator *evaluator, const Step *step, const Term **values) {
    const Term *value = evaluate_pattern(evaluator, step->value, values);
    if (!value) {
        return false;
    }
    evaluator->fault.kind = FAULT_NONE;
    return step->kind == STEP_TEST ? term_is(value, FORM_TRUE)
                                   : evaluate_match(evaluator, step->pattern, value, values);
}

static inline bool use_equation(Evaluator *evaluator, const Rule *equation, const Term *const *arguments,
                                const Term **result) {
    const Term *values[RULE_MAX_VALUES];
    *result = NULL;
    if (!match_conclusion(evaluator, equation, arguments, values)) {
        return false;
    }
    for (size_t index = 0; index < equation->steps.count; index++) {
        if (!evaluate_condition(evaluator, &equation->steps.items[index], values)) {
            return evaluator->fault.kind == FAULT_LIMIT;
        }
    }
    evaluator->fault.kind = FAULT_NONE;
    *result = evaluate_pattern(evaluator, equation->result_pattern, values);
    return true;
}

bool evaluate_equation(Evaluator *evaluator, const Rule *equation, const Term *const *arguments, const Term **result) {
    return use_equation(evaluator, equation, arguments, result);
}

static const Term *call_within(Evaluator *evaluator, const Constructor *function, const Term *const *arguments) {
    if (evaluator->depth > evaluator->store->limits->of[LIMIT_NESTING] || evaluator->calls_left == 0) {
        return exceed(evaluator, evaluator->calls_left ? LIMIT_NESTING : LIMIT_STEPS);
    }
    evaluator->calls_left--;
    evaluator->depth++;
    const RuleList *equations = index_candidates(evaluator->semantics->indexes[function->index], arguments);
    const Term *result = NULL;
    bool applies = false;
    for (size_t index = 0; index < equations->count && !applies; index++) {
        applies = use_equation(evaluator, equations->items[index], arguments, &result);
    }
    evaluator->depth--;
    return applies
               ? result
               : fail(evaluator, FAULT_NO_EQUATION, term_make(evaluator->store, function, arguments, function->arity));
}

static const Term *call(Evaluator *evaluator, const Constructor *function, const Term *const *arguments) {
    if (evaluator->depth > 0) {
        return call_within(evaluator, function, arguments);
    }
    bool is_repeated = function == evaluator->last_function && evaluator->last_result;
    for (size_t index = 0; index < function->arity; index++) {
        is_repeated &= evaluator->last_arguments[index] == arguments[index];
        evaluator->last_arguments[index] = arguments[index];
    }
    if (!is_repeated) {
        evaluator->calls_left = FEWEST_CALLS + evaluator->store->limits->of[LIMIT_STEPS] * CALLS_PER_STEP;
        evaluator->last_function = function;
        evaluator->last_result = call_within(evaluator, function, arguments);
    }
    return evaluator->last_result;
}

static const Term *calculate(Evaluator *evaluator, const Term *left, const Term *operation, const Term *right) {
    const Term *result = number_calculate(evaluator->store, (CoreForm)operation->constructor->index, left, right);
    if (result || number_sign(right) != 0) {
        return result ? result : exceed(evaluator, LIMIT_DIGITS);
    }
    return fail(evaluator, FAULT_DIVISION, TERM_CORE(evaluator->store, FORM_ARITHMETIC, left, operation, right));
}

bool evaluate_relation(const Term *left, const Term *relation, const Term *right) {
    if (term_is(relation, FORM_EQUAL) || term_is(relation, FORM_UNEQUAL)) {
        return (left == right) == term_is(relation, FORM_EQUAL);
    }
    const int order = term_compare(left, right);
    if (order == 0) {
        return term_is(relation, FORM_AT_MOST) || term_is(relation, FORM_AT_LEAST);
    }
    return (order < 0) == (term_is(relation, FORM_LESS) || term_is(relation, FORM_AT_MOST));
}

static bool is_member(const Term *element, const Term *collection) {
    if (term_kind(collection) == KIND_MAP) {
        return map_find(collection, element) != NULL;
    }
    while (term_kind(collection) == KIND_CONS && collection->children[0] != element) {
        collection = collection->children[1];
    }
    return term_kind(collection) == KIND_CONS;
}

static const Term *look_up(Evaluator *evaluator, const Term *map, const Term *key) {
    const Term *value = map_get(map, key);
    if (!value) {
        evaluator->fault = (Fault){.kind = FAULT_NO_ENTRY, .term = key, .map = map};
    }
    return value;
}

static const Term *make_list(Evaluator *evaluator, const Constructor *operation, const Term *const *arguments) {
    TermStore *store = evaluator->store;
    const size_t start = evaluator->items.count;
    if (operation->kind == KIND_APPEND) {
        term_collect_items(store->arena, arguments[0], &evaluator->items);
        return pop_list(evaluator, operation->sort, start, arguments[1]);
    }
    if (operation->kind == KIND_FREE) {
        const Variables variables = variables_of(store->arena, arguments[0]);
        return term_make_list(store, operation->sort, variables.free.items, variables.free.count, NULL);
    }
    return term_make_list(store, operation->sort, arguments[0]->children[MAP_KEYS]->children, map_count(arguments[0]),
                          NULL);
}

const Term *evaluate_apply(Evaluator *evaluator, const Constructor *constructor, const Term *const *arguments,
                           size_t count) {
    TermStore *store = evaluator->store;
    const Term *result = NULL;
    switch (constructor->kind) {
    case KIND_FUNCTION:
        return call(evaluator, constructor, arguments);
    case KIND_CALCULATE:
        return calculate(evaluator, arguments[0], arguments[1], arguments[2]);
    case KIND_NEGATE:
        return calculate(evaluator, number_make(store, 0), store->core[FORM_SUBTRACT], arguments[0]);
    case KIND_COMPARE:
        return term_truth(store, evaluate_relation(arguments[0], arguments[1], arguments[2]));
    case KIND_NOT:
        return term_truth(store, term_is(arguments[0], FORM_FALSE));
    case KIND_AND:
        return term_is(arguments[0], FORM_TRUE) ? arguments[1] : arguments[0];
    case KIND_OR:
        return term_is(arguments[0], FORM_TRUE) ? arguments[0] : arguments[1];
    case KIND_MEMBER:
    case KIND_NOT_MEMBER:
        return term_truth(store, is_member(arguments[0], arguments[1]) == (constructor->kind == KIND_MEMBER));
    case KIND_LOOKUP:
        return look_up(evaluator, arguments[0], arguments[1]);
    case KIND_REMOVE:
        return map_remove(store, arguments[0], arguments[1]);
    case KIND_UPDATE:
        result = map_put(store, arguments[0], arguments[1], arguments[2]);
        break;
    case KIND_APPEND:
    case KIND_FREE:
    case KIND_DOMAIN:
        result = constructor->sort->kind == SORT_MAP ? arguments[0] : make_list(evaluator, constructor, arguments);
        break;
    default:
        result = term_make(store, constructor, arguments, count);
    }
    // The judgement or configuration around a program takes a few levels more than the program.
    return result->depth <= store->limits->of[LIMIT_NESTING] + INDEX_MAX_DEPTH ? result
                                                                               : exceed(evaluator, LIMIT_NESTING);
}

const Term *evaluate_form(Evaluator *evaluator, const Pattern *pattern, const Term *const *values) {
    const Term *arguments[SIGNATURE_MAX_HOLES];
    arguments[0] = arguments[1] = arguments[2] = NULL;
    for (size_t index = 0; index < pattern->count; index++) {
        arguments[index] = evaluate_pattern(evaluator, pattern->children[index], values);
        if (!arguments[index] && pattern->children[index]->term) {
            return NULL;
        }
    }
    // The commonest kinds go round the rest, which need more setting up.
    const Kind kind = pattern->constructor->kind;
    return kind == KIND_FUNCTION ? call(evaluator, pattern->constructor, arguments)
           : kind == KIND_LOOKUP ? look_up(evaluator, arguments[0], arguments[1])
                                 : evaluate_apply(evaluator, pattern->constructor, arguments, pattern->count);
}

const Term *evaluate_term(Evaluator *evaluator, const Term *term) {
    if (!constructor_computes(term->constructor)) {
        return term_kind(term) == KIND_METAVARIABLE ? NULL : term;
    }
    const Term *arguments[SIGNATURE_MAX_HOLES] = {0};
    for (size_t index = 0; index < term->count; index++) {
        if (!(arguments[index] = evaluate_term(evaluator, term->children[index]))) {
            return NULL;
        }
    }
    return evaluate_apply(evaluator, term->constructor, arguments, term->count);
}
