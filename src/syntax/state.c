#include "syntax/state.h"

#include "syntax/grammar.h"
#include "syntax/program.h"
#include "term/map.h"
#include "term/number.h"

typedef enum { READ, MALFORMED, REPORTED } Reading;

// entry = variable ("=" | "↦" | "→" | ":" | ":=") integer [".." integer]
// `group` holds the variables of the same bracket, where a second value would be a contradiction.
static Reading parse_entry(Parser *parser, StateSet *states, Table *group) {
    const size_t start = parser->position;
    const Term *variable = parser_term(parser, parser_sort(parser, CORE_VAR), LEVEL_ATOM);
    if (!variable || !(parser_accept(parser, "↦ → : :=") || parser_expect(parser, "="))) {
        return MALFORMED;
    }
    parser_accept(parser, "+");
    const Term *low = parser_term(parser, parser_sort(parser, CORE_INT), LEVEL_ATOM);
    const bool is_range = low && parser_accept(parser, ".. …");
    const Term *high = is_range ? parser_term(parser, parser_sort(parser, CORE_INT), LEVEL_ATOM) : low;
    if (!high) {
        return MALFORMED;
    }
    const Span span = parser_span_since(parser, start);
    if (!table_add(group, variable, 0)) {
        diagnostic_fail(parser->diagnostics, span, "'%s' is given a value twice", term_text(variable));
        return REPORTED;
    }
    if (number_compare(low, high) > 0) {
        diagnostic_fail(parser->diagnostics, span, "this range is empty: write its lower end first");
        return REPORTED;
    }
    if (is_range) {
        VECTOR_PUSH(parser->arena, states->ranges, (StateRange){variable, low, high, span});
    }
    states->state = map_put(parser->store, states->state, variable, low);
    return READ;
}

// entries = { entry ["," | ";"] }
static Reading parse_entries(Parser *parser, StateSet *states) {
    Table group = {.arena = parser->arena};
    Reading reading = READ;
    while (reading == READ && parser_token(parser)->kind != TOKEN_END && !parser_at(parser, "] }")) {
        reading = parse_entry(parser, states, &group);
        if (reading == READ && !parser_accept(parser, "; ∧ and")) {
            parser_expect(parser, ",");
        }
    }
    return reading;
}

// state = entries | [name] { "[" entries "]" | "{" entries "}" }
static Reading parse_state(Parser *parser, StateSet *states) {
    const Token *next = parser_peek(parser, 1);
    if (parser_token(parser)->kind == TOKEN_WORD && (next->kind == TOKEN_END || parser_token_is(parser, next, "["))) {
        const Term *base = parser_term(parser, parser_sort(parser, CORE_VAR), LEVEL_ATOM);
        states->state = map_with_base(parser->store, states->state, base);
    } else if (!parser_at(parser, "[ {")) {
        return parse_entries(parser, states);
    }
    while (parser_at(parser, "[ {")) {
        const Token *opener = parser_token(parser);
        const char *closer = parser_at(parser, "[") ? "]" : "}";
        parser->position++;
        const Reading reading = parse_entries(parser, states);
        if (reading != READ || !parser_expect_closer(parser, closer, opener)) {
            return reading == REPORTED ? REPORTED : MALFORMED;
        }
    }
    return READ;
}

bool state_parse(TermStore *store, Diagnostics *diagnostics, const Source *source, StateSet *states) {
    *states = (StateSet){.state = map_make_empty(store, signature_sort(store->signature, CORE_STATE), NULL)};
    Parser parser;
    if (!parser_start(&parser, store, diagnostics, program_span(source), MODE_VALUE)) {
        return false;
    }
    const Reading reading = parse_state(&parser, states);
    return reading != REPORTED && ((reading == READ && parser_expect_end(&parser)) || parser_report(&parser));
}

const Term *state_next(TermStore *store, const StateSet *states, const Term *state) {
    for (size_t index = states->ranges.count; index-- > 0;) {
        const StateRange *range = &states->ranges.items[index];
        const Term *value = map_find(state, range->variable);
        if (value != range->high) {
            return map_put(store, state, range->variable,
                           number_calculate(store, FORM_ADD, value, number_make(store, 1)));
        }
        state = map_put(store, state, range->variable, range->low);
    }
    return NULL;
}
