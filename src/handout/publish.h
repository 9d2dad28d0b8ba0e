// Writing a sheet whose blocks have their exhibits.
#ifndef HENCE_HANDOUT_PUBLISH_H
#define HENCE_HANDOUT_PUBLISH_H

#include "handout/sheet.h"
#include "render/template.h"

typedef struct {
    Diagnostics *diagnostics;
    const Sheet *sheet; // its tree may be changed, so it serves once
    const RenderOptions *options;
    const char *subtitle;     // or NULL
    const char *shell;        // the user's template, or NULL
    const char *style;        // the user's CSS or LaTeX macros, or NULL
    const char *image_folder; // where TeX is to find the images, with a final slash; or ""
    Output *output;
} Publication;

// Each gives false after a diagnostic.
bool publish_latex(const Publication *publication);
bool publish_html(const Publication *publication);
bool publish_markdown(const Publication *publication);
// The exhibits alone, in the outline format.
bool publish_outline(const Publication *publication);

// The exhibit in the publication's format. NULL after a diagnostic, which points at the block.
const Page *publish_lay_out(const Publication *publication, const SheetBlock *block, Exhibit *exhibit);
// For the formats that cmark renders: gives each node of ours its output, innermost first. `convert` may replace it.
typedef bool NodeConverter(const Publication *publication, cmark_node *node, void *data);
bool publish_convert(const Publication *publication, NodeConverter *convert);
// Fills the user's shell, or else the built-in one.
void publish_fill(const Publication *publication, const char *resource, const TemplateField *fields);
// "author, date, subtitle", as far as they are given.
const char *publish_byline(const Publication *publication, const char *joint);

// A formula as MathML, with a warning for each command that it does not know.
const char *publish_mathml(Diagnostics *diagnostics, const SheetMath *math);

#endif
