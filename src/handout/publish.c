// What the formats of a sheet share, and the two that are plain text.
#include "handout/publish.h"

#include "base/resource.h"
#include "render/formats.h"

#include <stdlib.h>
#include <string.h>

const Page *publish_lay_out(const Publication *publication, const SheetBlock *block, Exhibit *exhibit) {
    Diagnostics *diagnostics = publication->diagnostics;
    const size_t before = diagnostics->list.count;
    RenderOptions *options = &exhibit->options;
    options->format = publication->options->format;
    options->package = publication->options->package;
    options->file_stem = publication->options->file_stem;
    options->reveals &= options->format == FORMAT_BEAMER && options->package == PACKAGE_BUSSPROOFS;
    options->trees = options->trees == TREES_SVG && !options->file_stem ? TREES_TEXT : options->trees;
    options->is_transparent = options->format == FORMAT_HTML;
    options->is_embedded = true;
    options->is_fragment =
        options->format == FORMAT_MARKDOWN || (options->format == FORMAT_HTML && exhibit->is_question);
    const Page *page = render_lay_out(diagnostics, &exhibit->document, options);
    for (size_t index = before; index < diagnostics->list.count; index++) {
        diagnostics->list.items[index].span = block->info;
    }
    return page;
}

bool publish_convert(const Publication *publication, NodeConverter *convert) {
    bool is_written = true;
    cmark_iter *iterator = cmark_iter_new(publication->sheet->root);
    for (cmark_event_type event; is_written && (event = cmark_iter_next(iterator)) != CMARK_EVENT_DONE;) {
        cmark_node *node = cmark_iter_get_node(iterator);
        void *data = event == CMARK_EVENT_EXIT ? cmark_node_get_user_data(node) : NULL;
        is_written = !data || convert(publication, node, data);
    }
    cmark_iter_free(iterator);
    return is_written;
}

void publish_fill(const Publication *publication, const char *resource, const TemplateField *fields) {
    template_fill_text(&publication->output->main,
                       publication->shell ? publication->shell : resource_find(resource)->text, fields);
}

const char *publish_byline(const Publication *publication, const char *joint) {
    const char *parts[] = {publication->sheet->author, publication->sheet->date, publication->subtitle};
    Buffer line = {.arena = publication->sheet->arena};
    for (size_t index = 0; index < COUNT_OF(parts); index++) {
        buffer_format(&line, "%s%s", parts[index] && line.length ? joint : "", parts[index] ? parts[index] : "");
    }
    return buffer_text(&line);
}

// Pictures are numbered through the whole sheet, so the attachments are handed on.
static bool write_exhibits(const Publication *publication, SheetBlock *block, Buffer *text) {
    Output *output = publication->output;
    for (size_t index = 0; index < block->exhibits.count; index++) {
        Exhibit *exhibit = &block->exhibits.items[index];
        const Page *page = publish_lay_out(publication, block, exhibit);
        Output own = {.main.arena = text->arena, .attachments = output->attachments};
        if (!page || !render_page(&(Rendering){text->arena, publication->diagnostics, page, &exhibit->options, &own})) {
            return false;
        }
        output->attachments = own.attachments;
        buffer_add(text, text->length ? "\n" : "");
        if (exhibit->lead) {
            buffer_format(text, exhibit->options.format == FORMAT_OUTLINE ? "# %s\n" : "**%s** ", exhibit->lead);
        }
        buffer_add(text, buffer_text(&own.main));
    }
    return true;
}

bool publish_outline(const Publication *publication) {
    bool is_written = true;
    for (size_t index = 0; index < publication->sheet->blocks.count && is_written; index++) {
        is_written = write_exhibits(publication, publication->sheet->blocks.items[index], &publication->output->main);
    }
    return is_written;
}

static const char *render_markdown(Arena *arena, cmark_node *node) {
    char *text = cmark_render_commonmark(node, CMARK_OPT_DEFAULT, 0);
    const char *copy = arena_format(arena, "%s", text);
    free(text);
    return copy;
}

static const char *escape(Arena *arena, const char *text) {
    cmark_node *paragraph = cmark_node_new(CMARK_NODE_PARAGRAPH);
    cmark_node *literal = cmark_node_new(CMARK_NODE_TEXT);
    cmark_node_set_literal(literal, text ? text : "");
    cmark_node_append_child(paragraph, literal);
    const char *escaped = render_markdown(arena, paragraph);
    cmark_node_free(paragraph);
    return arena_copy_text(arena, escaped, strcspn(escaped, "\n"));
}

// The cells are written out one by one, since a bar in them needs an escape that cmark does not know.
static void restore_table(Arena *arena, cmark_node *paragraph, const SheetTable *table) {
    const size_t columns = strlen(table->alignments);
    Buffer text = {.arena = arena};
    for (size_t index = 0; index < table->cells.count; index++) {
        buffer_add(&text, index == 0 ? "| " : index % columns ? " " : "\n| ");
        for (const char *cell = render_markdown(arena, table->cells.items[index]); *cell && *cell != '\n'; cell++) {
            buffer_format(&text, *cell == '|' ? "\\%c" : "%c", *cell);
        }
        buffer_add(&text, " |");
        for (size_t column = 0; index + 1 == columns && column < columns; column++) {
            const char alignment = table->alignments[column];
            buffer_format(&text, "%s%s|", column ? "" : "\n|",
                          alignment == 'c'   ? ":-:"
                          : alignment == 'r' ? "--:"
                                             : "---");
        }
        cmark_node_free(table->cells.items[index]);
    }
    cmark_node *raw = cmark_node_new(CMARK_NODE_CUSTOM_INLINE);
    cmark_node_set_on_enter(raw, buffer_text(&text));
    cmark_node_append_child(paragraph, raw);
}

static bool convert(const Publication *publication, cmark_node *node, void *data) {
    Buffer text = {.arena = publication->sheet->arena};
    if (cmark_node_get_type(node) == CMARK_NODE_CUSTOM_INLINE) {
        const SheetMath *math = data;
        cmark_node_set_on_enter(node, arena_format(text.arena, math->is_display ? "$$%s$$" : "$%s$", math->tex));
    } else if (cmark_node_get_type(node) == CMARK_NODE_CUSTOM_BLOCK) {
        return write_exhibits(publication, data, &text) && cmark_node_set_on_enter(node, buffer_text(&text));
    } else if (sheet_table(node)) {
        restore_table(text.arena, node, data);
    }
    return true;
}

bool publish_markdown(const Publication *publication) {
    const Sheet *sheet = publication->sheet;
    Arena *arena = sheet->arena;
    const bool is_written = publish_convert(publication, convert);
    const char *title = escape(arena, sheet->title);
    const char *byline = escape(arena, publish_byline(publication, " · "));
    const TemplateField fields[] = {{"heading", arena_format(arena, "%s%s%s%s%s", *title ? "# " : "", title,
                                                             *title ? "\n\n" : "", byline, *byline ? "\n\n" : "")},
                                    {"title", title},
                                    {"author", escape(arena, sheet->author)},
                                    {"date", escape(arena, sheet->date)},
                                    {"subtitle", escape(arena, publication->subtitle)},
                                    {"body", render_markdown(arena, sheet->root)},
                                    {0}};
    publish_fill(publication, "sheet.md", fields);
    return is_written;
}
