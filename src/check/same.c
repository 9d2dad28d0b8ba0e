// When two written terms mean the same.
#include "check/examiner.h"

#include "term/map.h"

typedef struct {
    size_t start, end;
} Bracket;

// A sequence's statements. The parser groups to the right, so a sequence on the left was written in brackets.
typedef struct {
    TermList statements;
    VECTOR(Bracket) brackets;
} Row;

static void flatten(Arena *arena, const Term *term, Row *row) {
    for (; term_is(term, FORM_SEQUENCE); term = term->children[1]) {
        const size_t start = row->statements.count;
        flatten(arena, term->children[0], row);
        if (term_is(term->children[0], FORM_SEQUENCE)) {
            VECTOR_PUSH(arena, row->brackets, (Bracket){start, row->statements.count});
        }
    }
    VECTOR_PUSH(arena, row->statements, term);
}

static bool same_sequence(Arena *arena, const Term *left, const Term *right) {
    Row rows[2] = {0};
    flatten(arena, left, &rows[0]);
    flatten(arena, right, &rows[1]);
    bool is_same = rows[0].statements.count == rows[1].statements.count;
    for (size_t index = 0; is_same && index < rows[0].statements.count; index++) {
        is_same = same_term(arena, rows[0].statements.items[index], rows[1].statements.items[index]);
    }
    // Some grouping satisfies both unless two brackets cross.
    for (size_t index = 0; is_same && index < rows[0].brackets.count * rows[1].brackets.count; index++) {
        const Bracket first = rows[0].brackets.items[index / rows[1].brackets.count];
        const Bracket second = rows[1].brackets.items[index % rows[1].brackets.count];
        is_same = !(first.start < second.start && second.start < first.end && first.end < second.end) &&
                  !(second.start < first.start && first.start < second.end && second.end < first.end);
    }
    return is_same;
}

static bool covers(Arena *arena, const Term *map, const Term *other) {
    for (size_t index = 0; index < map_count(other); index++) {
        if (!same_term(arena, map_get(map, map_key(other, index)), map_value(other, index))) {
            return false;
        }
    }
    return true;
}

bool same_term(Arena *arena, const Term *left, const Term *right) {
    while (left != right) {
        if (!left || !right || left->constructor != right->constructor || term_child_count(left) == 0) {
            return false;
        }
        if (term_kind(left) == KIND_MAP) {
            return map_base(left) == map_base(right) && covers(arena, left, right) && covers(arena, right, left);
        }
        if (term_is(left, FORM_SEQUENCE)) {
            return same_sequence(arena, left, right);
        }
        for (size_t index = 0; index + 1 < left->count; index++) {
            if (!same_term(arena, left->children[index], right->children[index])) {
                return false;
            }
        }
        left = left->children[left->count - 1];
        right = right->children[right->count - 1];
    }
    return true;
}

bool same_arguments(Arena *arena, const Term *left, const Term *right, bool outputs) {
    bool is_same = left->constructor == right->constructor;
    for (size_t hole = 0; is_same && hole < left->count; hole++) {
        is_same = constructor_is_output(left->constructor, hole) != outputs ||
                  same_term(arena, left->children[hole], right->children[hole]);
    }
    return is_same;
}

// Only judgements and configurations are looked into.
const Term *same_replace(TermStore *store, const Term *term, const Table *replacements) {
    const Term *replacement = term ? table_get(replacements, term, 0) : NULL;
    if (!term || replacement ||
        !(term_kind(term) == KIND_JUDGEMENT ||
          (term_kind(term) == KIND_FORM && term->constructor->index >= CORE_FORM_COUNT &&
           !sort_is(term_sort(term), CORE_STM)))) {
        return replacement ? replacement : term;
    }
    const Term *children[SIGNATURE_MAX_HOLES];
    for (size_t index = 0; index < term->count; index++) {
        children[index] = same_replace(store, term->children[index], replacements);
    }
    return term_make(store, term->constructor, children, term->count);
}

const Term *same_regrouped(TermStore *store, const Term *judgement, size_t count) {
    const Term *statement = derivation_statement_in(judgement);
    const Term *rest = statement;
    TermList front = {0};
    for (; rest && term_is(rest, FORM_SEQUENCE) && front.count < count; rest = rest->children[1]) {
        VECTOR_PUSH(store->arena, front, rest->children[0]);
    }
    if (front.count < count || front.count == 0) {
        return NULL;
    }
    const Term *first = VECTOR_POP(front);
    while (front.count) {
        const Term *earlier = VECTOR_POP(front);
        first = TERM_CORE(store, FORM_SEQUENCE, earlier, first);
    }
    Table replacements = {.arena = store->arena};
    *table_place(&replacements, statement, 0) = (void *)TERM_CORE(store, FORM_SEQUENCE, first, rest);
    return same_replace(store, judgement, &replacements);
}
