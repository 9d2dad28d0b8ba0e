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
    TermList items;    // a stack of list elements
} Evaluator;

// `values` holds the metavariables of one application, by slot.
// NULL, with the fault set, where the pattern has no value.
const Term *evaluate_pattern(Evaluator *evaluator, const Pattern *pattern, const Term *const *values);
bool evaluate_match(Evaluator *evaluator, const Pattern *pattern, const Term *term, const Term **values);
// Starts an application: copies the arguments into `values` and matches the inputs.
bool evaluate_conclusion(Evaluator *evaluator, const Rule *rule, const Term *const *arguments, const Term **values);
// A step that is not a premise. The fault is FAULT_NONE if it merely does not hold.
bool evaluate_condition(Evaluator *evaluator, const Step *step, const Term **values);
// False if the equation does not apply. If it does, `result` is NULL when it has none, or on a fault.
bool evaluate_equation(Evaluator *evaluator, const Rule *equation, const Term *const *arguments, const Term **result);

// The value of a term without metavariables, such as an instantiated side condition. NULL if it has none.
const Term *evaluate_term(Evaluator *evaluator, const Term *term);

#endif
