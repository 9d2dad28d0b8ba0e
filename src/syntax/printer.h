// The inverse of the parser: terms into phrases, with just the brackets that keep their shape.
#ifndef HENCE_SYNTAX_PRINTER_H
#define HENCE_SYNTAX_PRINTER_H

#include "base/table.h"
#include "syntax/phrase.h"

typedef struct {
    const Table *names; // terms to their Abbreviation, or NULL
    const Term *spelt;  // written out even though it has a name
    const Term *origin; // maps of its sort are written as updates of it, where they can be
    const Sort *sort;   // where the term stands, which tells `true` from `tt`; NULL for its own sort
    bool is_listing;    // sequences of statements take a line each
} PrintStyle;

// `style` may be NULL.
Phrase printer_phrase(Arena *arena, const Term *term, const PrintStyle *style);
const char *printer_text(Arena *arena, const Term *term);
// A form with the metavariables that it was declared with: "repeat S until b".
const char *printer_form_text(Arena *arena, const Constructor *form);

#endif
