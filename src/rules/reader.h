// What the parts of the rule-file reader share. Each reading function gives false after adding a diagnostic.
#ifndef HENCE_RULES_READER_H
#define HENCE_RULES_READER_H

#include "rules/system.h"

typedef struct Reader {
    Arena *arena;
    Diagnostics *diagnostics;
    System *system;
    SourceReader *read_source;
    const struct Reader *extended_by;
    const Source *source;

    Parser parser;          // at the line that is being read
    ConstructorList stems;  // the system's metavariables, then the section's
    Semantics *section;     // NULL before the first `semantics` line
    Sort *last_sort;        // what a line that starts with `|` goes on with
    Constructor *last_form; // what `binds`, `internal`, `output` and `precedence` speak of
    size_t last_start;      // 1 + the index of the start that `final` and `error` belong to, or 0 for all
} Reader;

// reader.c
bool reader_read_file(Reader *reader);
bool reader_start_line(Reader *reader, Span line);
// The section being read. Outside any, it opens `ns`.
Semantics *reader_section(Reader *reader);
// An error at the parser's current token.
bool reader_fail(Reader *reader, const char *format, ...) PRINTF_LIKE(2, 3);
bool reader_finish_line(Reader *reader);
// The rest of the line, as it was typed.
const char *reader_rest(Reader *reader);
const Term *reader_metavariable(Reader *reader);
// A term of whichever sort reads furthest, and that one of `followers` (or the line's end) comes after.
const Term *reader_any_term(Reader *reader, const char *followers);

// system.c
bool reader_extends(Reader *reader);

// notation.c
// Reads a form up to a token in `terminators`, or up to the token at `end`. Holes are numbered by their
// metavariable's place in `holes`, to which new ones are added.
Notation *reader_notation(Reader *reader, const char *terminators, size_t end, TermList *holes);
// Works out how tightly a notation and its holes bind. `precedence` is from 1 to 9, or 0 for the usual one.
void reader_assign_levels(const Constructor *form, Notation *notation, int precedence, const char *grouping);
bool reader_write(Reader *reader);
bool reader_alias(Reader *reader);

// declaration.c
bool reader_metavariables(Reader *reader);
Constructor *reader_add_stem(Reader *reader, const char *spelling, const Sort *sort);
bool reader_sort(Reader *reader);
bool reader_more_forms(Reader *reader);
bool reader_statement(Reader *reader);
bool reader_expression(Reader *reader);
bool reader_condition(Reader *reader);
bool reader_function(Reader *reader);
bool reader_judgement(Reader *reader);
bool reader_binds(Reader *reader);
bool reader_internal(Reader *reader);
bool reader_output(Reader *reader);
bool reader_precedence(Reader *reader);

// section.c
bool reader_semantics(Reader *reader);
void reader_enter_section(Reader *reader, const char *name);
void reader_refresh_stems(Reader *reader);
bool reader_title(Reader *reader);
bool reader_label(Reader *reader);
bool reader_columns(Reader *reader);
bool reader_start(Reader *reader);
bool reader_final(Reader *reader);
bool reader_error(Reader *reader);
bool reader_refuse(Reader *reader);
bool reader_remove(Reader *reader);
bool reader_rename(Reader *reader);

// inference.c
typedef struct {
    const Span *premises;
    size_t premise_count;
    Span name, beside_bar, conclusion;
    const Span *below;
    size_t below_count;
} RuleLines;

bool reader_rule(Reader *reader, const RuleLines *lines);
bool reader_equation(Reader *reader, Span line);
// conditions = { ("if" | "where" | "and" | ",") condition | "for some" metavariables }
bool reader_conditions(Reader *reader, Rule *rule);
// Keeps the places of the line's metavariables, for messages about the rule.
void reader_keep_mentions(Reader *reader, Rule *rule);

#endif
