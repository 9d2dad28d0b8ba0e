// One self-contained page. It shows everything without scripts; the explorer's script adds the rest.
#include "render/html.h"

#include "base/resource.h"
#include "render/template.h"

// A browser lays out this many nodes or rows at once. The rest stands in <noscript> elements, which the script
// turns into pictures as the reader nears them.
enum { EAGER_ITEMS = 160, ITEMS_PER_BATCH = 40 };

typedef struct {
    const Rendering *rendering;
    const Page *page;
    Xml xml;
    Svg svg;
    Canvas canvas;
    Scene scene;
    size_t items;        // nodes and rows written so far
    size_t batch_end;    // the count at which the open batch is closed, or 0 if none is open
    double batch_height; // in points
} Html;

void html_write_prose(Xml *xml, const Phrase *prose) {
    static const char *const elements[ATOM_CODE + 1] = {
        [ATOM_KEYWORD] = "b", [ATOM_VARIABLE] = "i", [ATOM_LETTER] = "i", [ATOM_MEANING] = "i", [ATOM_CODE] = "code"};
    for (size_t index = 0; index < prose->count; index++) {
        const Atom *atom = &prose->items[index];
        xml_text(xml, index && atom->spaced ? " " : "");
        if (elements[atom->kind]) {
            xml_element(xml, elements[atom->kind], atom->text);
        } else {
            xml_text(xml, atom->text);
        }
        for (size_t prime = 0; prime < atom->primes; prime++) {
            xml_text(xml, "′");
        }
        if (atom->superscript) {
            xml_element(xml, "sup", atom->superscript);
        }
        if (atom->subscript) {
            xml_element(xml, "sub", atom->subscript);
        }
    }
}

// The height comes after the contents, when it is known, as an element that holds the batch's place.
static void end_batch(Html *html) {
    if (html->batch_end) {
        xml_close(&html->xml);
        xml_open_as(&html->xml, "div", "placeholder");
        xml_attribute(&html->xml, "style", arena_format(html->xml.arena, "--height:%.0f", html->batch_height));
        xml_close(&html->xml);
        html->batch_end = 0;
    }
}

// Called before writing something of that many nodes or rows.
static void add_to_batch(Html *html, size_t items, double height) {
    if (html->items >= html->batch_end) {
        end_batch(html);
    }
    if (!html->batch_end && html->items >= EAGER_ITEMS) {
        xml_open_as(&html->xml, "noscript", "later");
        html->batch_end = html->items + ITEMS_PER_BATCH;
        html->batch_height = 0;
    }
    html->items += items;
    html->batch_height += height;
}

static void open_picture(Html *html, double width, double height, const char *description) {
    svg_open(&html->svg, width, height);
    xml_attribute(&html->xml, "style", arena_format(html->xml.arena, "--width:%.2f", width));
    xml_attribute(&html->xml, "role", "group");
    xml_attribute(&html->xml, "aria-label", description);
}

static size_t count_boxes(const Box *box) {
    size_t count = 1;
    for (size_t index = 0; index < box->children.count; index++) {
        count += count_boxes(box->children.items[index]);
    }
    return count;
}

static void write_figure(Html *html, const Figure *figure) {
    const Block block = {.kind = BLOCK_FIGURE,
                         .figure = figure,
                         .width = figure->caption_width + figure->root->width,
                         .height = figure->root->height};
    const Scene scene = draw_scene(html->rendering, &block, 1);
    open_picture(html, scene.width, scene.height, svg_describe_block(html->xml.arena, &block));
    xml_attribute(&html->xml, "class", figure->root->node ? "tree" : "rule");
    draw_paint(&html->canvas, &scene);
    xml_close(&html->xml);
    xml_raw(&html->xml, "\n");
}

