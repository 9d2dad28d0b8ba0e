// A Markdown report, built as a cmark tree so that cmark does the escaping.
#include "render/latex.h"

#include "render/svg.h"

#include <cmark.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Rendering *rendering;
    Arena *arena;
    cmark_node *document;
    Buffer drawing; // trees in text that will share a code block
} Markdown;

static cmark_node *add(cmark_node *parent, cmark_node_type type, const char *literal) {
    cmark_node *child = cmark_node_new(type);
    if (literal) {
        cmark_node_set_literal(child, literal);
    }
    cmark_node_append_child(parent, child);
    return child;
}

static void add_code(const Markdown *markdown, const char *language, const char *text) {
    cmark_node_set_fence_info(add(markdown->document, CMARK_NODE_CODE_BLOCK, text), language);
}

static cmark_node *add_heading(const Markdown *markdown, int level) {
    cmark_node *heading = add(markdown->document, CMARK_NODE_HEADING, NULL);
    cmark_node_set_heading_level(heading, level);
    return heading;
}

// Formulas become code spans, which read the same everywhere.
static void add_prose(const Markdown *markdown, cmark_node *parent, const Phrase *prose) {
    for (size_t start = 0, end = 1; start < prose->count; start = end++) {
        const bool is_text = prose->items[start].kind == ATOM_TEXT;
        while (end < prose->count && (prose->items[end].kind == ATOM_TEXT) == is_text) {
            end++;
        }
        if (start > 0 && prose->items[start].spaced) {
            add(parent, CMARK_NODE_TEXT, " ");
        }
        const Phrase run = {.items = prose->items + start, .count = end - start};
        add(parent, is_text ? CMARK_NODE_TEXT : CMARK_NODE_CODE,
            phrase_text(markdown->arena, &run, markdown->rendering->page->options.spelling));
    }
}

static void flush_drawing(Markdown *markdown) {
    if (markdown->drawing.length) {
        add_code(markdown, "text", buffer_text(&markdown->drawing));
        markdown->drawing.length = 0;
    }
}

static void add_math(const Markdown *markdown, const Block *block) {
    Buffer math = {.arena = markdown->arena};
    Latex latex = {.output = &math, .page = markdown->rendering->page, .package = PACKAGE_FRACTIONS};
    if (block->figure) {
        latex_figure(&latex, block->figure);
    } else {
        latex_grid(&latex, &block->grid);
    }
    add_code(markdown, "math", buffer_text(&math) + (math.bytes[0] == '\n'));
}

static const char *url_of(Arena *arena, const char *name) {
    Buffer url = {.arena = arena};
    for (; *name; name++) {
        buffer_format(&url, strchr(" #%?:", *name) ? "%%%02X" : "%c", (unsigned char)*name);
    }
    return buffer_text(&url);
}

static void add_picture(const Markdown *markdown, const Block *block) {
    const Rendering *rendering = markdown->rendering;
    const char *suffix = arena_format(markdown->arena, "-%zu.svg", rendering->output->attachments.count + 1);
    const Scene scene = draw_scene(rendering, block, 1);
    svg_write_file(rendering, &scene, render_attach(rendering, suffix));
    cmark_node *image = add(add(markdown->document, CMARK_NODE_PARAGRAPH, NULL), CMARK_NODE_IMAGE, NULL);
    cmark_node_set_url(
        image, url_of(markdown->arena, arena_format(markdown->arena, "%s%s", rendering->options->file_stem, suffix)));
    add(image, CMARK_NODE_TEXT, svg_describe_block(markdown->arena, block));
}

static void add_block(Markdown *markdown, const Block *block) {
    const MarkdownTrees trees = markdown->rendering->options->trees;
    if ((block->kind == BLOCK_FIGURE || block->kind == BLOCK_GRID) && trees == TREES_TEXT) {
        buffer_add(&markdown->drawing, markdown->drawing.length ? "\n" : "");
        text_write_block(&markdown->drawing, markdown->rendering->page, block);
        return;
    }
    flush_drawing(markdown);
    if (block->kind == BLOCK_LISTING) {
        add_code(markdown, "while", block->part->program->source->text);
    } else if (block->kind == BLOCK_HEADING) {
        add_prose(markdown, add_heading(markdown, 2), &block->prose);
    } else if (block->kind == BLOCK_PARAGRAPH) {
        add_prose(markdown, add(markdown->document, CMARK_NODE_PARAGRAPH, NULL), &block->prose);
    } else if (trees == TREES_MATH) {
        add_math(markdown, block);
    } else {
        add_picture(markdown, block);
    }
}

void markdown_render(const Rendering *rendering) {
    const Page *page = rendering->page;
    Markdown markdown = {rendering, rendering->arena, cmark_node_new(CMARK_NODE_DOCUMENT), {.arena = rendering->arena}};
    if (!rendering->options->is_fragment) {
        add(add_heading(&markdown, 1), CMARK_NODE_TEXT, page->document->title);
        if (page->document->subtitle) {
            add(add(markdown.document, CMARK_NODE_PARAGRAPH, NULL), CMARK_NODE_TEXT, page->document->subtitle);
        }
    }
    for (size_t index = 0; index < page->blocks.count; index++) {
        add_block(&markdown, &page->blocks.items[index]);
    }
    flush_drawing(&markdown);
    char *text = cmark_render_commonmark(markdown.document, CMARK_OPT_DEFAULT, 0);
    cmark_node_free(markdown.document);
    buffer_add(&rendering->output->main, text);
    free(text);
}
