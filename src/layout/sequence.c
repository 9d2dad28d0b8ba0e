// A run in small steps as rows: the arrow, the configuration, and the rules of the step.
#include "layout/layouter.h"

#include "base/text.h"

enum { MOST_RULES_NAMED = 4 };

static Phrase arrow_of(Arena *arena, const Constructor *step, size_t count) {
    Phrase arrow = {0};
    for (size_t index = 0; index < step->notation->items.count; index++) {
        if (step->notation->items.items[index].hole == NO_HOLE) {
            phrase_add(arena, &arrow, ATOM_SYMBOL, step->notation->items.items[index].text, false);
        }
    }
    if (count > 1) {
        VECTOR_LAST(arrow).superscript = arena_format(arena, "%zu", count);
    }
    return arrow;
}

// The rules from the step's conclusion up to the axiom that does the work.
static Phrase rules_of(Arena *arena, const Derivation *step) {
    static const Semantics plain = {0};
    size_t count = 1;
    for (const Derivation *node = step; node->premise_count; node = derivation_premise(node, 0)) {
        count++;
    }
    Phrase rules = {0};
    for (size_t index = 0; index < count; index++) {
        const bool is_named = count <= MOST_RULES_NAMED || index == 0 || index + 2 >= count;
        if (index > 0 && (is_named || index == 1)) {
            phrase_add(arena, &rules, ATOM_SYMBOL, ",", false);
        }
        if (is_named) {
            const Phrase label = label_of_rule(arena, &plain, step->shape->rule);
            phrase_append(arena, &rules, &label, true);
        } else if (index == 1) {
            phrase_add(arena, &rules, ATOM_SYMBOL, "…", true);
        }
        step = step->premise_count ? derivation_premise(step, 0) : step;
    }
    return rules;
}

// Deals a configuration out to the cells, each ending after a comma between two of its parts.
static void split_at_commas(const Phrase *phrase, Phrase *cells, size_t count) {
    size_t depth = 0;
    size_t cell = 0;
    cells[0].items = phrase->items;
    for (size_t index = 0; index < phrase->count; index++) {
        const Atom *atom = &phrase->items[index];
        cells[cell].count++;
        depth += atom->symbol_class == CLASS_OPEN;
        depth -= atom->symbol_class == CLASS_CLOSE;
        if (depth == 1 && text_equal(atom->text, ",") && cell + 1 < count) {
            cells[++cell].items = phrase->items + index + 1;
        }
    }
}

GridDraft sequence_draft(const Layouter *layouter, const Selection *selection) {
    Arena *arena = layouter->arena;
    const Semantics *semantics = selection->part->semantics;
    const Run *run = selection->part->run;
    const size_t parts = semantics->has_columns && term_child_count(run->first) ? run->first->count : 1;
    const bool names_rules =
        !layouter->options->hides_rule_names && (!semantics->has_columns || layouter->options->is_outline);
    GridDraft draft = {.grid.kind = GRID_SEQUENCE};
    grid_add_column(layouter, &draft, (Column){.is_right_aligned = true});
    for (size_t part = 0; part < parts; part++) {
        grid_add_column(layouter, &draft,
                        (Column){.gap = GAP_RELATION, .is_right_aligned = part > 0 && part + 1 < parts});
    }
    grid_add_column(layouter, &draft, (Column){.gap = GAP_WIDE, .is_small = true});

    for (size_t index = 0; index < selection->moves.count; index++) {
        const Move *move = &selection->moves.items[index];
        const Mark *mark = table_get(&layouter->page->document->marks, index ? (const void *)move->step : run, 0);
        Phrase *cells = grid_add_row(layouter, &draft, (Row){.step = move->step, .order = move->order, .mark = mark});
        // The next instruction must show, even where the whole code has a name.
        const Term *code = term_child_count(move->configuration) ? move->configuration->children[0] : NULL;
        const Phrase configuration =
            naming_phrase(layouter, move->configuration, code && term_kind(code) == KIND_CONS ? code : NULL);
        split_at_commas(&configuration, cells + 1, parts);
        if (index > 0) {
            cells[0] = arrow_of(arena, semantics->step, move->count);
        }
        if (mark) {
            cells[parts + 1] = tree_mark_label(arena, mark);
            if (index > 0) {
                VECTOR_LAST(cells[0]).superscript = mark->count;
            }
        } else if (move->step && names_rules) {
            cells[parts + 1] = rules_of(arena, move->step);
        }
        if (run->outcome == OUTCOME_LOOPS && (move->number == run->cycle_start || move->number == run->roots.count) &&
            !layouter->options->is_outline) {
            phrase_add(arena, &cells[parts + 1], ATOM_TEXT, move->number == run->cycle_start ? "(*)" : "(* again)",
                       true);
        }
    }
    if (run->outcome == OUTCOME_LIMIT || run->outcome == OUTCOME_LOOPS) {
        Phrase *cells = grid_add_row(layouter, &draft, (Row){.order = VECTOR_LAST(selection->moves).order});
        cells[0] = arrow_of(arena, semantics->step, 1);
        phrase_add(arena, &cells[1], ATOM_SYMBOL, "…", false);
    }
    return draft;
}
