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

// Follows the rest of the path from a term that lies `depth` steps down it. NULL if it leads nowhere.
static inline const Term *index_descend(const RuleIndex *index, const Term *term, size_t depth) {
    for (; term && depth < index->path.length; depth++) {
        const size_t child = index->path.children[depth];
        term = child < term_child_count(term) ? term->children[child] : NULL;
    }
    return term;
}

// The constructor is NULL if it is not known. The rules keep the order of the rule file.
static inline const RuleList *index_by_constructor(const RuleIndex *index, const Constructor *constructor) {
    return constructor ? &index->by_constructor[constructor->index] : &index->all;
}

static inline const RuleList *index_candidates(const RuleIndex *index, const Term *const *arguments) {
    const Term *term = index_descend(index, index->path.length ? arguments[index->path.children[0]] : NULL, 1);
    return index_by_constructor(index, term ? term->constructor : NULL);
}

#endif
