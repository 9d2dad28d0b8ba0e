// The liberties that people take with arrows, brackets and states.
#include "syntax/grammar.h"

#include "base/text.h"
#include "syntax/symbol.h"
#include "term/map.h"

// arrow = (any arrow | "↦") ["^" count] [subscript]
bool grammar_any_arrow(Parser *parser) {
    if (!symbol_is_arrow(parser_token(parser)->text) && !parser_at(parser, "↦")) {
        parser_fail(parser, "an arrow");
        return false;
    }
    parser->position++;
    if (parser_at(parser, "^") && parser_peek(parser, 1)->kind != TOKEN_END) {
        parser->position += 2;
    }
    parser->position += parser_token(parser)->text[0] == '_' && !parser_token(parser)->spaced;
    return true;
}

static bool holds_configurations(const Parser *parser, const Constructor *form) {
    bool holds_state = false;
    for (size_t hole = 0; hole < form->arity; hole++) {
        holds_state |= sort_includes(form->holes[hole], parser_sort(parser, CORE_STATE));
    }
    return form->kind == KIND_JUDGEMENT || (form->kind == KIND_FORM && holds_state);
}

bool grammar_vary_notation(const Parser *parser, const Constructor *form, const Notation *notation, size_t number,
                           Notation *variant) {
    static const char *const brackets[][2] = {{"⟨", "⟩"}, {"(", ")"}, {NULL, NULL}};
    if (parser->mode != MODE_HOMEWORK || number >= COUNT_OF(brackets) || notation->items.count > GRAMMAR_MAX_ITEMS ||
        !holds_configurations(parser, form)) {
        return false;
    }
    bool has_brackets = false;
    variant->items.count = 0;
    for (size_t index = 0; index < notation->items.count; index++) {
        NotationItem item = notation->items.items[index];
        const bool closes = text_is_among(item.text, "⟩ )");
        if (closes && parser->swaps_configurations && index >= 4 &&
            text_is_among(notation->items.items[index - 4].text, "⟨ (")) {
            NotationItem *last = &VECTOR_LAST(variant->items);
            const NotationItem swapped = last[-2];
            last[-2] = *last;
            *last = swapped;
        }
        if (closes || text_is_among(item.text, "⟨ (")) {
            has_brackets = true;
            item.text = brackets[number][closes];
        }
        if (item.text) {
            variant->items.items[variant->items.count++] = item;
        }
    }
    return has_brackets;
}

typedef struct {
    const Sort *sort;
    const Term *map;
    TermList keys; // of this pair of brackets
} Entries;

// A value that is still to be computed leaves the update to be computed too.
static void put(Parser *parser, Entries *entries, const Term *key, const Term *value, const Token *place) {
    if (term_list_find(&entries->keys, key) != SIZE_MAX) {
        parser->repeated_key = place;
    }
    VECTOR_PUSH(parser->arena, entries->keys, key);
    const bool is_known = term_kind(entries->map) == KIND_MAP && !constructor_computes(value->constructor) &&
                          !constructor_computes(key->constructor);
    entries->map = is_known ? map_put(parser->store, entries->map, key, value)
                            : TERM_MAKE(parser->store, entries->sort->combine, entries->map, key, value);
}

// substitution = value "/" key
static bool parse_substitution(Parser *parser, Entries *entries) {
    const size_t start = parser->position;
    const Term *value =
        sort_is(entries->sort, CORE_STATE) ? parser_term(parser, entries->sort->element, LEVEL_ANY) : NULL;
    const Token *place = parser_peek(parser, 1);
    const Term *key = value && parser_accept(parser, "/") ? parser_term(parser, entries->sort->key, LEVEL_ATOM) : NULL;
    if (key) {
        put(parser, entries, key, value, place);
    } else {
        parser->position = start;
    }
    return key != NULL;
}

