// Proof trees in Hoare logic, built from weakest preconditions.
#ifndef HENCE_MEANING_HOARE_H
#define HENCE_MEANING_HOARE_H

#include "engine/run.h"
#include "meaning/prover.h"
#include "syntax/program.h"

enum { TRIPLE_PRE, TRIPLE_STATEMENT, TRIPLE_POST };

// The rules of a semantics of triples, known by the statements that they are for.
typedef struct {
    Evaluator *evaluator;
    const Rule *rules[CORE_FORM_COUNT];
    const Rule *consequence;
    const Constructor *implication;
} Logic;

typedef struct {
    Run run;
    VECTOR(Obligation) obligations;
    ProofStatus status;
} Proof;

// False if the semantics lacks one of the rules of hoare.rules.
bool hoare_logic(Evaluator *evaluator, Logic *logic);
const Term *hoare_implies(const Logic *logic, const Term *premise, const Term *conclusion);
// The precondition that the axiom gives an assignment or skip. NULL past a limit.
const Term *hoare_precondition(const Logic *logic, const Term *statement, const Term *post);
const Term *hoare_without_invariants(TermStore *store, const Term *statement);

// False after a diagnostic.
bool hoare_prove(Diagnostics *diagnostics, const Logic *logic, Prover *prover, const Program *program, const Term *pre,
                 const Term *post, Proof *proof);

#endif
