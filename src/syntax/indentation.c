// Warnings for a program whose layout suggests another structure than the one that it has.
#include "syntax/grammar.h"

#include "base/text.h"

void grammar_note_open_body(Parser *parser, size_t start) {
    *table_place(&parser->open_bodies, parser_token(parser) - 1, 0) = &parser->tokens.items[start];
}

// The parser may pass over a token several times.
static bool is_first_warning(Parser *parser, const Token *token) {
    return parser->mode == MODE_PROGRAM && table_add(&parser->open_bodies, token, 1);
}

void grammar_check_next_statement(Parser *parser, const Token *statement, const Token *last, const Token *next) {
    const Token *body = table_get(&parser->open_bodies, last, 0);
    if (!body) {
        return;
    }
    const bool is_beside_body =
        body->starts_line && next->indentation >= body->column && body->column > statement->indentation;
    const bool is_under_keyword = next->starts_line && next->column > statement->column;
    if ((is_beside_body || is_under_keyword) && is_first_warning(parser, next)) {
        diagnostic_add(&parser->warnings, SEVERITY_WARNING, parser_span(parser, next),
                       "this statement is indented as part of the '%s' above, but it runs after it", statement->text);
        diagnostic_add(&parser->warnings, SEVERITY_NOTE, parser_span(parser, body),
                       "a body is one statement; for more, put '(' here and ')' after the last of them");
    }
}

void grammar_check_else(Parser *parser, const Token *keyword, const Token *branch) {
    if (!branch->starts_line || branch->column >= keyword->column) {
        return;
    }
    const Token *line = keyword;
    while (!line->starts_line) {
        line--;
    }
    // The `else` stands left of its `if`. That misleads when it lines up with an outer `if` instead.
    for (const Token *outer = keyword; outer-- > parser->tokens.items;) {
        if (outer->column > branch->column || (outer < line && !outer->starts_line)) {
            continue;
        }
        const bool is_chain = text_equal_ignoring_case(keyword[-1].text, "else") && !keyword->starts_line;
        if (outer->column == branch->column && text_equal_ignoring_case(outer->text, "if") && !is_chain &&
            is_first_warning(parser, branch)) {
            diagnostic_add(&parser->warnings, SEVERITY_WARNING, parser_span(parser, branch),
                           "this 'else' lines up with an outer 'if', but it belongs to the nearest one");
            diagnostic_add(&parser->warnings, SEVERITY_NOTE, parser_span(parser, keyword),
                           "to give it to the outer one, put this 'if' in brackets");
        }
        return;
    }
}
