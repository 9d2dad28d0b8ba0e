// The outline: definitions, then each judgement on a line of its own with its premises indented below it.
#include "render/formats.h"

// The rule names line up, unless one very long judgement would push them all far out.
enum { INDENTATION = 2, NAME_GAP = 3, WIDEST_ALIGNED = 100 };

static size_t width_of(const Box *box, size_t depth) {
    return depth * INDENTATION + (size_t)box->lines.items[box->judgement_lines - 1].width;
}

static size_t widest_line(const Box *box, size_t depth) {
    size_t widest = box->rule && width_of(box, depth) <= WIDEST_ALIGNED ? width_of(box, depth) : 0;
    for (size_t index = 0; index < box->children.count; index++) {
        const size_t width = widest_line(box->children.items[index], depth + 1);
        widest = width > widest ? width : widest;
    }
    return widest;
}

static void write_box(Buffer *output, const Page *page, const Box *box, size_t depth, size_t name_column) {
    buffer_repeat(output, " ", depth * INDENTATION);
    if (box->judgement || box->kind == BOX_REFERENCE) {
        phrase_write(output, &box->lines.items[box->kind == BOX_GAP].phrase, SPELL_ASCII);
    } else {
        buffer_add(output, "...");
    }
    if (box->rule && !(box->node && page->options.hides_rule_names)) {
        const size_t width = width_of(box, depth);
        buffer_repeat(output, " ", (name_column > width ? name_column - width : 0) + NAME_GAP);
        buffer_format(output, "by %s", box->rule->name);
    }
    // An instance's conditions follow from its rule, but a rule's own must be stated.
    bool in_conditions = false;
    for (size_t index = 0; !box->node && index < box->label.phrase.count && !in_conditions; index++) {
        const Phrase rest = {.items = box->label.phrase.items + index, .count = box->label.phrase.count - index};
        in_conditions = rest.items[0].kind == ATOM_TEXT;
        if (in_conditions) {
            buffer_add(output, " ");
            phrase_write(output, &rest, SPELL_ASCII);
        }
    }
    buffer_add(output, "\n");
    if (box->kind == BOX_GAP) {
        buffer_repeat(output, " ", ++depth * INDENTATION);
        buffer_add(output, "...\n");
    }
    for (size_t index = 0; index < box->children.count; index++) {
        write_box(output, page, box->children.items[index], depth + 1, name_column);
    }
}

static void write_figure(Buffer *output, const Page *page, const Figure *figure) {
    if (figure->caption.phrase.count) {
        buffer_add(output, figure->name ? "let " : "# ");
        phrase_write(output, &figure->caption.phrase, SPELL_ASCII);
        buffer_add(output, "\n");
    }
    const size_t depth = figure->name != NULL;
    write_box(output, page, figure->root, depth, widest_line(figure->root, depth));
}

static void write_grid(Buffer *output, const Grid *grid) {
    for (size_t row = 0; row < grid->rows.count; row++) {
        const Line *cells = grid->rows.items[row].cells;
        double column = 0;
        buffer_add(output, grid->kind == GRID_LEGEND ? "let " : "");
        for (size_t index = 0; index < grid->columns.count; index++) {
            const Column *place = &grid->columns.items[index];
            if (cells[index].phrase.count) {
                const double x = grid->kind == GRID_SEQUENCE ? page_cell_x(place, &cells[index]) : column + (index > 0);
                buffer_repeat(output, " ", (size_t)(x - column));
                buffer_add(output, place->is_small ? "by " : "");
                phrase_write(output, &cells[index].phrase, SPELL_ASCII);
                column = x + cells[index].width;
            }
        }
        buffer_add(output, "\n");
    }
}

void outline_render(const Rendering *rendering) {
    const Page *page = rendering->page;
    Buffer *output = &rendering->output->main;
    for (size_t index = 0; index < page->blocks.count; index++) {
        if (page->blocks.items[index].part->kind == PART_LEGEND) {
            write_grid(output, &page->blocks.items[index].grid);
        }
    }
    for (size_t index = 0; index < page->blocks.count; index++) {
        const Block *block = &page->blocks.items[index];
        if (block->part->kind == PART_LEGEND) {
            continue;
        }
        buffer_add(output, output->length ? "\n" : "");
        if (block->figure) {
            write_figure(output, page, block->figure);
        }
        write_grid(output, &block->grid);
        for (size_t line = 0; line < block->lines.count; line++) {
            buffer_add(output, "# ");
            buffer_repeat(output, " ", (size_t)block->lines.items[line].indent);
            phrase_write(output, &block->lines.items[line].phrase, SPELL_ASCII);
            buffer_add(output, "\n");
        }
    }
}
