// Two quick ways to run rules, for the long runs and large graphs in which little is ever in doubt.
// Each gives up on anything else, and the search then does the work, with its tables and explanations.
// Like a new search, each puts an end to what the last one found.
#ifndef HENCE_ENGINE_DIRECT_H
#define HENCE_ENGINE_DIRECT_H

#include "engine/search.h"

// The derivation, if no goal on the way fails or leaves a choice; otherwise NULL.
// The query has an arena, and asks for no particular output.
const Derivation *direct_derive(Search *search, const Query *query);

// The distinct configurations that one step leads to, found without derivations; they last until the next call.
// NULL if the step needs a large derivation or a guess, or meets a limit.
const TermList *direct_successors(Search *search, const Term *configuration);

#endif
