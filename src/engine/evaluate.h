// Matching patterns, and computing what rules compute: arithmetic, maps, lists and helper functions.
#ifndef HENCE_ENGINE_EVALUATE_H
#define HENCE_ENGINE_EVALUATE_H

#include "rules/system.h"

typedef enum {
    FAULT_NONE, // a pattern did not match, or a condition was false
    FAULT_NO_ENTRY,
    FAULT_DIVISION,
    FAULT_NO_EQUATION,
    FAULT_LIMIT,
} FaultKind;

// Why something has no value.
typedef struct {
    FaultKind kind;
    const Term *term; // the key that was looked up, the division, or the call
    const Term *map;
    LimitKind limit;
} Fault;

typedef struct {
    TermStore *store;
    const Semantics *semantics;
    Fault fault;
    size_t depth;
    size_t calls_left; // in one outermost call
    // The last outermost call that had a value. Rules that differ in a condition make the same one.
    const Constructor *last_function;
    const Term *last_arguments[SIGNATURE_MAX_HOLES], *last_result;
    TermList items; // a stack of list elements
} Evaluator;

// The two below, for a PATTERN_FORM.
const Term *evaluate_form(Evaluator *evaluator, const Pattern *pattern, const Term *const *values);
bool evaluate_match_form(Evaluator *evaluator, const Pattern *pattern, const Term *term, const Term **values);

// `values` holds the metavariables of one application, by slot.
// NULL, with the fault set, where the pattern has no value.
static inline const Term *evaluate_pattern(Evaluator *evaluator, const Pattern *pattern, const Term *const *values) {
    return pattern->kind == PATTERN_FORM       ? evaluate_form(evaluator, pattern, values)
           : pattern->kind == PATTERN_CONSTANT ? pattern->term
                                               : values[pattern->slot];
}

static inline bool evaluate_match(Evaluator *evaluator, const Pattern *pattern, const Term *term, const Term **values) {
    if (pattern->kind == PATTERN_BIND) {
        values[pattern->slot] = term;
        return (pattern->sorts & term_sort(term)->bit) != 0;
    }
    return pattern->kind == PATTERN_FORM
               ? evaluate_match_form(evaluator, pattern, term, values)
               : term == (pattern->kind == PATTERN_CONSTANT ? pattern->term : values[pattern->slot]);
}

// Starts an application: copies the arguments into `values` and matches the inputs.
bool evaluate_conclusion(Evaluator *evaluator, const Rule *rule, const Term *const *arguments, const Term **values);
// A step that is not a premise. The fault is FAULT_NONE if it merely does not hold.
bool evaluate_condition(Evaluator *evaluator, const Step *step, const Term **values);
// False if the equation does not apply. If it does, `result` is NULL when it has none, or on a fault.
bool evaluate_equation(Evaluator *evaluator, const Rule *equation, const Term *const *arguments, const Term **result);

// `Γ, A` takes as many elements from the back of a list as it names there. False if there are too few.
bool evaluate_split(Evaluator *evaluator, const Pattern *pattern, const Term *list, const Term **front,
                    const Term **back);
bool evaluate_relation(const Term *left, const Term *relation, const Term *right);
// A constructor, an operation or a helper function, applied to values. NULL, with the fault set, if it has none.
const Term *evaluate_apply(Evaluator *evaluator, const Constructor *constructor, const Term *const *arguments,
                           size_t count);

// The value of a term without metavariables, such as an instantiated side condition. NULL if it has none.
const Term *evaluate_term(Evaluator *evaluator, const Term *term);

#endif
