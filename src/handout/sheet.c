// cmark knows neither maths nor tables. Maths is taken out before it parses, and tables are found in its paragraphs.
#include "handout/sheet.h"

#include "base/text.h"
#include "base/unicode.h"

#include <stdlib.h>

// Formula n is replaced by n between two of these. No decoded source holds this character.
#define MATH_MARK "\xEF\xBF\xBF"

typedef struct {
    Diagnostics *diagnostics;
    Sheet *sheet;
    Buffer text;           // without the front matter and the maths
    IndexList line_starts; // for each of its lines, the offset in the source
    IndexList text_starts; // and in itself
    VECTOR(SheetMath *) formulas;
} Reader;

typedef VECTOR(cmark_node *) NodeList;

static NodeList nodes_under(Arena *arena, cmark_node *root) {
    NodeList nodes = {0};
    cmark_iter *iterator = cmark_iter_new(root);
    for (cmark_event_type event; (event = cmark_iter_next(iterator)) != CMARK_EVENT_DONE;) {
        if (event == CMARK_EVENT_ENTER) {
            VECTOR_PUSH(arena, nodes, cmark_iter_get_node(iterator));
        }
    }
    cmark_iter_free(iterator);
    return nodes;
}

// For each line from `text` on, counting from 1, whether it is code.
static const bool *find_code_lines(Arena *arena, const char *text) {
    bool *is_code = ARENA_ARRAY(arena, bool, strlen(text) + 3);
    cmark_node *root = cmark_parse_document(text, strlen(text), CMARK_OPT_DEFAULT);
    const NodeList nodes = nodes_under(arena, root);
    for (size_t index = 0; index < nodes.count; index++) {
        cmark_node *node = nodes.items[index];
        for (int line = cmark_node_get_start_line(node);
             cmark_node_get_type(node) == CMARK_NODE_CODE_BLOCK && line <= cmark_node_get_end_line(node); line++) {
            is_code[line] = true;
        }
    }
    cmark_node_free(root);
    return is_code;
}

static bool ends_paragraph(const char *text) {
    return !*text || (*text == '\n' && strchr("\n", text[1 + strspn(text + 1, " \t")]));
}

// The length of the code span that starts here, or of its first backquotes if nothing closes them.
static size_t measure_code_span(const char *text) {
    const size_t ticks = strspn(text, "`");
    for (const char *rest = text + ticks; !ends_paragraph(rest); rest += *rest == '`' ? strspn(rest, "`") : 1) {
        if (strspn(rest, "`") == ticks) {
            return (size_t)(rest - text) + ticks;
        }
    }
    return ticks;
}

// The length of the formula that starts here, or 0. As in Pandoc, "$5 and $6" is none.
static size_t measure_math(const char *text) {
    const size_t dollars = text[1] == '$' ? 2 : 1;
    if (dollars == 1 && strchr(" \n", text[1])) {
        return 0;
    }
    for (const char *rest = text + dollars; !ends_paragraph(rest) && *rest != '`';
         rest += *rest == '\\' && rest[1] ? 2 : 1) {
        if (*rest == '$' && (dollars == 1 || rest[1] == '$')) {
            const bool is_price = dollars == 1 && ((strchr(" \n", rest[-1]) && rest[-2] != '\\') ||
                                                   unicode_is_digit((unsigned char)rest[1]));
            return is_price ? 0 : (size_t)(rest - text) + dollars;
        }
    }
    return 0;
}

// The same for \(…\), \[…\] and the environments of displays, which people type out of habit.
static size_t measure_tex_math(Arena *arena, const char *text) {
    const char *name = text_starts_with(text, "\\begin{") ? text + strlen("\\begin{") : "";
    name = arena_copy_text(arena, name, strspn(name, "abcdefghijklmnopqrstuvwxyz*"));
    const char *closer = text[1] == '('   ? "\\)"
                         : text[1] == '[' ? "\\]"
                         : text_is_among(name, "align align* equation equation* gather*")
                             ? arena_format(arena, "\\end{%s}", name)
                             : NULL;
    for (const char *rest = text + 2; closer && !ends_paragraph(rest) && *rest != '`';
         rest += *rest == '\\' && rest[1] ? 2 : 1) {
        if (text_starts_with(rest, closer)) {
            // Markdown's own way to write [1] is none.
            const bool is_citation = text[1] == '[' && text + 2 + strspn(text + 2, "0123456789,") == rest;
            return is_citation ? 0 : (size_t)(rest - text) + strlen(closer);
        }
    }
    return 0;
}

