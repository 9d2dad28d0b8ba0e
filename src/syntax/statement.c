// The statements of While, in the dialects that courses use.
#include "syntax/grammar.h"

#include "base/text.h"
#include "term/number.h"

#define IF_CLOSERS "fi endif"
#define LOOP_CLOSERS "od done endwhile endfor wend"
#define ELSE_IFS "elif elsif elseif"
#define ASSIGNMENTS ":= = ← += -= *= /= %="

static const Term *parse_statement(Parser *parser, Level level) {
    return parser_term(parser, parser_sort(parser, CORE_STM), level);
}

static const Term *make_skip(Parser *parser) {
    return term_make(parser->store, signature_form(parser->store->signature, FORM_SKIP), NULL, 0);
}

// Closers are not reserved: in `done := 1` and `x := done` the word is a variable.
static bool is_closer(const Parser *parser, const Token *token, const char *words) {
    if (token == parser->tokens.items || !parser_token_is(parser, token, words)) {
        return false;
    }
    const Token *before = token - 1;
    const bool ends_statement = before->kind == TOKEN_SYMBOL
                                    ? text_is_among(before->text, ") } ;") || token->starts_line
                                    : !parser_token_is(parser, before, "if while until not and or");
    return ends_statement && !text_is_among(token[1].text, ASSIGNMENTS " + - * / % < ≤ ≥ ≠");
}

Dialect grammar_detect_dialect(const Parser *parser) {
    Dialect dialect = {0};
    for (size_t index = 0; index < parser->tokens.count; index++) {
        dialect.closes_if |= is_closer(parser, &parser->tokens.items[index], IF_CLOSERS);
        dialect.closes_loops |= is_closer(parser, &parser->tokens.items[index], LOOP_CLOSERS);
    }
    return dialect;
}

// closer = "fi" | "od" | "done" | ... | "end" ["if" | "while" | "for"]
static bool parse_closer(Parser *parser, const char *words, const Token *opener) {
    if (parser_accept(parser, words)) {
        return true;
    }
    if (parser->dialect.end_closes && parser_accept(parser, "end")) {
        const Token *after = parser_peek(parser, 1);
        const bool is_named = !parser_token(parser)->starts_line && (after->starts_line || after->kind == TOKEN_END ||
                                                                     parser_token_is(parser, after, "; ) , end else"));
        parser->position += is_named && parser_at(parser, "if while for");
        return true;
    }
    // The message names the closer that this text uses elsewhere.
    const char *usual = "end";
    for (size_t index = 0; index < parser->tokens.count && parser->position >= parser->failure.position; index++) {
        if (is_closer(parser, &parser->tokens.items[index], words)) {
            usual = parser->tokens.items[index].text;
            break;
        }
    }
    return parser_expect_closer(parser, usual, opener);
}

static bool at_group(const Parser *parser) {
    return parser_at(parser, "( { begin");
}

// group = "(" sequence ")" | "{" [sequence] "}" | "begin" [sequence] "end"
static const Term *parse_group(Parser *parser) {
    const Token *opener = parser_token(parser);
    const char *closer = parser_at(parser, "(") ? ")" : parser_at(parser, "{") ? "}" : "end";
    parser->position++;
    const bool is_empty = parser->mode == MODE_PROGRAM && *closer != ')' && parser_at(parser, closer);
    const Term *body = is_empty ? make_skip(parser) : parse_statement(parser, LEVEL_ANY);
    return body && parser_expect_closer(parser, closer, opener) ? body : NULL;
}

// body = single, or a whole sequence where a closer will follow
static const Term *parse_body(Parser *parser, bool is_closed) {
    const size_t start = parser->position;
    const bool is_open = !is_closed && !at_group(parser);
    const Term *body = parse_statement(parser, is_closed ? LEVEL_ANY : LEVEL_COMPOUND);
    if (body && is_open) {
        grammar_note_open_body(parser, start);
    }
    return body;
}

// guard = disjunction keyword, where the keyword may be left out after a bracket or before a brace
static const Term *parse_guard(Parser *parser, const char *keyword) {
    const bool starts_bracketed = parser_at(parser, "( ! ¬ not");
    const Term *guard = parser_term(parser, parser_sort(parser, CORE_BEXP), LEVEL_ANY);
    if (!guard || parser_expect(parser, keyword)) {
        return guard;
    }
    const bool is_bracketed = starts_bracketed && text_equal(parser_token(parser)[-1].text, ")");
    return is_bracketed || parser_at(parser, "{") ? guard : NULL;
}

