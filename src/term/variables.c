#include "term/variables.h"

#include "base/table.h"

typedef struct {
    Arena *arena;
    Variables found;
    Table listed; // tagged by whether it is the list of assigned variables
    TermList bound;
} Collector;

static void note(Collector *collector, const Term *variable, bool is_assigned) {
    if (term_list_find(&collector->bound, variable) != SIZE_MAX) {
        return;
    }
    if (table_add(&collector->listed, variable, false)) {
        VECTOR_PUSH(collector->arena, collector->found.free, variable);
    }
    if (is_assigned && table_add(&collector->listed, variable, true)) {
        VECTOR_PUSH(collector->arena, collector->found.assigned, variable);
    }
}

static void visit(Collector *collector, const Term *term);

// Declarations leave their variables bound for what follows them, up to the end of the enclosing statement.
static void visit_form(Collector *collector, const Term *term) {
    const Constructor *form = term->constructor;
    const size_t outer = collector->bound.count;
    for (int hole = 0; hole < (int)term->count; hole++) {
        const Term *child = term->children[hole];
        const size_t before = collector->bound.count;
        const bool opens_scope =
            form->binder_scope == NO_HOLE ? hole + 1 == (int)term->count : hole == form->binder_scope;
        if (form->binder != NO_HOLE && opens_scope) {
            const Term *declared = term->children[form->binder];
            if (term_kind(declared) == KIND_NAME) {
                VECTOR_PUSH(collector->arena, collector->bound, declared);
            }
            term_collect_items(collector->arena, declared, &collector->bound);
        }
        if (hole == form->binder) {
            continue;
        }
        if (sort_is(form->sort, CORE_STM) && sort_is(form->holes[hole], CORE_VAR)) {
            note(collector, child, true);
        } else {
            visit(collector, child);
        }
        if (hole == form->binder_scope) {
            collector->bound.count = before;
        }
    }
    if (!form->sort->empty) {
        collector->bound.count = outer;
    }
}

static void visit(Collector *collector, const Term *term) {
    for (; term_kind(term) == KIND_CONS; term = term->children[1]) {
        visit(collector, term->children[0]);
    }
    if (term_kind(term) == KIND_NAME && sort_is(term_sort(term), CORE_VAR)) {
        note(collector, term, false);
    } else if (term_kind(term) == KIND_FORM) {
        visit_form(collector, term);
    }
}

Variables variables_of(Arena *arena, const Term *program) {
    Collector collector = {.arena = arena, .listed = {.arena = arena}};
    visit(&collector, program);
    term_list_sort(&collector.found.free);
    term_list_sort(&collector.found.assigned);
    return collector.found;
}