static void add_math(Reader *reader, size_t start, size_t length) {
    Sheet *sheet = reader->sheet;
    const char *text = sheet->source->text + start;
    const bool is_inline = *text == '$' ? text[1] != '$' : text[1] == '(';
    const size_t delimiter = *text == '$' ? 2U - is_inline : text[1] == 'b' ? 0 : 2;
    SheetMath *math = ARENA_NEW(sheet->arena, SheetMath);
    *math = (SheetMath){arena_copy_text(sheet->arena, text + delimiter, length - 2 * delimiter),
                        !is_inline,
                        {sheet->source, start + delimiter, start + length - delimiter}};
    buffer_format(&reader->text, MATH_MARK "%zu" MATH_MARK, reader->formulas.count);
    VECTOR_PUSH(sheet->arena, reader->formulas, math);
}

static void start_line(Reader *reader, size_t offset) {
    VECTOR_PUSH(reader->sheet->arena, reader->line_starts, offset);
    VECTOR_PUSH(reader->sheet->arena, reader->text_starts, reader->text.length);
}

static void take_out_math(Reader *reader, size_t offset) {
    const char *text = reader->sheet->source->text;
    const bool *is_code = find_code_lines(reader->sheet->arena, text + offset);
    start_line(reader, offset);
    for (size_t line = 1; text[offset];) {
        const char *here = text + offset;
        const size_t formula = is_code[line]              ? 0
                               : *here == '$'             ? measure_math(here)
                               : *here == '\\' && here[1] ? measure_tex_math(reader->sheet->arena, here)
                                                          : 0;
        if (!is_code[line] && text_starts_with(here, "[^") && (offset == 0 || here[-1] == '\n')) {
            diagnostic_add(reader->diagnostics, SEVERITY_WARNING, (Span){reader->sheet->source, offset, offset + 2},
                           "a sheet has no footnotes; put this in the text");
        }
        const size_t length = formula                    ? formula
                              : is_code[line]            ? 1
                              : *here == '`'             ? measure_code_span(here)
                              : *here == '\\' && here[1] ? 2
                                                         : 1;
        if (formula) {
            add_math(reader, offset, length);
        }
        for (const size_t end = offset + length; offset < end; offset++) {
            buffer_add_bytes(&reader->text, text + offset, !formula);
            line += text[offset] == '\n';
            if (text[offset] == '\n' && !formula) {
                start_line(reader, offset + 1);
            }
        }
    }
}

static Span line_of(const Reader *reader, cmark_node *node) {
    while (cmark_node_get_type(node) >= CMARK_NODE_FIRST_INLINE || cmark_node_get_start_line(node) == 0 ||
           (cmark_node_parent(node) && sheet_table(cmark_node_parent(node)))) {
        node = cmark_node_parent(node);
    }
    const size_t start = reader->line_starts.items[cmark_node_get_start_line(node) - 1];
    return (Span){reader->sheet->source, start, start + strcspn(reader->sheet->source->text + start, "\n")};
}

static TextList split_row(const Reader *reader, int line) {
    Arena *arena = reader->sheet->arena;
    const char *text = reader->text.bytes + reader->text_starts.items[line - 1];
    TextList cells = {0};
    text += strspn(text, " \t>");
    text += *text == '|';
    while (!strchr("\n", text[strspn(text, " \t")])) {
        Buffer cell = {.arena = arena};
        for (text += strspn(text, " \t"); !strchr("|\n", *text); text++) {
            text += text_starts_with(text, "\\|");
            buffer_add_bytes(&cell, text, 1);
        }
        buffer_trim_spaces(&cell);
        VECTOR_PUSH(arena, cells, buffer_text(&cell));
        text += *text == '|';
    }
    return cells;
}

// NULL unless the line is the rule under a table's head.
static const char *read_alignments(const Reader *reader, int line) {
    const TextList cells = split_row(reader, line);
    char *alignments = ARENA_ARRAY(reader->sheet->arena, char, cells.count + 1);
    for (size_t index = 0; index < cells.count; index++) {
        const char *cell = cells.items[index];
        if (!strchr(cell, '-') || cell[strspn(cell, ":-")]) {
            return NULL;
        }
        alignments[index] = "lrlc"[(cell[strlen(cell) - 1] == ':') + 2 * (*cell == ':')];
    }
    return cells.count && cells.count == split_row(reader, line - 1).count ? alignments : NULL;
}

// Returns `holder`, with the text parsed into it. The entity keeps "- 1" from being a list.
static cmark_node *parse_inlines(Arena *arena, const char *text, cmark_node *holder) {
    const bool may_start_block = *text && (strchr("#>+-0123456789~<", *text) || text_starts_with(text, "* "));
    const char *guarded = may_start_block ? arena_format(arena, "&#%d;%s", *text, text + 1) : text;
    cmark_node *document = cmark_parse_document(guarded, strlen(guarded), CMARK_OPT_SMART);
    cmark_node *block = cmark_node_first_child(document);
    while (block && cmark_node_get_type(block) == CMARK_NODE_PARAGRAPH && cmark_node_first_child(block)) {
        cmark_node_append_child(holder, cmark_node_first_child(block));
    }
    cmark_node_free(document);
    return holder;
}

