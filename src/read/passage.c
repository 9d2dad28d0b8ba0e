#include "read/passage.h"

#include "base/text.h"
#include "base/unicode.h"
#include "syntax/symbol.h"

#include <stdlib.h>

enum { SHORTEST_BROKEN_NUMBER = 10, SHORTEST_BROKEN_WORD = 18 };

void passage_write(PassageWriter *writer, const char *text, Origin origin) {
    buffer_add(&writer->text, text);
    while (writer->origins.count < writer->text.length) {
        VECTOR_PUSH(writer->text.arena, writer->origins, origin);
    }
}

void passage_append(PassageWriter *writer, Passage passage) {
    buffer_add_bytes(&writer->text, passage.text, passage.length);
    for (size_t index = 0; index < passage.length; index++) {
        VECTOR_PUSH(writer->text.arena, writer->origins, passage.origins[index]);
    }
}

Passage passage_of(const PassageWriter *writer) {
    return (Passage){writer->text.bytes, writer->origins.items, writer->text.length};
}

Passage passage_copy(Arena *arena, Passage passage) {
    Origin *origins = ARENA_ARRAY(arena, Origin, passage.length);
    for (size_t index = 0; index < passage.length; index++) {
        origins[index] = passage.origins[index];
    }
    return (Passage){passage_text(arena, passage), origins, passage.length};
}

Passage passage_slice(Passage passage, size_t start, size_t end) {
    return start < end ? (Passage){passage.text + start, passage.origins + start, end - start} : (Passage){0};
}

Passage passage_trim(Passage passage) {
    size_t start = 0;
    size_t end = passage.length;
    while (start < end && strchr(" \t\n", passage.text[start])) {
        start++;
    }
    while (end > start && strchr(" \t\n", passage.text[end - 1])) {
        end--;
    }
    return passage_slice(passage, start, end);
}

const char *passage_text(Arena *arena, Passage passage) {
    return passage.length ? arena_copy_text(arena, passage.text, passage.length) : "";
}

bool passage_contains(Passage passage, const char *text) {
    const size_t length = strlen(text);
    for (size_t start = 0; start + length <= passage.length; start++) {
        if (passage.text[start] == text[0] && memcmp(passage.text + start, text, length) == 0) {
            return true;
        }
    }
    return false;
}

Span passage_span(Passage passage) {
    passage = passage_trim(passage);
    return passage.length ? (Span){passage.origins[0].source, passage.origins[0].offset, passage.origins[0].offset}
                          : NO_SPAN;
}

// Whether a number, or a variable inside a formula, was too long for its line and goes on in `rest`.
static bool is_broken(const Token *front, bool has_before, const Token *rest) {
    const size_t length = strlen(front->text) + strlen(rest->text);
    if (front->kind != TOKEN_WORD) {
        return front->kind == TOKEN_NUMBER && length >= SHORTEST_BROKEN_NUMBER;
    }
    return length >= SHORTEST_BROKEN_WORD && has_before && text_is_among(front[-1].text, "- , [ ( + * := ⟨") &&
           text_is_among(rest[1].text, ": , ) ↦ := + - * ;") && !lexer_is_reserved(front->text) &&
           !lexer_is_reserved(rest->text);
}

TokenList passage_tokens(Arena *arena, Passage passage) {
    const Source source = {"", passage.length ? passage.text : "", passage.length};
    TokenList tokens = lexer_scan(&(Diagnostics){.arena = arena}, (Span){&source, 0, source.length}, false);
    size_t kept = 0;
    for (size_t index = 0; index < tokens.count; index++) {
        Token *last = kept ? &tokens.items[kept - 1] : NULL;
        const Token *token = &tokens.items[index];
        if (last && token->starts_line && token->kind == last->kind && is_broken(last, kept > 1, token)) {
            last->text = arena_format(arena, "%s%s", last->text, token->text);
            last->end = token->end;
        } else {
            tokens.items[kept++] = *token;
        }
    }
    tokens.count = kept;
    return tokens;
}

Passage passage_between(Passage text, const TokenList *tokens, size_t from, size_t to) {
    return from < to ? passage_slice(text, tokens->items[from].start, tokens->items[to - 1].end) : (Passage){0};
}

bool passage_is_dots(const Token *token) {
    return text_is_among(token->text, "… ⋮ ⋯");
}

size_t passage_find_arrow(const TokenList *tokens, size_t start) {
    size_t depth = 0;
    for (; start + 1 < tokens->count; start++) {
        const Token *token = &tokens->items[start];
        if (token->kind != TOKEN_SYMBOL) {
            continue;
        }
        // After a configuration even ↦ is an arrow, and no bracket can still be open.
        const bool follows_configuration =
            start > 0 && (text_equal(token[-1].text, "⟩") || (depth == 0 && text_is_among(token[-1].text, "> )")));
        const bool is_arrow = symbol_is_arrow(token->text) || text_equal(token->text, "⊢");
        if (follows_configuration ? is_arrow || text_equal(token->text, "↦") : is_arrow && depth == 0) {
            break;
        }
        depth += text_is_among(token->text, "( [ { ⟦");
        depth -= depth > 0 && text_is_among(token->text, ") ] } ⟧");
    }
    return start;
}

bool passage_has_arrow(Arena *arena, Passage passage) {
    const TokenList tokens = passage_tokens(arena, passage);
    return passage_find_arrow(&tokens, 0) + 1 < tokens.count;
}

size_t passage_skip_remark(const TokenList *tokens, size_t start) {
    const Token *first = &tokens->items[start];
    const bool is_bracketed = text_is_among(first->text, "( { [") && first[1].kind == TOKEN_WORD;
    const bool is_reason = text_is_among(first[is_bracketed].text, "by since because using");
    if (first->starts_line || !(is_bracketed || is_reason)) {
        return start;
    }
    size_t end = start + 1;
    for (; tokens->items[end].kind != TOKEN_END && !tokens->items[end].starts_line; end++) {
        if (!is_reason && text_is_among(tokens->items[end].text, ", ↦ → = := : /")) {
            return start;
        }
    }
    return end;
}

bool passage_is_mark(const TokenList *tokens, size_t index) {
    const Token *token = &tokens->items[index];
    return index > 0 && (token->kind == TOKEN_NUMBER || text_is_among(token->text, "* † ‡")) &&
           text_equal(token[-1].text, "(") && text_equal(token[1].text, ")") && (index == 1 || token[-1].spaced);
}

size_t passage_arrow_steps(const Token *arrow) {
    if (strchr(arrow->text, '*')) {
        return PASSAGE_ANY_STEPS;
    }
    if (arrow->kind == TOKEN_END || !text_equal(arrow[1].text, "^")) {
        return 1;
    }
    return arrow[2].kind == TOKEN_NUMBER && strlen(arrow[2].text) < 10 ? (size_t)strtoul(arrow[2].text, NULL, 10)
                                                                       : PASSAGE_ANY_STEPS;
}

const char *passage_name(Arena *arena, const char *word) {
    Buffer name = {.arena = arena};
    size_t primes = 0;
    if (text_starts_with(word, "sigma")) {
        buffer_add(&name, "σ");
        word += strlen("sigma");
    }
    while (*word) {
        const uint32_t character = unicode_next(&word);
        primes += character == '\'';
        if (character != '_' && character != '\'') {
            buffer_add_character(&name,
                                 character >= 0x2080 && character <= 0x2089 ? '0' + (character & 0xFU) : character);
        }
    }
    buffer_repeat(&name, "'", primes);
    return buffer_text(&name);
}