// branches = body { "elif" guard body } [ [";"] "else" body ]
static const Term *parse_branches(Parser *parser, const Token *keyword, const Term *guard, bool is_closed) {
    TermList parts = {0}; // guards and their branches by turns
    const Term *otherwise = NULL;
    while (!otherwise) {
        const Term *branch = guard ? parse_body(parser, is_closed) : NULL;
        if (!branch) {
            return NULL;
        }
        VECTOR_PUSH(parser->arena, parts, guard);
        VECTOR_PUSH(parser->arena, parts, branch);
        parser->position += parser_at(parser, ";") && parser_token_is(parser, parser_peek(parser, 1), "else " ELSE_IFS);
        const Token *next = parser_peek(parser, 1);
        const bool chains = is_closed && parser->dialect.chains_share && parser_at(parser, "else") &&
                            parser_token_is(parser, next, "if") && !next->starts_line;
        if (chains || parser_at(parser, ELSE_IFS)) {
            parser->position += chains ? 2 : 1;
            guard = parse_guard(parser, "then");
        } else if (parser_accept(parser, "else")) {
            if (!is_closed) {
                grammar_check_else(parser, keyword, parser_token(parser) - 1);
            }
            if (!(otherwise = parse_body(parser, is_closed))) {
                return NULL;
            }
        } else {
            parser_fail(parser, "else");
            otherwise = make_skip(parser);
        }
    }
    for (; parts.count; parts.count -= 2) {
        otherwise = TERM_CORE(parser->store, FORM_IF, parts.items[parts.count - 2], VECTOR_LAST(parts), otherwise);
    }
    return otherwise;
}

// conditional = "if" guard branches [closer]
// Even where closers are the custom, bodies in brackets may do without one.
static const Term *parse_conditional(Parser *parser) {
    const Token *keyword = parser_token(parser);
    parser->position++;
    const Term *guard = parse_guard(parser, "then");
    const size_t start = parser->position;
    if (guard && parser->dialect.closes_if) {
        const bool is_bracketed = at_group(parser);
        const Term *closed = parse_branches(parser, keyword, guard, true);
        if (closed && parse_closer(parser, IF_CLOSERS, keyword)) {
            return closed;
        }
        parser->position = start;
        guard = is_bracketed ? guard : NULL;
    }
    return parse_branches(parser, keyword, guard, false);
}

// loop body = body [closer]
static const Term *parse_loop_body(Parser *parser, const Token *keyword, bool may_stay_open) {
    const size_t start = parser->position;
    if (parser->dialect.closes_loops) {
        const Term *closed = parse_body(parser, true);
        if (closed && parse_closer(parser, LOOP_CLOSERS, keyword)) {
            return closed;
        }
        parser->position = start;
        if (!may_stay_open && !at_group(parser)) {
            return NULL;
        }
    }
    return parse_body(parser, false);
}

const Term *grammar_declared_body(Parser *parser, const Token *keyword) {
    return parser_token_is(parser, parser_token(parser) - 1, "do") ? parse_loop_body(parser, keyword, true)
                                                                   : parse_body(parser, false);
}

// loop = "while" guard loop body
static const Term *parse_loop(Parser *parser) {
    const Token *keyword = parser_token(parser);
    parser->position++;
    const Term *guard = parse_guard(parser, "do");
    const Term *body = guard ? parse_loop_body(parser, keyword, false) : NULL;
    return body ? TERM_CORE(parser->store, FORM_WHILE, guard, body) : NULL;
}

// The operator in `+=` or `++`, and NULL for a plain assignment.
static const Term *operator_starting(const Parser *parser, const char *text) {
    static const char operators[] = "+-*/%";
    const char *found = *text ? strchr(operators, *text) : NULL;
    return found ? parser->store->core[FORM_ADD + (found - operators)] : NULL;
}

// assignment = variable (":=" | "=" | "←" | "<-" | "+=" | ...) sum | variable ("++" | "--")
static const Term *parse_assignment(Parser *parser) {
    const Term *variable = parser_term(parser, parser_sort(parser, CORE_VAR), LEVEL_ANY);
    if (!variable) {
        return NULL;
    }
    const Token *sign = parser_token(parser);
    const Token *second = parser_peek(parser, 1);
    const Term *operation = operator_starting(parser, sign->text);
    const Term *value = NULL;
    if (parser_at(parser, "+ -") && text_equal(second->text, sign->text) && !second->spaced) {
        parser->position += 2;
        value = number_make(parser->store, 1);
    } else if (parser_accept(parser, ASSIGNMENTS) || (parser_at(parser, "<") && parser_expect(parser, "←")) ||
               parser_expect(parser, ":=")) {
        value = parser_term(parser, parser_sort(parser, CORE_AEXP), LEVEL_ANY);
    }
    if (value && operation) {
        value = TERM_CORE(parser->store, FORM_ARITHMETIC, variable, operation, value);
    }
    return value ? TERM_CORE(parser->store, FORM_ASSIGN, variable, value) : NULL;
}