// A cell is held by an inline, which is all that a paragraph may contain.
static void add_cell(Arena *arena, cmark_node *paragraph, SheetTable *table, const char *text) {
    cmark_node *cell = parse_inlines(arena, text, cmark_node_new(CMARK_NODE_CUSTOM_INLINE));
    cmark_node_append_child(paragraph, cell);
    VECTOR_PUSH(arena, table->cells, cell);
}

// The lines of a paragraph that come before its table are a paragraph of their own.
static void split_off_prose(const Reader *reader, cmark_node *paragraph, int head) {
    Buffer prose = {.arena = reader->sheet->arena};
    for (int line = cmark_node_get_start_line(paragraph); line < head; line++) {
        const char *text = reader->text.bytes + reader->text_starts.items[line - 1];
        const size_t length = strcspn(text, "\n");
        const size_t margin = prose.length ? strspn(text, " \t>") : (size_t)cmark_node_get_start_column(paragraph) - 1;
        buffer_add_bytes(&prose, text + (margin < length ? margin : length),
                         (margin < length ? length - margin : 0) + 1);
    }
    if (prose.length) {
        cmark_node_insert_before(paragraph,
                                 parse_inlines(prose.arena, buffer_text(&prose), cmark_node_new(CMARK_NODE_PARAGRAPH)));
    }
}

static void find_table(const Reader *reader, cmark_node *paragraph) {
    Arena *arena = reader->sheet->arena;
    int first = cmark_node_get_start_line(paragraph);
    const int last = cmark_node_get_end_line(paragraph);
    const char *alignments = NULL;
    while (first < last && !(alignments = read_alignments(reader, first + 1))) {
        first++;
    }
    if (!alignments) {
        return;
    }
    split_off_prose(reader, paragraph, first);
    SheetTable *table = ARENA_NEW(arena, SheetTable);
    table->alignments = alignments;
    while (cmark_node_first_child(paragraph)) {
        cmark_node_free(cmark_node_first_child(paragraph));
    }
    for (int line = first; line <= last; line += line == first ? 2 : 1) {
        const TextList cells = split_row(reader, line);
        for (size_t column = 0; alignments[column]; column++) {
            add_cell(arena, paragraph, table, column < cells.count ? cells.items[column] : "");
        }
        if (cells.count > strlen(alignments)) {
            const size_t start = reader->line_starts.items[line - 1];
            diagnostic_add(reader->diagnostics, SEVERITY_WARNING, (Span){reader->sheet->source, start, start},
                           "this row has more cells than the table's head; write \\| for a bar inside a cell");
        }
    }
    cmark_node_set_user_data(paragraph, table);
}

static void insert_text(cmark_node *node, const char *text) {
    cmark_node *sibling = cmark_node_new(CMARK_NODE_TEXT);
    cmark_node_set_literal(sibling, text);
    cmark_node_insert_before(node, sibling);
}

// Raw HTML is taken as the text that it is, except that comments are dropped.
static void restore_math(const Reader *reader, cmark_node *node) {
    Arena *arena = reader->sheet->arena;
    const char *text = cmark_node_get_literal(node);
    const bool is_html = cmark_node_get_type(node) != CMARK_NODE_TEXT;
    const char *comment_end =
        is_html && text_starts_with(text + strspn(text, " "), "<!--") ? strstr(text, "-->") : NULL;
    text = arena_format(arena, "%s", comment_end ? comment_end + strlen("-->") : text);
    if (cmark_node_get_type(node) == CMARK_NODE_HTML_BLOCK && text[strspn(text, " \n")]) {
        cmark_node *paragraph = cmark_node_new(CMARK_NODE_PARAGRAPH);
        cmark_node_replace(node, paragraph);
        cmark_node_free(node);
        cmark_node_append_child(paragraph, node = cmark_node_new(CMARK_NODE_TEXT));
    }
    for (const char *mark = NULL; (mark = strstr(text, MATH_MARK));) {
        char *end = NULL;
        const size_t number = strtoul(mark + strlen(MATH_MARK), &end, 10);
        insert_text(node, arena_copy_text(arena, text, (size_t)(mark - text)));
        const bool is_ours = number < reader->formulas.count && text_starts_with(end, MATH_MARK); // not an entity
        if (is_ours) {
            cmark_node *math = cmark_node_new(CMARK_NODE_CUSTOM_INLINE);
            cmark_node_set_user_data(math, reader->formulas.items[number]);
            cmark_node_insert_before(node, math);
        }
        text = is_ours ? end + strlen(MATH_MARK) : end;
    }
    if (cmark_node_get_type(node) != CMARK_NODE_HTML_BLOCK) {
        insert_text(node, text);
    }
    cmark_node_free(node);
}

