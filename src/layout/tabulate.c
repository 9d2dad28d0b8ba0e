// Tables of formulas. One with too many columns is cut into several, each of which repeats the key columns.
#include "layout/layouter.h"

#include <math.h>
#include <string.h>

enum { DEEPEST_INDENTATION = 8 };

static double column_width(const Layouter *layouter, const Tabulation *table, size_t column) {
    double width = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        width = fmax(width, typeset_width(&layouter->metrics->type, &table->rows.items[row].cells[column]));
    }
    return width + grid_gap(layouter->metrics, GAP_WIDE);
}

static Block place(const Layouter *layouter, const Tabulation *table, size_t first, size_t end) {
    GridDraft draft = {.grid.kind = GRID_EQUATIONS};
    IndexList columns = {0};
    for (size_t column = 0; column < end; column++) {
        const char kind = table->columns[column];
        if (column < table->key_columns || column >= first) {
            grid_add_column(layouter, &draft,
                            (Column){.gap = columns.count == 0   ? GAP_NONE
                                            : strchr("LR", kind) ? GAP_RELATION
                                                                 : GAP_WIDE,
                                     .is_right_aligned = strchr("rR", kind) != NULL,
                                     .is_small = kind == 's'});
            VECTOR_PUSH(layouter->arena, columns, column);
        }
    }
    for (const TabulationRow *row = table->rows.items; row && row < table->rows.items + table->rows.count; row++) {
        const double indent = fmin((double)row->indentation, DEEPEST_INDENTATION) * layouter->metrics->type.size;
        Phrase *cells =
            grid_add_row(layouter, &draft, (Row){.indent = fmin(indent, floor(layouter->options->width / 4))});
        for (size_t index = 0; index < columns.count; index++) {
            cells[index] = row->cells[columns.items[index]];
        }
    }
    return grid_place(layouter, &draft);
}

BlockList tabulate(const Layouter *layouter, const Tabulation *table) {
    const size_t count = strlen(table->columns);
    double keys = 0;
    for (size_t column = 0; column < table->key_columns; column++) {
        keys += column_width(layouter, table, column);
    }
    BlockList blocks = {0};
    for (size_t first = table->key_columns, end = first; end < count || blocks.count == 0; first = end) {
        for (double width = keys; end < count; end++) {
            width += table->key_columns ? column_width(layouter, table, end) : 0;
            if (end > first && width > layouter->options->width) {
                break;
            }
        }
        const Block block = place(layouter, table, first, end);
        VECTOR_PUSH(layouter->arena, blocks, block);
    }
    return blocks;
}
