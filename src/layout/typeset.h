// Setting a phrase in a line: in character cells, or in Latin Modern with TeX's spacing.
// Measuring and drawing go through the same code, so what was measured is what is drawn.
#ifndef HENCE_LAYOUT_TYPESET_H
#define HENCE_LAYOUT_TYPESET_H

#include "layout/font.h"
#include "syntax/phrase.h"

typedef enum {
    MEDIUM_TEXT,    // lengths are in character cells
    MEDIUM_PICTURE, // in points
    MEDIUM_TEX,     // in points, allowing for the way TeX shows a character that its fonts lack
} Medium;

typedef struct {
    Arena *arena;
    Medium medium;
    Spelling spelling; // of text
    double size;       // of the font; for text, the cells that are about as wide as an em
} Typeface;

enum { TYPESET_MAX_GLYPHS = 24 };

// Glyphs that stand side by side. A run with no glyphs is one character that the font lacks.
typedef struct {
    const Glyph *glyphs[TYPESET_MAX_GLYPHS];
    size_t count;
    uint32_t missing;
    double x, rise; // from the start of the line and from its baseline
    double size, width;
    double stretch; // small type is set wider, as Latin Modern's own small sizes are
} GlyphRun;

typedef void GlyphSink(void *context, const GlyphRun *run);

// The space between an atom and the one before it in the same line.
double typeset_gap(const Typeface *type, const Atom *before, const Atom *atom);
// Sets an atom at `x`, and returns its width. `sink` may be NULL.
double typeset_atom(const Typeface *type, const Atom *atom, double x, GlyphSink *sink, void *context);
double typeset_width(const Typeface *type, const Phrase *phrase);

// Whether TeX needs to be told to put a space there, since its own rules give none or too little.
bool typeset_needs_space(const Atom *before, const Atom *atom);

#endif