// A word that starts no statement is blamed as a missing statement, unless it looks like a variable.
static const Term *parse_assignment_or_blame(Parser *parser) {
    const Token *word = parser_token(parser);
    const Token *next = parser_peek(parser, 1);
    if (parser_computes(parser) || word->kind != TOKEN_WORD || text_is_among(next->text, ASSIGNMENTS " + - < :")) {
        return parse_assignment(parser);
    }
    if (parser_token_is(parser, word, "begin end " IF_CLOSERS " " LOOP_CLOSERS " " ELSE_IFS) ||
        lexer_is_reserved(word->text) || parser_knows_keyword(parser, word)) {
        return NULL;
    }
    parser->position++;
    parser_fail(parser, ":=");
    if (parser->failure.position == parser->position && strlen(word->text) > 2 && !text_is_among(next->text, "[ ,")) {
        parser->failure.statement = word;
    }
    return NULL;
}

// single = group | declared form | "skip" | conditional | loop | assignment
// A declared form beats a built-in one of the same length, so a course can give `x += a` rules of its own.
static const Term *parse_single(Parser *parser) {
    Longest longest = longest_start(parser);
    const Term *group = at_group(parser) ? parse_group(parser) : NULL;
    longest_offer(parser, &longest, group);
    const size_t group_end = longest.end;
    longest_offer(parser, &longest, grammar_primary(parser, parser_sort(parser, CORE_STM), LEVEL_COMPOUND));
    longest_offer(parser, &longest,
                  parser_accept(parser, "skip") ? make_skip(parser)
                  : parser_at(parser, "if")     ? parse_conditional(parser)
                  : parser_at(parser, "while")  ? parse_loop(parser)
                                                : parse_assignment_or_blame(parser));
    const Term *statement = longest_take(parser, &longest);
    if (statement && longest.end > group_end) {
        parser_note_occurrence(parser, statement, longest.start);
    }
    return statement;
}

// A new line, or the end of a block, does for a semicolon.
static bool parse_separator(Parser *parser) {
    if (parser_at(parser, ";")) {
        while (parser_accept(parser, ";")) {
        }
        return true;
    }
    const Token *next = parser_token(parser);
    if (parser->mode == MODE_PROGRAM && next->kind != TOKEN_END &&
        (next->starts_line || parser_token_is(parser, next - 1, "} end " IF_CLOSERS " " LOOP_CLOSERS))) {
        return true;
    }
    parser_fail(parser, ";");
    return false;
}

// sequence = statement { separator statement } [";"]
static const Term *parse_sequence(Parser *parser) {
    TermList statements = {0};
    IndexList starts = {0};
    size_t end = parser->position;
    do {
        const size_t start = parser->position;
        const Term *statement = parse_statement(parser, LEVEL_DECLARED);
        if (!statement) {
            break;
        }
        if (statements.count) {
            const Token *tokens = parser->tokens.items;
            grammar_check_next_statement(parser, &tokens[VECTOR_LAST(starts)], &tokens[end - 1], &tokens[start]);
        }
        VECTOR_PUSH(parser->arena, statements, statement);
        VECTOR_PUSH(parser->arena, starts, start);
        end = parser->position;
    } while (parse_separator(parser));
    if (statements.count == 0) {
        return NULL;
    }
    const size_t after_separators = parser->position;
    parser->position = end;
    const Term *sequence = VECTOR_POP(statements);
    while (statements.count) {
        const Term *first = VECTOR_POP(statements);
        sequence = TERM_CORE(parser->store, FORM_SEQUENCE, first, sequence);
        parser_note_occurrence(parser, sequence, starts.items[statements.count]);
    }
    parser->position = after_separators;
    return sequence;
}

// statement = single { declared infix form }, such as `or` and `par`
const Term *grammar_statement(Parser *parser, Level level) {
    if (level <= LEVEL_SEQUENCE) {
        return parse_sequence(parser);
    }
    if (level >= LEVEL_COMPOUND) {
        return parse_single(parser);
    }
    const size_t start = parser->position;
    const Term *left = parse_statement(parser, LEVEL_COMPOUND);
    return left ? grammar_infix(parser, parser_sort(parser, CORE_STM), left, start, level) : NULL;
}
