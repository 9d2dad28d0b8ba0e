// The hook for forms that a rule file declares: each is read by following its notation.
#include "syntax/grammar.h"

#include "base/text.h"
#include "syntax/symbol.h"

static bool is_infix(const Constructor *form, const Notation *notation) {
    const int first = notation->items.items[0].hole;
    return first != NO_HOLE && form->sort && form->holes[first] == form->sort;
}

static bool is_readable(const Parser *parser, const Constructor *form, const Notation *notation) {
    if (notation->is_built_in && !sort_is(form->sort, CORE_OP) && !sort_is(form->sort, CORE_REL)) {
        return false;
    }
    if (constructor_computes(form)) {
        return parser_computes(parser);
    }
    return !form->is_run_time || parser->mode != MODE_PROGRAM;
}

static bool parse_literal(Parser *parser, const Constructor *form, const Notation *notation, size_t index,
                          const Token *first) {
    const char *text = notation->items.items[index].text;
    if (parser->mode == MODE_HOMEWORK && form->kind == KIND_JUDGEMENT && symbol_is_arrow(text)) {
        return !strchr(text, '*') && grammar_any_arrow(parser);
    }
    if (index + 1 == notation->items.count && index > 1) {
        return parser_expect_closer(parser, text, first);
    }
    const bool may_be_absent =
        text_equal(text, ";") && parser->mode == MODE_PROGRAM && parser_token(parser)->starts_line;
    return parser_expect(parser, text) || may_be_absent;
}

// Reads a notation, all but its first hole if `left` fills that already.
static const Term *parse_notation(Parser *parser, const Constructor *form, const Notation *notation, const Term *left) {
    const Term *children[SIGNATURE_MAX_HOLES] = {0};
    const Token *first = parser_token(parser);
    for (size_t index = 0; index < notation->items.count; index++) {
        const NotationItem *item = &notation->items.items[index];
        if (item->hole == NO_HOLE) {
            if (!parse_literal(parser, form, notation, index, first)) {
                return NULL;
            }
            continue;
        }
        const Sort *sort = form->holes[item->hole];
        const Term **child = &children[item->hole];
        if (index == 0 && left) {
            *child = left;
        } else if ((parser->mode == MODE_VALUE || parser->mode == MODE_HOMEWORK) &&
                   constructor_is_output(form, (size_t)item->hole) && parser_accept(parser, "?")) {
            continue;
        } else if (item->level == LEVEL_COMPOUND && index > 0 && index + 1 == notation->items.count) {
            *child = grammar_declared_body(parser, first);
        } else {
            const bool expected_slash = parser->expects_slash;
            parser->expects_slash |= index + 1 < notation->items.count && text_equal(item[1].text, "/");
            *child = parser_term(parser, sort, item->level);
            parser->expects_slash = expected_slash;
        }
        if (!*child) {
            return NULL;
        }
    }
    return term_make(parser->store, form, children, form->arity);
}

static void offer_forms(Parser *parser, Longest *longest, const ConstructorList *forms) {
    for (size_t index = 0; index < forms->count; index++) {
        const Constructor *form = forms->items[index];
        for (const Notation *notation = form->notation; notation; notation = notation->next) {
            if (is_readable(parser, form, notation) && !is_infix(form, notation)) {
                NotationItem items[GRAMMAR_MAX_ITEMS];
                Notation variant = {.items.items = items};
                longest_offer(parser, longest, parse_notation(parser, form, notation, NULL));
                for (size_t number = 0; grammar_vary_notation(parser, form, notation, number, &variant); number++) {
                    longest_offer(parser, longest, parse_notation(parser, form, &variant, NULL));
                }
            }
        }
    }
}

const Term *parser_judgement(Parser *parser, const ConstructorList *forms) {
    Longest longest = longest_start(parser);
    offer_forms(parser, &longest, forms);
    return longest_take(parser, &longest);
}

static const Term *parse_word(Parser *parser, const Sort *sort) {
    const Token *token = parser_token(parser);
    if (token->kind != TOKEN_WORD) {
        return NULL;
    }
    if (parser->mode == MODE_PATTERN) {
        if (parser->last_word != token) {
            parser->last_word = token;
            parser->last_metavariable = parser_metavariable(parser, token->text);
        }
        const Term *metavariable = parser->last_metavariable;
        if (!metavariable || term_sort(metavariable) != sort) {
            return NULL;
        }
        parser->position++;
        parser_note_occurrence(parser, metavariable, parser->position - 1);
        return metavariable;
    }
    const Term *named = parser->resolve && !lexer_is_reserved(token->text)
                            ? parser->resolve(parser->resolver_context, token, sort)
                            : NULL;
    if (named) {
        parser->position++;
        return named;
    }
    // In `x := ⏎ y := 1`, the second variable starts a statement and is no operand.
    const bool is_next_target = parser->mode == MODE_PROGRAM && token->starts_line && parser->position > 0 &&
                                text_equal(token[1].text, ":=") && text_is_among(token[-1].text, ":= + - * /");
    if (sort->kind != SORT_NAMES || lexer_is_reserved(token->text) || is_next_target) {
        return NULL;
    }
    parser->position++;
    return term_make_name(parser->store, sort->literal, token->text);
}

