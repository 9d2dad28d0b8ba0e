#include "render/draw.h"

#include <math.h>

// Where a label's baseline lies below the bar, as a share of its size.
static const double label_drop = 0.27;

typedef struct {
    const Canvas *canvas;
    double baseline;
} Brush;

static void paint_run(void *context, const GlyphRun *run) {
    const Brush *brush = context;
    brush->canvas->glyphs(brush->canvas->context, run, brush->baseline - run->rise);
}

static void draw_phrase(const Canvas *canvas, const Typeface *type, const Phrase *phrase, double x, double baseline) {
    Brush brush = {canvas, baseline};
    bool in_output = false;
    for (size_t index = 0; index < phrase->count; index++) {
        const Atom *atom = &phrase->items[index];
        x += index ? typeset_gap(type, atom - 1, atom) : 0;
        if (atom->is_output && !in_output) {
            canvas->open(canvas->context, &(Group){.kind = GROUP_OUTPUT});
            in_output = true;
        }
        if (atom->name) {
            const double width = typeset_atom(type, atom, 0, NULL, NULL);
            canvas->open(canvas->context, &(Group){GROUP_NAME, x, baseline - 0.85 * type->size, width, 1.2 * type->size,
                                                   NULL, atom->name, false});
            typeset_atom(type, atom, 0, paint_run, &(Brush){canvas, 0.85 * type->size});
            canvas->close(canvas->context);
            x += width;
        } else {
            x += typeset_atom(type, atom, x, paint_run, &brush);
        }
        if (in_output && (index + 1 == phrase->count || !atom[1].is_output)) {
            canvas->close(canvas->context);
            in_output = false;
        }
    }
}

static bool is_mistake(const Mark *mark) {
    return mark && mark->is_mistake;
}

static void draw_box(const Canvas *canvas, const Scene *scene, const Box *box, double x, double y) {
    const Metrics *metrics = &scene->page->metrics;
    if (box->node && box->number >= scene->revealed) {
        return;
    }
    canvas->open(canvas->context, &(Group){.kind = GROUP_BOX, .x = x, .y = y, .box = box});
    canvas->open(canvas->context,
                 &(Group){GROUP_JUDGEMENT, box->text_x, page_text_y(metrics, box), box->text_width,
                          (double)box->lines.count * metrics->line_height, box, NULL, is_mistake(box->mark)});
    for (size_t index = 0; index < box->lines.count; index++) {
        const Line *line = &box->lines.items[index];
        draw_phrase(canvas, &metrics->type, &line->phrase, (box->text_width - line->width) / 2,
                    (double)index * metrics->line_height + metrics->ascent);
    }
    canvas->close(canvas->context);
    if (box->kind == BOX_INFERENCE) {
        canvas->bar(canvas->context, box->bar_x, page_bar_y(metrics, box) - draw_bar_thickness / 2, box->bar_width);
    }
    if (box->label.phrase.count) {
        canvas->open(canvas->context, &(Group){.kind = GROUP_LABEL,
                                               .x = box->bar_x + box->bar_width + metrics->label_gap,
                                               .y = page_bar_y(metrics, box),
                                               .width = box->label.width,
                                               .is_mistake = is_mistake(box->mark)});
        draw_phrase(canvas, &metrics->small_type, &box->label.phrase, 0, label_drop * metrics->small_type.size);
        canvas->close(canvas->context);
    }
    for (size_t index = 0; index < box->children.count; index++) {
        draw_box(canvas, scene, box->children.items[index], box->children.items[index]->x,
                 box->children.items[index]->y);
    }
    canvas->close(canvas->context);
}

static void draw_figure(const Canvas *canvas, const Scene *scene, const Figure *figure, double x, double y) {
    const Metrics *metrics = &scene->page->metrics;
    if (figure->caption.phrase.count && figure->root->number < scene->revealed) {
        canvas->open(canvas->context, &(Group){.kind = GROUP_CAPTION,
                                               .x = x,
                                               .y = y + page_caption_y(metrics, figure),
                                               .width = figure->caption_width});
        draw_phrase(canvas, &metrics->type, &figure->caption.phrase, 0, metrics->ascent);
        canvas->close(canvas->context);
    }
    draw_box(canvas, scene, figure->root, x + figure->caption_width, y);
}

