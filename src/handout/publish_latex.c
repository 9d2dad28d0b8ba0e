// A sheet as a LaTeX article, or as Beamer slides with a frame for each heading.
#include "handout/publish.h"

#include "base/text.h"
#include "render/latex.h"

#include <math.h>

// What a slide holds, to tell when the next must begin. Heights are in points.
static const double slide_height = 205, line_height = 12, image_height = 110, characters_per_line = 88;

typedef struct {
    const Publication *publication;
    Latex latex;
    Buffer body;
    bool is_slides, is_in_frame;
    cmark_node *heading; // of the frames
    double used;         // of this frame's height
} Writer;

static bool write_tree(Writer *writer, cmark_node *root);

static void add(Writer *writer, const char *text) {
    buffer_add(&writer->body, text);
}

static void close_frame(Writer *writer) {
    add(writer, writer->is_in_frame ? "\\end{frame}\n\n" : "");
    writer->is_in_frame = false;
}

// On slides, sees that a frame with room for so much is open.
static void make_room(Writer *writer, double height) {
    if (writer->used > 0 && writer->used + height > slide_height) {
        close_frame(writer);
    }
    if (writer->is_slides && !writer->is_in_frame) {
        add(writer, "\\begin{frame}{");
        for (cmark_node *child = writer->heading ? cmark_node_first_child(writer->heading) : NULL; child;
             child = cmark_node_next(child)) {
            write_tree(writer, child);
        }
        add(writer, "}\\hslide\n");
        writer->is_in_frame = true;
        writer->used = 0;
        writer->latex.overlay = 0;
    }
    writer->used += height;
}

static double estimate_height(cmark_node *root) {
    double height = line_height / 2;
    double characters = 0;
    cmark_iter *iterator = cmark_iter_new(root);
    for (cmark_event_type event; (event = cmark_iter_next(iterator)) != CMARK_EVENT_DONE;) {
        cmark_node *node = cmark_iter_get_node(iterator);
        const cmark_node_type type = cmark_node_get_type(node);
        const SheetMath *math = type == CMARK_NODE_CUSTOM_INLINE ? cmark_node_get_user_data(node) : NULL;
        const char *text = math ? math->tex : cmark_node_get_literal(node);
        if (event == CMARK_EVENT_EXIT && type == CMARK_NODE_PARAGRAPH) {
            const SheetTable *table = sheet_table(node);
            height += line_height * (table ? 1.5 + (double)table->cells.count / (double)strlen(table->alignments)
                                           : 0.25 + ceil(characters / characters_per_line));
            characters = 0;
        } else if (event == CMARK_EVENT_ENTER && text) {
            const bool has_lines = type == CMARK_NODE_CODE_BLOCK || (math && math->is_display);
            characters += has_lines ? 0 : (double)strlen(text) * (math ? 0.5 : 1);
            height += math && has_lines ? 3 * line_height : 0;
            for (; has_lines && *text; text++) {
                height += (math ? text_starts_with(text, "\\\\") : *text == '\n') ? line_height * 1.1 : 0;
            }
        }
        height += event == CMARK_EVENT_ENTER && type == CMARK_NODE_IMAGE ? image_height : 0;
    }
    cmark_iter_free(iterator);
    return height;
}

static void write_page(Writer *writer, const Page *page, const char *lead, bool may_break) {
    const BlockList *blocks = &page->blocks;
    add(writer, writer->is_slides || !lead ? "" : "\\filbreak\\medskip\n");
    for (size_t index = 0; index < blocks->count; index++) {
        const Block *block = &blocks->items[index];
        double height = lead ? line_height : 0;
        for (size_t next = index;
             block->starts_page && next < blocks->count && (next == index || !blocks->items[next].starts_page);
             next++) {
            height += blocks->items[next].height + page->metrics.block_gap;
        }
        if (block->starts_page && may_break) {
            writer->used = index ? slide_height : writer->used;
            make_room(writer, height - page->metrics.block_gap);
        }
        add(writer, lead ? arena_format(writer->body.arena, "\\textbf{%s} ", lead) : "");
        lead = NULL;
        if (block->kind == BLOCK_HEADING) {
            add(writer, "\\hheading{");
            latex_prose(&writer->latex, &block->prose);
            add(writer, "}\n");
        } else {
            latex_block(&writer->latex, block);
        }
        const bool leads_to_display = !writer->is_slides && index + 1 < blocks->count && block[1].kind == BLOCK_GRID &&
                                      block->kind != BLOCK_FIGURE;
        add(writer, leads_to_display ? "" : "\n");
    }
}

