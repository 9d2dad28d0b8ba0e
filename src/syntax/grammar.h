// The productions, as the parser's files offer them to each other.
#ifndef HENCE_SYNTAX_GRAMMAR_H
#define HENCE_SYNTAX_GRAMMAR_H

#include "syntax/parser.h"

// The longest of several readings that start at one token.
typedef struct {
    size_t start, end;
    const Term *term;
} Longest;

static inline Longest longest_start(const Parser *parser) {
    return (Longest){.start = parser->position, .end = parser->position};
}

// Keeps a reading if it is the longest so far, or the first of that length, and goes back for the next.
static inline void longest_offer(Parser *parser, Longest *longest, const Term *term) {
    if (term && (!longest->term || parser->position > longest->end)) {
        longest->term = term;
        longest->end = parser->position;
    }
    parser->position = longest->start;
}

static inline const Term *longest_take(Parser *parser, const Longest *longest) {
    parser->position = longest->end;
    return longest->term;
}

static inline const Sort *parser_sort(const Parser *parser, CoreSort sort) {
    return signature_sort(parser->store->signature, sort);
}

void parser_note_occurrence(Parser *parser, const Term *term, size_t start);
// Whether some notation has this word in it.
bool parser_knows_keyword(const Parser *parser, const Token *token);

// statement.c
const Term *grammar_statement(Parser *parser, Level level);
// What follows `do` in a loop that a rule file declares.
const Term *grammar_declared_body(Parser *parser, const Token *keyword);
Dialect grammar_detect_dialect(const Parser *parser);

// indentation.c
void grammar_note_open_body(Parser *parser, size_t start);
void grammar_check_next_statement(Parser *parser, const Token *statement, const Token *last, const Token *next);
void grammar_check_else(Parser *parser, const Token *keyword, const Token *branch);

// expression.c: Aexp and Bexp, and the same notation for computing with Int and Bool.
const Term *grammar_arithmetic(Parser *parser, const Sort *sort, Level level);
const Term *grammar_boolean(Parser *parser, const Sort *sort, Level level);

// form.c: the hook for what rule files declare.
const Term *grammar_declared(Parser *parser, const Sort *sort, Level level);
// Any reading that does not start with another term of the same sort, brackets apart.
const Term *grammar_primary(Parser *parser, const Sort *sort, Level level);
// Extends `left`, which began at `start`, by infix and postfix forms of at least this level.
const Term *grammar_infix(Parser *parser, const Sort *sort, const Term *left, size_t start, Level level);
const Term *grammar_bracketed(Parser *parser, const Sort *sort);

// homework.c: the liberties that people take when they write by hand.
enum { GRAMMAR_MAX_ITEMS = 24 };
bool grammar_any_arrow(Parser *parser);
// Makes another way to write a form's configurations. False when there are no more.
bool grammar_vary_notation(const Parser *parser, const Constructor *form, const Notation *notation, size_t number,
                           Notation *variant);
const Term *grammar_written_entries(Parser *parser, const Sort *sort, const Term *map);

// collection.c
const Term *grammar_list(Parser *parser, const Sort *sort);
const Term *grammar_collection_primary(Parser *parser, const Sort *sort);
const Term *grammar_map_suffix(Parser *parser, const Sort *sort, const Term *map, Level level);
const Term *grammar_lookup(Parser *parser, const Sort *map_sort);
const Term *grammar_membership(Parser *parser, const Sort *collection_sort);

#endif
