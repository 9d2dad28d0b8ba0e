// The report of --semantics ds: a chain of equations, or a table of approximants.
#include "report/meaning.h"

#include "report/formula.h"
#include "report/prose.h"
#include "syntax/printer.h"
#include "term/map.h"

#include <string.h>

// In atoms. Longer statements and states get names.
enum { LONGEST_STATEMENT = 9, LONGEST_STATE = 13 };

typedef struct {
    Arena *arena;
    Document *document;
    bool gives_names;
    Table names, measured;
    TermList statements, states; // that have names
    TermList loops;
    const char *state_letter;
    bool has_failure;
} Writer;

static Phrase phrase_of(Writer *writer, const Term *term) {
    const bool is_state = term_kind(term) == KIND_MAP;
    const PrintStyle style = {.names = &writer->names};
    if (writer->gives_names && table_add(&writer->measured, term, 0) && !term_is(term, FORM_ASSIGN) &&
        (term->depth > LONGEST_STATEMENT ||
         printer_phrase(writer->arena, term, NULL).count > (is_state ? LONGEST_STATE : LONGEST_STATEMENT))) {
        TermList *list = is_state ? &writer->states : &writer->statements;
        Abbreviation *name = ARENA_NEW(writer->arena, Abbreviation);
        *name = (Abbreviation){is_state ? writer->state_letter : "S",
                               arena_format(writer->arena, "%zu", list->count + !is_state), term, 0};
        VECTOR_PUSH(writer->arena, *list, term);
        *table_place(&writer->names, term, 0) = name;
    }
    Phrase phrase = printer_phrase(writer->arena, term, &style);
    for (size_t index = 0; index < phrase.count; index++) {
        phrase.items[index].name = NULL; // these names are not the layout's
    }
    return phrase;
}

// 0 if it is the only one.
static size_t loop_number(const Writer *writer, const Term *loop) {
    return writer->loops.count > 1 ? term_list_find(&writer->loops, loop) + 1 : 0;
}

static Phrase meaning_of(Writer *writer, const Term *statement) {
    const Phrase inner = phrase_of(writer, statement);
    Phrase phrase = {0};
    formula_add(writer->arena, &phrase, "%m⟦%p⟧", "S", &inner);
    return phrase;
}

static Phrase write_stage(Writer *writer, const Stage *stage) {
    VECTOR(const Factor *) factors = {0};
    for (const Factor *factor = stage->factors; factor; factor = factor->next) {
        VECTOR_PUSH(writer->arena, factors, factor);
    }
    const bool is_bracketed = factors.count > 1 || (factors.count && stage->factors->kind != FACTOR_STATEMENT);
    Phrase phrase = {0};
    formula_add(writer->arena, &phrase, is_bracketed ? "(" : "");
    for (size_t index = factors.count; index-- > 0;) {
        const Factor *factor = factors.items[index];
        Phrase own = factor->kind == FACTOR_STATEMENT ? meaning_of(writer, factor->statement) : (Phrase){0};
        if (factor->kind == FACTOR_FIXED_POINT) {
            formula_add(writer->arena, &own, "%c %l_z", "FIX", "F", loop_number(writer, factor->statement));
        } else if (factor->kind == FACTOR_RESTORE) {
            formula_add(writer->arena, &own, factor->old_value ? "%c(%t, %t)" : "%c(%t)",
                        factor->old_value ? "restore" : "forget", factor->statement->children[0], factor->old_value);
        }
        formula_add(writer->arena, &phrase, index + 1 < factors.count ? " ∘ %p" : "%p", &own);
    }
    const Phrase state = phrase_of(writer, stage->state);
    formula_add(writer->arena, &phrase, is_bracketed ? ")" : "");
    formula_add(writer->arena, &phrase, stage->has_failed ? "(abort, %p)" : "%p", &state);
    return phrase;
}

Phrase report_stage(TermStore *store, const Stage *stage) {
    return write_stage(&(Writer){.arena = store->arena}, stage);
}

static void find_loops(Writer *writer, const Term *statement) {
    writer->has_failure |= value_form_has(statement, "fail");
    if (term_is(statement, FORM_WHILE) && term_list_find(&writer->loops, statement) == SIZE_MAX) {
        VECTOR_PUSH(writer->arena, writer->loops, statement);
    }
    for (size_t index = 0; sort_is(term_sort(statement), CORE_STM) && index < term_child_count(statement); index++) {
        find_loops(writer, statement->children[index]);
    }
}