// Inside a list or a quotation no frame can end, and the line is shorter.
static bool write_exhibits(Writer *writer, cmark_node *node) {
    enum { NESTED_WIDTH = 440, NESTED_SLIDE_WIDTH = 360 };
    SheetBlock *block = cmark_node_get_user_data(node);
    const bool is_nested = cmark_node_parent(node) != writer->publication->sheet->root;
    for (size_t index = 0; index < block->exhibits.count; index++) {
        Exhibit *exhibit = &block->exhibits.items[index];
        if (is_nested && exhibit->options.paper <= PAPER_SLIDE) {
            exhibit->options.paper = PAPER_POINTS;
            exhibit->options.paper_width = writer->is_slides ? NESTED_SLIDE_WIDTH : NESTED_WIDTH;
        }
        // A few lines of prose are not left alone on their slide.
        exhibit->options.height_taken = writer->is_in_frame && writer->used < slide_height / 4 ? writer->used : 0;
        writer->latex.page = publish_lay_out(writer->publication, block, exhibit);
        if (!writer->latex.page) {
            return false;
        }
        writer->latex.reveals = exhibit->options.reveals;
        write_page(writer, writer->latex.page, exhibit->lead, writer->is_slides && !is_nested);
    }
    return true;
}

// Not verbatim, which neither a frame nor a heading can hold.
static void write_code(Writer *writer, const char *text) {
    while (*text) {
        const size_t length = strcspn(text, " \t\n'`\"");
        latex_text(&writer->latex, arena_copy_text(writer->body.arena, text, length));
        text += length;
        static const char *const spellings[] = {"\\ ",
                                                "\\ \\ \\ \\ ",
                                                "\\strut\\par\n\\mbox{}",
                                                "\\textquotesingle{}",
                                                "\\textasciigrave{}",
                                                "\\textquotedbl{}"};
        if (*text) {
            const char *special = " \t\n'`\"";
            add(writer, *text == '\n' && !text[1] ? "" : spellings[strchr(special, *text) - special]);
            text++;
        }
    }
}

static void write_url(Writer *writer, const char *url) {
    add(writer, "\\href{");
    for (; *url; url++) {
        const unsigned char byte = (unsigned char)*url;
        buffer_format(&writer->body,
                      strchr("%#&", byte)                                    ? "\\%c"
                      : byte <= ' ' || byte > '~' || strchr("\\{}^~$", byte) ? "\\%%%02X"
                                                                             : "%c",
                      byte);
    }
    add(writer, "}{");
}

static bool write_image(Writer *writer, const SheetImage *image) {
    const char *extension = strrchr(image->path, '.');
    if (!extension || !text_is_among_ignoring_case(extension, ".png .jpg .jpeg .pdf") ||
        strpbrk(image->path, "\\{}%#^\"")) {
        return diagnostic_fail(
            writer->publication->diagnostics, image->span,
            "LaTeX cannot include '%s': it takes PNG, JPEG and PDF files, with none of \\ { } %% # ^ in their names",
            image->path);
    }
    buffer_format(&writer->body, "\\himage{%s}", image->path);
    return true;
}

static void write_math(Writer *writer, const SheetMath *math) {
    const char *text = math->tex + strspn(math->tex, " \n");
    const bool is_environment =
        (text_starts_with(text, "\\begin{align") && !text_starts_with(text, "\\begin{aligned")) ||
        text_starts_with(text, "\\begin{equation") || text_starts_with(text, "\\begin{gather*");
    add(writer, is_environment ? "" : math->is_display ? "\\[" : "\\(");
    latex_source_math(&writer->latex, math->tex);
    add(writer, is_environment ? "" : math->is_display ? "\\]" : "\\)");
}

