// Searching for a state that tells two programs apart.
#ifndef HENCE_ENGINE_EQUIVALENCE_H
#define HENCE_ENGINE_EQUIVALENCE_H

#include "engine/run.h"
#include "syntax/state.h"
#include "term/variables.h"

typedef enum { VERDICT_AGREE, VERDICT_DIFFER, VERDICT_UNDECIDED } Verdict;

typedef struct {
    Verdict verdict;
    size_t states_tried, states_undecided;
    const Term *state; // the counterexample, or else the first state on which a run reached `limit`
    LimitKind limit;
    Variables variables[2];
    // For a counterexample: a run of one program that the other cannot match, and a run of that other.
    Run runs[2];
    size_t unmatched;
} Comparison;

// Big steps compare how the programs end. Small steps also compare whether they can get stuck or loop.
// The variables of `given` take only its values. Both programs must have a first configuration.
Comparison equivalence_compare(Search *search, const Term *const programs[2], const StateSet *given, uint64_t seed);

const char *equivalence_verdict_name(Verdict verdict);

#endif
