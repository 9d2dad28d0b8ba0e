// Arithmetic and Boolean expressions. Where a rule expects an Int or a Bool, the same notation computes.
#include "syntax/grammar.h"

#include "term/number.h"

typedef struct {
    const char *spellings;
    CoreForm form;
} Operator;

static const Operator additions[] = {{"+", FORM_ADD}, {"-", FORM_SUBTRACT}};
static const Operator multiplications[] = {{"*", FORM_MULTIPLY}, {"/ div", FORM_DIVIDE}, {"% mod", FORM_REMAINDER}};
static const Operator relations[] = {{"=", FORM_EQUAL}, {"≠ # /=", FORM_UNEQUAL}, {"≤", FORM_AT_MOST},
                                     {"<", FORM_LESS},  {"≥", FORM_AT_LEAST},     {">", FORM_GREATER}};

static const Term *accept_operator(Parser *parser, const Operator *operators, size_t count) {
    for (size_t index = 0; index < count; index++) {
        if (parser_accept(parser, operators[index].spellings)) {
            return parser->store->core[operators[index].form];
        }
    }
    return NULL;
}

// A metavariable for an operator. It is optional, so its absence is no failure.
static const Term *accept_operator_variable(Parser *parser, CoreSort sort) {
    const Term *variable = parser_metavariable(parser, parser_token(parser)->text);
    return variable && sort_is(term_sort(variable), sort) ? parser_term(parser, term_sort(variable), LEVEL_ATOM) : NULL;
}

static bool computes(const Sort *sort) {
    return sort_is(sort, CORE_INT) || sort_is(sort, CORE_BOOL);
}

// numeral = ["-"] digits
static const Term *parse_numeral(Parser *parser) {
    const bool is_negative = parser_at(parser, "-");
    const Token *digits = parser_peek(parser, is_negative);
    if (digits->kind != TOKEN_NUMBER) {
        return NULL;
    }
    const Term *number =
        number_parse(parser->store, arena_format(parser->arena, "%s%s", is_negative ? "-" : "", digits->text));
    if (!number) {
        parser->exceeded = LIMIT_DIGITS;
        parser->failure.position = parser->position;
    }
    parser->position += is_negative ? 2 : 1;
    return number;
}

// factor = numeral | "-" factor | "(" sum ")" | variable | declared form
static const Term *parse_factor(Parser *parser, const Sort *sort, Level level) {
    Longest longest = longest_start(parser);
    longest_offer(parser, &longest, parse_numeral(parser));
    if (!longest.term && (!computes(sort) || parser_computes(parser)) && parser_accept(parser, "-")) {
        const Term *operand = parser_term(parser, sort, LEVEL_PREFIX);
        longest_offer(parser, &longest,
                      operand ? TERM_CORE(parser->store, computes(sort) ? META_NEGATE : FORM_MINUS, operand) : NULL);
    }
    longest_offer(parser, &longest, grammar_bracketed(parser, sort));
    longest_offer(parser, &longest, grammar_primary(parser, sort, LEVEL_ATOM));
    const Term *factor = longest_take(parser, &longest);
    return factor ? grammar_infix(parser, sort, factor, longest.start, level) : NULL;
}

static bool is_at_last_slash(const Parser *parser) {
    return parser->expects_slash && parser_at(parser, "/") && parser_token_is(parser, parser_peek(parser, 2), "] }");
}

// sum     = product { ("+" | "-") product }
// product = factor { ("*" | "/" | "%") factor }
static const Term *parse_chain(Parser *parser, const Sort *sort, bool is_sum) {
    const Level operand_level = is_sum ? LEVEL_PRODUCT : LEVEL_DECLARED;
    const Term *left = parser_term(parser, sort, operand_level);
    while (left && !is_at_last_slash(parser)) {
        const size_t end = parser->position;
        const Term *operation = is_sum ? accept_operator(parser, additions, COUNT_OF(additions))
                                       : accept_operator(parser, multiplications, COUNT_OF(multiplications));
        if (!operation && is_sum) {
            operation = accept_operator_variable(parser, CORE_OP);
        }
        const Term *right = operation ? parser_term(parser, sort, operand_level) : NULL;
        if (!right) {
            parser->position = end;
            break;
        }
        left = TERM_CORE(parser->store, computes(sort) ? META_CALCULATE : FORM_ARITHMETIC, left, operation, right);
    }
    return left;
}

const Term *grammar_arithmetic(Parser *parser, const Sort *sort, Level level) {
    if (level > LEVEL_PRODUCT || (computes(sort) && !parser_computes(parser))) {
        return parse_factor(parser, sort, level);
    }
    return parse_chain(parser, sort, level < LEVEL_PRODUCT);
}

