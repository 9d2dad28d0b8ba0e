// Applying a rule to a goal that is only partly known. What can be decided is decided, helper functions are
// unfolded, and the rest is written down as instructions. It mirrors evaluate.h.
#ifndef HENCE_ENGINE_SPECIALISE_H
#define HENCE_ENGINE_SPECIALISE_H

#include "engine/routine.h"

// What is known, before a routine runs, of a term that it will have.
typedef struct Operand {
    bool is_known;
    const Term *term;               // if it is known
    Register *place;                // NULL if it is known, or a form that has not been made
    uint64_t sorts;                 // those that it may have
    const Constructor *constructor; // or NULL
    size_t count;
    const struct Operand *children[]; // if only the constructor is known
} Operand;

typedef struct {
    Evaluator *evaluator;
    Arena *arena;      // for instructions and registers
    Arena *scratch;    // for operands
    Instruction *last; // putting an earlier one back drops what was written since
    size_t unfoldings_left;
    size_t written; // instructions, in all
} Specialiser;

const Operand *specialise_known(Specialiser *specialiser, const Term *term);
const Operand *specialise_unknown(Specialiser *specialiser, Register *place, uint64_t sorts);
// The operand with a register for each child. The routine fails unless it has this constructor.
Operand *specialise_unpack(Specialiser *specialiser, const Operand *operand, const Constructor *constructor,
                           size_t count);
// An output of the derivation that will be in `premise`.
const Operand *specialise_output(Specialiser *specialiser, Register *premise, const Constructor *form, size_t hole);
// A register that will hold the term.
Register *specialise_place(Specialiser *specialiser, const Operand *operand);

const RuleList *specialise_candidates(const RuleIndex *index, const Operand *const *arguments);
// Computes either the inputs or the outputs of a judgement, and leaves the other arguments as they are.
void specialise_arguments(Specialiser *specialiser, const Constructor *form, const Pattern *const *patterns,
                          bool outputs, const Operand *const *values, const Operand **arguments);

// These give false if the answer is sure to be no.
bool specialise_conclusion(Specialiser *specialiser, const Rule *rule, const Operand *const *arguments,
                           const Operand **values);
bool specialise_answer(Specialiser *specialiser, const Pattern *premise, const Operand *const *outputs,
                       const Operand **values);
// The steps from `next`, which is moved on to the next premise or to the end.
bool specialise_conditions(Specialiser *specialiser, const Rule *rule, size_t *next, const Operand **values);

#endif
