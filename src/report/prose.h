// Sentences with formulas in them.
#ifndef HENCE_REPORT_PROSE_H
#define HENCE_REPORT_PROSE_H

#include "layout/document.h"

// Adds to a phrase, after a space. In the format, words between backquotes are code, and
//   %s is text, %z a size_t, %t a Term (cut short if it is very long), %T a whole Term, and %p a Phrase pointer.
void prose_add(Arena *arena, Phrase *phrase, const char *format, ...);
// Adds a paragraph or heading with such a format, and returns its phrase, which lasts until the next part is added.
Phrase *prose_part(Document *document, PartKind kind, const char *format, ...);
void prose_push(Document *document, Part part);

// "1 step", "2 steps".
const char *prose_count(Arena *arena, size_t count, const char *noun);

#endif
