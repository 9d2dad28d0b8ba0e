#include "syntax/lexer.h"

#include "base/text.h"
#include "base/unicode.h"
#include "syntax/symbol.h"

enum { TAB_WIDTH = 4 };

typedef struct {
    Diagnostics *diagnostics;
    Arena *arena;
    const Source *source;
    const char *text; // a copy of the span, which starts at `offset` in the source
    size_t offset;
    const char *next;
    const char *counted; // `column` is that of this character
    uint32_t column;
    bool on_new_line;
    TokenList tokens;
    VECTOR(bool) open_brackets; // true for `[[`, false for `[`
    Buffer word;
} Lexer;

bool lexer_is_reserved(const char *word) {
    return text_is_among_ignoring_case(word, "if then else while do skip true false not and or");
}

static Span span_of(const Lexer *lexer, const char *start, size_t length) {
    const size_t offset = lexer->offset + (size_t)(start - lexer->text);
    return (Span){lexer->source, offset, offset + length};
}

// Adds the token that starts at `start` and ends where the lexer now stands.
static void add_token(Lexer *lexer, TokenKind kind, const char *text, const char *start) {
    while (lexer->counted < start) {
        const uint32_t character = unicode_next(&lexer->counted);
        lexer->column = character == '\n'   ? 0
                        : character == '\t' ? (lexer->column / TAB_WIDTH + 1) * TAB_WIDTH
                                            : lexer->column + (uint32_t)unicode_width(character);
    }
    const Span span = span_of(lexer, start, (size_t)(lexer->next - start));
    Token token = {text, span.start, span.end, kind, lexer->column, lexer->column, false, lexer->on_new_line};
    if (lexer->tokens.count) {
        token.spaced = VECTOR_LAST(lexer->tokens).end < token.start;
        token.indentation = token.starts_line ? token.column : VECTOR_LAST(lexer->tokens).indentation;
    }
    VECTOR_PUSH(lexer->arena, lexer->tokens, token);
    lexer->on_new_line = false;
}

static bool follows_operand(const Lexer *lexer) {
    if (lexer->on_new_line) {
        return false;
    }
    const Token *last = &VECTOR_LAST(lexer->tokens);
    if (last->kind == TOKEN_WORD) {
        return !lexer_is_reserved(last->text) && !text_is_among_ignoring_case(last->text, "begin end fi od done");
    }
    return last->kind == TOKEN_NUMBER || text_equal(last->text, ")");
}

// Whether the operand just read can be the left side of a comparison. If not, a `#` after it starts a comment.
static bool awaits_relation(const Lexer *lexer) {
    size_t depth = 0;
    for (size_t index = lexer->tokens.count; index-- > 0;) {
        const Token *token = &lexer->tokens.items[index];
        if (text_equal(token->text, ")")) {
            depth++;
        } else if (text_equal(token->text, "(")) {
            depth -= depth > 0;
        } else if (token->kind == TOKEN_SYMBOL && !text_is_among(token->text, "+ - * / %")) {
            return depth == 0 && text_is_among(token->text, "¬ ! ~ ∧ ∨ ‖ ⟨");
        } else if (text_is_among_ignoring_case(token->text, "if elif elsif elseif while until unless not and or "
                                                            "assert assume invariant")) {
            return true;
        } else if (lexer_is_reserved(token->text)) {
            return false;
        }
    }
    return false;
}

// `x // 2` divides in some languages. Reading it as a comment must not go unnoticed.
static void warn_if_division(const Lexer *lexer) {
    const char *rest = lexer->next + 2;
    rest += strspn(rest, " ");
    const size_t digits = strspn(rest, "0123456789");
    const size_t length = digits ? digits : strspn(rest, "abcdefghijklmnopqrstuvwxyz") == 1;
    if (length && follows_operand(lexer) && strchr(";)\n", rest[length + strspn(rest + length, " ")])) {
        diagnostic_add(lexer->diagnostics, SEVERITY_WARNING, span_of(lexer, lexer->next, 2),
                       "'//' starts a comment; to divide, write '/'");
    }
}

static bool at_line_comment(const Lexer *lexer) {
    const char *next = lexer->next;
    if (text_starts_with(next, "//")) {
        warn_if_division(lexer);
        return true;
    }
    if (text_starts_with(next, "--")) {
        const bool after_space = next == lexer->text || strchr(" \t\n;", next[-1]);
        return after_space && (lexer->on_new_line || strchr(" \t\n-", next[2]) || next[-1] == ';');
    }
    if (*next == '#') {
        return !follows_operand(lexer) || !awaits_relation(lexer);
    }
    return *next == '%' && !follows_operand(lexer);
}

// False if a comment never ends.
static bool skip_blanks(Lexer *lexer, bool has_comments) {
    for (;;) {
        const char *start = lexer->next;
        const char *closer = text_starts_with(start, "/*") ? "*/" : text_starts_with(start, "(*") ? "*)" : NULL;
        if (*start == ' ' || *start == '\t' || *start == '\n') {
            lexer->next++;
        } else if (has_comments && closer) {
            const char *end = strstr(start + 2, closer);
            if (!end) {
                return diagnostic_fail(lexer->diagnostics, span_of(lexer, start, 2),
                                       "this comment never ends: expected '%s'", closer);
            }
            lexer->next = end + 2;
        } else if (has_comments && at_line_comment(lexer)) {
            lexer->next += strcspn(start, "\n");
        } else {
            return true;
        }
        lexer->on_new_line |= memchr(start, '\n', (size_t)(lexer->next - start)) != NULL;
    }
}

static uint32_t peek(const char *text) {
    return unicode_unstyle(unicode_next(&text));
}

