// Trees and grids in LaTeX: bussproofs, ebproof, mathpartir, or nested fractions.
#include "render/latex.h"

// amsmath holds a whole display in memory.
enum { MOST_ROWS_PER_DISPLAY = 200 };

static void start_line(const Latex *latex, size_t depth) {
    buffer_add(latex->output, "\n");
    buffer_repeat(latex->output, "  ", depth);
}

static const char *array_opener(const Latex *latex, bool hangs) {
    return latex->package == PACKAGE_FRACTIONS ? "\\begin{gathered}"
           : hangs                             ? "{\\begin{array}[t]{@{}c@{}}"
                                               : "{\\begin{array}[b]{@{}c@{}}";
}

// mathpartir would take \\ for the end of a premise.
static const char *array_break(const Latex *latex) {
    return latex->package == PACKAGE_MATHPARTIR ? " \\cr " : " \\\\ ";
}

static const char *array_closer(const Latex *latex) {
    return latex->package == PACKAGE_FRACTIONS ? "\\end{gathered}" : "\\end{array}}";
}

// A root hangs from its first line, which is where its caption stands.
void latex_lines(Latex *latex, const Box *box) {
    const LineList *lines = &box->lines;
    const bool is_coloured = box->mark && box->mark->is_mistake && latex->package != PACKAGE_FRACTIONS;
    buffer_add(latex->output, is_coloured ? "{\\hmistake " : "");
    buffer_add(latex->output,
               lines->count > 1 ? array_opener(latex, box->kind == BOX_INFERENCE && box->figure->root == box) : "");
    for (size_t index = 0; index < lines->count; index++) {
        buffer_add(latex->output, index ? array_break(latex) : "");
        latex_math(latex, &lines->items[index].phrase);
    }
    buffer_add(latex->output, lines->count > 1 ? array_closer(latex) : "");
    buffer_add(latex->output, is_coloured ? "}" : "");
}

// Premises without bars, in their rows, as one formula.
static void write_stack(Latex *latex, const Box *box) {
    buffer_add(latex->output, array_opener(latex, false));
    for (size_t index = 0; index < box->children.count; index++) {
        const Box *child = box->children.items[index];
        buffer_add(latex->output, index == 0                                          ? ""
                                  : child->row == box->children.items[index - 1]->row ? " \\qquad "
                                                                                      : array_break(latex));
        latex_lines(latex, child);
    }
    buffer_add(latex->output, array_closer(latex));
}

static void open_overlay(const Latex *latex, size_t overlay) {
    if (latex->reveals) {
        buffer_format(latex->output, "\\uncover<%zu->{", overlay);
    }
}

static void close_overlay(const Latex *latex) {
    buffer_add(latex->output, latex->reveals ? "}" : "");
}

// A colour needs a group inside the label's box, or it would go on to the end of the document.
static void write_label(Latex *latex, const Box *box) {
    const bool is_coloured = box->mark && box->mark->is_mistake;
    buffer_add(latex->output, is_coloured ? "\\hlabel{\\hmistake " : "\\hlabel ");
    latex_prose(latex, &box->label.phrase);
    buffer_add(latex->output, is_coloured ? "}" : "");
}

static void write_bussproofs_formula(Latex *latex, const char *command, const Box *box, bool is_stack, size_t overlay) {
    buffer_format(latex->output, "\\%s{", command);
    open_overlay(latex, overlay);
    buffer_add(latex->output, "$");
    if (is_stack) {
        write_stack(latex, box);
    } else {
        latex_lines(latex, box);
    }
    buffer_add(latex->output, "$");
    close_overlay(latex);
    buffer_add(latex->output, "}");
}

