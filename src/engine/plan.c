#include "engine/plan.h"

// An instruction takes about 100 bytes.
enum { SIGHTINGS_BEFORE_PLAN = 4, MOST_INSTRUCTIONS = 1 << 17, UNFOLDINGS_PER_PLAN = 512 };

Planner *plan_create_planner(Evaluator *evaluator) {
    Arena *arena = evaluator->store->arena;
    const size_t count = evaluator->store->signature->constructors.count;
    Planner *planner = ARENA_NEW(arena, Planner);
    planner->specialiser =
        (Specialiser){.evaluator = evaluator, .arena = arena, .scratch = arena_create_scratch(arena)};
    planner->plans = ARENA_ARRAY(arena, Table, count);
    for (size_t index = 0; index < count; index++) {
        planner->plans[index].arena = arena;
    }
    return planner;
}

static Plan *find_or_add(Planner *planner, const Constructor *form, PlanKey key) {
    void **place = table_place(&planner->plans[form->index], key.subject, key.wrappers);
    if (!*place) {
        Plan *plan = arena_allocate(planner->specialiser.arena, 1, sizeof(Plan) + form->arity * sizeof(Register));
        plan->key = key;
        *place = plan;
    }
    return *place;
}

Plan *plan_for_subject(Planner *planner, const Constructor *form, const Term *const *arguments) {
    const PlanKey key = plan_key(planner->specialiser.evaluator, form, arguments);
    if (!key.subject) {
        return NULL;
    }
    Plan *plan = table_get(&planner->plans[form->index], key.subject, key.wrappers);
    const Term *subject = key.subject;
    if (plan || planner->specialiser.written > MOST_INSTRUCTIONS ||
        ++*sparse_place(planner->specialiser.arena, &planner->sightings, subject->serial) <= SIGHTINGS_BEFORE_PLAN) {
        return plan;
    }
    return find_or_add(planner, form, key);
}

Plan *plan_for_constructor(Planner *planner, const Constructor *form, const Term *const *arguments) {
    PlanKey key = plan_key(planner->specialiser.evaluator, form, arguments);
    const Term *subject = key.subject;
    key.subject = subject ? subject->constructor : form;
    return find_or_add(planner, form, key);
}

// Adds to the operand what the plan assumes of the term, which lies `depth` steps down the path.
static const Operand *assume(Specialiser *specialiser, const Plan *plan, const IndexPath *path, size_t depth,
                             const Term *term, const Operand *operand) {
    if (depth == path->length && plan->key.subject == term) {
        return specialise_known(specialiser, term);
    }
    // Only these always have the same number of children.
    if (term_kind(term) != KIND_FORM && term_kind(term) != KIND_CONS) {
        return specialise_unknown(specialiser, operand->place, term_sort(term)->bit);
    }
    Operand *form = specialise_unpack(specialiser, operand, term->constructor, term->count);
    if (depth < path->length) {
        const size_t child = path->children[depth];
        form->children[child] =
            assume(specialiser, plan, path, depth + 1, term->children[child], form->children[child]);
    }
    return form;
}

void plan_begin(Planner *planner, Plan *plan, const Constructor *form, const Term *const *arguments,
                const Operand **operands) {
    Specialiser *specialiser = &planner->specialiser;
    arena_reset(specialiser->scratch);
    specialiser->last = NULL;
    specialiser->unfoldings_left = UNFOLDINGS_PER_PLAN;
    specialiser->written++;
    for (size_t hole = 0; hole < form->arity; hole++) {
        operands[hole] = constructor_is_output(form, hole)
                             ? NULL
                             : specialise_unknown(specialiser, &plan->arguments[hole], form->holes[hole]->members);
    }
    const IndexPath *path = &specialiser->evaluator->semantics->indexes[form->index]->path;
    if (plan->key.subject != form) {
        const size_t hole = path->children[0];
        operands[hole] = assume(specialiser, plan, path, 1, arguments[hole], operands[hole]);
    }
}
