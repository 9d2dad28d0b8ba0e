// Initial states as people type them: `x=3, y=0`, `[x ↦ 3]`, `{x: 3}`, `s[x ↦ 3][y ↦ 0]`, `x=-1..3`.
#ifndef HENCE_SYNTAX_STATE_H
#define HENCE_SYNTAX_STATE_H

#include "base/diagnostic.h"
#include "term/term.h"

typedef struct {
    const Term *variable, *low, *high;
    Span span;
} StateRange;

typedef struct {
    const Term *state; // a variable with a range has its lowest value here
    VECTOR(StateRange) ranges;
} StateSet;

bool state_parse(TermStore *store, Diagnostics *diagnostics, const Source *source, StateSet *states);
// The state after `state` when the ranges count up like the digits of a number, or NULL after the last.
const Term *state_next(TermStore *store, const StateSet *states, const Term *state);

#endif
