// The legend: what each name stands for, in as many columns as fit.
#include "layout/layouter.h"

#include <math.h>

enum { MOST_COLUMNS = 4 };

static GridDraft draft_in_columns(const Layouter *layouter, const IndexList *names, size_t columns) {
    GridDraft draft = {.grid.kind = GRID_LEGEND};
    for (size_t column = 0; column < columns; column++) {
        grid_add_column(layouter, &draft, (Column){.gap = column ? GAP_WIDE : GAP_NONE, .is_right_aligned = true});
        grid_add_column(layouter, &draft, (Column){.gap = GAP_RELATION});
    }
    Phrase *cells = NULL;
    for (size_t index = 0; index < names->count; index++) {
        const Definition *definition = &layouter->page->definitions.items[names->items[index]];
        cells = index % columns == 0 ? grid_add_row(layouter, &draft, (Row){0}) : cells + 2;
        phrase_add_name(layouter->arena, &cells[0], definition->name, false);
        phrase_add(layouter->arena, &cells[1], ATOM_SYMBOL, "=", false);
        phrase_append(layouter->arena, &cells[1], &definition->meaning, true);
        cells[1].items[1].penalty = 0;
    }
    return draft;
}

static size_t count_columns(const Layouter *layouter, const IndexList *names) {
    const Metrics *metrics = layouter->metrics;
    double widest = 0;
    for (size_t index = 0; index < names->count; index++) {
        widest = fmax(widest,
                      typeset_width(&metrics->type, &layouter->page->definitions.items[names->items[index]].meaning));
    }
    Phrase lead = {0};
    phrase_add_name(layouter->arena, &lead, layouter->page->definitions.items[VECTOR_LAST(*names)].name, false);
    phrase_add(layouter->arena, &lead, ATOM_SYMBOL, "=", true);
    const double gap = grid_gap(metrics, GAP_WIDE);
    const double entry = widest + typeset_width(&metrics->type, &lead) + 2 * grid_gap(metrics, GAP_RELATION) + gap;
    const size_t most = layouter->options->is_outline
                            ? 1
                            : (size_t)fmax(1, fmin(MOST_COLUMNS, (layouter->options->width + gap) / entry));
    const size_t rows = (names->count + most - 1) / most;
    return (names->count + rows - 1) / rows;
}

// Each sort has a grid of its own, the statements before the states.
void legend_add(const Layouter *layouter, const Part *part, const IndexList *names, BlockList *blocks) {
    const Signature *signature = layouter->store->signature;
    for (size_t turn = 0; turn < 2 * signature->sorts.count; turn++) {
        const Sort *sort = signature->sorts.items[turn % signature->sorts.count];
        IndexList of_sort = {0};
        for (size_t index = 0; index < names->count && (sort->kind == SORT_MAP) == (turn >= signature->sorts.count);
             index++) {
            if (term_sort(layouter->page->definitions.items[names->items[index]].name->term) == sort) {
                VECTOR_PUSH(layouter->arena, of_sort, names->items[index]);
            }
        }
        if (of_sort.count) {
            GridDraft draft =
                draft_in_columns(layouter, &of_sort, sort->kind == SORT_MAP ? count_columns(layouter, &of_sort) : 1);
            Block block = grid_place(layouter, &draft);
            block.part = part;
            VECTOR_PUSH(layouter->arena, *blocks, block);
        }
    }
}