static void add_functionals(Writer *writer, size_t count) {
    if (count) {
        prose_part(writer->document, PART_PARAGRAPH,
                   count > 1 ? "Each loop is the least fixed point of a functional."
                             : "The loop is the least fixed point of a functional.");
    }
    Tabulation *table = count ? formula_table(writer->document, "rL") : NULL;
    for (size_t index = 0; index < count; index++) {
        const Term *loop = writer->loops.items[index];
        const Phrase whole = meaning_of(writer, loop);
        const Phrase body = meaning_of(writer, loop->children[1]);
        Phrase *cells = formula_row(writer->document, table, 0);
        cells[0] = whole;
        formula_add(writer->arena, &cells[1], "= %c %l_z", "FIX", "F", loop_number(writer, loop));
        cells = formula_row(writer->document, table, 0);
        formula_add(writer->arena, &cells[0], "%l_z(%l)", "F", loop_number(writer, loop), "g");
        formula_add(writer->arena, &cells[1], "= %c(%m⟦%t⟧, %l ∘ %p, %c)", "cond", "B", loop->children[0], "g", &body,
                    "id");
    }
}

static void add_chain(Writer *writer, const Denotation *denotation) {
    const bool is_cut = denotation->outcome == OUTCOME_LIMIT || denotation->stages.count < denotation->steps;
    const size_t shown = is_cut && denotation->stages.count > REPORT_STEPS_BEFORE_LIMIT ? REPORT_STEPS_BEFORE_LIMIT
                                                                                        : denotation->stages.count;
    Tabulation *table = formula_table(writer->document, "rLs");
    for (size_t index = 0; index < shown; index++) {
        const Stage *stage = &denotation->stages.items[index];
        Phrase *cells = formula_row(writer->document, table, 0);
        formula_add(writer->arena, &cells[0], index ? "=" : "");
        cells[1] = write_stage(writer, stage);
        if (stage->guard) {
            prose_add(writer->arena, &cells[2], "since %t is %s", stage->guard, stage->guard_holds ? "true" : "false");
        }
    }
    if (is_cut) {
        formula_add(writer->arena, &formula_row(writer->document, table, 0)[0], "⋮");
    }
    if (denotation->outcome != OUTCOME_LIMIT && (is_cut || !denotation->final_state)) {
        Phrase *cells = formula_row(writer->document, table, 0);
        formula_add(writer->arena, &cells[0], "=");
        cells[1] = denotation->final_state
                       ? write_stage(writer, &(Stage){.state = denotation->final_state,
                                                      .has_failed = denotation->outcome == OUTCOME_ERROR})
                       : cells[1];
        formula_add(writer->arena, &cells[1], denotation->final_state ? "" : "⊥");
    }
}

static Phrase tell_one(TermStore *store, const Denotation *denotation) {
    const Phrase fault = denotation->outcome == OUTCOME_STUCK ? report_fault(store, &denotation->fault) : (Phrase){0};
    Phrase summary = {0};
    if (denotation->final_state) {
        prose_add(store->arena, &summary,
                  denotation->outcome == OUTCOME_ERROR ? "The program fails, in the state %T."
                                                       : "The program's function gives the state %T.",
                  denotation->final_state);
    } else if (denotation->outcome == OUTCOME_LIMIT) {
        prose_add(store->arena, &summary, "Undecided: there is no result within %s.",
                  limit_describe(store->arena, store->limits, denotation->fault.limit));
    } else {
        prose_add(store->arena, &summary,
                  fault.count
                      ? "The program's function is undefined here: %p."
                      : "The program's function is undefined here: a loop comes back to a state that it has been in.",
                  &fault);
    }
    return summary;
}

static Phrase values_of(const Writer *writer, const TermList *variables, const Term *state, bool has_failed) {
    Phrase phrase = {0};
    formula_add(writer->arena, &phrase, has_failed ? "abort (" : variables->count == 1 ? "" : "(");
    for (size_t index = 0; index < variables->count; index++) {
        formula_add(writer->arena, &phrase, index ? ", %t" : "%t",
                    state ? map_get(state, variables->items[index]) : variables->items[index]);
    }
    formula_add(writer->arena, &phrase, has_failed || variables->count != 1 ? ")" : "");
    return phrase;
}

