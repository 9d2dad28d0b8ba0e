#include "term/derivation.h"

#include <string.h>

DerivationShape *derivation_make_shape(Arena *arena, const struct Rule *rule, const Constructor *judgement,
                                       size_t value_count, size_t premise_count) {
    DerivationShape *shape = arena_take(arena, sizeof(DerivationShape) + value_count * sizeof(DerivationSlot));
    *shape = (DerivationShape){rule, judgement, value_count, value_count, premise_count};
    for (size_t index = 0; index < value_count; index++) {
        shape->slots[index] = (DerivationSlot){.cell = index};
    }
    return shape;
}

const Derivation *derivation_of_shape(Arena *arena, const DerivationShape *shape, const void *const *cells) {
    const size_t stored_count = shape->stored_count;
    const size_t count = stored_count + shape->premise_count;
    Derivation *node = arena_take(arena, sizeof(Derivation) + count * sizeof(void *));
    uint64_t size = 1;
    for (size_t index = 0; index < count; index++) {
        memcpy((void *)&node->cells[index], (const void *)&cells[index], sizeof(void *));
        size += index < stored_count ? 0 : ((const Derivation *)node->cells[index])->size;
    }
    *node = (Derivation){shape, size < UINT32_MAX ? (uint32_t)size : UINT32_MAX, (uint16_t)stored_count,
                         (uint16_t)shape->premise_count};
    return node;
}

const Derivation *derivation_make(Arena *arena, const struct Rule *rule, const Constructor *judgement,
                                  const Term *const *values, size_t value_count, const Derivation *const *premises,
                                  size_t premise_count) {
    DerivationShape *shape = derivation_make_shape(arena, rule, judgement, value_count, premise_count);
    shape->stored_count = 0;
    for (size_t index = 0; index < value_count; index++) {
        shape->slots[index] = (DerivationSlot){DERIVATION_NO_CELL, values[index]};
    }
    return derivation_of_shape(arena, shape, (const void *const *)premises);
}

const Term *derivation_judgement(TermStore *store, const Derivation *node) {
    const Term *arguments[SIGNATURE_MAX_HOLES] = {0};
    for (size_t hole = 0; hole < node->shape->judgement->arity; hole++) {
        arguments[hole] = derivation_value(node, hole);
    }
    return term_make(store, node->shape->judgement, arguments, node->shape->judgement->arity);
}

const Term *derivation_statement_in(const Term *term) {
    if (!term || sort_is(term_sort(term), CORE_STM)) {
        return term;
    }
    const Term *statement = NULL;
    const bool is_container =
        term_kind(term) == KIND_JUDGEMENT || (term_kind(term) == KIND_FORM && !term_sort(term)->empty);
    for (size_t hole = 0; is_container && !statement && hole < term->count; hole++) {
        statement =
            constructor_is_output(term->constructor, hole) ? NULL : derivation_statement_in(term->children[hole]);
    }
    return statement;
}

const Term *derivation_statement(const Derivation *node) {
    const Term *statement = NULL;
    for (size_t hole = 0; !statement && hole < node->shape->judgement->arity; hole++) {
        statement = constructor_is_output(node->shape->judgement, hole)
                        ? NULL
                        : derivation_statement_in(derivation_value(node, hole));
    }
    return statement;
}

DerivationWalk derivation_walk(Arena *arena, const Derivation *root) {
    DerivationWalk walk = {.arena = arena};
    VECTOR_PUSH(arena, walk.path, (DerivationVisit){.node = root});
    return walk;
}

const DerivationVisit *derivation_walk_next(DerivationWalk *walk) {
    if (walk->entered == 0) {
        walk->entered = 1;
        return &VECTOR_LAST(walk->path);
    }
    if (walk->leaving && --walk->path.count == 0) {
        return NULL;
    }
    DerivationVisit *current = &VECTOR_LAST(walk->path);
    walk->leaving = current->next_premise == current->node->premise_count;
    if (!walk->leaving) {
        const Derivation *premise = derivation_premise(current->node, current->next_premise++);
        VECTOR_PUSH(walk->arena, walk->path, (DerivationVisit){.node = premise, .number = walk->entered});
        walk->entered++;
    }
    return &VECTOR_LAST(walk->path);
}

void derivation_walk_skip(DerivationWalk *walk) {
    DerivationVisit *current = &VECTOR_LAST(walk->path);
    current->next_premise = current->node->premise_count;
    walk->entered += current->node->size - 1;
}