// A column with long cells shares out what is left of the line.
static void open_table(Writer *writer, const SheetTable *table) {
    enum { LONG_CELL = 36 };
    const size_t columns = strlen(table->alignments);
    char *kinds = arena_format(writer->body.arena, "%s", table->alignments);
    for (size_t index = 0; index < table->cells.count; index++) {
        size_t length = 0;
        for (cmark_node *child = cmark_node_first_child(table->cells.items[index]); child;
             child = cmark_node_next(child)) {
            length += cmark_node_get_literal(child) ? strlen(cmark_node_get_literal(child)) : LONG_CELL / 4;
        }
        if (length > LONG_CELL) {
            kinds[index % columns] = 'X';
        }
    }
    buffer_format(&writer->body, strchr(kinds, 'X') ? "\\hwidetable{%s}{%%\n" : "\\htable{%s}{%%\n", kinds);
}

static void end_cell(Writer *writer, cmark_node *cell) {
    const SheetTable *table = sheet_table(cmark_node_parent(cell));
    size_t index = 0;
    while (table->cells.items[index] != cell) {
        index++;
    }
    const size_t columns = strlen(table->alignments);
    add(writer, (index + 1) % columns ? " & " : index + 1 == columns ? " \\\\ \\midrule\n" : " \\\\\n");
    add(writer, (index + 1) % columns || index + 1 == table->cells.count ? "" : "{}");
}

static void write_list(Writer *writer, cmark_node *node, bool enters) {
    const bool is_numbered = cmark_node_get_list_type(node) == CMARK_ORDERED_LIST;
    buffer_format(&writer->body, "\\%s{%s}\n", enters ? "begin" : "end", is_numbered ? "enumerate" : "itemize");
    if (enters && is_numbered && cmark_node_get_list_start(node) != 1) {
        buffer_format(&writer->body, "\\hliststart{%d}\n", cmark_node_get_list_start(node) - 1);
    }
    add(writer, enters && cmark_node_get_list_tight(node) ? "\\htight\n" : "");
}

static bool write_node(Writer *writer, cmark_node *node, bool enters) {
    static const char *const headings[] = {"\\section*{", "\\subsection*{", "\\subsubsection*{"};
    static const char *const wrappers[CMARK_NODE_LAST_INLINE + 1][2] = {
        [CMARK_NODE_BLOCK_QUOTE] = {"\\begin{quote}\n", "\\end{quote}\n\n"},
        [CMARK_NODE_ITEM] = {"\\item\\relax ", ""},
        [CMARK_NODE_THEMATIC_BREAK] = {"\\par\\noindent\\hrulefill\\par\n", ""},
        [CMARK_NODE_SOFTBREAK] = {"\n", ""},
        [CMARK_NODE_LINEBREAK] = {"\\newline\n", ""},
        [CMARK_NODE_EMPH] = {"\\emph{", "}"},
        [CMARK_NODE_STRONG] = {"\\textbf{", "}"}};
    const cmark_node_type type = cmark_node_get_type(node);
    const void *data = cmark_node_get_user_data(node);
    if (wrappers[type][0]) {
        add(writer, wrappers[type][!enters]);
    } else if (type == CMARK_NODE_TEXT) {
        latex_text(&writer->latex, cmark_node_get_literal(node));
    } else if (type == CMARK_NODE_CODE || type == CMARK_NODE_CODE_BLOCK) {
        add(writer, type == CMARK_NODE_CODE ? "\\texttt{" : "\\hcode{\\mbox{}");
        write_code(writer, cmark_node_get_literal(node));
        add(writer, type == CMARK_NODE_CODE ? "}" : "}\n\n");
    } else if (type == CMARK_NODE_HEADING) {
        const size_t level = (size_t)cmark_node_get_heading_level(node);
        add(writer, !enters                                           ? "}\n\n"
                    : writer->is_slides || level > COUNT_OF(headings) ? "\\hheading{"
                                                                      : headings[level - 1]);
    } else if (type == CMARK_NODE_PARAGRAPH && data && enters) {
        open_table(writer, data);
    } else if (type == CMARK_NODE_PARAGRAPH) {
        add(writer, enters ? "" : data ? "}\n\n" : "\n\n");
    } else if (type == CMARK_NODE_LIST) {
        write_list(writer, node, enters);
    } else if (type == CMARK_NODE_IMAGE && data) {
        return write_image(writer, data);
    } else if ((type == CMARK_NODE_LINK || type == CMARK_NODE_IMAGE) && enters) {
        write_url(writer, cmark_node_get_url(node));
    } else if (type == CMARK_NODE_LINK || type == CMARK_NODE_IMAGE) {
        add(writer, "}");
    } else if (type == CMARK_NODE_CUSTOM_INLINE && !enters) {
        data ? write_math(writer, data) : end_cell(writer, node);
    }
    return type != CMARK_NODE_CUSTOM_BLOCK || enters || write_exhibits(writer, node);
}

