// The message for the parser's furthest failure.
#include "syntax/grammar.h"

#include "base/text.h"
#include "base/unicode.h"

enum { MOST_EXPECTED = 5, MOST_QUOTED_BYTES = 40 };

static const char *quote(const Parser *parser, const Token *token) {
    if (token->kind == TOKEN_END) {
        return parser->mode == MODE_PATTERN ? "the end of the line" : "the end of the input";
    }
    const char *start = parser->source->text + token->start;
    const char *end = start;
    while (end < start + (token->end - token->start) && end < start + MOST_QUOTED_BYTES) {
        unicode_next(&end);
    }
    const bool is_cut = end < parser->source->text + token->end;
    return arena_format(parser->arena, "'%.*s%s'", (int)(end - start), start, is_cut ? "..." : "");
}

// An expectation is a description if it has a space in it, and otherwise a word or symbol.
static const char *list_expected(const Parser *parser) {
    const TextList *expected = &parser->failure.expected;
    TextList shown = {0};
    for (size_t index = 0; index < expected->count && shown.count < MOST_EXPECTED; index++) {
        const char *text = expected->items[index];
        VECTOR_PUSH(parser->arena, shown, strchr(text, ' ') ? text : arena_format(parser->arena, "'%s'", text));
    }
    Buffer list = {.arena = parser->arena};
    buffer_add_list(&list, &shown, " or ");
    return buffer_text(&list);
}

static const char *nearest_keyword(const Parser *parser, const char *word) {
    const ConstructorList *forms = &parser_sort(parser, CORE_STM)->forms;
    for (size_t index = 0; index < forms->count; index++) {
        const Notation *notation = forms->items[index]->notation;
        for (size_t item = 0; notation && item < notation->items.count; item++) {
            const NotationItem *literal = &notation->items.items[item];
            if (literal->hole == NO_HOLE && strlen(literal->text) > 2 && text_is_near(word, literal->text)) {
                return literal->text;
            }
        }
    }
    return NULL;
}

static bool report_missing_statement(Parser *parser, const Token *word) {
    const char *keyword = nearest_keyword(parser, word->text);
    const char *advice = "";
    if (keyword) {
        advice = arena_format(parser->arena, "; did you mean '%s'?", keyword);
    } else if (text_is_among_ignoring_case(word->text, "print println printf write writeln output return")) {
        advice = "; a program's result is its final state";
    } else if (text_is_among_ignoring_case(word->text, "read readln input scanf")) {
        advice = "; give the values of variables with --state";
    } else if (text_is_among_ignoring_case(word->text, "int integer var let")) {
        advice = "; a variable needs no declaration before it is assigned";
    }
    return diagnostic_fail(parser->diagnostics, parser_span(parser, word), "the language has no %s statement%s",
                           quote(parser, word), advice);
}

static bool report_word_in_pattern(Parser *parser, const Token *word) {
    const Term *metavariable = parser_metavariable(parser, word->text);
    const Span span = parser_span(parser, word);
    if (metavariable) {
        return diagnostic_fail(parser->diagnostics, span, "sort mismatch: expected %s, but %s stands for %s",
                               list_expected(parser), quote(parser, word), term_sort(metavariable)->description);
    }
    diagnostic_fail(parser->diagnostics, span, "unknown metavariable or keyword %s; expected %s", quote(parser, word),
                    list_expected(parser));
    diagnostic_add(parser->diagnostics, SEVERITY_NOTE, NO_SPAN,
                   "declare a metavariable with 'metavariables NAME : SORT', and a new form with 'statement FORM'");
    return false;
}

static const char *advise(const Token *token) {
    if (text_equal(token->text, ".") && token[1].kind == TOKEN_NUMBER) {
        return "; the only numbers are integers";
    }
    if (text_equal(token->text, "\uFFFD")) {
        return ", which stands for a control character or a damaged byte";
    }
    if (text_equal(token->text, ":=")) {
        return "; to compare, write '='";
    }
    return text_is_among(token->text, "\" ' “ ‘") ? "; the language has no strings" : "";
}

bool parser_report(Parser *parser) {
    const ParseFailure *failure = &parser->failure;
    const Token *token = &parser->tokens.items[failure->position];
    const Span span = parser_span(parser, token);
    if (parser->exceeded != LIMIT_COUNT) {
        diagnostic_add(parser->diagnostics, SEVERITY_LIMIT, span, "this goes past %s",
                       limit_describe(parser->arena, parser->store->limits, parser->exceeded));
        return false;
    }
    if (failure->statement) {
        return report_missing_statement(parser, failure->statement);
    }
    if (parser->mode == MODE_PATTERN && token->kind == TOKEN_WORD && !lexer_is_reserved(token->text) &&
        !parser_knows_keyword(parser, token)) {
        return report_word_in_pattern(parser, token);
    }
    if (!failure->opener) {
        return diagnostic_fail(parser->diagnostics, span, "expected %s, but found %s%s", list_expected(parser),
                               quote(parser, token), advise(token));
    }
    const Position opened = source_position(parser->source, failure->opener->start);
    diagnostic_fail(parser->diagnostics, span,
                    "expected %s, but found %s%s; the %s at line %zu, column %zu is still open", list_expected(parser),
                    quote(parser, token), advise(token), quote(parser, failure->opener), opened.line, opened.column);
    diagnostic_add(parser->diagnostics, SEVERITY_NOTE, parser_span(parser, failure->opener), "it opens here");
    return false;
}
