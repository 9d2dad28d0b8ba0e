#include "engine/specialise.h"

static const Operand *compute(Specialiser *specialiser, const Pattern *pattern, const Operand *const *values);
static bool match(Specialiser *specialiser, const Pattern *pattern, const Operand *operand, const Operand **values);

static Operand *make_operand(Specialiser *specialiser, const Operand *head) {
    Operand *operand = arena_allocate(specialiser->scratch, 1, sizeof *head + head->count * sizeof(const Operand *));
    *operand = *head;
    return operand;
}

const Operand *specialise_known(Specialiser *specialiser, const Term *term) {
    return make_operand(specialiser, &(Operand){.is_known = true,
                                                .term = term,
                                                .sorts = term && term_sort(term) ? term_sort(term)->bit : 0,
                                                .constructor = term ? term->constructor : NULL});
}

const Operand *specialise_unknown(Specialiser *specialiser, Register *place, uint64_t sorts) {
    return make_operand(specialiser, &(Operand){.place = place, .sorts = sorts});
}

static Instruction *emit(Specialiser *specialiser, Opcode opcode, const Operand *const *operands, size_t count,
                         size_t result_count) {
    Instruction *instruction =
        arena_allocate(specialiser->arena, 1, sizeof(Instruction) + count * sizeof(const Register *));
    for (size_t index = 0; index < count; index++) {
        instruction->operands[index] = specialise_place(specialiser, operands[index]);
    }
    instruction->opcode = opcode;
    instruction->count = (uint32_t)count;
    instruction->results = ARENA_ARRAY(specialiser->arena, Register, result_count);
    instruction->previous = specialiser->last;
    specialiser->written++;
    return specialiser->last = instruction;
}

static Register *emit_application(Specialiser *specialiser, const Constructor *constructor,
                                  const Operand *const *arguments, size_t count) {
    const Kind kind = constructor->kind;
    const Opcode opcode = kind == KIND_LOOKUP      ? OPCODE_LOOK_UP
                          : kind == KIND_UPDATE    ? OPCODE_UPDATE
                          : kind == KIND_CALCULATE ? OPCODE_CALCULATE
                          : kind == KIND_COMPARE   ? OPCODE_COMPARE
                                                   : OPCODE_APPLY;
    Instruction *instruction = emit(specialiser, opcode, arguments, count, 1);
    instruction->constructor = constructor;
    return instruction->results;
}

Register *specialise_place(Specialiser *specialiser, const Operand *operand) {
    if (operand->is_known) {
        Register *constant = ARENA_NEW(specialiser->arena, Register);
        constant->term = operand->term;
        return constant;
    }
    return operand->place ? operand->place
                          : emit_application(specialiser, operand->constructor, operand->children, operand->count);
}

Operand *specialise_unpack(Specialiser *specialiser, const Operand *operand, const Constructor *constructor,
                           size_t count) {
    Instruction *instruction = emit(specialiser, OPCODE_UNPACK, &operand, 1, count);
    instruction->constructor = constructor;
    Operand *form = make_operand(specialiser, &(Operand){.place = operand->place,
                                                         .sorts = constructor->sort->bit,
                                                         .constructor = constructor,
                                                         .count = count});
    for (size_t index = 0; index < count; index++) {
        const Sort *sort = constructor->kind == KIND_FORM ? constructor->holes[index] : NULL;
        form->children[index] =
            specialise_unknown(specialiser, &instruction->results[index], sort ? sort->members : UINT64_MAX);
    }
    return form;
}

const Operand *specialise_output(Specialiser *specialiser, Register *premise, const Constructor *form, size_t hole) {
    const Operand *derivation = specialise_unknown(specialiser, premise, 0);
    Instruction *instruction = emit(specialiser, OPCODE_OUTPUT, &derivation, 1, 1);
    instruction->hole = hole;
    return specialise_unknown(specialiser, instruction->results, form->holes[hole]->members);
}

