#include "engine/stage.h"

// A rule on its way to becoming stages.
typedef struct {
    Specialiser *specialiser;
    const Rule *rule;
    const Operand *values[RULE_MAX_VALUES]; // NULL where there is none yet
    Register *premises[RULE_MAX_PREMISES];
} Draft;

static size_t find_or_add(Arena *arena, RegisterList *list, Register *place) {
    for (size_t index = 0; index < list->count; index++) {
        if (list->items[index] == place) {
            return index;
        }
    }
    VECTOR_PUSH(arena, *list, place);
    return list->count - 1;
}

// Only whole values outlast a premise, so what is known of their parts is forgotten.
static void keep_values(Draft *draft, Stage *stage) {
    Specialiser *specialiser = draft->specialiser;
    for (size_t slot = 0; slot < draft->rule->variables.count; slot++) {
        const Operand *value = draft->values[slot];
        if (value && !value->is_known) {
            Register *place = specialise_place(specialiser, value);
            draft->values[slot] = specialise_unknown(specialiser, place, value->sorts);
            find_or_add(specialiser->arena, &stage->kept, place);
        }
    }
    for (size_t index = 0; index < draft->rule->premises.count; index++) {
        if (draft->premises[index]) {
            find_or_add(specialiser->arena, &stage->kept, draft->premises[index]);
        }
    }
}

static void end_in_node(Draft *draft, Stage *stage) {
    const Rule *rule = draft->rule;
    specialise_arguments(draft->specialiser, rule->conclusion->constructor, rule->arguments, true, draft->values,
                         draft->values);
    DerivationShape *shape = derivation_make_shape(draft->specialiser->arena, rule, rule->conclusion->constructor,
                                                   rule->variables.count, rule->premises.count);
    for (size_t slot = 0; slot < shape->value_count; slot++) {
        const Operand *value = draft->values[slot];
        if (value->is_known) {
            shape->slots[slot] = (DerivationSlot){DERIVATION_NO_CELL, value->term};
        } else {
            shape->slots[slot].cell =
                find_or_add(draft->specialiser->arena, &stage->cells, specialise_place(draft->specialiser, value));
        }
    }
    shape->stored_count = stage->cells.count;
    stage->shape = shape;
    for (size_t index = 0; index < rule->premises.count; index++) {
        VECTOR_PUSH(draft->specialiser->arena, stage->cells, draft->premises[index]);
    }
}

static void end_in_premise(Draft *draft, Stage *stage, const Step *step) {
    const Operand *goal[SIGNATURE_MAX_HOLES] = {0};
    stage->form = step->pattern->constructor;
    keep_values(draft, stage);
    specialise_arguments(draft->specialiser, stage->form, step->pattern->children, false, draft->values, goal);
    for (size_t hole = 0; hole < stage->form->arity; hole++) {
        const Operand *argument = goal[hole] ? goal[hole] : specialise_known(draft->specialiser, NULL);
        VECTOR_PUSH(draft->specialiser->arena, stage->cells, specialise_place(draft->specialiser, argument));
    }
    draft->premises[step->premise] = &stage->answer;
}

static bool take_answer(Draft *draft, Stage *stage, const Step *step) {
    const Operand *outputs[SIGNATURE_MAX_HOLES] = {0};
    draft->specialiser->last = NULL;
    for (size_t hole = 0; hole < stage->form->arity; hole++) {
        if (constructor_is_output(stage->form, hole)) {
            outputs[hole] = specialise_output(draft->specialiser, &stage->answer, stage->form, hole);
        }
    }
    return specialise_answer(draft->specialiser, step->pattern, outputs, draft->values);
}

// The stage that starts at step `next`. A rule that needs a guess stops after its conclusion has matched.
static Stage *make_stage(Draft *draft, size_t next) {
    Specialiser *specialiser = draft->specialiser;
    const Rule *rule = draft->rule;
    if (!rule->guesses.count && !specialise_conditions(specialiser, rule, &next, draft->values)) {
        return NULL;
    }
    Stage *stage = ARENA_NEW(specialiser->arena, Stage);
    const Step *step = !rule->guesses.count && next < rule->steps.count ? &rule->steps.items[next] : NULL;
    if (step) {
        end_in_premise(draft, stage, step);
    } else if (!rule->guesses.count) {
        end_in_node(draft, stage);
    }
    stage->routine = routine_assemble(specialiser->arena, specialiser->last);
    stage->next = step && take_answer(draft, stage, step) ? make_stage(draft, next + 1) : NULL;
    return stage;
}

Stage *stage_rules(Planner *planner, Plan *plan, const Constructor *form, const Term *const *arguments) {
    Specialiser *specialiser = &planner->specialiser;
    const Operand *goal[SIGNATURE_MAX_HOLES];
    plan_begin(planner, plan, form, arguments, goal);
    Instruction *const start = specialiser->last;
    const RuleList *rules = specialise_candidates(specialiser->evaluator->semantics->indexes[form->index], goal);
    Stage *first = NULL;
    Stage **end = &first;
    for (size_t index = 0; index < rules->count; index++) {
        Draft draft = {.specialiser = specialiser, .rule = rules->items[index]};
        specialiser->last = start;
        *end = specialise_conclusion(specialiser, draft.rule, goal, draft.values) ? make_stage(&draft, 0) : NULL;
        end = *end ? &(*end)->rival : end;
    }
    return first;
}