static bool read_block(const Reader *reader, cmark_node *node) {
    Sheet *sheet = reader->sheet;
    const char *info = cmark_node_get_fence_info(node);
    if (!text_starts_with(info, "hence") || !strchr(" \t", info[strlen("hence")])) {
        return true;
    }
    SheetBlock *block = ARENA_NEW(sheet->arena, SheetBlock);
    block->body = arena_format(sheet->arena, "%s", cmark_node_get_literal(node));
    block->info = line_of(reader, node);
    const char *name = strstr(sheet->source->text + block->info.start, "hence");
    block->info.start =
        name && name < sheet->source->text + block->info.end ? (size_t)(name - sheet->source->text) : block->info.start;
    cmark_node *place = cmark_node_new(CMARK_NODE_CUSTOM_BLOCK);
    cmark_node_set_user_data(place, block);
    cmark_node_replace(node, place);
    cmark_node_free(node);
    VECTOR_PUSH(sheet->arena, sheet->blocks, block);
    return sheet_split_words(reader->diagnostics,
                             (Span){sheet->source, block->info.start + strlen("hence"), block->info.end},
                             &block->words);
}

static void read_image(const Reader *reader, cmark_node *node) {
    Sheet *sheet = reader->sheet;
    const char *url = cmark_node_get_url(node);
    if (strstr(url, "://") || text_starts_with(url, "data:")) {
        return;
    }
    Buffer path = {.arena = sheet->arena};
    for (; *url; url += text_starts_with(url, "%20") ? strlen("%20") : 1) {
        buffer_add_bytes(&path, text_starts_with(url, "%20") ? " " : url, 1);
    }
    SheetImage *image = ARENA_NEW(sheet->arena, SheetImage);
    *image = (SheetImage){.path = buffer_text(&path), .span = line_of(reader, node)};
    cmark_node_set_user_data(node, image);
    VECTOR_PUSH(sheet->arena, sheet->images, image);
}

bool sheet_parse(Diagnostics *diagnostics, const Source *source, Sheet *sheet) {
    Arena *arena = diagnostics->arena;
    *sheet = (Sheet){.arena = arena, .source = source};
    Reader reader = {.diagnostics = diagnostics, .sheet = sheet, .text.arena = arena};
    const size_t start = sheet_read_front_matter(diagnostics, sheet);
    if (start == SIZE_MAX) {
        return false;
    }
    take_out_math(&reader, start);
    const char *text = buffer_text(&reader.text);
    sheet->root = cmark_parse_document(text, reader.text.length, CMARK_OPT_SMART);
    NodeList nodes = nodes_under(arena, sheet->root);
    NodeList paragraphs = {0};
    for (size_t index = 0; index < nodes.count; index++) {
        if (cmark_node_get_type(nodes.items[index]) == CMARK_NODE_PARAGRAPH) {
            VECTOR_PUSH(arena, paragraphs, nodes.items[index]);
        }
    }
    for (size_t index = 0; index < paragraphs.count; index++) {
        find_table(&reader, paragraphs.items[index]);
    }
    nodes = nodes_under(arena, sheet->root);
    bool is_read = true;
    for (size_t index = 0; index < nodes.count; index++) {
        const cmark_node_type type = cmark_node_get_type(nodes.items[index]);
        if (type == CMARK_NODE_TEXT || type == CMARK_NODE_HTML_INLINE || type == CMARK_NODE_HTML_BLOCK) {
            restore_math(&reader, nodes.items[index]);
        } else if (type == CMARK_NODE_IMAGE) {
            read_image(&reader, nodes.items[index]);
        } else if (type == CMARK_NODE_CODE_BLOCK) {
            is_read &= read_block(&reader, nodes.items[index]);
        }
    }
    return is_read;
}

void sheet_release(Sheet *sheet) {
    if (sheet->root) {
        cmark_node_free(sheet->root);
    }
    sheet->root = NULL;
}

const SheetTable *sheet_table(cmark_node *node) {
    return cmark_node_get_type(node) == CMARK_NODE_PARAGRAPH ? cmark_node_get_user_data(node) : NULL;
}

// A body's lines may have lost their indentation, so columns are counted from the ends of the lines.
Span sheet_locate(const SheetBlock *block, Span in_body) {
    const Source *sheet = block->info.source;
    const size_t lines = source_position(in_body.source, in_body.start).line;
    const size_t to_end = strcspn(in_body.source->text + in_body.start, "\n");
    size_t end = block->info.end;
    for (size_t line = 0; line < lines && sheet->text[end]; line++) {
        end += 1 + strcspn(sheet->text + end + 1, "\n");
    }
    const size_t start = end - (to_end < end ? to_end : end);
    return (Span){sheet, start, start + (in_body.end - in_body.start < to_end ? in_body.end - in_body.start : to_end)};
}
