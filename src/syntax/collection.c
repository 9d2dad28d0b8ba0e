// Lists and maps: their literals, and the operations on them that rules use.
#include "syntax/grammar.h"

#include "term/map.h"

// An item is one element, or a list to be joined with what follows.
typedef struct {
    const Term *term;
    bool is_list;
} Item;

static Item parse_item(Parser *parser, const Sort *sort) {
    Longest longest = longest_start(parser);
    longest_offer(parser, &longest, parser_term(parser, sort->element, LEVEL_ANY));
    const size_t element_end = longest.end;
    longest_offer(parser, &longest, parser_term(parser, sort, LEVEL_ATOM));
    const Term *term = longest_take(parser, &longest);
    return (Item){longest.end > longest.start ? term : NULL, longest.end > element_end};
}

static const Term *join(Parser *parser, const Sort *sort, const Term *front, const Term *rest) {
    if (parser->mode == MODE_PATTERN || constructor_computes(front->constructor)) {
        return TERM_MAKE(parser->store, sort->combine, front, rest);
    }
    TermList items = {0};
    term_collect_items(parser->arena, front, &items);
    return term_make_list(parser->store, sort, items.items, items.count, rest);
}

// list = [ item { separator item } ]
const Term *grammar_list(Parser *parser, const Sort *sort) {
    VECTOR(Item) items = {0};
    size_t end = parser->position;
    for (Item item = parse_item(parser, sort); item.term; item = parse_item(parser, sort)) {
        VECTOR_PUSH(parser->arena, items, item);
        end = parser->position;
        const bool new_line_parts = parser->mode == MODE_PROGRAM && parser_token(parser)->starts_line;
        if (!parser_expect(parser, sort->separator) && !new_line_parts) {
            break;
        }
    }
    parser->position = end;
    const Term *list = items.count && VECTOR_LAST(items).is_list ? VECTOR_POP(items).term
                                                                 : term_make(parser->store, sort->empty, NULL, 0);
    while (items.count) {
        const Item item = VECTOR_POP(items);
        list = item.is_list ? join(parser, sort, item.term, list)
                            : TERM_MAKE(parser->store, sort->literal, item.term, list);
    }
    return list;
}

// entries = "[" [ key "↦" value { "," key "↦" value } ] "]"
static const Term *parse_entries(Parser *parser, const Sort *sort, const Term *map) {
    const Token *opener = parser_token(parser);
    if (parser->mode == MODE_HOMEWORK) {
        return grammar_written_entries(parser, sort, map);
    }
    if (!parser_accept(parser, "[")) {
        return NULL;
    }
    if (parser_accept(parser, "]")) {
        return map;
    }
    do {
        const Term *key = parser_term(parser, sort->key, LEVEL_ANY);
        const bool has_arrow = key && (parser_accept(parser, "→") || parser_expect(parser, "↦"));
        const Term *value = has_arrow ? parser_term(parser, sort->element, LEVEL_ANY) : NULL;
        if (!value) {
            return NULL;
        }
        map = parser->mode == MODE_PATTERN ? TERM_MAKE(parser->store, sort->combine, map, key, value)
                                           : map_put(parser->store, map, key, value);
    } while (parser_accept(parser, ","));
    return parser_expect_closer(parser, "]", opener) ? map : NULL;
}

// "dom" map | "FV" term, as a list
static const Term *parse_list_operation(Parser *parser, const Sort *sort) {
    const bool is_domain = parser_at(parser, "dom");
    if (parser->mode != MODE_PATTERN || !parser_accept(parser, "dom FV")) {
        return NULL;
    }
    const Signature *signature = parser->store->signature;
    Longest longest = longest_start(parser);
    for (size_t index = 0; index < signature->sorts.count; index++) {
        const Sort *argument = signature->sorts.items[index];
        if (is_domain ? argument->key && sort_includes(sort->element, argument->key)
                      : sort_is(sort->element, CORE_VAR)) {
            longest_offer(parser, &longest, grammar_bracketed(parser, argument));
        }
    }
    const Term *argument = longest_take(parser, &longest);
    return argument ? TERM_MAKE(parser->store, is_domain ? sort->domain : sort->free, argument) : NULL;
}

const Term *grammar_collection_primary(Parser *parser, const Sort *sort) {
    if (sort->kind == SORT_LIST) {
        return parse_list_operation(parser, sort);
    }
    const Token *token = parser_token(parser);
    if (parser->mode == MODE_VALUE && sort_is(sort, CORE_STATE) && token->kind == TOKEN_WORD) {
        parser->position++;
        return map_make_empty(parser->store, sort, term_make_name(parser->store, sort->key->literal, token->text));
    }
    if (parser->mode == MODE_HOMEWORK && parser_accept(parser, "∅")) {
        return map_make_empty(parser->store, sort, NULL);
    }
    return parse_entries(parser, sort, map_make_empty(parser->store, sort, NULL));
}

// suffix = entries | "∖" key
const Term *grammar_map_suffix(Parser *parser, const Sort *sort, const Term *map, Level level) {
    if (parser->mode == MODE_PATTERN && level <= LEVEL_SUM && parser_accept(parser, "∖")) {
        const Term *key = parser_term(parser, sort->key, LEVEL_ATOM);
        return key ? TERM_MAKE(parser->store, sort->remove, map, key) : NULL;
    }
    return parse_entries(parser, sort, map);
}

// lookup = map "(" key ")" | map key
// A bracket after a space opens the next premise, and so does anything after several spaces.
const Term *grammar_lookup(Parser *parser, const Sort *map_sort) {
    const Term *map = parser_term(parser, map_sort, LEVEL_ATOM);
    if (!map) {
        return NULL;
    }
    const Token *next = parser_token(parser);
    if (next->start - next[-1].end > (next->kind == TOKEN_WORD ? 1U : 0U)) {
        return NULL;
    }
    const Term *key = next->kind == TOKEN_WORD ? parser_term(parser, map_sort->key, LEVEL_ATOM)
                                               : grammar_bracketed(parser, map_sort->key);
    return key ? TERM_MAKE(parser->store, map_sort->lookup, map, key) : NULL;
}

// membership = element ("∈" | "∉") list | key ("∈" | "∉") "dom" map
const Term *grammar_membership(Parser *parser, const Sort *collection_sort) {
    const bool is_map = collection_sort->kind == SORT_MAP;
    const Term *member = parser_term(parser, is_map ? collection_sort->key : collection_sort->element, LEVEL_DECLARED);
    if (!member) {
        return NULL;
    }
    const bool is_negated = parser_accept(parser, "not") || parser_at(parser, "∉");
    if (!parser_accept(parser, "∈ ∉ in") || (is_map && !parser_expect(parser, "dom"))) {
        return NULL;
    }
    const Term *collection = parser_term(parser, collection_sort, LEVEL_ATOM);
    if (collection && is_map) {
        collection = TERM_MAKE(parser->store, collection_sort->domain, collection);
    }
    return collection ? TERM_CORE(parser->store, is_negated ? META_NOT_MEMBER : META_MEMBER, member, collection) : NULL;
}
