// What the stages of the layout share.
#ifndef HENCE_LAYOUT_LAYOUTER_H
#define HENCE_LAYOUT_LAYOUTER_H

#include "layout/page.h"

// One step of a sequence as it is shown; several at once where rounds are left out.
typedef struct {
    const Term *configuration; // after it
    const Derivation *step;    // NULL for the start, or for several steps
    size_t number, count;
    size_t order;
    Box *tree; // or NULL
} Move;

// What is shown of one part of the document.
typedef struct {
    const Part *part;
    VECTOR(Move) moves; // of a sequence
    Box *tree;          // the tree; for a sequence, the step that could not be taken
} Selection;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    TermStore *store;
    Page *page;
    const LayoutOptions *options;
    const Metrics *metrics;
    VECTOR(Selection) selections; // one for each part
    TermList shown;               // all terms, in the order in which a reader meets them
    TermList programs;            // the first goal or configuration of each run
    Arena *scratch;
    bool omits_conditions; // of the part that is being selected

    TermList names_in_use;
    TextList stems;     // those that abbreviations have taken
    Table stem_of_sort; // with the tag 1, how many names the sort has
    const char *subtree_stem;
    size_t subtree_count;
} Layouter;

// select.c: `chosen` replaces the first run's tree. False after a diagnostic.
bool select_parts(Layouter *layouter, const Derivation *chosen);
// The premise that a path such as "2.1" leads to in the first run, or NULL after a diagnostic.
const Derivation *select_by_path(Layouter *layouter, const char *path);

// naming.c
void naming_name_states(Layouter *layouter);
void naming_name_statements(Layouter *layouter);
// The wanted letter, or another if the program or some abbreviation uses it.
const char *naming_choose_stem(Layouter *layouter, const char *wanted);
// Writes the definitions, once all names are given.
void naming_finish(Layouter *layouter);
Phrase naming_phrase(const Layouter *layouter, const Term *term, const Term *spelt);

// tree.c
// Whether the tree fits in one piece with no line broken.
bool tree_fits(Layouter *layouter, const Semantics *semantics, Box *root);
// `caption` may be NULL. The pieces come in reading order.
FigureList tree_fit(Layouter *layouter, const Semantics *semantics, Box *root, const Phrase *caption);
// The author's own label, and then the sign of a remark.
Phrase tree_mark_label(Arena *arena, const Mark *mark);
// "if c1, c2 where c3" for a rule's conditions, or for the same with values put in.
Phrase tree_conditions(const Layouter *layouter, const Rule *rule, const TermList *conditions);

// grid.c
typedef struct {
    Grid grid;
    VECTOR(Phrase *) cells; // for each of the grid's rows, before they are broken into lines
} GridDraft;

void grid_add_column(const Layouter *layouter, GridDraft *draft, Column column);
// Returns the row's cells, to be filled.
Phrase *grid_add_row(const Layouter *layouter, GridDraft *draft, Row row);
double grid_gap(const Metrics *metrics, GapKind gap);
bool grid_fits(const Layouter *layouter, GridDraft *draft);
Block grid_place(const Layouter *layouter, GridDraft *draft);

// tabulate.c
BlockList tabulate(const Layouter *layouter, const Tabulation *table);

// sequence.c
GridDraft sequence_draft(const Layouter *layouter, const Selection *selection);

// legend.c
// Adds grids that define the names at these indexes.
void legend_add(const Layouter *layouter, const Part *part, const IndexList *names, BlockList *blocks);

// paging.c
void paging_deal(Layouter *layouter);

#endif
