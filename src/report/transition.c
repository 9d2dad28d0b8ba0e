// The report of --semantics ts: the labelled program, its formulas, and its run.
#include "report/meaning.h"

#include "report/formula.h"
#include "report/prose.h"
#include "term/map.h"

#include <string.h>

typedef struct {
    Document *document;
    Arena *arena;
    Tabulation *table;
    size_t label;
} Lister;

static Phrase *add_line(Lister *lister, size_t indentation, bool has_label) {
    Phrase *cells = formula_row(lister->document, lister->table, indentation);
    if (has_label) {
        formula_add(lister->arena, &cells[0], "%z", ++lister->label);
    }
    return &cells[1];
}

// Indentation shows the structure, as it does in the books.
static void list(Lister *lister, const Term *statement, size_t indentation) {
    for (; term_is(statement, FORM_SEQUENCE); statement = statement->children[1]) {
        list(lister, statement->children[0], indentation);
    }
    const bool is_if = term_is(statement, FORM_IF);
    if (!is_if && !term_is(statement, FORM_WHILE)) {
        formula_add(lister->arena, add_line(lister, indentation, true), "%t", statement);
        return;
    }
    formula_add(lister->arena, add_line(lister, indentation, true), is_if ? "if %t then" : "while %t do",
                statement->children[0]);
    list(lister, statement->children[1], indentation + 1);
    if (is_if) {
        formula_add(lister->arena, add_line(lister, indentation, false), "else");
        list(lister, statement->children[2], indentation + 1);
    }
}

static void add_run(Document *document, const TransitionSystem *system) {
    Arena *arena = document->store->arena;
    const TermList *variables = &system->variables;
    const size_t count = system->moments.count;
    const bool is_cut =
        count > REPORT_STEPS_BEFORE_LIMIT + 1 &&
        (system->outcome == OUTCOME_LIMIT || count * (variables->count + 1) > document->store->limits->of[LIMIT_NODES]);
    Tabulation *table =
        formula_table(document, memset(ARENA_ARRAY(arena, char, variables->count + 3), 'r', variables->count + 2));
    table->key_columns = 2;
    Phrase *head = formula_row(document, table, 0);
    formula_add(arena, &head[0], "%c", "step");
    for (size_t index = 0; index <= variables->count; index++) {
        formula_add(arena, &head[index + 1], "%t", index ? variables->items[index - 1] : system->counter);
    }
    for (size_t step = 0; step < count; step++) {
        Phrase *cells = formula_row(document, table, 0);
        if (is_cut && step == REPORT_STEPS_BEFORE_LIMIT) {
            formula_add(arena, cells, "⋮");
            step = count - 2;
            continue;
        }
        formula_add(arena, &cells[0], "%z", step);
        formula_add(arena, &cells[1], "%z", system->moments.items[step].label);
        for (size_t index = 0; index < variables->count; index++) {
            formula_add(arena, &cells[index + 2], "%t",
                        map_get(system->moments.items[step].state, variables->items[index]));
        }
    }
}

static Phrase tell(TermStore *store, const TransitionSystem *system) {
    const Moment *last = &VECTOR_LAST(system->moments);
    const char *steps = prose_count(store->arena, system->moments.count - 1, "step");
    Phrase summary = {0};
    if (system->outcome == OUTCOME_TERMINATES) {
        prose_add(store->arena, &summary, "Terminates in the state %T, after %s.", last->state, steps);
    } else if (system->outcome == OUTCOME_LOOPS) {
        prose_add(store->arena, &summary, "Loops: after %s it is where it was at step %z.", steps, system->cycle_start);
    } else if (system->outcome == OUTCOME_STUCK) {
        const Phrase fault = report_fault(store, &system->fault);
        prose_add(store->arena, &summary, "Stuck at label %z: %p.", last->label, &fault);
    } else {
        prose_add(store->arena, &summary, "Undecided: the run reached %s.",
                  limit_describe(store->arena, store->limits, system->fault.limit));
    }
    return summary;
}

Document report_transitions(const Subject *subject, const TransitionSystem *system) {
    Subject unlisted = *subject;
    unlisted.detail = DETAIL_PICTURE;
    Document document = report_begin_view(&unlisted, "Transition system", NULL);
    Arena *arena = document.store->arena;
    const PartKind lead = subject->detail >= DETAIL_HANDOUT ? PART_HEADING : PART_PARAGRAPH;
    prose_part(&document, lead, lead == PART_HEADING ? "Labelled program" : "With labels, the program is");
    Lister lister = {&document, arena, formula_table(&document, "rl"), 0};
    list(&lister, subject->programs[0]->term, 0);
    formula_add(arena, add_line(&lister, 0, true), "%c", "exit");
    prose_part(&document, lead, lead == PART_HEADING ? "Transitions" : "Its transitions are");
    Tabulation *table = formula_table(&document, "l");
    for (size_t index = 0; index < system->transitions.count; index++) {
        formula_add(arena, formula_row(&document, table, 0), "%t", system->transitions.items[index].formula);
    }
    prose_part(&document, lead, lead == PART_HEADING ? "Run" : "and its run is");
    add_run(&document, system);
    document.summary = tell(document.store, system);
    report_end_view(subject, &document);
    return document;
}