// A formula with no bar appears together with the rule below it, whose overlay is `overlay`.
static void write_bussproofs(Latex *latex, const Box *box, size_t depth, size_t overlay) {
    static const char *const commands[] = {"UnaryInfC",   "UnaryInfC",      "BinaryInfC",
                                           "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"};
    if (box->kind == BOX_LEAF || box->kind == BOX_REFERENCE) {
        start_line(latex, depth);
        write_bussproofs_formula(latex, "AxiomC", box, false, overlay);
        return;
    }
    overlay = ++latex->overlay;
    const bool is_stacked = page_is_stacked(box);
    for (size_t index = 0; index < box->children.count && !is_stacked; index++) {
        write_bussproofs(latex, box->children.items[index], depth + 1, overlay);
    }
    if (is_stacked) {
        start_line(latex, depth + 1);
        write_bussproofs_formula(latex, "AxiomC", box, true, overlay);
    }
    start_line(latex, depth);
    buffer_add(latex->output, box->children.count == 0 ? "\\AxiomC{} " : box->kind == BOX_GAP ? "\\noLine" : "");
    if (latex->reveals && overlay > 1) {
        buffer_format(latex->output, "\\only<-%zu>{\\hhidebar}%%", overlay - 1);
        start_line(latex, depth);
    }
    if (box->label.phrase.count) {
        buffer_add(latex->output, "\\RightLabel{");
        open_overlay(latex, overlay);
        write_label(latex, box);
        close_overlay(latex);
        buffer_add(latex->output, "}");
        start_line(latex, depth);
    }
    write_bussproofs_formula(latex, commands[is_stacked ? 1 : box->children.count], box, false, overlay);
}

static void write_ebproof(Latex *latex, const Box *box, size_t depth) {
    const bool is_stacked = page_is_stacked(box);
    for (size_t index = 0; index < box->children.count && !is_stacked; index++) {
        write_ebproof(latex, box->children.items[index], depth + 1);
    }
    if (is_stacked) {
        start_line(latex, depth + 1);
        buffer_add(latex->output, "\\hypo{");
        write_stack(latex, box);
        buffer_add(latex->output, "}");
    }
    start_line(latex, depth);
    if (box->kind == BOX_LEAF || box->kind == BOX_REFERENCE) {
        buffer_add(latex->output, "\\hypo");
    } else {
        buffer_format(latex->output, "\\infer%s%zu", box->kind == BOX_GAP ? "[no rule]" : "",
                      is_stacked ? 1 : box->children.count);
    }
    if (box->label.phrase.count) {
        buffer_add(latex->output, "[{");
        write_label(latex, box);
        buffer_add(latex->output, "}]");
    }
    buffer_add(latex->output, "{");
    latex_lines(latex, box);
    buffer_add(latex->output, "}");
}

// mathpartir and fractions both write the premises inside the conclusion's command.
static void write_nested(Latex *latex, const Box *box, size_t depth) {
    Buffer *output = latex->output;
    const bool is_fraction = latex->package == PACKAGE_FRACTIONS;
    start_line(latex, depth);
    if (box->kind == BOX_LEAF || box->kind == BOX_REFERENCE) {
        latex_lines(latex, box);
        return;
    }
    if (is_fraction || box->kind == BOX_GAP) {
        buffer_add(output, box->kind == BOX_GAP ? "{\\genfrac{}{}{0pt}{0}{" : "{\\dfrac{");
    } else if (box->label.phrase.count) {
        buffer_add(output, "\\inferrule*[right={\\normalfont");
        write_label(latex, box);
        buffer_add(output, "}]{");
    } else {
        buffer_add(output, "\\inferrule*{");
    }
    if (page_is_stacked(box)) {
        write_stack(latex, box);
    }
    for (size_t index = 0; index < box->children.count && !page_is_stacked(box); index++) {
        buffer_add(output, index == 0 ? "" : is_fraction ? " \\qquad" : " \\\\");
        write_nested(latex, box->children.items[index], depth + 1);
    }
    if (box->children.count) {
        start_line(latex, depth);
    }
    buffer_add(output, box->children.count ? "}{" : " }{");
    latex_lines(latex, box);
    buffer_add(output, "}");
    if (is_fraction && box->label.phrase.count) {
        buffer_add(output, "\\,{\\footnotesize ");
        latex_math(latex, &box->label.phrase);
        buffer_add(output, "}");
    }
    buffer_add(output, is_fraction || box->kind == BOX_GAP ? "}" : "");
}

