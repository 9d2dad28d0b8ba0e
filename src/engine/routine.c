#include "engine/routine.h"

#include "term/map.h"
#include "term/number.h"

Routine routine_assemble(Arena *arena, Instruction *last) {
    size_t count = 0;
    for (const Instruction *instruction = last; instruction; instruction = instruction->previous) {
        count++;
    }
    Instruction **routine = ARENA_ARRAY(arena, Instruction *, count + 1);
    for (; count > 0; last = last->previous) {
        routine[--count] = last;
    }
    return routine;
}

static const Term *operand(const Instruction *instruction, size_t index) {
    return instruction->operands[index]->term;
}

static bool unpack(const Instruction *instruction) {
    const Term *term = operand(instruction, 0);
    if (term->constructor != instruction->constructor) {
        return false;
    }
    for (size_t index = 0; index < term->count; index++) {
        instruction->results[index].term = term->children[index];
    }
    return true;
}

static bool apply(Evaluator *evaluator, const Instruction *instruction) {
    const Term *arguments[SIGNATURE_MAX_HOLES];
    for (size_t index = 0; index < instruction->count; index++) {
        arguments[index] = operand(instruction, index);
    }
    instruction->results->term = evaluate_apply(evaluator, instruction->constructor, arguments, instruction->count);
    return instruction->results->term != NULL;
}

// Whether the map has the key. A run seldom adds a variable, so it is mostly where it was the last time.
static inline bool find_key(Instruction *instruction) {
    const Term *map = operand(instruction, 0);
    if (map_holds_at(map, instruction->position, operand(instruction, 1))) {
        return true;
    }
    instruction->position = map_position(map, operand(instruction, 1));
    return false;
}

static inline bool execute(Evaluator *evaluator, Instruction *instruction) {
    Register *results = instruction->results;
    switch (instruction->opcode) {
    case OPCODE_SAME:
        return operand(instruction, 0) == operand(instruction, 1);
    case OPCODE_HAS_SORT:
        return (instruction->sorts & term_sort(operand(instruction, 0))->bit) != 0;
    case OPCODE_UNPACK:
        return unpack(instruction);
    case OPCODE_SPLIT:
        return evaluate_split(evaluator, instruction->pattern, operand(instruction, 0), &results[0].term,
                              &results[1].term);
    case OPCODE_OUTPUT:
        results->term = derivation_value(instruction->operands[0]->derivation, instruction->hole);
        return true;
    case OPCODE_LOOK_UP:
        if (find_key(instruction)) {
            results->term = map_value(operand(instruction, 0), instruction->position);
            return true;
        }
        break;
    case OPCODE_UPDATE:
        if (find_key(instruction) && operand(instruction, 2)->depth < operand(instruction, 0)->depth) {
            results->term =
                map_put_at(evaluator->store, operand(instruction, 0), instruction->position, operand(instruction, 2));
            return true;
        }
        break;
    case OPCODE_CALCULATE:
        results->term = number_calculate(evaluator->store, (CoreForm)operand(instruction, 1)->constructor->index,
                                         operand(instruction, 0), operand(instruction, 2));
        if (results->term) {
            return true;
        }
        break;
    case OPCODE_COMPARE:
        results->term = term_truth(evaluator->store, evaluate_relation(operand(instruction, 0), operand(instruction, 1),
                                                                       operand(instruction, 2)));
        return true;
    case OPCODE_APPLY:
        break;
    }
    return apply(evaluator, instruction);
}

bool routine_run(Evaluator *evaluator, Routine routine) {
    while (*routine && execute(evaluator, *routine)) {
        routine++;
    }
    return !*routine;
}
