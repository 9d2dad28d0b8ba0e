// A program as a transition system over a program counter and its variables.
#ifndef HENCE_MEANING_TRANSITION_H
#define HENCE_MEANING_TRANSITION_H

#include "engine/run.h"
#include "meaning/value.h"

// Labels count from 1, and the exit has the last.
typedef struct {
    size_t from, to;
    const Term *condition;  // or NULL
    const Term *assignment; // or NULL
    const Term *formula;
} Transition;

typedef struct {
    size_t label;
    const Term *state;
    size_t transition; // that led here
} Moment;

typedef struct {
    const Term *counter; // pc, unless the program has that name
    TermList variables;
    size_t exit;
    VECTOR(Transition) transitions; // by label
    VECTOR(Moment) moments;         // of the run
    Outcome outcome;
    Fault fault;
    size_t cycle_start;
} TransitionSystem;

// The program must be core While. False if its formulas are too large to draw.
bool transition_build(TermStore *store, const Term *program, const Term *state, TransitionSystem *system);
void transition_run(TermStore *store, const Term *state, TransitionSystem *system);

#endif
