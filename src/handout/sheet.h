// A lecturer's Markdown file: its front matter, its prose with maths and tables, and its hence blocks.
#ifndef HENCE_HANDOUT_SHEET_H
#define HENCE_HANDOUT_SHEET_H

#include "render/render.h"

#include <cmark.h>

// What a block has come to.
typedef struct {
    Document document;
    RenderOptions options;
    const char *lead; // words in bold before it, or NULL
    bool is_question; // so nothing but what is drawn may reach the reader
} Exhibit;

typedef struct {
    TextList words; // of the info line, after "hence"
    const char *body;
    Span info; // the first line
    VECTOR(Exhibit) exhibits;
} SheetBlock;

typedef struct {
    const char *tex;
    bool is_display;
    Span span;
} SheetMath;

typedef struct {
    const char *alignments;     // l, c or r for each column
    VECTOR(cmark_node *) cells; // a custom inline for each, row by row, with the head first
} SheetTable;

typedef struct {
    const char *path;
    Span span;
    const char *bytes; // for whoever can read files to fill in
    size_t length;
} SheetImage;

// In the tree, the user data of a custom inline, unless it is a cell, is a SheetMath, and that of a custom block a
// SheetBlock. A paragraph may have a SheetTable, whose cells are in the tree under it, and a local image has a
// SheetImage.
typedef struct {
    Arena *arena;
    const Source *source;
    const char *title, *author, *date; // or NULL
    TextList flags;                    // for every block, the paper among them
    Span flags_span;
    cmark_node *root;
    VECTOR(SheetBlock *) blocks;
    VECTOR(SheetImage *) images;
} Sheet;

// False after a diagnostic. Either way the sheet must be released.
bool sheet_parse(Diagnostics *diagnostics, const Source *source, Sheet *sheet);
void sheet_release(Sheet *sheet);

// The place in the sheet of a place in the block's body.
Span sheet_locate(const SheetBlock *block, Span in_body);
// The table that a node is, or NULL.
const SheetTable *sheet_table(cmark_node *node);

// Splits a line as a shell would, but expands nothing. False after a diagnostic.
bool sheet_split_words(Diagnostics *diagnostics, Span line, TextList *words);
// Returns where the Markdown starts, or SIZE_MAX after a diagnostic.
size_t sheet_read_front_matter(Diagnostics *diagnostics, Sheet *sheet);

#endif
