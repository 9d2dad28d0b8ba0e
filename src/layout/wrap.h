// Breaking a phrase into lines.
#ifndef HENCE_LAYOUT_WRAP_H
#define HENCE_LAYOUT_WRAP_H

#include "layout/typeset.h"

typedef struct {
    Phrase phrase; // borrows its atoms, so nothing may be added to it
    double width;
    double indent;
} Line;

typedef VECTOR(Line) LineList;

// Adds lines no wider than `width`, the later ones indented by `indent`. A number or name that is too long for
// a line of its own is split between characters.
void wrap_phrase(const Typeface *type, const Phrase *phrase, double width, double indent, LineList *lines);
// The same phrase with atoms that are wider than `width` split into pieces that are not.
Phrase wrap_split_atoms(const Typeface *type, const Phrase *phrase, double width);

#endif
