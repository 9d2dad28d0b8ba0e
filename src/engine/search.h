// Finding the derivations of a judgement.
//
// While only one rule at a time applies, or several that want the same premise, the search is a plain machine
// with its stack in the arena. From the first real choice on it also keeps a table of goals, derives each only
// once, and gives every waiting rule each answer. That makes it complete; taking turns makes it fair.
#ifndef HENCE_ENGINE_SEARCH_H
#define HENCE_ENGINE_SEARCH_H

#include "engine/evaluate.h"

typedef struct Search Search;

typedef struct {
    const Constructor *form;
    const Term *arguments[SIGNATURE_MAX_HOLES]; // an output that is not NULL must be met
    size_t most_answers;
    size_t most_steps;
    Arena *arena; // for the derivations; NULL if they are needed only until the next search
} Query;

typedef struct {
    DerivationList answers;  // each with different outputs; the list lasts until the next search
    const Derivation *other; // one whose outputs are not those asked for
    LimitKind limit;         // what cut the search short, or LIMIT_COUNT
    const Rule *unsearched;  // a rule that might have helped, but needs a guess
    bool had_choice;
} Answers;

// Why one rule does not give a derivation.
typedef struct {
    const Rule *rule;
    Fault fault;
    const Term *condition; // with its values put in; or NULL
    const Term *shape;     // the rule's conclusion, where the goal has another shape
    const Term *needed;    // a premise, as the rule needs it
    const Term *derived;   // and as it turned out
} Obstacle;

// How far a failed search came.
typedef struct {
    const Derivation *partial; // its last node in reading order is where it stopped
    const Term *goal;          // the judgement there
    size_t cycle_length;       // if that goal is needed for its own derivation, the number of rules in between
    VECTOR(Obstacle) obstacles;
} Failure;

Search *search_create(TermStore *store, const Semantics *semantics);
Evaluator *search_evaluator(Search *search);
Answers search_run(Search *search, const Query *query);
// For the last search, which found nothing. At most `most_nodes` of the partial derivation are kept.
Failure search_explain(Search *search, size_t most_nodes);

#endif
