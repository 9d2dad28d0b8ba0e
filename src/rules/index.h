// Finds the few rules that can match a goal, by the constructor at the place that tells the rules apart best.
#ifndef HENCE_RULES_INDEX_H
#define HENCE_RULES_INDEX_H

#include "rules/rule.h"

enum { INDEX_MAX_DEPTH = 3 };

typedef struct {
    size_t length; // 0 if no place tells them apart
    size_t children[INDEX_MAX_DEPTH];
} IndexPath;

typedef struct {
    RuleList all;
    IndexPath path;
    RuleList *by_constructor;
} RuleIndex;

// Indexes those of the compiled rules whose conclusion has this form.
const RuleIndex *index_create(Arena *arena, const Signature *signature, const Constructor *form, const RuleList *rules);

// The candidates keep the order of the rule file.
static inline const RuleList *index_candidates(const RuleIndex *index, const Term *const *arguments) {
    const Term *term = index->path.length ? arguments[index->path.children[0]] : NULL;
    for (size_t depth = 1; term && depth < index->path.length; depth++) {
        const size_t child = index->path.children[depth];
        term = child < term_child_count(term) ? term->children[child] : NULL;
    }
    return term ? &index->by_constructor[term->constructor->index] : &index->all;
}

#endif
