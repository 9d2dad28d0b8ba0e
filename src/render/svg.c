#include "render/svg.h"

#include "base/unicode.h"

#include <string.h>

static const char *colour(Arena *arena, unsigned value) {
    return arena_format(arena, "#%06x", value);
}

static size_t definition_of(Svg *svg, const GlyphRun *run) {
    uint64_t hash = (uint64_t)(run->size * 100);
    for (size_t index = 0; index < run->count; index++) {
        hash = table_mix(hash, run->glyphs[index]->key);
    }
    for (;; hash++) {
        size_t *number = table_number(&svg->numbers, run->glyphs[0], (size_t)hash);
        if (!*number) {
            VECTOR_PUSH(svg->xml->arena, svg->definitions, *run);
            return *number = svg->definitions.count;
        }
        const GlyphRun *known = &svg->definitions.items[*number - 1];
        if (known->size == run->size && known->count == run->count &&
            memcmp((const void *)known->glyphs, (const void *)run->glyphs, run->count * sizeof(const Glyph *)) == 0) {
            return *number;
        }
    }
}

static void write_glyphs(void *context, const GlyphRun *run, double baseline) {
    Svg *svg = context;
    Xml *xml = svg->xml;
    xml_open(xml, run->count ? "use" : "text");
    if (run->count) {
        xml->scratch.length = 0;
        buffer_add(&xml->scratch, "#");
        buffer_add(&xml->scratch, svg->prefix);
        buffer_add_integer(&xml->scratch, (long long)definition_of(svg, run));
        xml_attribute(xml, svg->is_interactive ? "href" : "xlink:href", buffer_text(&xml->scratch));
    }
    xml_number(xml, "x", run->x);
    xml_number(xml, "y", baseline);
    if (run->missing) {
        char bytes[UNICODE_MAX_BYTES + 1] = {0};
        unicode_encode(run->missing, bytes);
        xml_attribute(xml, "font-family", "serif");
        xml_number(xml, "font-size", run->size);
        xml_text(xml, bytes);
        svg->has_missing_glyphs = true;
    }
    xml_close_short(xml);
}

static void write_rectangle(Xml *xml, const char *class_name, const double sides[4]) {
    static const char *const names[] = {"x", "y", "width", "height"};
    xml_open(xml, "rect");
    if (class_name) {
        xml_attribute(xml, "class", class_name);
    }
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        if (sides[index] != 0) {
            xml_number(xml, names[index], sides[index]);
        }
    }
    xml_close_short(xml);
}

static void write_bar(void *context, double x, double y, double width) {
    const Svg *svg = context;
    write_rectangle(svg->xml, svg->is_interactive ? "bar" : NULL, (const double[]){x, y, width, draw_bar_thickness});
}

static void describe_for_explorer(Xml *xml, const Group *group) {
    static const char *const classes[] = {
        [GROUP_BOX] = "box",   [GROUP_JUDGEMENT] = "judgement", [GROUP_LABEL] = "label", [GROUP_OUTPUT] = "output",
        [GROUP_NAME] = "name", [GROUP_CAPTION] = "caption",     [GROUP_CELL] = "cell"};
    xml_attribute(xml, "class",
                  group->is_mistake ? arena_format(xml->arena, "%s mistake", classes[group->kind])
                                    : classes[group->kind]);
    if (group->kind == GROUP_BOX) {
        const Box *box = group->box;
        if (box->node || box->kind == BOX_REFERENCE) {
            xml_number(xml, box->node ? "data-node" : "data-leads-to",
                       (double)(box->node ? box : box->figure->root)->number);
        }
        if (box->row) {
            xml_number(xml, "data-row", (double)box->row);
        }
    } else if (group->name && group->name->term) {
        xml_number(xml, group->kind == GROUP_NAME ? "data-name" : "data-defines", (double)group->name->index);
    }
    if (group->kind == GROUP_LABEL || group->kind == GROUP_CELL || group->kind == GROUP_CAPTION) {
        xml_number(xml, "data-width", group->width);
    }
    if (group->kind == GROUP_JUDGEMENT || group->kind == GROUP_NAME) {
        write_rectangle(xml, "area", (const double[]){0, 0, group->width, group->height});
    }
}

static void open_group(void *context, const Group *group) {
    Svg *svg = context;
    Xml *xml = svg->xml;
    const bool moves = group->x != 0 || group->y != 0;
    const bool is_written = moves || svg->is_interactive || group->is_mistake;
    VECTOR_PUSH(xml->arena, svg->groups, is_written);
    if (!is_written) {
        return;
    }
    xml_open(xml, "g");
    if (moves) {
        xml->scratch.length = 0;
        buffer_add(&xml->scratch, "translate(");
        buffer_add_decimal(&xml->scratch, group->x);
        buffer_add(&xml->scratch, " ");
        buffer_add_decimal(&xml->scratch, group->y);
        buffer_add(&xml->scratch, ")");
        xml_attribute(xml, "transform", buffer_text(&xml->scratch));
    }
    if (svg->is_interactive) {
        describe_for_explorer(xml, group);
    } else if (group->kind == GROUP_LABEL || group->is_mistake) {
        xml_attribute(xml, "fill", colour(xml->arena, group->is_mistake ? svg->palette.mistake : svg->palette.label));
    }
}

static void close_group(void *context) {
    Svg *svg = context;
    if (VECTOR_POP(svg->groups)) {
        xml_close_short(svg->xml);
    }
}

Canvas svg_canvas(Svg *svg) {
    svg->numbers.arena = svg->xml->arena;
    return (Canvas){svg, write_glyphs, write_bar, open_group, close_group};
}