const RuleList *specialise_candidates(const RuleIndex *index, const Operand *const *arguments) {
    const IndexPath *path = &index->path;
    const Operand *operand = path->length ? arguments[path->children[0]] : NULL;
    size_t depth = 1;
    for (; operand && !operand->is_known && depth < path->length; depth++) {
        operand = path->children[depth] < operand->count ? operand->children[path->children[depth]] : NULL;
    }
    if (!operand || !operand->is_known) {
        return index_by_constructor(index, operand ? operand->constructor : NULL);
    }
    const Term *term = index_descend(index, operand->term, depth);
    return index_by_constructor(index, term ? term->constructor : NULL);
}

// The result of the one equation that is sure to apply, or NULL if that is only known at run time.
static const Operand *unfold(Specialiser *specialiser, const Constructor *function, const Operand *const *arguments) {
    const RuleList *equations =
        specialise_candidates(specialiser->evaluator->semantics->indexes[function->index], arguments);
    Instruction *const before = specialiser->last;
    for (size_t index = 0; index < equations->count && specialiser->unfoldings_left; index++) {
        const Rule *equation = equations->items[index];
        const Operand *values[RULE_MAX_VALUES];
        size_t next = 0;
        specialiser->unfoldings_left--;
        const bool may_apply = specialise_conclusion(specialiser, equation, arguments, values) &&
                               specialise_conditions(specialiser, equation, &next, values);
        const bool is_decided = specialiser->last == before;
        specialiser->last = before;
        if (may_apply) {
            return is_decided ? compute(specialiser, equation->result_pattern, values) : NULL;
        }
    }
    return NULL;
}

// The value of an operation on known terms, or NULL.
static const Operand *fold(Specialiser *specialiser, const Constructor *constructor, const Operand *const *arguments,
                           size_t count) {
    const Term *terms[SIGNATURE_MAX_HOLES] = {0};
    for (size_t index = 0; index < count; index++) {
        if (!arguments[index]->is_known) {
            return NULL;
        }
        terms[index] = arguments[index]->term;
    }
    const Term *value = evaluate_apply(specialiser->evaluator, constructor, terms, count);
    specialiser->evaluator->fault.kind = FAULT_NONE;
    return value ? specialise_known(specialiser, value) : NULL;
}

static const Operand *compute(Specialiser *specialiser, const Pattern *pattern, const Operand *const *values) {
    if (pattern->kind != PATTERN_FORM) {
        return pattern->kind == PATTERN_CONSTANT ? specialise_known(specialiser, pattern->term) : values[pattern->slot];
    }
    const Constructor *constructor = pattern->constructor;
    Operand *form = make_operand(
        specialiser, &(Operand){.sorts = constructor->sort->bit, .constructor = constructor, .count = pattern->count});
    for (size_t index = 0; index < form->count; index++) {
        form->children[index] = compute(specialiser, pattern->children[index], values);
    }
    const Operand *value = constructor->kind == KIND_FUNCTION
                               ? unfold(specialiser, constructor, form->children)
                               : fold(specialiser, constructor, form->children, form->count);
    // A form is often only taken apart again, so it is not made until it is needed whole.
    if (value || !constructor_computes(constructor)) {
        return value ? value : form;
    }
    // Any map may give a number, as its default.
    const uint64_t numbers = constructor->kind == KIND_LOOKUP ? UINT64_C(1) << (unsigned)CORE_INT : 0;
    return specialise_unknown(specialiser, emit_application(specialiser, constructor, form->children, form->count),
                              constructor->sort->members | numbers);
}

void specialise_arguments(Specialiser *specialiser, const Constructor *form, const Pattern *const *patterns,
                          bool outputs, const Operand *const *values, const Operand **arguments) {
    for (size_t hole = 0; hole < form->arity; hole++) {
        if (constructor_is_output(form, hole) == outputs) {
            arguments[hole] = compute(specialiser, patterns[hole], values);
        }
    }
}

static bool require_same(Specialiser *specialiser, const Operand *left, const Operand *right) {
    if (left->is_known && right->is_known) {
        return left->term == right->term;
    }
    if (left->constructor && right->constructor && left->constructor != right->constructor) {
        return false;
    }
    emit(specialiser, OPCODE_SAME, (const Operand *[]){left, right}, 2, 0);
    return true;
}

