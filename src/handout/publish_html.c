// A sheet as one HTML page. Each explorer has a frame of its own; questions and rules are plain pictures.
#include "handout/publish.h"

#include "base/resource.h"
#include "base/text.h"
#include "render/html.h"

#include <math.h>
#include <stdlib.h>

static void write_still(const Rendering *rendering, Xml *xml, const char *lead) {
    const BlockList *blocks = &rendering->page->blocks;
    for (size_t index = 0; index < blocks->count; index++) {
        const Block *block = &blocks->items[index];
        const bool is_prose = block->kind == BLOCK_HEADING || block->kind == BLOCK_PARAGRAPH;
        xml_open_as(xml, block->kind == BLOCK_HEADING ? "h4" : is_prose ? "p" : "div", is_prose ? "words" : "picture");
        if (lead && index == 0) {
            xml_element(xml, "strong", lead);
            xml_text(xml, " ");
        }
        if (is_prose) {
            html_write_prose(xml, &block->prose);
        } else {
            Buffer picture = {.arena = rendering->arena};
            const Scene scene = draw_scene(rendering, block, 1);
            xml_attribute(xml, "style", arena_format(rendering->arena, "--width:%.1f", scene.width));
            RenderOptions options = *rendering->options;
            Rendering own = *rendering;
            own.options = &options;
            options.picture_id = arena_format(rendering->arena, "%s%zu-", options.picture_id, index);
            svg_write_file(&own, &scene, &picture);
            xml_raw(xml, strstr(buffer_text(&picture), "<svg"));
        }
        xml_close(xml);
    }
}

// The height serves where scripts are off.
static void write_explorer(const Rendering *rendering, Xml *xml, const char *lead) {
    double height = 0;
    for (size_t index = 0; index < rendering->page->blocks.count; index++) {
        const Block *block = &rendering->page->blocks.items[index];
        height += block->belongs_to_step ? 0 : block->height + 2 * rendering->page->metrics.block_gap;
    }
    if (lead) {
        xml_open(xml, "p");
        xml_element(xml, "strong", lead);
        xml_close(xml);
    }
    html_render(rendering);
    xml_open_as(xml, "iframe", "explorer");
    xml_attribute(xml, "title", rendering->page->document->title);
    xml_number(xml, "height", ceil(height * 1.7 + 60));
    xml_attribute(xml, "srcdoc", buffer_text(&rendering->output->main));
    xml_close(xml);
}

static bool write_exhibits(const Publication *publication, SheetBlock *block, Buffer *markup) {
    for (size_t index = 0; index < block->exhibits.count; index++) {
        Exhibit *exhibit = &block->exhibits.items[index];
        const Page *page = publish_lay_out(publication, block, exhibit);
        if (!page) {
            return false;
        }
        exhibit->options.picture_id = arena_format(markup->arena, "g%zu-%zu-", block->info.start, index);
        Output own = {.main.arena = markup->arena};
        const Rendering rendering = {markup->arena, publication->diagnostics, page, &exhibit->options, &own};
        Xml xml = xml_begin(markup);
        xml_open_as(&xml, "section", "exhibit");
        (page->nodes.count && !exhibit->is_question ? write_explorer : write_still)(&rendering, &xml, exhibit->lead);
        xml_close(&xml);
        xml_finish(&xml);
    }
    return true;
}

static const char *data_url(Arena *arena, const SheetImage *image) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    const char *extension = strrchr(image->path, '.');
    Buffer url = {.arena = arena};
    // Browsers tell the other kinds apart by their contents.
    buffer_format(&url, "data:image/%s;base64,",
                  extension && text_equal_ignoring_case(extension, ".svg") ? "svg+xml" : "png");
    for (size_t start = 0; start < image->length; start += 3) {
        uint32_t group = 0;
        for (size_t byte = start; byte < start + 3; byte++) {
            group = group << 8U | (byte < image->length ? (unsigned char)image->bytes[byte] : 0U);
        }
        for (size_t digit = 0; digit < 4; digit++) {
            buffer_add_bytes(&url, &digits[start + digit <= image->length ? group >> (18 - 6 * digit) & 63U : 64], 1);
        }
    }
    return buffer_text(&url);
}

