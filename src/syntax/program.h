// Whole texts: a program or a judgement, in whichever dialect it is written.
#ifndef HENCE_SYNTAX_PROGRAM_H
#define HENCE_SYNTAX_PROGRAM_H

#include "syntax/parser.h"

typedef struct {
    const Source *source;
    const Term *term;
    OccurrenceList statements; // ordered by term and then by place
} Program;

// Reads the source as the first of `sorts` that fits. NULL, with diagnostics, if none does.
const Program *program_parse(TermStore *store, Diagnostics *diagnostics, const Source *source, const Sort *const *sorts,
                             size_t sort_count);
const Term *program_parse_judgement(TermStore *store, Diagnostics *diagnostics, const Source *source,
                                    const ConstructorList *forms);
const Term *program_parse_value(TermStore *store, Diagnostics *diagnostics, const Source *source, const Sort *sort);

// Where a statement is first written within a stretch of the program. NO_SPAN if it is not.
Span program_find(const Program *program, const Term *statement, Span within);

static inline Span program_span(const Source *source) {
    return (Span){source, 0, source->length};
}

// Reads a text with `read`, first with `end` closing only blocks and then with it closing `if` and `while` too.
// On failure the parser holds the attempt that got furthest.
typedef bool DialectReader(Parser *parser, void *context);
bool program_try_dialects(Parser *parser, DialectReader *read, void *context);

#endif