// comparison = sum relation sum
// Only numbers are ordered. In a side condition, terms of any sort may be equal or unequal.
static const Term *parse_comparison(Parser *parser, const Sort *operands, CoreForm form) {
    const bool is_ordered = sort_is(operands, CORE_INT) || form == FORM_COMPARISON;
    const Level level = sort_includes(operands, parser_sort(parser, CORE_BOOL)) ? LEVEL_PREFIX : LEVEL_ANY;
    const size_t start = parser->position;
    const Term *left = parser_term(parser, operands, level);
    if (!left || parser->position == start) {
        return NULL;
    }
    const Term *relation = accept_operator(parser, relations, is_ordered ? COUNT_OF(relations) : 2);
    if (!relation && !(relation = accept_operator_variable(parser, CORE_REL))) {
        return parser_fail(parser, "a comparison operator");
    }
    const size_t middle = parser->position;
    const Term *right = parser_term(parser, operands, level);
    return right && parser->position > middle ? TERM_CORE(parser->store, form, left, relation, right) : NULL;
}

// test = comparison at any sort | element ("∈" | "∉") collection
static const Term *parse_test(Parser *parser) {
    const Signature *signature = parser->store->signature;
    Longest longest = longest_start(parser);
    for (size_t index = 0; index < signature->sorts.count; index++) {
        const Sort *sort = signature->sorts.items[index];
        longest_offer(parser, &longest, parse_comparison(parser, sort, META_COMPARE));
        if (sort->element) {
            longest_offer(parser, &longest, grammar_membership(parser, sort));
        }
        if (sort_is(sort, CORE_INT) && longest.term) {
            break; // as an Aexp, `n1 + n2` would be syntax and not a sum
        }
    }
    return longest_take(parser, &longest);
}

// truth = "true" | "false" | "tt" | "ff"
static const Term *parse_truth(Parser *parser) {
    const bool is_true = parser_at(parser, "true tt ⊤");
    return parser_accept(parser, "true tt ⊤ false ff ⊥") ? term_truth(parser->store, is_true) : NULL;
}

// negation = ("not" | "¬" | "!" | "~") negation | comparison | truth | "(" disjunction ")" | declared form
static const Term *parse_negation(Parser *parser, const Sort *sort, Level level) {
    const bool has_operators = !computes(sort) || parser_computes(parser);
    Longest longest = longest_start(parser);
    if (has_operators && level < LEVEL_ATOM && parser_accept(parser, "not ¬ ! ~")) {
        const Term *operand = parser_term(parser, sort, LEVEL_NOT);
        longest_offer(parser, &longest,
                      operand ? TERM_CORE(parser->store, computes(sort) ? META_NOT : FORM_NOT, operand) : NULL);
    }
    if (has_operators && level <= LEVEL_COMPARISON) {
        longest_offer(parser, &longest,
                      computes(sort) ? parse_test(parser)
                                     : parse_comparison(parser, parser_sort(parser, CORE_AEXP), FORM_COMPARISON));
    }
    longest_offer(parser, &longest, parse_truth(parser));
    longest_offer(parser, &longest, grammar_bracketed(parser, sort));
    longest_offer(parser, &longest, grammar_primary(parser, sort, LEVEL_ATOM));
    const Term *negation = longest_take(parser, &longest);
    return negation && parser_computes(parser) ? grammar_infix(parser, sort, negation, longest.start, LEVEL_ATOM)
                                               : negation;
}

// disjunction = conjunction { ("or" | "∨" | "||") conjunction }
// conjunction = negation { ("and" | "∧") negation }
// An `or` with no Boolean expression after it is left for the statement around it.
static const Term *parse_connective(Parser *parser, const Sort *sort, bool is_or) {
    const CoreForm form = computes(sort) ? (is_or ? META_OR : META_AND) : (is_or ? FORM_OR : FORM_AND);
    const Level operand_level = is_or ? LEVEL_AND : LEVEL_NOT;
    const Term *left = parser_term(parser, sort, operand_level);
    while (left) {
        const size_t end = parser->position;
        const bool goes_on = parser_accept(parser, is_or ? "or ∨ ‖" : "and ∧");
        const Term *right = goes_on ? parser_term(parser, sort, operand_level) : NULL;
        if (!right) {
            parser->position = end;
            break;
        }
        left = TERM_CORE(parser->store, form, left, right);
    }
    return left;
}

const Term *grammar_boolean(Parser *parser, const Sort *sort, Level level) {
    if (level > LEVEL_AND || (computes(sort) && !parser_computes(parser))) {
        return parse_negation(parser, sort, level);
    }
    if (level >= LEVEL_OR) {
        return parse_connective(parser, sort, level == LEVEL_OR);
    }
    const size_t start = parser->position;
    const Term *left = parse_connective(parser, sort, true);
    return left ? grammar_infix(parser, sort, left, start, level) : NULL;
}