// The least n above `after` at which the approximants change, or 0.
static size_t next_change(const Denotations *denotations, size_t after) {
    size_t next = 0;
    for (const Denotation *one = denotations->cases.items; one < denotations->cases.items + denotations->cases.count;
         one++) {
        next = one->exit && one->tests > after && (!next || one->tests < next) ? one->tests : next;
    }
    return next;
}

static void add_result_row(Writer *writer, Tabulation *table, const Denotations *denotations,
                           const TermList *variables) {
    Phrase *cells = formula_row(writer->document, table, 0);
    formula_add(writer->arena, &cells[0], "%c", "result");
    for (size_t index = 0; index < denotations->cases.count; index++) {
        const Denotation *one = &denotations->cases.items[index];
        cells[index + 1] = one->final_state
                               ? values_of(writer, variables, one->final_state, one->outcome == OUTCOME_ERROR)
                               : cells[index + 1];
        formula_add(writer->arena, &cells[index + 1],
                    one->final_state                ? ""
                    : one->outcome == OUTCOME_LIMIT ? "?"
                                                    : "⊥");
    }
}

// Rows in which nothing changes are left out, and so are those past what can be drawn. Returns the last change.
static size_t add_approximants(Writer *writer, Tabulation *table, const Denotations *denotations,
                               const TermList *variables) {
    const size_t count = denotations->cases.count;
    const size_t most_rows = writer->document->store->limits->of[LIMIT_NODES] / count;
    size_t last = 0;
    for (size_t power = 0, is_final = 0;;) {
        if (table->rows.count < most_rows) {
            Phrase *cells = formula_row(writer->document, table, 0);
            formula_add(writer->arena, &cells[0], "%l_z^z⊥", "F", loop_number(writer, denotations->loop), power);
            for (size_t index = 0; index < count; index++) {
                const Denotation *one = &denotations->cases.items[index];
                const bool is_defined = one->exit && one->tests <= power;
                cells[index + 1] =
                    is_defined ? values_of(writer, variables, one->exit, one->exits_by_failure) : cells[index + 1];
                formula_add(writer->arena, &cells[index + 1], is_defined || !one->entry ? "" : "⊥");
            }
        }
        if (is_final) {
            return last;
        }
        last = power;
        is_final = !next_change(denotations, power);
        power = is_final ? power + 1 : next_change(denotations, power);
        if (power > last + 1 && table->rows.count < most_rows) {
            formula_add(writer->arena, formula_row(writer->document, table, 0), "⋮");
        }
    }
}

static void tell_range(Writer *writer, const Denotations *denotations, size_t stationary) {
    Phrase *summary = &writer->document->summary;
    size_t counts[OUTCOME_LIMIT + 1] = {0};
    bool is_settled = true;
    for (size_t index = 0; index < denotations->cases.count; index++) {
        const Denotation *one = &denotations->cases.items[index];
        counts[one->outcome]++;
        is_settled &= one->outcome != OUTCOME_LIMIT || one->exit;
    }
    Phrase power = {0};
    formula_add(writer->arena, &power, "%l_z^z⊥", "F", loop_number(writer, denotations->loop), stationary);
    prose_add(writer->arena, summary,
              !denotations->loop ? "The program has no loop."
              : is_settled       ? "On these states the chain is stationary from %p on."
                                 : "After %p the chain changes no more within the limit.",
              &power);
    if (counts[OUTCOME_LOOPS]) {
        prose_add(writer->arena, summary,
                  "For %s the result is proved to be ⊥, since a loop comes back to a state that it has been in.",
                  prose_count(writer->arena, counts[OUTCOME_LOOPS], "state"));
    }
    if (counts[OUTCOME_STUCK]) {
        prose_add(writer->arena, summary, "For %s it is ⊥ because an expression has no value.",
                  prose_count(writer->arena, counts[OUTCOME_STUCK], "state"));
    }
    if (counts[OUTCOME_LIMIT]) {
        prose_add(writer->arena, summary,
                  "For %s, marked ?, there is no result within the limit of %z steps each (raise it with "
                  "`--max-steps`), which proves nothing.",
                  prose_count(writer->arena, counts[OUTCOME_LIMIT], "state"), denotations->most_steps);
    }
}