// entry = substitution | key { "," key } binder value { "," value } | "(" key "," value ")"
static bool parse_entry(Parser *parser, Entries *entries) {
    if (parse_substitution(parser, entries)) {
        return true;
    }
    const bool is_pair = parser_accept(parser, "(");
    const Token *place = parser_token(parser);
    TermList keys = {0};
    do {
        const Term *key = parser_term(parser, entries->sort->key, LEVEL_ATOM);
        if (!key) {
            return false;
        }
        VECTOR_PUSH(parser->arena, keys, key);
    } while (!is_pair && parser_accept(parser, ","));
    if (!parser_accept(parser, is_pair ? "," : "→ = : := ⇒") &&
        !(parser_at(parser, "← <") && parser_expect(parser, "←")) && !parser_expect(parser, "↦")) {
        return false;
    }
    for (size_t index = 0; index < keys.count; index++) {
        const Term *value =
            index == 0 || parser_expect(parser, ",") ? parser_term(parser, entries->sort->element, LEVEL_ANY) : NULL;
        if (!value) {
            return false;
        }
        put(parser, entries, keys.items[index], value, place);
    }
    return !is_pair || parser_expect(parser, ")");
}

static bool is_at_bare_entry(const Parser *parser, size_t distance) {
    const Token *key = parser_peek(parser, distance);
    const Token *value = parser_peek(parser, distance + 2);
    return (key == parser->tokens.items || text_is_among(key[-1].text, ", *") || symbol_is_arrow(key[-1].text)) &&
           key->kind == TOKEN_WORD && text_is_among(key[1].text, "= ↦") &&
           (value->kind == TOKEN_NUMBER || text_equal(value->text, "-"));
}

// bare = entry { "," entry }, as in ⟨S, x = 1, y = 2⟩
static const Term *parse_bare_entries(Parser *parser, const Sort *sort, const Term *map) {
    Entries entries = {sort, map, {0}};
    do {
        if (!parse_entry(parser, &entries)) {
            return NULL;
        }
    } while (is_at_bare_entry(parser, 1) && parser_accept(parser, ","));
    return entries.map;
}

// constant = "λ" variable "." integer
static const Term *parse_constant_state(Parser *parser, const Sort *sort) {
    const size_t dot = text_equal(parser_peek(parser, 1)->text, ".") ? 1 : 2;
    if (!text_starts_with(parser_token(parser)->text, "λ") || !text_equal(parser_peek(parser, dot)->text, ".") ||
        parser_peek(parser, dot + 1)->kind != TOKEN_NUMBER) {
        return NULL;
    }
    parser->position += dot + 1;
    const Term *value = parser_term(parser, sort->element, LEVEL_ATOM);
    return value && term_kind(value) == KIND_NUMBER ? map_make_empty(parser->store, sort, value) : NULL;
}

// entries = ("[" | "{" | "(") [map "|"] [ entry { ("," | ";" | "|") entry } ] ("]" | "}" | ")") | bare | constant
const Term *grammar_written_entries(Parser *parser, const Sort *sort, const Term *map) {
    const Token *opener = parser_token(parser);
    const bool is_whole = map == map_make_empty(parser->store, sort, NULL);
    const bool is_round = is_whole && parser_at(parser, "(") && parser_peek(parser, 1)->kind == TOKEN_WORD &&
                          text_is_among(parser_peek(parser, 2)->text, "= ↦ →");
    const char *closer = is_round ? ")" : parser_at(parser, "{") ? "}" : "]";
    if (!parser_accept(parser, is_round ? "(" : "[ {")) {
        return !is_whole || !sort_is(sort, CORE_STATE) ? NULL
               : is_at_bare_entry(parser, 0)           ? parse_bare_entries(parser, sort, map)
                                                       : parse_constant_state(parser, sort);
    }
    Entries entries = {sort, map, {0}};
    const size_t start = parser->position;
    const Term *inner = is_whole ? parser_term(parser, sort, LEVEL_ATOM) : NULL;
    if (inner && parser_accept(parser, "|")) {
        entries.map = inner;
    } else {
        parser->position = start;
    }
    for (bool more = !parser_at(parser, closer); more;
         more = parser_accept(parser, ", ; |") && !parser_at(parser, closer)) {
        if (!parse_entry(parser, &entries)) {
            return NULL;
        }
    }
    return parser_expect_closer(parser, closer, opener) ? entries.map : NULL;
}
