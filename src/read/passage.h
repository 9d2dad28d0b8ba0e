// Plain text that remembers where each of its bytes came from in the author's files.
#ifndef HENCE_READ_PASSAGE_H
#define HENCE_READ_PASSAGE_H

#include "syntax/lexer.h"

typedef struct {
    const Source *source;
    size_t offset;
} Origin;

// It borrows its bytes, and has no final NUL. Two spaces, or a new line, mark a gap that the author left.
typedef struct {
    const char *text;
    const Origin *origins;
    size_t length;
} Passage;

// Start one as `PassageWriter writer = {.text.arena = arena};`.
typedef struct {
    Buffer text;
    VECTOR(Origin) origins;
} PassageWriter;

void passage_write(PassageWriter *writer, const char *text, Origin origin);
void passage_append(PassageWriter *writer, Passage passage);
// What is written so far; it lasts until more is.
Passage passage_of(const PassageWriter *writer);
Passage passage_copy(Arena *arena, Passage passage);

Passage passage_slice(Passage passage, size_t start, size_t end);
Passage passage_trim(Passage passage);
const char *passage_text(Arena *arena, Passage passage);
bool passage_contains(Passage passage, const char *text);
// The place in the author's file where it starts, or NO_SPAN if it is empty.
Span passage_span(Passage passage);

// Their offsets count in the passage. A long number that was broken over lines is one token again.
TokenList passage_tokens(Arena *arena, Passage passage);
// The text of the tokens from one index up to another.
Passage passage_between(Passage text, const TokenList *tokens, size_t from, size_t to);
bool passage_is_dots(const Token *token);
// The next arrow or turnstile from `start` on that is outside all brackets, or the final token.
size_t passage_find_arrow(const TokenList *tokens, size_t start);
bool passage_has_arrow(Arena *arena, Passage passage);
// The token after a remark such as "(by ass)" or "{ while }" that runs from `start` to the end of its line; or `start`.
size_t passage_skip_remark(const TokenList *tokens, size_t start);
// Whether the token is the number or sign of a mark such as (1) or (*), by which a subtree may be known.
bool passage_is_mark(const TokenList *tokens, size_t index);
// How many steps the arrow at a token claims: 1, another number, or PASSAGE_ANY_STEPS for a star.
size_t passage_arrow_steps(const Token *arrow);

#define PASSAGE_ANY_STEPS SIZE_MAX

// A word as a name: T_1, T1 and T₁ are one, and so are sigma and σ.
const char *passage_name(Arena *arena, const char *word);

#endif
