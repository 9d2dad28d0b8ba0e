// States on which to test programs.
#ifndef HENCE_ENGINE_SAMPLES_H
#define HENCE_ENGINE_SAMPLES_H

#include "term/term.h"

// Distinct states that extend each of `bases` by the variables: all small values, the smallest first; then the
// constants and their neighbours; then random values. The same seed gives the same states on every machine.
TermList samples_make(TermStore *store, const TermList *bases, const TermList *variables, const TermList *constants,
                      uint64_t seed);

#endif