void svg_open(Svg *svg, double width, double height) {
    Buffer box = {.arena = svg->xml->arena};
    buffer_add(&box, "0 0 ");
    buffer_add_decimal(&box, width);
    buffer_add(&box, " ");
    buffer_add_decimal(&box, height);
    xml_open(svg->xml, "svg");
    xml_attribute(svg->xml, "viewBox", buffer_text(&box));
}

static void add_path_step(void *path, OutlineStep step, const int *points) {
    const char *letter = step == OUTLINE_CURVE ? "C" : step == OUTLINE_MOVE ? "M" : "L";
    for (size_t index = 0; index < (step == OUTLINE_CURVE ? 6 : 2); index++) {
        buffer_add_bytes(path, index ? " " : letter, 1);
        buffer_add_integer(path, points[index]);
    }
}

void svg_write_definitions(Svg *svg) {
    Xml *xml = svg->xml;
    Buffer path = {.arena = xml->arena};
    xml_open(xml, "defs");
    for (size_t index = 0; index < svg->definitions.count; index++) {
        const GlyphRun *run = &svg->definitions.items[index];
        path.length = 0;
        draw_outline(run, add_path_step, &path);
        xml_open(xml, "path");
        xml_attribute(xml, "id", arena_format(xml->arena, "%s%zu", svg->prefix, index + 1));
        xml_attribute(xml, "transform",
                      arena_format(xml->arena, "scale(%.5f %.5f)", run->size * run->stretch / FONT_UNITS,
                                   -run->size / FONT_UNITS));
        xml_attribute(xml, "d", buffer_text(&path));
        xml_close_short(xml);
        xml_raw(xml, "\n");
    }
    xml_close(xml);
}

const char *svg_describe_block(Arena *arena, const Block *block) {
    if (!block->figure) {
        return block->grid.kind == GRID_SEQUENCE ? "Derivation sequence"
               : block->grid.kind == GRID_LEGEND ? "Legend"
                                                 : "Equations";
    }
    const Box *root = block->figure->root;
    Buffer text = {.arena = arena};
    phrase_write(&text, &block->figure->caption.phrase, SPELL_UNICODE);
    buffer_add(&text, text.length ? " derivation of" : root->node ? "Derivation of" : "Rule for");
    for (size_t index = 0; index < root->judgement_lines; index++) {
        buffer_add(&text, " ");
        phrase_write(&text, &root->lines.items[index].phrase, SPELL_UNICODE);
    }
    return buffer_text(&text);
}

void svg_note_missing_glyphs(Diagnostics *diagnostics) {
    static const char note[] = "Latin Modern lacks some of these characters, so they are left to the system's fonts";
    for (size_t index = 0; index < diagnostics->list.count; index++) {
        if (strcmp(diagnostics->list.items[index].message, note) == 0) {
            return;
        }
    }
    diagnostic_add(diagnostics, SEVERITY_NOTE, NO_SPAN, "%s", note);
}

// The picture is painted first, since its definitions must stand before it. Their ids differ from picture to
// picture, so that several can be pasted into one page.
void svg_write_file(const Rendering *rendering, const Scene *scene, Buffer *output) {
    Arena *arena = rendering->arena;
    const RenderOptions *options = rendering->options;
    const Document *document = scene->page->document;
    const char *summary = phrase_text(arena, &document->summary, SPELL_UNICODE);
    uint64_t hash = table_mix((uint64_t)(scene->width * 100), (uint64_t)(scene->height * 100));
    for (const char *letter = summary; *letter; letter++) {
        hash = table_mix(hash, (unsigned char)*letter);
    }
    Buffer picture = {.arena = output->arena};
    Xml xml = xml_begin(&picture);
    Svg svg = {.xml = &xml,
               .palette = draw_palette(options->theme),
               .prefix = options->picture_id ? options->picture_id
                                             : arena_format(arena, "g%04x-", (unsigned)(hash & 0xFFFFU))};
    const Canvas canvas = svg_canvas(&svg);
    xml_open(&xml, "g");
    xml_attribute(&xml, "fill", colour(arena, svg.palette.ink));
    draw_paint(&canvas, scene);
    xml_close(&xml);
    xml_finish(&xml);

    xml = xml_begin(output);
    xml_raw(&xml, options->is_fragment && options->format != FORMAT_MARKDOWN
                      ? ""
                      : "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    svg_open(&svg, scene->width, scene->height);
    xml_attribute(&xml, "xmlns", "http://www.w3.org/2000/svg");
    xml_attribute(&xml, "xmlns:xlink", "http://www.w3.org/1999/xlink");
    xml_attribute(&xml, "width", arena_format(arena, "%.2fpt", scene->width * options->scale));
    xml_attribute(&xml, "height", arena_format(arena, "%.2fpt", scene->height * options->scale));
    xml_attribute(&xml, "role", "img");
    xml_element(&xml, "title", document->title);
    const Block *first =
        scene->count && (scene->blocks->figure || scene->blocks->grid.rows.count) ? scene->blocks : NULL;
    xml_element(&xml, "desc",
                first ? arena_format(arena, "%s. %s", svg_describe_block(arena, first), summary) : summary);
    svg_write_definitions(&svg);
    if (!options->is_transparent) {
        xml_open(&xml, "g");
        xml_attribute(&xml, "fill", colour(arena, svg.palette.paper));
        write_rectangle(&xml, NULL, (const double[]){0, 0, scene->width, scene->height});
        xml_close(&xml);
    }
    xml_absorb(&xml, &picture);
    xml_close(&xml);
    xml_raw(&xml, "\n");
    xml_finish(&xml);
    if (svg.has_missing_glyphs) {
        svg_note_missing_glyphs(rendering->diagnostics);
    }
}