static void add_range(Writer *writer, const Denotations *denotations) {
    const size_t count = denotations->cases.count;
    TermList variables = {0};
    bool has_prelude = false;
    for (const Denotation *one = denotations->cases.items; one < denotations->cases.items + count; one++) {
        const Term *const states[] = {one->initial, one->entry, one->exit, one->final_state};
        for (size_t index = 0; index < COUNT_OF(states); index++) {
            if (states[index]) {
                term_collect(writer->arena, states[index]->children[MAP_KEYS], KIND_NAME, &variables);
            }
        }
        has_prelude |= denotations->loop && one->entry != one->initial;
    }
    term_list_sort(&variables);
    const Phrase shape = values_of(writer, &variables, NULL, false);
    TermList given = {0};
    term_collect(writer->arena, denotations->cases.items[0].initial->children[MAP_KEYS], KIND_NAME, &given);
    prose_part(writer->document, PART_PARAGRAPH, "Each column is for one initial state, and each entry gives %p.",
               &shape);
    char *columns = memset(ARENA_ARRAY(writer->arena, char, count + 2), 'r', count + 1);
    columns[0] = 'l';
    Tabulation *table = formula_table(writer->document, columns);
    table->key_columns = 1;
    Phrase *head = formula_row(writer->document, table, 0);
    Phrase *entries = has_prelude ? formula_row(writer->document, table, 0) : NULL;
    head[0] = values_of(writer, &given, NULL, false);
    for (size_t index = 0; index < count; index++) {
        const Denotation *one = &denotations->cases.items[index];
        head[index + 1] = values_of(writer, &given, one->initial, false);
        if (entries && one->entry) {
            entries[index + 1] = values_of(writer, &variables, one->entry, false);
        }
    }
    if (entries) {
        formula_add(writer->arena, entries, "%c", "entry");
    }
    const size_t stationary = denotations->loop ? add_approximants(writer, table, denotations, &variables) : 0;
    add_result_row(writer, table, denotations, &variables);
    tell_range(writer, denotations, stationary);
}

static void add_legend(Writer *writer) {
    if (writer->statements.count + writer->states.count == 0) {
        return;
    }
    prose_part(writer->document, PART_PARAGRAPH, "where");
    Tabulation *table = formula_table(writer->document, "rL");
    for (size_t index = 0; index < writer->statements.count + writer->states.count; index++) {
        const Term *term = index < writer->statements.count ? writer->statements.items[index]
                                                            : writer->states.items[index - writer->statements.count];
        Phrase meaning = printer_phrase(writer->arena, term, &(PrintStyle){.names = &writer->names, .spelt = term});
        for (size_t atom = 0; atom < meaning.count; atom++) {
            meaning.items[atom].name = NULL;
        }
        Phrase *cells = formula_row(writer->document, table, 0);
        cells[0] = phrase_of(writer, term);
        formula_add(writer->arena, &cells[1], "= %p", &meaning);
    }
}

Document report_denotations(const Subject *subject, const Denotations *denotations, bool is_range) {
    Document document = report_begin_view(subject, is_range ? "Approximants" : "Calculation", "Denotational semantics");
    Arena *arena = document.store->arena;
    Writer writer = {.arena = arena,
                     .document = &document,
                     .gives_names = true,
                     .names.arena = arena,
                     .measured.arena = arena,
                     .state_letter = signature_sort(document.store->signature, CORE_STATE)->stem->shown};
    find_loops(&writer, subject->programs[0]->term);
    add_functionals(&writer, writer.loops.count);
    if (writer.has_failure) {
        prose_part(&document, PART_PARAGRAPH,
                   "Every statement passes a failure on unchanged, and local variables are still restored.");
    }
    if (is_range) {
        add_range(&writer, denotations);
    } else {
        if (writer.loops.count) {
            prose_part(&document, PART_PARAGRAPH, "Applied to the initial state, the program gives");
        }
        add_chain(&writer, denotations->cases.items);
        document.summary = tell_one(document.store, denotations->cases.items);
    }
    add_legend(&writer);
    report_end_view(subject, &document);
    return document;
}
