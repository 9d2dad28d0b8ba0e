// Deciding whether an assertion holds in every state. Only z3 proves, and only our own evaluator refutes.
#ifndef HENCE_MEANING_PROVER_H
#define HENCE_MEANING_PROVER_H

#include "meaning/value.h"

#define ASSERTION_FORMS "! ⇒"

// From best to worst.
typedef enum { PROOF_PROVED, PROOF_OPEN, PROOF_REFUTED } ProofStatus;

typedef struct {
    const Term *assertion;
    ProofStatus status;
    const Term *counterexample; // a state, if it is refuted
} Obligation;

// Gives an SMT-LIB script to z3, and adds what it prints to `reply`. False if z3 is not installed.
typedef bool Solver(const char *script, Buffer *reply);

typedef struct {
    Solver *solve;
    bool lacks_solver; // as found when it was needed
    Table known;       // an assertion gives its Obligation
} Prover;

Obligation prover_decide(Prover *prover, TermStore *store, const Term *assertion);
const char *prover_status_name(ProofStatus status);

// How to get z3, as the end of a sentence.
extern const char prover_advice[];

#endif