// cmark would refuse an SVG's data, though inside <img> it can run nothing.
static void embed_image(Arena *arena, cmark_node *node, const SheetImage *image) {
    Buffer description = {.arena = arena};
    for (cmark_node *child = cmark_node_first_child(node); child; child = cmark_node_next(child)) {
        buffer_add(&description, cmark_node_get_literal(child) ? cmark_node_get_literal(child) : " ");
    }
    Buffer markup = {.arena = arena};
    Xml xml = xml_begin(&markup);
    xml_open(&xml, "img");
    xml_attribute(&xml, "alt", buffer_text(&description));
    xml_attribute(&xml, "src", data_url(arena, image));
    xml_close_short(&xml);
    xml_finish(&xml);
    cmark_node *raw = cmark_node_new(CMARK_NODE_CUSTOM_INLINE);
    cmark_node_set_on_enter(raw, buffer_text(&markup));
    cmark_node_replace(node, raw);
    cmark_node_free(node);
}

static void build_table(Arena *arena, cmark_node *paragraph, const SheetTable *table) {
    const size_t columns = strlen(table->alignments);
    cmark_node *block = cmark_node_new(CMARK_NODE_CUSTOM_BLOCK);
    cmark_node_set_on_enter(block, "<div class=\"table\"><table>");
    cmark_node_set_on_exit(block, "</table></div>");
    for (size_t index = 0; index < table->cells.count; index++) {
        cmark_node *cell = table->cells.items[index];
        const char *element = index < columns ? "th" : "td";
        cmark_node_set_on_enter(cell, arena_format(arena, "%s<%s class=\"%c\">", index % columns ? "" : "<tr>", element,
                                                   table->alignments[index % columns]));
        cmark_node_set_on_exit(cell, arena_format(arena, "</%s>%s", element, (index + 1) % columns ? "" : "</tr>\n"));
        cmark_node_append_child(block, cell);
    }
    cmark_node_replace(paragraph, block);
    cmark_node_free(paragraph);
}

static const char *escape(Arena *arena, const char *text) {
    xmlChar *escaped = xmlEncodeSpecialChars(NULL, (const xmlChar *)(text ? text : ""));
    if (!escaped) {
        arena_exhausted(arena);
    }
    const char *copy = arena_format(arena, "%s", (const char *)escaped);
    xmlFree(escaped);
    return copy;
}

static bool convert(const Publication *publication, cmark_node *node, void *data) {
    Buffer markup = {.arena = publication->sheet->arena};
    switch (cmark_node_get_type(node)) {
    case CMARK_NODE_CUSTOM_INLINE:
        return cmark_node_set_on_enter(node, publish_mathml(publication->diagnostics, data));
    case CMARK_NODE_CUSTOM_BLOCK:
        return write_exhibits(publication, data, &markup) && cmark_node_set_on_enter(node, buffer_text(&markup));
    case CMARK_NODE_IMAGE:
        embed_image(markup.arena, node, data);
        return true;
    default:
        build_table(markup.arena, node, data);
        return true;
    }
}

bool publish_html(const Publication *publication) {
    const Sheet *sheet = publication->sheet;
    Arena *arena = sheet->arena;
    const bool is_written = publish_convert(publication, convert);
    char *body = cmark_render_html(sheet->root, CMARK_OPT_DEFAULT);
    const char *copy = arena_format(arena, "%s", body);
    free(body);
    const TemplateField fields[] = {
        {"title", escape(arena, sheet->title)},
        {"subtitle", escape(arena, publication->subtitle)},
        {"author", escape(arena, sheet->author)},
        {"date", escape(arena, sheet->date)},
        {"byline", escape(arena, publish_byline(publication, " · "))},
        {"style", publication->style ? publication->style : resource_find("sheet.css")->text},
        {"script", resource_find("sheet.js")->text},
        {"body", copy},
        {0}};
    publish_fill(publication, "sheet.html", fields);
    return is_written;
}
