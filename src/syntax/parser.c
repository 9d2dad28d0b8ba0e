#include "syntax/grammar.h"

#include "base/text.h"
#include "base/unicode.h"

typedef struct ParseResult {
    const Sort *sort;
    const Term *term;
    struct ParseResult *next; // from the same token
    uint32_t end;
    Level level;
} ParseResult;

void parser_start_at(Parser *parser, TermStore *store, Diagnostics *diagnostics, const Source *source, TokenList tokens,
                     ParseMode mode) {
    *parser = (Parser){.arena = diagnostics->arena,
                       .store = store,
                       .diagnostics = diagnostics,
                       .mode = mode,
                       .source = source,
                       .tokens = tokens};
    parser_restart(parser);
    parser->dialect = grammar_detect_dialect(parser);
}

bool parser_start(Parser *parser, TermStore *store, Diagnostics *diagnostics, Span text, ParseMode mode) {
    parser_start_at(parser, store, diagnostics, text.source, lexer_scan(diagnostics, text, mode == MODE_PROGRAM), mode);
    return parser->tokens.count > 0;
}

void parser_restart(Parser *parser) {
    parser->position = 0;
    parser->last_word = NULL;
    parser->results = parser->open_bodies = (Table){.arena = parser->arena};
    parser->failure = (ParseFailure){0};
    parser->innermost_start = SIZE_MAX;
    parser->exceeded = LIMIT_COUNT;
    parser->warnings = (Diagnostics){.arena = parser->arena};
    parser->occurrences = (OccurrenceList){0};
}

const Token *parser_peek(const Parser *parser, size_t distance) {
    const size_t index = parser->position + distance;
    return index < parser->tokens.count ? &parser->tokens.items[index] : &VECTOR_LAST(parser->tokens);
}

Span parser_span(const Parser *parser, const Token *token) {
    return (Span){parser->source, token->start, token->end};
}

Span parser_span_since(const Parser *parser, size_t start) {
    Span span = parser_span(parser, &parser->tokens.items[start]);
    span.end = parser->position > start ? parser_token(parser)[-1].end : span.end;
    return span;
}

void parser_note_occurrence(Parser *parser, const Term *term, size_t start) {
    const Span span = parser_span_since(parser, start);
    VECTOR_PUSH(parser->arena, parser->occurrences, (Occurrence){term, span.start, span.end});
}

bool parser_token_is(const Parser *parser, const Token *token, const char *spellings) {
    const bool any_case = token->kind == TOKEN_WORD && token->text[1] && parser->mode != MODE_PATTERN;
    return any_case ? text_is_among_ignoring_case(token->text, spellings) : text_is_among(token->text, spellings);
}

bool parser_at(const Parser *parser, const char *spellings) {
    return parser_token_is(parser, parser_token(parser), spellings);
}

bool parser_accept(Parser *parser, const char *spellings) {
    const bool found = parser_at(parser, spellings);
    parser->position += found;
    return found;
}

const Term *parser_fail(Parser *parser, const char *description) {
    ParseFailure *failure = &parser->failure;
    if (parser->position < failure->position) {
        return NULL;
    }
    if (parser->position > failure->position) {
        *failure = (ParseFailure){.position = parser->position, .expected = failure->expected};
        failure->expected.count = 0;
    }
    for (size_t index = 0; index < failure->expected.count; index++) {
        if (text_equal(failure->expected.items[index], description)) {
            return NULL;
        }
    }
    VECTOR_PUSH(parser->arena, failure->expected, description);
    return NULL;
}

// Some symbols of a notation may be typed as characters that mean something else elsewhere.
static const char *spellings_of(const char *text) {
    static const char *const alternatives[][2] = {
        {"⟨", "⟨ <"}, {"⟩", "⟩ >"}, {"¬", "¬ not ! ~"}, {"∧", "∧ and"}, {"∨", "∨ or"}, {"ε", "ε eps epsilon"},
    };
    for (size_t index = 0; index < COUNT_OF(alternatives); index++) {
        if (text_equal(text, alternatives[index][0])) {
            return alternatives[index][1];
        }
    }
    return text;
}

bool parser_expect(Parser *parser, const char *text) {
    // Most tries fail, and nearly all of those at the first byte.
    const bool is_plain = (unsigned char)text[0] < 0x80;
    const bool may_match = !is_plain || text_fold(text[0]) == text_fold(parser_token(parser)->text[0]);
    if (may_match && parser_accept(parser, is_plain ? text : spellings_of(text))) {
        return true;
    }
    if (text_equal(text, "←") && parser_at(parser, "<") && text_equal(parser_peek(parser, 1)->text, "-") &&
        !parser_peek(parser, 1)->spaced) {
        parser->position += 2;
        return true;
    }
    parser_fail(parser, text);
    return false;
}

bool parser_expect_closer(Parser *parser, const char *text, const Token *opener) {
    if (parser_expect(parser, text)) {
        return true;
    }
    if (parser->failure.position == parser->position && !parser->failure.opener) {
        parser->failure.opener = opener;
    }
    return false;
}

