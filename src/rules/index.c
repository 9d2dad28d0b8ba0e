#include "rules/index.h"

// What the conclusion has at the path, or NULL if it leaves that place free.
static const Term *term_at(const Rule *rule, const IndexPath *path) {
    const Term *term = rule->conclusion;
    for (size_t depth = 0; term && depth < path->length; depth++) {
        const size_t child = path->children[depth];
        term = child < term_child_count(term) ? term->children[child] : NULL;
        term = term && !constructor_computes(term->constructor) ? term : NULL;
    }
    return term;
}

static size_t count_constructors(const RuleList *rules, const IndexPath *path) {
    size_t distinct = 0;
    for (size_t index = 0; index < rules->count; index++) {
        const Term *term = term_at(rules->items[index], path);
        bool is_new = term && term_kind(term) != KIND_METAVARIABLE;
        for (size_t earlier = 0; is_new && earlier < index; earlier++) {
            const Term *other = term_at(rules->items[earlier], path);
            is_new = !other || other->constructor != term->constructor;
        }
        distinct += is_new;
    }
    return distinct;
}

static void choose_path(RuleIndex *index, const Constructor *form, IndexPath path, size_t *best) {
    path.length++;
    for (size_t child = 0; child < (path.length == 1 ? form->arity : SIGNATURE_MAX_HOLES); child++) {
        path.children[path.length - 1] = child;
        const size_t distinct =
            constructor_is_output(form, path.children[0]) ? 0 : count_constructors(&index->all, &path);
        if (distinct > *best) {
            *best = distinct;
            index->path = path;
        }
        if (distinct > 0 && path.length < INDEX_MAX_DEPTH) {
            choose_path(index, form, path, best);
        }
    }
}

static bool admits(const Term *pattern, const Constructor *constructor) {
    if (pattern && term_kind(pattern) == KIND_METAVARIABLE) {
        return constructor->sort && sort_includes(term_sort(pattern), constructor->sort);
    }
    return !pattern || pattern->constructor == constructor;
}

static bool are_alike(const Pattern *left, const Pattern *right) {
    bool is_alike = left->kind == right->kind && left->term == right->term && left->slot == right->slot &&
                    left->count == right->count;
    for (size_t index = 0; is_alike && left->kind == PATTERN_FORM && index < left->count; index++) {
        is_alike = are_alike(left->children[index], right->children[index]);
    }
    return is_alike;
}

static bool have_alike_inputs(const Constructor *form, const Pattern *const *left, const Pattern *const *right) {
    bool is_alike = true;
    for (size_t hole = 0; is_alike && hole < form->arity; hole++) {
        is_alike = constructor_is_output(form, hole) || are_alike(left[hole], right[hole]);
    }
    return is_alike;
}

static bool share_first_premise(const Rule *rule, const Rule *before) {
    const Step *own = rule->steps.items;
    const Step *other = before->steps.items;
    return have_alike_inputs(rule->conclusion->constructor, rule->arguments, before->arguments) && own && other &&
           own->kind == STEP_PREMISE && other->kind == STEP_PREMISE &&
           own->pattern->constructor == other->pattern->constructor &&
           have_alike_inputs(own->pattern->constructor, own->pattern->children, other->pattern->children);
}

const RuleIndex *index_create(Arena *arena, const Signature *signature, const Constructor *form,
                              const RuleList *rules) {
    RuleIndex *index = ARENA_NEW(arena, RuleIndex);
    for (size_t rule = 0; rule < rules->count; rule++) {
        if (rules->items[rule]->conclusion->constructor == form) {
            VECTOR_PUSH(arena, index->all, rules->items[rule]);
        }
    }
    for (size_t rule = 1; rule < index->all.count && form->kind == KIND_JUDGEMENT; rule++) {
        const Rule *before = index->all.items[rule - 1];
        index->all.items[rule]->shares_premise_with =
            share_first_premise(index->all.items[rule], before) ? before : NULL;
    }
    size_t best = 0;
    choose_path(index, form, (IndexPath){0}, &best);
    index->by_constructor = ARENA_ARRAY(arena, RuleList, signature->constructors.count);
    for (size_t rule = 0; rule < index->all.count && index->path.length; rule++) {
        const Term *pattern = term_at(index->all.items[rule], &index->path);
        for (size_t constructor = 0; constructor < signature->constructors.count; constructor++) {
            if (admits(pattern, signature->constructors.items[constructor])) {
                VECTOR_PUSH(arena, index->by_constructor[constructor], index->all.items[rule]);
            }
        }
    }
    return index;
}