static bool match_parts(Specialiser *specialiser, const Pattern *pattern, const Operand *list, const Operand **values) {
    Instruction *instruction = emit(specialiser, OPCODE_SPLIT, &list, 1, 2);
    instruction->pattern = pattern;
    const uint64_t sorts = pattern->constructor->sort->bit;
    return match(specialiser, pattern->children[0], specialise_unknown(specialiser, &instruction->results[0], sorts),
                 values) &&
           match(specialiser, pattern->children[1], specialise_unknown(specialiser, &instruction->results[1], sorts),
                 values);
}

static bool match_form(Specialiser *specialiser, const Pattern *pattern, const Operand *operand,
                       const Operand **values) {
    if (!(operand->sorts & pattern->constructor->sort->bit)) {
        return false;
    }
    if (pattern->constructor->kind == KIND_APPEND) {
        return match_parts(specialiser, pattern, operand, values);
    }
    if (!operand->constructor) {
        operand = specialise_unpack(specialiser, operand, pattern->constructor, pattern->count);
    }
    bool may_match = operand->constructor == pattern->constructor;
    for (size_t index = 0; may_match && index < pattern->count; index++) {
        const Operand *child = operand->is_known ? specialise_known(specialiser, operand->term->children[index])
                                                 : operand->children[index];
        may_match = match(specialiser, pattern->children[index], child, values);
    }
    return may_match;
}

static bool match(Specialiser *specialiser, const Pattern *pattern, const Operand *operand, const Operand **values) {
    if (pattern->kind == PATTERN_FORM) {
        return match_form(specialiser, pattern, operand, values);
    }
    if (pattern->kind != PATTERN_BIND) {
        return require_same(specialiser, compute(specialiser, pattern, values), operand);
    }
    const uint64_t sorts = operand->sorts & pattern->sorts;
    if (sorts && sorts != operand->sorts) {
        emit(specialiser, OPCODE_HAS_SORT, &operand, 1, 0)->sorts = sorts;
        operand = specialise_unknown(specialiser, operand->place, sorts);
    }
    values[pattern->slot] = operand;
    return sorts != 0;
}

bool specialise_conclusion(Specialiser *specialiser, const Rule *rule, const Operand *const *arguments,
                           const Operand **values) {
    const Constructor *form = rule->conclusion->constructor;
    for (size_t hole = 0; hole < form->arity; hole++) {
        values[hole] = arguments[hole];
        if (!constructor_is_output(form, hole) && !match(specialiser, rule->arguments[hole], arguments[hole], values)) {
            return false;
        }
    }
    return true;
}

bool specialise_answer(Specialiser *specialiser, const Pattern *premise, const Operand *const *outputs,
                       const Operand **values) {
    bool may_match = true;
    for (size_t hole = 0; may_match && hole < premise->count; hole++) {
        may_match = !constructor_is_output(premise->constructor, hole) ||
                    match(specialiser, premise->children[hole], outputs[hole], values);
    }
    return may_match;
}

static bool require_true(Specialiser *specialiser, const Pattern *test, const Operand *const *values) {
    const bool is_equality =
        test->kind == PATTERN_FORM && term_is(test->term, META_COMPARE) && term_is(test->term->children[1], FORM_EQUAL);
    const Operand *left = compute(specialiser, is_equality ? test->children[0] : test, values);
    const Operand *right = is_equality ? compute(specialiser, test->children[2], values)
                                       : specialise_known(specialiser, term_truth(specialiser->evaluator->store, true));
    return require_same(specialiser, left, right);
}

bool specialise_conditions(Specialiser *specialiser, const Rule *rule, size_t *next, const Operand **values) {
    bool may_hold = true;
    for (; may_hold && *next < rule->steps.count && rule->steps.items[*next].kind != STEP_PREMISE; ++*next) {
        const Step *step = &rule->steps.items[*next];
        may_hold = step->kind == STEP_TEST
                       ? require_true(specialiser, step->value, values)
                       : match(specialiser, step->pattern, compute(specialiser, step->value, values), values);
    }
    return may_hold;
}