static void write_rows(Html *html, const Block *block, size_t first, size_t end) {
    Buffer text = {.arena = html->xml.arena};
    for (size_t row = first; row < end && block->grid.kind == GRID_SEQUENCE; row++) {
        for (size_t column = 0; column < block->grid.columns.count; column++) {
            buffer_add(&text, text.length ? " " : "");
            phrase_write(&text, &block->grid.rows.items[row].cells[column].phrase, SPELL_UNICODE);
        }
    }
    open_picture(html, block->width + 2 * RENDER_MARGIN, (double)(end - first) * html->page->metrics.row_height,
                 text.length ? buffer_text(&text) : svg_describe_block(html->xml.arena, block));
    xml_attribute(&html->xml, "class", "rows");
    draw_rows(&html->canvas, &html->scene, &block->grid, first, end, RENDER_MARGIN, 0);
    xml_close(&html->xml);
}

// A step of a sequence opens to show its tree.
static void write_step(Html *html, const Block *block, size_t first, size_t end) {
    const FigureList *trees = &block->grid.rows.items[first].trees;
    xml_open_as(&html->xml, trees->count ? "details" : "div", "step");
    xml_open(&html->xml, trees->count ? "summary" : "div");
    write_rows(html, block, first, end);
    xml_close(&html->xml);
    for (size_t index = 0; index < trees->count; index++) {
        write_figure(html, trees->items[index]);
        html->items += count_boxes(trees->items[index]->root);
    }
    xml_close(&html->xml);
}

static void write_grid(Html *html, const Block *block) {
    const Grid *grid = &block->grid;
    const size_t stride = grid->kind == GRID_SEQUENCE ? 1 : ITEMS_PER_BATCH / 2;
    for (size_t first = 0, end = 0; first < grid->rows.count; first = end) {
        for (end = first + 1; end < grid->rows.count && (end < first + stride || grid->rows.items[end].continues);) {
            end++;
        }
        add_to_batch(html, end - first, (double)(end - first) * html->page->metrics.row_height);
        (grid->kind == GRID_SEQUENCE ? write_step : write_rows)(html, block, first, end);
        xml_raw(&html->xml, "\n");
    }
    end_batch(html);
    xml_open_as(&html->xml, "div", "gap");
    xml_close(&html->xml);
}

static void write_block(Html *html, const Block *block) {
    Xml *xml = &html->xml;
    if (block->kind == BLOCK_FIGURE) {
        add_to_batch(html, count_boxes(block->figure->root), block->height + 2 * html->page->metrics.block_gap);
        write_figure(html, block->figure);
        return;
    }
    end_batch(html);
    if (block->kind == BLOCK_GRID) {
        write_grid(html, block);
    } else if (block->kind == BLOCK_LISTING) {
        xml_open_as(xml, "pre", "program");
        xml_number(xml, "data-program", block->part->program != html->page->document->programs[0]);
        xml_attribute(xml, "tabindex", "0");
        xml_element(xml, "code", block->part->program->source->text);
        xml_close(xml);
    } else {
        xml_open(xml, block->kind == BLOCK_HEADING ? "h2" : "p");
        html_write_prose(xml, &block->prose);
        xml_close(xml);
    }
    xml_raw(xml, "\n");
}

