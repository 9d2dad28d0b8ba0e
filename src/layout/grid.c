// Aligned columns: sequences, legends and equations.
#include "layout/layouter.h"

#include <math.h>

void grid_add_column(const Layouter *layouter, GridDraft *draft, Column column) {
    VECTOR_PUSH(layouter->arena, draft->grid.columns, column);
}

Phrase *grid_add_row(const Layouter *layouter, GridDraft *draft, Row row) {
    Phrase *cells = ARENA_ARRAY(layouter->arena, Phrase, draft->grid.columns.count);
    VECTOR_PUSH(layouter->arena, draft->grid.rows, row);
    VECTOR_PUSH(layouter->arena, draft->cells, cells);
    return cells;
}

double grid_gap(const Metrics *metrics, GapKind gap) {
    if (metrics->type.medium == MEDIUM_TEXT) {
        return gap == GAP_WIDE ? 3 : gap == GAP_RELATION;
    }
    return metrics->type.size * (gap == GAP_WIDE ? 2.1 : gap == GAP_RELATION ? 0.3 : 0);
}

static const Typeface *type_of(const Layouter *layouter, const Column *column) {
    return column->is_small ? &layouter->metrics->small_type : &layouter->metrics->type;
}

static double total_width(const Layouter *layouter, const Grid *grid, double cap) {
    double total = 0;
    for (size_t index = 0; index < grid->columns.count; index++) {
        total +=
            grid_gap(layouter->metrics, grid->columns.items[index].gap) + fmin(grid->columns.items[index].width, cap);
    }
    return total;
}

bool grid_fits(const Layouter *layouter, GridDraft *draft) {
    for (size_t index = 0; index < draft->grid.columns.count; index++) {
        Column *column = &draft->grid.columns.items[index];
        column->width = 0;
        for (size_t row = 0; row < draft->cells.count; row++) {
            const double indent = index + 1 == draft->grid.columns.count ? draft->grid.rows.items[row].indent : 0;
            column->width =
                fmax(column->width, indent + typeset_width(type_of(layouter, column), &draft->cells.items[row][index]));
        }
    }
    return layouter->options->is_outline || total_width(layouter, &draft->grid, INFINITY) <= layouter->options->width;
}

// The widest columns give way, all to the same width.
static double find_cap(const Layouter *layouter, const Grid *grid) {
    double cap = floor(layouter->options->width);
    while (cap > 1 && total_width(layouter, grid, cap) > layouter->options->width) {
        cap--;
    }
    return cap;
}

static void add_lines(const Layouter *layouter, Grid *grid, Row row, const Phrase *cells, double cap) {
    const size_t first = grid->rows.count;
    const double last_indent = row.indent;
    for (size_t index = 0; index < grid->columns.count; index++) {
        Column *column = &grid->columns.items[index];
        LineList lines = {0};
        const double indent = index + 1 == grid->columns.count ? last_indent : 0;
        wrap_phrase(type_of(layouter, column), &cells[index], cap - indent, layouter->metrics->type.size, &lines);
        // A later cell starts on the line where the one before it ends, so that the row still reads in order.
        const size_t start = grid->rows.count > first && lines.items[0].phrase.count ? grid->rows.count - 1 : first;
        for (size_t line = 0; line < lines.count; line++) {
            if (start + line == grid->rows.count) {
                row.cells = ARENA_ARRAY(layouter->arena, Line, grid->columns.count);
                VECTOR_PUSH(layouter->arena, grid->rows, row);
                row = (Row){.continues = true, .order = row.order, .mark = row.mark};
            }
            lines.items[line].indent += indent;
            grid->rows.items[start + line].cells[index] = lines.items[line];
            column->width = fmax(column->width, lines.items[line].indent + lines.items[line].width);
        }
    }
}

Block grid_place(const Layouter *layouter, GridDraft *draft) {
    const double cap = grid_fits(layouter, draft) ? INFINITY : find_cap(layouter, &draft->grid);
    Block block = {.kind = BLOCK_GRID, .grid = {.kind = draft->grid.kind, .columns = draft->grid.columns}};
    Grid *grid = &block.grid;
    for (size_t index = 0; index < grid->columns.count; index++) {
        grid->columns.items[index].width = 0;
    }
    for (size_t row = 0; row < draft->cells.count; row++) {
        add_lines(layouter, grid, draft->grid.rows.items[row], draft->cells.items[row], cap);
    }
    for (size_t index = 0; index < grid->columns.count; index++) {
        Column *column = &grid->columns.items[index];
        column->x = block.width + (column->width > 0 ? grid_gap(layouter->metrics, column->gap) : 0);
        block.width = column->x + column->width;
    }
    block.height = (double)grid->rows.count * layouter->metrics->row_height;
    return block;
}