static bool write_tree(Writer *writer, cmark_node *root) {
    bool is_written = true;
    cmark_iter *iterator = cmark_iter_new(root);
    for (cmark_event_type event; is_written && (event = cmark_iter_next(iterator)) != CMARK_EVENT_DONE;) {
        cmark_node *node = cmark_iter_get_node(iterator);
        is_written = write_node(writer, node, event == CMARK_EVENT_ENTER);
        if (cmark_node_get_type(node) == CMARK_NODE_IMAGE && cmark_node_get_user_data(node)) {
            cmark_iter_reset(iterator, node, CMARK_EVENT_EXIT); // past its description
        }
    }
    cmark_iter_free(iterator);
    return is_written;
}

static bool write_top_level(Writer *writer, cmark_node *node) {
    const cmark_node_type type = cmark_node_get_type(node);
    if (writer->is_slides && (type == CMARK_NODE_HEADING || type == CMARK_NODE_THEMATIC_BREAK)) {
        close_frame(writer);
        writer->heading = type == CMARK_NODE_HEADING ? node : writer->heading;
        make_room(writer, 0);
        return true;
    }
    if (writer->is_slides && type != CMARK_NODE_CUSTOM_BLOCK) {
        make_room(writer, estimate_height(node));
    }
    return write_tree(writer, node);
}

bool publish_latex(const Publication *publication) {
    const Sheet *sheet = publication->sheet;
    const RenderOptions *options = publication->options;
    Writer writer = {
        .publication = publication, .body.arena = sheet->arena, .is_slides = options->format == FORMAT_BEAMER};
    writer.latex = (Latex){.output = &writer.body, .package = options->package};
    Latex *latex = &writer.latex;
    add(&writer, sheet->title ? "\\maketitle\n\n" : "");
    if (!sheet->title && !writer.is_slides && *publish_byline(publication, "")) {
        buffer_format(&writer.body, "%s\n\n", latex_escaped(latex, publish_byline(publication, ", ")));
    }
    for (cmark_node *node = cmark_node_first_child(sheet->root); node; node = cmark_node_next(node)) {
        if (!write_top_level(&writer, node)) {
            return false;
        }
    }
    close_frame(&writer);
    Buffer macros = {.arena = sheet->arena};
    buffer_add(&macros, publication->style ? publication->style : "");
    buffer_add(&macros, publication->style ? "\n" : "");
    latex_macros(&macros, NULL);
    const bool is_plain_folder = *publication->image_folder && !strpbrk(publication->image_folder, "\\{}%#^");
    buffer_format(&macros, is_plain_folder ? "\\graphicspath{{%s}}\n" : "%.0s", publication->image_folder);
    template_fill(&macros, "sheet-macros.tex", &(TemplateField){0});
    const TemplateField fields[] = {{"package", latex_package_name(options->package)},
                                    {"paper", options->paper == PAPER_LETTER ? "letterpaper" : "a4paper"},
                                    {"macros", buffer_text(&macros)},
                                    {"title", latex_escaped(latex, sheet->title)},
                                    {"subtitle", latex_escaped(latex, publication->subtitle)},
                                    {"author", latex_escaped(latex, sheet->author)},
                                    {"date", latex_escaped(latex, sheet->date)},
                                    {"byline", latex_escaped(latex, publish_byline(publication, " · "))},
                                    {"body", buffer_text(&writer.body)},
                                    {0}};
    publish_fill(publication, writer.is_slides ? "sheet-slides.tex" : "sheet-article.tex", fields);
    latex_warn_of_foreign(latex, publication->diagnostics);
    return true;
}
