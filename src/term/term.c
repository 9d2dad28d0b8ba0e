#include "term/term.h"

#include "base/table.h"
#include "term/number.h"

#include <stdlib.h>
#include <string.h>

const Term *term_make_name(TermStore *store, const Constructor *constructor, const char *text) {
    return term_make_leaf(store, constructor, text, strlen(text) + 1);
}

int term_compare(const Term *left, const Term *right) {
    while (left != right) {
        if (!left || !right) {
            return left ? 1 : -1;
        }
        if (term_kind(left) != term_kind(right)) {
            return term_kind(left) < term_kind(right) ? -1 : 1;
        }
        if (term_kind(left) == KIND_NUMBER) {
            return number_compare(left, right);
        }
        if (left->constructor != right->constructor) {
            return left->constructor->index < right->constructor->index ? -1 : 1;
        }
        if (left->count && term_child_count(left) == 0) {
            return strcmp(term_text(left), term_text(right));
        }
        if (left->count != right->count) {
            return left->count < right->count ? -1 : 1;
        }
        size_t index = 0;
        while (left->children[index] == right->children[index]) {
            index++;
        }
        left = left->children[index];
        right = right->children[index];
    }
    return 0;
}

const Term *term_make_list(TermStore *store, const Sort *sort, const Term *const *items, size_t count,
                           const Term *rest) {
    const Term *list = rest ? rest : term_make(store, sort->empty, NULL, 0);
    while (count > 0) {
        count--;
        list = TERM_MAKE(store, sort->literal, items[count], list);
    }
    return list;
}

void term_collect_items(Arena *arena, const Term *list, TermList *items) {
    for (; term_kind(list) == KIND_CONS; list = list->children[1]) {
        VECTOR_PUSH(arena, *items, list->children[0]);
    }
}

size_t term_list_find(const TermList *list, const Term *term) {
    for (size_t index = 0; index < list->count; index++) {
        if (list->items[index] == term) {
            return index;
        }
    }
    return SIZE_MAX;
}

static int compare_entries(const void *left, const void *right) {
    return term_compare(*(const Term *const *)left, *(const Term *const *)right);
}

void term_list_sort(TermList *terms) {
    if (terms->count) {
        qsort((void *)terms->items, terms->count, sizeof(const Term *), compare_entries);
    }
}

void term_collect(Arena *arena, const Term *term, Kind kind, TermList *found) {
    Table seen = {.arena = arena};
    for (size_t index = 0; index < found->count; index++) {
        table_add(&seen, found->items[index], 0);
    }
    TermList pending = {0};
    VECTOR_PUSH(arena, pending, term);
    while (pending.count) {
        const Term *next = VECTOR_POP(pending);
        if (!next || !table_add(&seen, next, 0)) {
            continue;
        }
        if (term_kind(next) == kind) {
            VECTOR_PUSH(arena, *found, next);
        }
        for (size_t index = term_child_count(next); index > 0; index--) {
            VECTOR_PUSH(arena, pending, next->children[index - 1]);
        }
    }
}
