// Straight-line code over registers: what is left of a rule once part of its goal is known.
#ifndef HENCE_ENGINE_ROUTINE_H
#define HENCE_ENGINE_ROUTINE_H

#include "engine/evaluate.h"

// One instruction writes it, or it holds a constant from the start.
typedef union {
    const Term *term;
    const Derivation *derivation;
    const void *cell; // either
} Register;

typedef enum {
    OPCODE_SAME,     // the two operands must be one term
    OPCODE_HAS_SORT, // the operand must be of one of `sorts`
    OPCODE_UNPACK,   // the operand must have `constructor`; the results are its children
    OPCODE_SPLIT,    // the operand must be a list that `pattern` can split; the results are its two parts
    OPCODE_OUTPUT,   // the result is the argument at `hole` of the derivation in the operand
    OPCODE_APPLY,    // the result is `constructor` applied to the operands, and must exist
    // These do as OPCODE_APPLY would, and sooner.
    OPCODE_LOOK_UP,
    OPCODE_UPDATE,
    OPCODE_CALCULATE,
    OPCODE_COMPARE,
} Opcode;

typedef struct Instruction {
    Opcode opcode;
    uint32_t count; // of operands
    const Constructor *constructor;
    union {
        uint64_t sorts;
        const Pattern *pattern;
        size_t hole;
        size_t position; // where the key was in the last map
    };
    struct Instruction *previous; // while it is being written; routines may share their beginnings
    Register *results;
    const Register *operands[];
} Instruction;

// The instructions in order, and then NULL.
typedef Instruction *const *Routine;

// The routine that ends in `last`, which is NULL for an empty one.
Routine routine_assemble(Arena *arena, Instruction *last);
// False as soon as an instruction fails. The evaluator's fault tells whether a limit was the cause.
bool routine_run(Evaluator *evaluator, Routine routine);

#endif