void latex_figure(Latex *latex, const Figure *figure) {
    Buffer *output = latex->output;
    const Phrase *caption = &figure->caption.phrase;
    const bool is_math = latex->package == PACKAGE_FRACTIONS || latex->package == PACKAGE_MATHPARTIR;
    if (latex->package != PACKAGE_FRACTIONS) {
        buffer_add(output, latex->package == PACKAGE_BUSSPROOFS ? "\\begin{prooftree}" : "\\begin{center}\\smallskip");
    }
    buffer_add(output, latex->package == PACKAGE_MATHPARTIR ? "$" : "");
    if (caption->count) {
        buffer_add(output, is_math ? "" : "$");
        latex_math(latex, caption);
        buffer_add(output, figure->name ? "{}" : "\\ ");
        buffer_add(output, is_math ? "" : latex->package == PACKAGE_BUSSPROOFS ? "$\\bottomAlignProof" : "$%");
    }
    if (latex->package == PACKAGE_BUSSPROOFS) {
        write_bussproofs(latex, figure->root, 1, 1);
        buffer_add(output, "\n\\end{prooftree}\n");
    } else if (latex->package == PACKAGE_EBPROOF) {
        buffer_add(output, "\n\\begin{prooftree}[center=false, label separation=3pt, rule margin=2pt]");
        write_ebproof(latex, figure->root, 1);
        buffer_add(output, "\n\\end{prooftree}\n\\end{center}\n");
    } else {
        write_nested(latex, figure->root, 1);
        buffer_add(output, latex->package == PACKAGE_MATHPARTIR ? "\n$\\end{center}\n" : "\n");
    }
}

static void write_cell(Latex *latex, const Grid *grid, size_t index, const Row *row, size_t overlay) {
    const Column *column = &grid->columns.items[index];
    const Line *cell = &row->cells[index];
    const bool is_revealed = latex->reveals && grid->kind == GRID_SEQUENCE;
    const bool starts_with_relation = cell->phrase.items[0].symbol_class == CLASS_RELATION;
    buffer_add(latex->output, column->gap == GAP_WIDE                                ? "\\qquad "
                              : column->gap == GAP_RELATION && !starts_with_relation ? "\\; "
                                                                                     : "");
    buffer_repeat(latex->output, "\\quad ",
                  column->is_right_aligned ? 0 : (size_t)(cell->indent / latex->page->metrics.type.size + 0.5));
    buffer_add(latex->output,
               row->mark && row->mark->is_mistake && latex->package != PACKAGE_FRACTIONS ? "\\hmistake " : "");
    if (is_revealed) {
        open_overlay(latex, overlay);
    }
    buffer_add(latex->output, !column->is_small                     ? ""
                              : latex->package == PACKAGE_FRACTIONS ? "{\\footnotesize "
                                                                    : "\\text{\\hlabel ");
    if (column->is_small && latex->package != PACKAGE_FRACTIONS) {
        latex_prose(latex, &cell->phrase);
    } else {
        latex_math(latex, &cell->phrase);
    }
    buffer_add(latex->output, column->is_small ? "}" : "");
    if (is_revealed) {
        close_overlay(latex);
    }
}

// amsmath's columns are by turns flush right and flush left, so some are passed over. Returns how many are used.
static size_t write_row(Latex *latex, const Grid *grid, const Row *row) {
    size_t place = 0;
    size_t written = 0;
    const size_t start = latex->output->length;
    latex->overlay += !row->continues && grid->kind == GRID_SEQUENCE;
    for (size_t index = 0; index < grid->columns.count; index++, place++) {
        place += (place % 2 == 0) != grid->columns.items[index].is_right_aligned;
        if (row->cells[index].phrase.count) {
            buffer_add(latex->output, latex->output->length > start ? " " : "");
            buffer_repeat(latex->output, "&", place - written);
            written = place;
            write_cell(latex, grid, index, row, latex->overlay ? latex->overlay : 1);
        }
    }
    return place;
}

void latex_grid(Latex *latex, const Grid *grid) {
    // On a slide a display would waste a line above itself, and it never has to break.
    const bool is_plain = latex->package == PACKAGE_FRACTIONS;
    const bool is_boxed = is_plain || latex->page->options.is_slides;
    Buffer *output = latex->output;
    for (size_t start = 0; start < grid->rows.count; start += MOST_ROWS_PER_DISPLAY) {
        Buffer rows = {.arena = output->arena};
        size_t places = 0;
        latex->output = &rows;
        for (size_t row = start; row < grid->rows.count && (is_boxed || row < start + MOST_ROWS_PER_DISPLAY); row++) {
            buffer_add(&rows, row > start ? " \\\\\n  " : "\n  ");
            places = write_row(latex, grid, &grid->rows.items[row]);
        }
        latex->output = output;
        const char *name = is_boxed ? "alignedat" : "alignat*";
        buffer_format(output, "%s\\begin{%s}{%zu}%s\n\\end{%s}%s\n", is_boxed && !is_plain ? "\\begin{center}$" : "",
                      name, (places + 1) / 2, buffer_text(&rows), name, is_boxed && !is_plain ? "$\\end{center}" : "");
        if (is_boxed) {
            return;
        }
    }
}