// The whole derivation as plain lines, in batches that a browser need not lay out until they are seen.
static void write_outline(Html *html) {
    enum { LINES_PER_BATCH = 200, DEEPEST_INDENTATION = 30 };
    const Page *page = html->page;
    Arena *arena = html->xml.arena;
    size_t *depths = ARENA_ARRAY(arena, size_t, page->nodes.count);
    Buffer text = {.arena = arena};
    const size_t count = page->nodes.count + page->definitions.count;
    for (size_t index = 0; index < count; index++) {
        if (index < page->nodes.count) {
            const Box *box = page->nodes.items[index];
            const Phrase judgement = page_phrase(page, box->judgement);
            depths[index] = box->parent ? depths[box->parent->number] + 1 : 0;
            buffer_repeat(&text, "  ", depths[index] < DEEPEST_INDENTATION ? depths[index] : DEEPEST_INDENTATION);
            phrase_write(&text, &judgement, SPELL_UNICODE);
            buffer_format(&text, "   %s%s\n",
                          box->rule              ? "by "
                          : box->kind == BOX_GAP ? "(rounds left out)"
                          : box->mark            ? box->mark->remark
                                                 : "(open)",
                          box->rule ? box->rule->name : "");
        } else {
            const Definition *definition = &page->definitions.items[index - page->nodes.count];
            Phrase line = {0};
            phrase_add_name(arena, &line, definition->name, false);
            phrase_add(arena, &line, ATOM_SYMBOL, "=", true);
            phrase_append(arena, &line, &definition->meaning, true);
            phrase_write(&text, &line, SPELL_UNICODE);
            buffer_add(&text, "\n");
        }
        if ((index + 1) % LINES_PER_BATCH == 0 || index + 1 == count) {
            xml_element(&html->xml, "pre", buffer_text(&text));
            text.length = 0;
        }
    }
}

static void write_heading(Html *html) {
    const Document *document = html->page->document;
    xml_element(&html->xml, "h1", document->title);
    if (document->subtitle) {
        xml_element(&html->xml, "p", document->subtitle);
    }
}

static void write_title(Html *html) {
    xml_element(&html->xml, "title", html->page->document->title);
}

static void write_blocks(Html *html) {
    for (size_t index = 0; index < html->page->blocks.count; index++) {
        if (!html->page->blocks.items[index].belongs_to_step) {
            write_block(html, &html->page->blocks.items[index]);
        }
    }
    end_batch(html);
}

static void write_glyphs(Html *html) {
    svg_write_definitions(&html->svg);
}

static void write_into(Html *html, void (*write)(Html *), Buffer *output) {
    html->xml = xml_begin(output);
    html->canvas = svg_canvas(&html->svg);
    write(html);
    xml_finish(&html->xml);
}

static const char *markup(Html *html, void (*write)(Html *)) {
    Buffer output = {.arena = html->rendering->arena};
    write_into(html, write, &output);
    return buffer_text(&output);
}

void html_render(const Rendering *rendering) {
    const Page *page = rendering->page;
    Html html = {
        .rendering = rendering, .page = page, .scene = draw_scene(rendering, page->blocks.items, page->blocks.count)};
    if (rendering->options->is_fragment) {
        svg_write_file(rendering, &html.scene, &rendering->output->main);
        return;
    }
    html.svg = (Svg){.xml = &html.xml, .is_interactive = true, .prefix = "g"};
    Buffer data = {.arena = rendering->arena};
    Buffer script = {.arena = rendering->arena};
    html_write_data(rendering, &data);
    static const char *const modules[] = {"explorer-model.js", "explorer-figures.js", "explorer-inspector.js",
                                          "explorer-export.js", "explorer.js"};
    for (size_t index = 0; index < COUNT_OF(modules); index++) {
        buffer_add(&script, resource_find(modules[index])->text);
    }
    Buffer body = {.arena = rendering->output->main.arena};
    write_into(&html, write_blocks, &body); // before the glyphs, which it collects
    const TemplateField fields[] = {{"title", markup(&html, write_title)},
                                    {"heading", markup(&html, write_heading)},

                                    {"outline", markup(&html, write_outline)},
                                    {"glyphs", markup(&html, write_glyphs)},
                                    {"kind", rendering->options->is_embedded ? "derivation embedded"
                                             : page->nodes.count             ? "derivation"
                                                                             : "sheet"},
                                    {"style", resource_find("explorer.css")->text},
                                    {"data", buffer_text(&data)},
                                    {"script", buffer_text(&script)},
                                    {0}};
    template_fill_around(&rendering->output->main, "explorer.html", fields, &body);
    if (html.svg.has_missing_glyphs) {
        svg_note_missing_glyphs(rendering->diagnostics);
    }
}
