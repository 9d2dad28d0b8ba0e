// Trees with bars, in character cells.
#include "render/formats.h"

// Boxes are drawn from left to right, so every row only ever grows at its end.
typedef struct {
    Buffer text;
    size_t width;
} TextRow;

typedef struct {
    const Page *page;
    TextRow *rows;
} Sheet;

static void move_to(TextRow *row, double column) {
    const size_t target = (size_t)column;
    if (target > row->width) {
        buffer_repeat(&row->text, " ", target - row->width);
        row->width = target;
    }
}

static void put_line(const Page *page, TextRow *row, double column, const Line *line) {
    if (line->phrase.count) {
        move_to(row, column);
        phrase_write(&row->text, &line->phrase, page->options.spelling);
        row->width += (size_t)line->width;
    }
}

static void draw_box(const Sheet *sheet, const Box *box, double x, double y) {
    const Page *page = sheet->page;
    for (size_t index = 0; index < box->children.count; index++) {
        const Box *child = box->children.items[index];
        draw_box(sheet, child, x + child->x, y + child->y);
    }
    TextRow *rows = &sheet->rows[(size_t)(y + page_text_y(&page->metrics, box))];
    if (box->kind == BOX_INFERENCE) {
        TextRow *bar = rows - 1;
        move_to(bar, x + box->bar_x);
        buffer_repeat(&bar->text, page->options.spelling == SPELL_ASCII ? "-" : "─", (size_t)box->bar_width);
        bar->width += (size_t)box->bar_width;
        put_line(page, bar, x + box->bar_x + box->bar_width + page->metrics.label_gap, &box->label);
    }
    for (size_t index = 0; index < box->lines.count; index++) {
        const Line *line = &box->lines.items[index];
        put_line(page, &rows[index], x + box->text_x + (box->text_width - line->width) / 2, line);
    }
}

void text_write_block(Buffer *output, const Page *page, const Block *block) {
    const size_t height = (size_t)block->height;
    const Sheet sheet = {page, ARENA_ARRAY(output->arena, TextRow, height)};
    for (size_t row = 0; row < height; row++) {
        sheet.rows[row].text.arena = output->arena;
    }
    if (block->figure) {
        put_line(page, &sheet.rows[(size_t)page_caption_y(&page->metrics, block->figure)], 0, &block->figure->caption);
        draw_box(&sheet, block->figure->root, block->figure->caption_width, 0);
    }
    for (size_t row = 0; row < block->grid.rows.count; row++) {
        for (size_t index = 0; index < block->grid.columns.count; index++) {
            const Line *cell = &block->grid.rows.items[row].cells[index];
            put_line(page, &sheet.rows[row], page_cell_x(&block->grid.columns.items[index], cell), cell);
        }
    }
    for (size_t row = 0; row < block->lines.count; row++) {
        put_line(page, &sheet.rows[row], block->lines.items[row].indent, &block->lines.items[row]);
    }
    for (size_t row = 0; row < height; row++) {
        buffer_add_bytes(output, sheet.rows[row].text.bytes, sheet.rows[row].text.length);
        buffer_add(output, "\n");
    }
}

void text_render(const Rendering *rendering) {
    const Page *page = rendering->page;
    Buffer *output = &rendering->output->main;
    for (size_t index = 0; index < page->blocks.count; index++) {
        const Block *block = &page->blocks.items[index];
        const bool continues_legend = index > 0 && block->part->kind == PART_LEGEND && block[-1].part == block->part;
        buffer_add(output, index == 0 || continues_legend ? "" : "\n");
        text_write_block(output, page, block);
        if (block->kind == BLOCK_HEADING) {
            buffer_repeat(output, "=", (size_t)block->width);
            buffer_add(output, "\n");
        }
    }
}
