#include "meaning/value.h"

#include "base/text.h"
#include "term/map.h"
#include "term/number.h"

enum { LARGEST_FACTORIAL = 1000 };

typedef struct {
    TermStore *store;
    const Term *state;
    Fault *fault;
    bool is_lenient;
} Valuation;

bool value_form_has(const Term *term, const char *literal) {
    const Notation *notation = term->constructor->notation;
    bool found = false;
    for (size_t index = 0;
         term_kind(term) == KIND_FORM && term->constructor->index >= CORE_FORM_COUNT && index < notation->items.count;
         index++) {
        found |=
            notation->items.items[index].hole == NO_HOLE && text_is_among(notation->items.items[index].text, literal);
    }
    return found;
}

const Term *value_find_foreign(const Term *program, const char *literals, Table *seen) {
    const bool is_known = term_kind(program) <= KIND_NAME || program->constructor->index < CORE_FORM_COUNT ||
                          value_form_has(program, literals);
    const Term *found = is_known ? NULL : program;
    for (size_t index = 0; !found && index < term_child_count(program); index++) {
        found = table_add(seen, program->children[index], 0)
                    ? value_find_foreign(program->children[index], literals, seen)
                    : NULL;
    }
    return found;
}

static const Term *fail(const Valuation *valuation, FaultKind kind, const Term *term) {
    *valuation->fault = (Fault){kind, term, valuation->state, LIMIT_DIGITS};
    return NULL;
}

static const Term *factorial(const Valuation *valuation, const Term *term, const Term *number) {
    long last = 0;
    if (!number_to_long(number, &last) || last < 0 || last > LARGEST_FACTORIAL) {
        return fail(valuation, FAULT_NO_EQUATION, term);
    }
    const Term *product = number_make(valuation->store, 1);
    for (long factor = 2; product && factor <= last; factor++) {
        product = number_calculate(valuation->store, FORM_MULTIPLY, product, number_make(valuation->store, factor));
    }
    return product ? product : fail(valuation, FAULT_LIMIT, term);
}

static const Term *apply(const Valuation *valuation, const Term *term, const Term *left, const Term *right) {
    // For less, equal and greater.
    static const char *const holds[] = {[FORM_EQUAL] = "010", [FORM_UNEQUAL] = "101",  [FORM_AT_MOST] = "110",
                                        [FORM_LESS] = "100",  [FORM_AT_LEAST] = "011", [FORM_GREATER] = "001"};
    const CoreForm operation = (CoreForm)term->children[1]->constructor->index;
    if (term_is(term, FORM_COMPARISON)) {
        const int order = number_compare(left, right);
        return term_truth(valuation->store, holds[operation][(order >= 0) + (order > 0)] == '1');
    }
    const Term *result = number_calculate(valuation->store, operation, left, right);
    return result ? result
                  : fail(valuation, operation >= FORM_DIVIDE && number_sign(right) == 0 ? FAULT_DIVISION : FAULT_LIMIT,
                         term);
}

static const Term *connect(const Valuation *valuation, const Term *term, const Term *left, const Term *right) {
    const bool is_and = term_is(term, FORM_AND);
    const Term *deciding = term_truth(valuation->store, !is_and);
    if (left && !is_and && !term_is(term, FORM_OR)) { // an implication
        left = term_truth(valuation->store, term_is(left, FORM_FALSE));
    }
    if (left == deciding || right == deciding) {
        return (left && right) || valuation->is_lenient ? deciding : NULL;
    }
    return left && right ? left : NULL;
}

static const Term *compute(const Valuation *valuation, const Term *term) {
    TermStore *store = valuation->store;
    if (term_kind(term) == KIND_NAME) {
        const Term *value = map_get(valuation->state, term);
        return value ? value : fail(valuation, FAULT_NO_ENTRY, term);
    }
    if (term_child_count(term) == 0) {
        return term;
    }
    const Term *left = compute(valuation, term->children[0]);
    if (term->count == 1) {
        return !left                       ? NULL
               : term_is(term, FORM_NOT)   ? term_truth(store, term_is(left, FORM_FALSE))
               : term_is(term, FORM_MINUS) ? number_calculate(store, FORM_SUBTRACT, number_make(store, 0), left)
                                           : factorial(valuation, term, left);
    }
    const Term *right = left || valuation->is_lenient ? compute(valuation, term->children[term->count - 1]) : NULL;
    return term->count == 2 ? connect(valuation, term, left, right)
           : left && right  ? apply(valuation, term, left, right)
                            : NULL;
}

const Term *value_of(TermStore *store, const Term *expression, const Term *state, Fault *fault) {
    return compute(&(Valuation){store, state, fault, false}, expression);
}

const Term *value_of_assertion(TermStore *store, const Term *assertion, const Term *state) {
    return compute(&(Valuation){store, state, &(Fault){0}, true}, assertion);
}
