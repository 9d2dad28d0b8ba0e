// The one parser, for programs, values and rule patterns. It is recursive descent, directed by the sort that
// is expected. Alternatives are tried in turn, results are remembered so that this stays linear, and the failure
// that got furthest is the one reported.
#ifndef HENCE_SYNTAX_PARSER_H
#define HENCE_SYNTAX_PARSER_H

#include "base/table.h"
#include "syntax/lexer.h"
#include "term/term.h"

typedef enum {
    MODE_PROGRAM,  // what a programmer may write
    MODE_VALUE,    // also what only arises in a run
    MODE_PATTERN,  // metavariables and computations, and no variables by name
    MODE_HOMEWORK, // values, with the author's own names, computations left in, and looser notation
} ParseMode;

typedef struct {
    size_t position;
    TextList expected;
    const Token *opener;    // the bracket or keyword that is still open there
    const Token *statement; // a word just before it, where a statement should have started
} ParseFailure;

// Which constructs end in a closing word in this text.
typedef struct {
    bool closes_if, closes_loops;
    bool end_closes;   // `end` is such a word
    bool chains_share; // `else if` goes on with the same `if`, and needs no closer of its own
} Dialect;

typedef struct {
    const Term *term;
    size_t start, end;
} Occurrence;

typedef VECTOR(Occurrence) OccurrenceList;

// The term that a word of someone's homework stands for where this sort is expected, or NULL.
typedef const Term *NameResolver(void *context, const Token *word, const Sort *sort);

typedef struct {
    Arena *arena;
    TermStore *store;
    Diagnostics *diagnostics;
    ParseMode mode;
    const ConstructorList *stems; // the metavariables in scope, the latest declaration last
    const Source *source;
    TokenList tokens;
    size_t position;

    const Token *last_word;        // which each sort in turn asks about
    const Term *last_metavariable; // what it is, or NULL
    Table results;                 // by token: a list of what has been tried there
    ParseFailure failure;
    size_t depth, innermost_start;
    LimitKind exceeded; // LIMIT_COUNT while none is

    Dialect dialect;
    Table open_bodies; // the last token of a body without brackets gives its first
    Diagnostics warnings;
    OccurrenceList occurrences; // of statements, and of metavariables in a pattern

    NameResolver *resolve; // for homework
    void *resolver_context;
    bool expects_slash;        // as in P[a / x], where the last slash is no division
    bool swaps_configurations; // a configuration has its two parts the other way round
    const Token *repeated_key; // a variable that one pair of brackets gives two values
} Parser;

static inline bool parser_computes(const Parser *parser) {
    return parser->mode == MODE_PATTERN || parser->mode == MODE_HOMEWORK;
}

// False, with a diagnostic, if the text cannot be split into tokens.
bool parser_start(Parser *parser, TermStore *store, Diagnostics *diagnostics, Span text, ParseMode mode);
// The same for tokens that are scanned already, and end in TOKEN_END.
void parser_start_at(Parser *parser, TermStore *store, Diagnostics *diagnostics, const Source *source, TokenList tokens,
                     ParseMode mode);
// Goes back to the first token and forgets all that was parsed.
void parser_restart(Parser *parser);

// Each parsing function either returns a term and moves past it, or returns NULL and notes what it expected.
// This one also leaves the position as it was when it fails.
const Term *parser_term(Parser *parser, const Sort *sort, Level level);
// Any of the judgement forms. In a value, `?` stands for an output that is to be found.
const Term *parser_judgement(Parser *parser, const ConstructorList *forms);
// The metavariable that a word spells, or NULL.
const Term *parser_metavariable(const Parser *parser, const char *word);

static inline const Token *parser_token(const Parser *parser) {
    return &parser->tokens.items[parser->position];
}

// The token `distance` places ahead, or the end.
const Token *parser_peek(const Parser *parser, size_t distance);
Span parser_span(const Parser *parser, const Token *token);
// From the token at `start` to the last one read.
Span parser_span_since(const Parser *parser, size_t start);

// Whether the token is one of the space-separated spellings. In programs, words match in any case.
bool parser_token_is(const Parser *parser, const Token *token, const char *spellings);
bool parser_at(const Parser *parser, const char *spellings);
bool parser_accept(Parser *parser, const char *spellings);
// Like parser_accept for a single spelling, but notes the expectation on failure.
bool parser_expect(Parser *parser, const char *text);
bool parser_expect_closer(Parser *parser, const char *text, const Token *opener);
bool parser_expect_end(Parser *parser);
// Notes that something which `description` names was expected here. Always NULL.
const Term *parser_fail(Parser *parser, const char *description);

// Turns the furthest failure into a diagnostic. Always false.
bool parser_report(Parser *parser);

#endif
