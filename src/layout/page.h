// The one layout: a document named, cut, broken and placed on measured widths. Every format draws a page.
#ifndef HENCE_LAYOUT_PAGE_H
#define HENCE_LAYOUT_PAGE_H

#include "layout/document.h"
#include "layout/wrap.h"
#include "rules/label.h"

typedef enum { STATES_AUTO, STATES_NAMES, STATES_WHOLE, STATES_UPDATES } StateStyle;

typedef struct {
    Medium medium;
    Spelling spelling;
    double size;             // of the font, in points
    double width, height;    // of a page, in the medium's unit
    bool is_paged;           // blocks are dealt out to pages
    bool is_slides;          // and each page has its own legend
    bool is_outline;         // judgements are listed, not placed, so only a tree's depth counts
    bool bars_span_subtrees; // as in nested fractions; otherwise a bar spans only its premises' conclusions

    StateStyle states;
    bool keeps_statements; // statements and guards are never named
    bool hides_rule_names, hides_conditions;
    bool shows_step_trees;
    size_t depth;        // levels shown, or 0 for all
    size_t rounds;       // rounds of a loop shown before its last, or 0 for all
    const char *subtree; // a path of premises such as "2.1", a subtree's name, or NULL
} LayoutOptions;

typedef struct {
    Typeface type, small_type;
    double line_height, ascent;
    double row_height; // in a grid
    double bar_height; // the bar with the space around it
    double overhang;   // of a bar, on each side of a judgement
    double separation, label_gap;
    double block_gap;
} Metrics;

typedef enum {
    BOX_INFERENCE, // premises, a bar and a conclusion
    BOX_LEAF,      // a formula with no bar: an open premise, dots, or a premise of a rule
    BOX_GAP,       // dots in place of a loop's middle rounds, with the last round above
    BOX_REFERENCE, // the name of a subtree
} BoxKind;

// A node of a tree as it is drawn. Lengths are from the top left corner of the box's extent.
typedef struct Box {
    BoxKind kind;
    const Derivation *node; // NULL for what is no node of a derivation
    const Rule *rule;
    const Mark *mark; // or NULL
    const Term *judgement;
    TermList conditions;
    size_t omitted_rounds;
    size_t number;         // a node's place in Page.nodes
    size_t premise;        // which premise it is of `parent`
    struct Box *parent;    // in the derivation, whether or not a cut lies between
    struct Figure *figure; // the figure that it is drawn in; for a reference, the one that it names
    VECTOR(struct Box *) children;

    LineList lines;
    size_t judgement_lines; // further lines hold what did not fit beside the bar
    Line label;
    double x, y; // within its parent
    size_t row;  // premises that are stacked have several rows
    double width, height;
    size_t levels;
    double text_x, text_width; // the conclusion with its overhang
    double bar_x, bar_width;
} Box;

typedef VECTOR(Box *) BoxList;

// A tree, or one piece of a tree.
typedef struct Figure {
    Box *root;
    const Abbreviation *name; // NULL for a tree's first piece
    Line caption;             // "T₁ =", set beside the root's conclusion; may be empty
    double caption_width;     // with the space after it
} Figure;

typedef VECTOR(Figure *) FigureList;

typedef enum { GAP_NONE, GAP_RELATION, GAP_WIDE } GapKind;

typedef struct {
    GapKind gap; // before it
    bool is_right_aligned, is_small;
    double x, width;
} Column;

typedef struct {
    Line *cells;
    double indent;          // of the last cell
    bool continues;         // the row before it
    const Derivation *step; // the step that leads to this row, or NULL
    size_t order;           // when it appears, counted as nodes are
    const Mark *mark;       // of that step, or NULL
    FigureList trees;       // that step's tree, if it is drawn with the row
} Row;

typedef enum { GRID_SEQUENCE, GRID_LEGEND, GRID_EQUATIONS } GridKind;

typedef struct {
    GridKind kind;
    VECTOR(Column) columns;
    VECTOR(Row) rows;
} Grid;

typedef enum { BLOCK_HEADING, BLOCK_PARAGRAPH, BLOCK_LISTING, BLOCK_FIGURE, BLOCK_GRID } BlockKind;

typedef struct {
    BlockKind kind;
    const Part *part;
    Phrase prose;   // for formats that break their own lines
    LineList lines; // of a heading, paragraph or listing
    const Figure *figure;
    Grid grid;
    double width, height;
    bool starts_page;
    bool belongs_to_step; // a figure that its row also holds
} Block;

typedef VECTOR(Block) BlockList;

typedef struct {
    const Abbreviation *name;
    Phrase meaning;
} Definition;

typedef struct {
    const Document *document;
    LayoutOptions options;
    Metrics metrics;
    BlockList blocks;
    BoxList nodes;                  // the boxes that show nodes of derivations, in reading order
    Table names;                    // a term gives its Abbreviation
    const Term *origin;             // the state that others are written as updates of, or NULL
    VECTOR(Definition) definitions; // by the index of their names
    double width;                   // of the widest block
} Page;

// NULL, with a diagnostic, if there is too much to draw or the chosen subtree does not exist.
const Page *page_lay_out(Diagnostics *diagnostics, const Document *document, const LayoutOptions *options);

// A term as the page writes it, with its names.
Phrase page_phrase(const Page *page, const Term *term);

// Where a box's bar is centred, and where its first line begins.
static inline double page_bar_y(const Metrics *metrics, const Box *box) {
    return box->height - (double)box->lines.count * metrics->line_height - metrics->bar_height / 2;
}

static inline double page_text_y(const Metrics *metrics, const Box *box) {
    return box->height - (double)box->lines.count * metrics->line_height;
}

// A caption stands beside the first line of the root's judgement.
static inline double page_caption_y(const Metrics *metrics, const Figure *figure) {
    return page_text_y(metrics, figure->root) + (figure->root->kind == BOX_GAP ? metrics->line_height : 0);
}

static inline double page_cell_x(const Column *column, const Line *cell) {
    return column->x + (column->is_right_aligned ? column->width - cell->width : cell->indent);
}

// Whether its premises, which then have no bars, are set in rows as one formula.
bool page_is_stacked(const Box *box);

#endif
