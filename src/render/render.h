// Drawing a document in one of the output formats.
#ifndef HENCE_RENDER_RENDER_H
#define HENCE_RENDER_RENDER_H

#include "layout/page.h"
#include "report/report.h"

typedef enum {
    FORMAT_TEXT,
    FORMAT_OUTLINE,
    FORMAT_LATEX,
    FORMAT_BEAMER,
    FORMAT_HTML,
    FORMAT_SVG,
    FORMAT_PNG,
    FORMAT_PDF,
    FORMAT_MARKDOWN,
    // These show results as data, with no layout.
    FORMAT_JSON,
    FORMAT_SUMMARY,
    FORMAT_DOT,
    FORMAT_CSV,
    FORMAT_GRADESCOPE,
} Format;

typedef enum { PACKAGE_BUSSPROOFS, PACKAGE_EBPROOF, PACKAGE_MATHPARTIR, PACKAGE_FRACTIONS } Package;
typedef enum { TREES_TEXT, TREES_MATH, TREES_SVG } MarkdownTrees;
typedef enum { THEME_LIGHT, THEME_DARK } Theme;
typedef enum { PAPER_DEFAULT, PAPER_A4, PAPER_LETTER, PAPER_SLIDE, PAPER_NONE, PAPER_POINTS, PAPER_COLUMNS } Paper;

typedef struct {
    Format format;
    LayoutOptions layout; // what to show; the medium and the size of the page follow from the rest
    Paper paper;
    double paper_width;  // for PAPER_POINTS and PAPER_COLUMNS
    double height_taken; // of a slide, by what stands above
    size_t terminal_columns;
    bool is_fragment;
    bool is_embedded;       // in a sheet, which has the title
    const char *picture_id; // where several pictures share a page, what tells them apart; or NULL
    Package package;
    MarkdownTrees trees;
    bool reveals;    // on slides, one rule at a time
    bool has_frames; // one picture for each step of that
    Theme theme;
    bool is_transparent;
    double scale;
    const char *file_stem; // of the output, which linked pictures are named after
} RenderOptions;

typedef struct {
    const char *suffix; // follows the output's stem: "-01.svg"
    Buffer contents;
} Attachment;

typedef struct {
    Buffer main; // unused if there are only frames
    VECTOR(Attachment) attachments;
} Output;

// How much a report should say in this format.
Detail render_detail(const RenderOptions *options);
// The page that the format would draw. NULL after a diagnostic.
const Page *render_lay_out(Diagnostics *diagnostics, const Document *document, const RenderOptions *options);
// False after a diagnostic.
bool render_document(Diagnostics *diagnostics, const Document *document, const RenderOptions *options, Output *output);

#endif