static bool has_infix_forms(const Sort *sort) {
    for (size_t index = 0; index < sort->forms.count; index++) {
        if (is_infix(sort->forms.items[index], sort->forms.items[index]->notation)) {
            return true;
        }
    }
    return false;
}

// primary = metavariable | name | declared form | term of an included sort | lookup in a map
const Term *grammar_primary(Parser *parser, const Sort *sort, Level level) {
    const Signature *signature = parser->store->signature;
    Longest longest = longest_start(parser);
    longest_offer(parser, &longest, parse_word(parser, sort));
    offer_forms(parser, &longest, &sort->forms);
    for (size_t index = 0; index < signature->sorts.count; index++) {
        const Sort *other = signature->sorts.items[index];
        // In a student's statement, `a to` is not the state a applied to the variable `to`.
        const bool is_syntax = parser->mode == MODE_HOMEWORK && (sort_is(sort, CORE_AEXP) || sort_is(sort, CORE_BEXP));
        if (other != sort && sort_includes(sort, other) && !(is_syntax && other->kind != SORT_NAMES)) {
            // The sort's own operators must not be taken for those of a part: in an Exp, n1 + n2 is syntax.
            longest_offer(parser, &longest, parser_term(parser, other, has_infix_forms(sort) ? LEVEL_ATOM : level));
        }
        if (other->kind == SORT_MAP && other->element == sort && parser_computes(parser)) {
            longest_offer(parser, &longest, grammar_lookup(parser, other));
        }
    }
    return longest_take(parser, &longest);
}

const Term *grammar_bracketed(Parser *parser, const Sort *sort) {
    const Token *opener = parser_token(parser);
    const Term *inner = parser_accept(parser, "(") ? parser_term(parser, sort, LEVEL_ANY) : NULL;
    return inner && parser_expect_closer(parser, ")", opener) ? inner : NULL;
}

// An infix form is optional, so it is only tried, and only missed, once its first word or symbol is there.
static bool may_continue(Parser *parser, const Notation *notation) {
    const NotationItem *second = &notation->items.items[1];
    if (second->hole != NO_HOLE) {
        return true;
    }
    const size_t start = parser->position;
    const size_t furthest = parser->failure.position;
    parser->failure.position = SIZE_MAX;
    const bool found = parser_expect(parser, second->text);
    parser->failure.position = furthest;
    parser->position = start;
    return found;
}

const Term *grammar_infix(Parser *parser, const Sort *sort, const Term *left, size_t start, Level level) {
    for (;;) {
        Longest longest = longest_start(parser);
        for (size_t index = 0; index < sort->forms.count; index++) {
            const Constructor *form = sort->forms.items[index];
            for (const Notation *notation = form->notation; notation; notation = notation->next) {
                if (notation->level >= level && is_infix(form, notation) && is_readable(parser, form, notation) &&
                    may_continue(parser, notation)) {
                    longest_offer(parser, &longest, parse_notation(parser, form, notation, left));
                }
            }
        }
        if (sort->kind == SORT_MAP) {
            longest_offer(parser, &longest, grammar_map_suffix(parser, sort, left, level));
        }
        if (longest.end == longest.start) {
            return left;
        }
        left = longest_take(parser, &longest);
        if (sort_is(sort, CORE_STM)) {
            parser_note_occurrence(parser, left, start);
        }
    }
}

// term = (primary | "(" term ")" | "ε" | nothing, where the sort may be empty) { infix or postfix form }
const Term *grammar_declared(Parser *parser, const Sort *sort, Level level) {
    Longest longest = longest_start(parser);
    longest_offer(parser, &longest, grammar_primary(parser, sort, level));
    longest_offer(parser, &longest, grammar_bracketed(parser, sort));
    longest_offer(parser, &longest, sort->element ? grammar_collection_primary(parser, sort) : NULL);
    if (sort->empty && (parser_accept(parser, "ε eps ∅") || sort->kind != SORT_LIST)) {
        longest_offer(parser, &longest, term_make(parser->store, sort->empty, NULL, 0));
    }
    const Term *left = longest_take(parser, &longest);
    return left ? grammar_infix(parser, sort, left, longest.start, level) : NULL;
}