void draw_rows(const Canvas *canvas, const Scene *scene, const Grid *grid, size_t first, size_t end, double x,
               double y) {
    const Metrics *metrics = &scene->page->metrics;
    for (size_t index = first; index < end && grid->rows.items[index].order < scene->revealed; index++) {
        const Row *row = &grid->rows.items[index];
        const double top =
            y + (double)(index - first) * metrics->row_height + (metrics->row_height - metrics->line_height) / 2;
        for (size_t place = 0; place < grid->columns.count; place++) {
            const Column *column = &grid->columns.items[place];
            const Line *cell = &row->cells[place];
            if (cell->phrase.count) {
                const Row *head = row;
                while (head->continues && head > grid->rows.items) {
                    head--;
                }
                const Phrase *defined = grid->kind == GRID_LEGEND ? &head->cells[place - place % 2].phrase : NULL;
                canvas->open(canvas->context,
                             &(Group){column->is_small ? GROUP_LABEL : GROUP_CELL, x + page_cell_x(column, cell), top,
                                      cell->width, metrics->line_height, NULL,
                                      defined && defined->count ? defined->items[0].name : NULL,
                                      is_mistake(row->mark)});
                draw_phrase(canvas, column->is_small ? &metrics->small_type : &metrics->type, &cell->phrase, 0,
                            metrics->ascent);
                canvas->close(canvas->context);
            }
        }
    }
}

Scene draw_scene(const Rendering *rendering, const Block *blocks, size_t count) {
    // The top margin is larger, since the label of an axiom stands above its bar.
    Scene scene = {rendering->page, blocks, count, 0, 3 * RENDER_MARGIN, SIZE_MAX};
    for (size_t index = 0; index < count; index++) {
        scene.width = fmax(scene.width, blocks[index].width);
        scene.height += blocks[index].height + (index ? rendering->page->metrics.block_gap : 0);
    }
    scene.width += 2 * RENDER_MARGIN;
    return scene;
}

void draw_paint(const Canvas *canvas, const Scene *scene) {
    const Metrics *metrics = &scene->page->metrics;
    double y = 2 * RENDER_MARGIN;
    for (const Block *block = scene->blocks; block && block < scene->blocks + scene->count; block++) {
        const double centred = (scene->width - block->width) / 2;
        if (block->figure) {
            draw_figure(canvas, scene, block->figure, centred, y);
        }
        draw_rows(canvas, scene, &block->grid, 0, block->grid.rows.count, centred, y);
        for (size_t index = 0; index < block->lines.count; index++) {
            const Line *line = &block->lines.items[index];
            draw_phrase(canvas, &metrics->type, &line->phrase, RENDER_MARGIN + line->indent,
                        y + (double)index * metrics->line_height + metrics->ascent);
        }
        if (block->kind == BLOCK_HEADING) {
            canvas->bar(canvas->context, RENDER_MARGIN, y + block->height + 1, scene->width - 2 * RENDER_MARGIN);
        }
        y += block->height + metrics->block_gap;
    }
}

Palette draw_palette(Theme theme) {
    return theme == THEME_DARK ? (Palette){0xF2F2F2, 0xB9C6D8, 0x16181D, 0xFF9A8A}
                               : (Palette){0x000000, 0x37465C, 0xFFFFFF, 0xB3261E};
}

void draw_outline(const GlyphRun *run, OutlineSink *sink, void *context) {
    int origin = 0;
    for (size_t glyph = 0; glyph < run->count; glyph++) {
        for (const int16_t *next = &font_outlines[run->glyphs[glyph]->outline]; *next != OUTLINE_END;) {
            const OutlineStep step = (OutlineStep)*next++;
            int points[6] = {0};
            for (size_t index = 0; index < (step == OUTLINE_CURVE ? 6U : 2U); index++) {
                points[index] = *next++ + (index % 2 == 0 ? origin : 0);
            }
            sink(context, step, points);
        }
        origin += run->glyphs[glyph]->advance;
    }
}