static bool is_subscript_digit(uint32_t character) {
    return character >= 0x2080 && character <= 0x2089;
}

static const char *take_word(Lexer *lexer) {
    return arena_copy_text(lexer->arena, buffer_text(&lexer->word), lexer->word.length);
}

static void scan_word_characters(Lexer *lexer) {
    static const char *const ligatures[] = {"ff", "fi", "fl", "ffi", "ffl"};
    for (;; unicode_next(&lexer->next)) {
        const uint32_t character = peek(lexer->next);
        if (character >= 0xFB00 && character <= 0xFB04) {
            buffer_add(&lexer->word, ligatures[character - 0xFB00]);
        } else if (character == '\'' || character == 0x2019 || character == 0x02B9) {
            buffer_add(&lexer->word, "'");
        } else if (character >= 0x2032 && character <= 0x2034) {
            buffer_repeat(&lexer->word, "'", character - 0x2031);
        } else if (unicode_is_letter(character) || unicode_is_digit(character) || is_subscript_digit(character) ||
                   (unicode_width(character) == 0 && character != 0x0338)) {
            buffer_add_character(&lexer->word, character == 0x03F5 ? 0x03B5 : character); // both epsilons are one
        } else {
            return;
        }
    }
}

static void scan_number(Lexer *lexer) {
    const char *start = lexer->next;
    // Text copied from a PDF made by TeX has "6=" for ≠.
    if (text_starts_with(start, "6=") && follows_operand(lexer) && start[-1] == ' ') {
        lexer->next += 2;
        add_token(lexer, TOKEN_SYMBOL, "≠", start);
        return;
    }
    while (unicode_is_digit(peek(lexer->next))) {
        buffer_add_character(&lexer->word, unicode_unstyle(unicode_next(&lexer->next)));
    }
    add_token(lexer, TOKEN_NUMBER, take_word(lexer), start);
}

// The subscript and star of an arrow are part of it.
static const char *scan_arrow_scripts(Lexer *lexer, const char *arrow) {
    buffer_add(&lexer->word, arrow);
    if (is_subscript_digit(peek(lexer->next))) {
        buffer_add(&lexer->word, "_");
        while (is_subscript_digit(peek(lexer->next))) {
            buffer_add_character(&lexer->word, '0' + unicode_next(&lexer->next) - 0x2080);
        }
    } else if (*lexer->next == '_') {
        scan_word_characters(lexer);
    }
    if (*lexer->next == '*' || text_starts_with(lexer->next, "^*")) {
        lexer->next = strchr(lexer->next, '*') + 1;
        buffer_add(&lexer->word, "*");
    }
    return take_word(lexer);
}

// `]]` closes `[[` only when that is the innermost bracket, so that `s[x ↦ m[1]]` reads too.
static const char *scan_square_bracket(Lexer *lexer) {
    const bool is_doubled = lexer->next[1] == lexer->next[0];
    if (*lexer->next == '[') {
        VECTOR_PUSH(lexer->arena, lexer->open_brackets, is_doubled);
        lexer->next += is_doubled ? 2 : 1;
        return is_doubled ? "⟦" : "[";
    }
    const bool closes_double = lexer->open_brackets.count && VECTOR_POP(lexer->open_brackets) && is_doubled;
    lexer->next += closes_double ? 2 : 1;
    return closes_double ? "⟧" : "]";
}

static const char *scan_symbol(Lexer *lexer) {
    const char *start = lexer->next;
    if (*start == '[' || *start == ']') {
        return scan_square_bracket(lexer);
    }
    if (text_starts_with(start, ": =")) { // as copied from a PDF
        lexer->next += 3;
        return ":=";
    }
    if (text_starts_with(start, ">=>")) { // a closing angle bracket and an arrow
        lexer->next++;
        return ">";
    }
    size_t length = 0;
    const Symbol *symbol = symbol_match(start, &length);
    if (!symbol) {
        buffer_add_character(&lexer->word, unicode_unstyle(unicode_next(&lexer->next)));
        return take_word(lexer);
    }
    lexer->next += length;
    return symbol->symbol_class == CLASS_ARROW ? scan_arrow_scripts(lexer, symbol->text) : symbol->text;
}

TokenList lexer_scan(Diagnostics *diagnostics, Span text, bool has_comments) {
    Arena *arena = diagnostics->arena;
    const char *copy = arena_copy_text(arena, text.source->text + text.start, text.end - text.start);
    Lexer lexer = {.diagnostics = diagnostics,
                   .arena = arena,
                   .source = text.source,
                   .text = copy,
                   .offset = text.start,
                   .next = copy,
                   .counted = copy,
                   .on_new_line = true,
                   .word = {.arena = arena}};
    while (skip_blanks(&lexer, has_comments)) {
        const char *start = lexer.next;
        lexer.word.length = 0;
        if (!*start) {
            add_token(&lexer, TOKEN_END, "", start);
            // A message about the end of the text points just behind its last token.
            Token *end = &VECTOR_LAST(lexer.tokens);
            end->start = end->end = lexer.tokens.count > 1 ? end[-1].end : text.start;
            return lexer.tokens;
        }
        if (unicode_is_digit(peek(start))) {
            scan_number(&lexer);
        } else if (unicode_is_letter(peek(start))) {
            scan_word_characters(&lexer);
            add_token(&lexer, TOKEN_WORD, take_word(&lexer), start);
        } else {
            const char *symbol = scan_symbol(&lexer);
            add_token(&lexer, TOKEN_SYMBOL, symbol, start);
        }
    }
    return (TokenList){0};
}
