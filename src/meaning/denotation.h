// Denotational semantics: a program's function applied to a state, one equation at a time.
#ifndef HENCE_MEANING_DENOTATION_H
#define HENCE_MEANING_DENOTATION_H

#include "engine/run.h"
#include "meaning/value.h"
#include "syntax/state.h"

#define DENOTATION_FORMS "newvar fail"

typedef enum { FACTOR_STATEMENT, FACTOR_FIXED_POINT, FACTOR_RESTORE } FactorKind;

// A composition of functions, starting with the one that is applied first.
typedef struct Factor {
    FactorKind kind;
    const Term *statement; // the loop, or the newvar whose variable is restored
    const Term *old_value; // of that variable, or NULL
    size_t visit;          // tells one execution of a loop from another
    const struct Factor *next;
} Factor;

// One side of an equation: what remains to be applied, and to what.
typedef struct {
    const Factor *factors;
    const Term *state;
    bool has_failed;
    const char *clause; // of the definition that led here
    const Term *guard;  // that it tested, or NULL
    bool guard_holds;
} Stage;

typedef struct {
    const Term *initial;
    Outcome outcome; // loops if a state came back at a fixed point
    Fault fault;
    const Term *final_state; // or NULL
    size_t steps;
    VECTOR(Stage) stages; // the first of them

    // Of the loop that is watched.
    const Term *entry, *exit; // NULL if it is not reached, or not left
    size_t tests;             // of its guard; once it is left, the first approximant that is defined
    bool exits_by_failure;
} Denotation;

typedef struct {
    const Term *loop;  // the first that lies in no other, or NULL
    size_t most_steps; // for each state
    VECTOR(Denotation) cases;
} Denotations;

// With one state, its stages are kept. False if there are more states than can be drawn.
bool denotation_compute(TermStore *store, const Term *program, const StateSet *states, Denotations *result);
// The worst of the outcomes.
Outcome denotation_outcome(const Denotations *denotations);

#endif
