// Text into tokens. Every spelling of a symbol gives the same token, and keywords are left to the parser.
#ifndef HENCE_SYNTAX_LEXER_H
#define HENCE_SYNTAX_LEXER_H

#include "base/diagnostic.h"

#include <stdint.h>

// In a name such as s_{-1,2}, these letters stand for the minus and the comma, so that it stays one word.
#define LEXER_MINUS "\u027F"
#define LEXER_COMMA "\u01C0"

typedef enum { TOKEN_WORD, TOKEN_NUMBER, TOKEN_SYMBOL, TOKEN_END } TokenKind;

typedef struct {
    const char *text; // an arrow includes its script: "→_1", "⇒*"
    size_t start, end;
    TokenKind kind;
    uint32_t column;      // from 0, with tabs expanded
    uint32_t indentation; // the column of its line's first token
    bool spaced, starts_line;
} Token;

typedef VECTOR(Token) TokenList;

// The list ends in TOKEN_END. It is empty after an error, which only a comment that never ends can cause.
TokenList lexer_scan(Diagnostics *diagnostics, Span text, bool has_comments);

// The words that can never name a variable.
bool lexer_is_reserved(const char *word);

#endif