bool parser_expect_end(Parser *parser) {
    if (parser_token(parser)->kind == TOKEN_END && parser->exceeded == LIMIT_COUNT) {
        return true;
    }
    parser_fail(parser, parser->mode == MODE_PATTERN ? "the end of the line" : "the end of the input");
    return false;
}

// S1', S_1', S'1 and S₁′ are one metavariable. NULL if `text` is more than a subscript and primes.
static const char *normal_suffix(Arena *arena, const char *text) {
    Buffer suffix = {.arena = arena};
    size_t primes = 0;
    while (*text) {
        const uint32_t character = unicode_next(&text);
        if (unicode_is_digit(character) || (character >= 0x2080 && character <= 0x2089)) {
            buffer_add_character(&suffix, '0' + (character & 0xFU));
        } else if (character == '\'') {
            primes++;
        } else if (character != '_') {
            return NULL;
        }
    }
    buffer_repeat(&suffix, "'", primes);
    return buffer_text(&suffix);
}

const Term *parser_metavariable(const Parser *parser, const char *word) {
    for (size_t index = parser->stems ? parser->stems->count : 0; index-- > 0;) {
        const Constructor *stem = parser->stems->items[index];
        const char *spelling = stem->greek_name && word[0] != stem->stem[0] ? stem->greek_name : stem->stem;
        if (word[0] == spelling[0] && text_starts_with(word, spelling)) {
            const char *suffix = normal_suffix(parser->arena, word + strlen(spelling));
            if (suffix) {
                return term_make_name(parser->store, stem, suffix);
            }
        }
    }
    return NULL;
}

bool parser_knows_keyword(const Parser *parser, const Token *token) {
    const ConstructorList *constructors = &parser->store->signature->constructors;
    for (size_t index = 0; index < constructors->count; index++) {
        const Constructor *form = constructors->items[index];
        const bool is_usable = parser->mode == MODE_PATTERN || (form->kind == KIND_FORM && !form->is_run_time);
        for (const Notation *notation = form->notation; notation && is_usable; notation = notation->next) {
            for (size_t item = 0; item < notation->items.count; item++) {
                const NotationItem *literal = &notation->items.items[item];
                if (literal->hole == NO_HOLE && text_equal(literal->text, token->text)) {
                    return true;
                }
            }
        }
    }
    return false;
}

static const Term *dispatch(Parser *parser, const Sort *sort, Level level) {
    if (sort_is(sort, CORE_STM)) {
        return grammar_statement(parser, level);
    }
    if (sort_is(sort, CORE_AEXP) || sort_is(sort, CORE_INT)) {
        return grammar_arithmetic(parser, sort, level);
    }
    if (sort_is(sort, CORE_BEXP) || sort_is(sort, CORE_BOOL)) {
        return grammar_boolean(parser, sort, level);
    }
    return sort->kind == SORT_LIST && level < LEVEL_ATOM ? grammar_list(parser, sort)
                                                         : grammar_declared(parser, sort, level);
}

static const Term *parse_within_limit(Parser *parser, const Sort *sort, Level level) {
    const size_t most = parser->store->limits->of[LIMIT_NESTING];
    const size_t outer_start = parser->innermost_start;
    const size_t deeper = parser->position != outer_start;
    parser->innermost_start = parser->position;
    parser->depth += deeper;
    const Term *term = parser->depth > most + 1 ? NULL : dispatch(parser, sort, level);
    if (parser->exceeded == LIMIT_COUNT && (parser->depth > most + 1 || (term && term->depth > most))) {
        parser->exceeded = LIMIT_NESTING;
        parser->failure.position = parser->innermost_start;
    }
    parser->depth -= deeper;
    parser->innermost_start = outer_start;
    return parser->exceeded == LIMIT_COUNT ? term : NULL;
}

const Term *parser_term(Parser *parser, const Sort *sort, Level level) {
    if (parser->exceeded != LIMIT_COUNT) {
        return NULL;
    }
    const size_t start = parser->position;
    void **first = table_place(&parser->results, parser_token(parser), 0);
    ParseResult *result = *first;
    while (result && (result->sort != sort || result->level != level)) {
        result = result->next;
    }
    ParseFailure *failure = &parser->failure;
    const size_t expected_before = failure->position == start ? failure->expected.count : 0;
    if (!result) {
        // It counts as a failure until it is known, which puts an end to left recursion.
        result = ARENA_NEW(parser->arena, ParseResult);
        *result = (ParseResult){.sort = sort, .next = *first, .level = level};
        *first = result;
        result->term = parse_within_limit(parser, sort, level);
        result->end = (uint32_t)parser->position;
    }
    if (!result->term || result->end == start) {
        // Where nothing was recognised, the sort says more than the list of ways in which it might have begun.
        parser->position = start;
        if (failure->position == start) {
            failure->expected.count = expected_before;
        }
        return result->term ? result->term : parser_fail(parser, sort->description);
    }
    parser->position = result->end;
    return result->term;
}
