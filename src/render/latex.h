// Writing LaTeX: formulas, trees and grids. Markdown's maths and the explorer's copy button use it too.
#ifndef HENCE_RENDER_LATEX_H
#define HENCE_RENDER_LATEX_H

#include "render/formats.h"

typedef struct {
    Buffer *output;
    const Page *page;
    Package package; // PACKAGE_FRACTIONS means plain maths with none of hence's macros, as KaTeX needs
    bool reveals;
    size_t overlay;   // the last one used on this slide
    bool has_foreign; // some character needed \hchar
} Latex;

// Any text, for text mode.
void latex_text(Latex *latex, const char *text);
// A phrase for maths mode, and for text mode.
void latex_math(Latex *latex, const Phrase *phrase);
void latex_prose(Latex *latex, const Phrase *phrase);

// The escaped text, which may be NULL.
const char *latex_escaped(Latex *latex, const char *text);
// An author's own maths, with what TeX would take for a comment or fail to read made safe.
void latex_source_math(Latex *latex, const char *tex);
void latex_warn_of_foreign(const Latex *latex, Diagnostics *diagnostics);
const char *latex_package_name(Package package);

void latex_block(Latex *latex, const Block *block);
void latex_figure(Latex *latex, const Figure *figure);
// The lines of a box as one formula, for maths mode.
void latex_lines(Latex *latex, const Box *box);
void latex_grid(Latex *latex, const Grid *grid);
// The definitions from styles/hence.tex that `body` needs; all of them if it is NULL.
void latex_macros(Buffer *output, const char *body);

#endif
