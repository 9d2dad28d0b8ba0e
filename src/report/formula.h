// Formulas and tables that are put together by hand, for what no rule file has a notation for.
#ifndef HENCE_REPORT_FORMULA_H
#define HENCE_REPORT_FORMULA_H

#include "layout/document.h"

// Adds to a phrase. In the format a space is a space, a word is a keyword, and any other character a symbol;
//   %p is a Phrase pointer, %t a Term and %z a size_t; %l, %m and %c are text set as a letter, a semantic function
//   or a constant; and ^z and _z give the atom before them a size_t as a script, unless a subscript would be 0.
void formula_add(Arena *arena, Phrase *phrase, const char *format, ...);

// Adds an empty table to the document.
Tabulation *formula_table(Document *document, const char *columns);
// Returns the row's cells, to be filled.
Phrase *formula_row(Document *document, Tabulation *table, size_t indentation);

#endif
