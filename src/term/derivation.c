#include "term/derivation.h"

const Derivation *derivation_make(Arena *arena, const struct Rule *rule, const Constructor *judgement,
                                  const Term *const *values, size_t value_count, const Derivation *const *premises,
                                  size_t premise_count) {
    Derivation *node =
        arena_resize(arena, NULL, 0, sizeof(Derivation) + (value_count + premise_count) * sizeof(void *));
    uint64_t size = 1;
    for (size_t index = 0; index < value_count; index++) {
        node->cells[index] = values[index];
    }
    for (size_t index = 0; index < premise_count; index++) {
        node->cells[value_count + index] = premises[index];
        size += premises[index]->size;
    }
    node->rule = rule;
    node->judgement = judgement;
    node->size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
    node->value_count = (uint16_t)value_count;
    node->premise_count = (uint16_t)premise_count;
    return node;
}

const Term *derivation_judgement(TermStore *store, const Derivation *node) {
    const Term *arguments[SIGNATURE_MAX_HOLES] = {0};
    for (size_t hole = 0; hole < node->judgement->arity; hole++) {
        arguments[hole] = derivation_value(node, hole);
    }
    return term_make(store, node->judgement, arguments, node->judgement->arity);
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
    for (size_t hole = 0; !statement && hole < node->judgement->arity; hole++) {
        statement =
            constructor_is_output(node->judgement, hole) ? NULL : derivation_statement_in(derivation_value(node, hole));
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
