// The author's names: what they are defined to be, and what those never defined must be.
#include "check/examiner.h"

#include "base/text.h"
#include "base/unicode.h"
#include "syntax/printer.h"
#include "syntax/program.h"
#include "term/map.h"
#include "term/number.h"

enum { MOST_DEFINITION_DEPTH = 20000 };

typedef struct {
    Examiner *examiner;
    Passage text;
} Reading;

// The term is NULL while it is being read, so a definition never finds itself.
typedef struct {
    const Term *term;
} Meaning;

static const Term *name_term(const Examiner *examiner, const char *name) {
    return term_make_name(examiner->store, signature_sort(examiner->store->signature, CORE_VAR)->literal, name);
}

static Remark *blame_definition(Examiner *examiner, const Naming *naming, const char *problem) {
    Remark *remark = remark_add(examiner, MISTAKE_BAD_DEFINITION, NULL, "%s %s",
                                passage_text(examiner->arena, naming->written_name), problem);
    remark->span = passage_span(naming->written_name);
    return remark;
}

// In `s1 = s0[x ↦ 1] = [x ↦ 1, y ↦ 2]` the two must agree.
static void check_chain(Examiner *examiner, const Naming *naming, const TokenList *tokens, size_t position,
                        const Term *first) {
    while (text_equal(tokens->items[position].text, "=") && term_kind(first) == KIND_MAP &&
           tokens->items[position + 1].kind != TOKEN_END) {
        position++;
        const bool is_lone_name =
            tokens->items[position].kind == TOKEN_WORD && !text_is_among(tokens->items[position + 1].text, "[ {");
        const Term *next =
            is_lone_name
                ? NULL
                : names_settle(examiner, names_parse(examiner, naming->text, tokens, &position, term_sort(first)));
        if (next && term_kind(next) == KIND_MAP && map_base(next) == map_base(first) &&
            !same_term(examiner->arena, first, next)) {
            blame_definition(examiner, naming,
                             arena_format(examiner->arena, "is said to be both %s and %s",
                                          printer_text(examiner->arena, first), printer_text(examiner->arena, next)));
        }
    }
}

static const Term *read_definition(Examiner *examiner, const Naming *naming, const Sort *sort) {
    const TokenList tokens = passage_tokens(examiner->arena, naming->text);
    const size_t outer = examiner->offset;
    const size_t unknowns = examiner->unknowns.count;
    size_t position = 0;
    // Its own names are those of its surroundings; the one just before it comes first.
    examiner->offset = naming->offset - (naming->offset > 0);
    examiner->depth++;
    const Term *term =
        examiner->depth < MOST_DEFINITION_DEPTH ? names_parse(examiner, naming->text, &tokens, &position, sort) : NULL;
    const Token *next = &tokens.items[position];
    const bool ends_sentence = text_equal(next->text, ":") && (next[1].kind == TOKEN_END || next[1].starts_line) &&
                               (sort_is(sort, CORE_STM) || sort_is(sort, CORE_STATE) || sort_is(sort, CORE_BEXP));
    const bool is_cut_short = !ends_sentence && next->kind == TOKEN_SYMBOL && !next->starts_line &&
                              text_is_among(next->text, ":= + - * / [ { ( ⟦ ⟨ ↦ : ≤ ≥ ≠") &&
                              (position == 0 || next->start < next[-1].end + 2) &&
                              !(text_equal(next->text, "(") && next->spaced);
    // "s is the state ..." defines nothing.
    const bool is_prose = position == 1 && examiner->unknowns.count > unknowns && strlen(tokens.items[0].text) > 2 &&
                          !strpbrk(tokens.items[0].text, "_0123456789'");
    term = is_cut_short || is_prose || position == 0 ? NULL : term;
    if (term) {
        check_chain(examiner, naming, &tokens, position, names_settle(examiner, term));
        Naming *used = ARENA_NEW(examiner->arena, Naming);
        *used = *naming;
        used->text = passage_slice(naming->text, 0, next[-1].end);
        VECTOR_PUSH(examiner->arena, examiner->result.definitions, used);
    } else {
        examiner->unknowns.count = unknowns;
    }
    examiner->depth--;
    examiner->offset = outer;
    return term;
}

static const Term *find_definition(Examiner *examiner, const CatalogList *entries, const Sort *sort) {
    for (size_t index = 0; index < entries->count; index++) {
        const Naming *naming = entries->items[index].entry;
        void **place = table_place(&examiner->meanings, naming, (size_t)sort->bit);
        Meaning *meaning = *place;
        if (!meaning && !naming->key) {
            *place = meaning = ARENA_NEW(examiner->arena, Meaning);
            meaning->term = read_definition(examiner, naming, sort);
        }
        if (meaning && meaning->term) {
            return meaning->term;
        }
    }
    return NULL;
}

// s_{13} as the state in which the variables of `subscript_order` are 1 and 3.
static const Term *read_subscript(Examiner *examiner, const char *name, const Sort *sort) {
    const TermList *order = &examiner->subscript_order;
    const char *digits = name + strcspn(name, "0123456789");
    digits -= digits - name >= 2 && text_starts_with(digits - 2, LEXER_MINUS) ? 2 : 0;
    const bool is_list = strstr(digits, LEXER_COMMA) != NULL;
    const Term *state =
        examiner->candidate->state ? examiner->candidate->state : map_make_empty(examiner->store, sort, NULL);
    for (size_t index = 0; index < order->count; index++) {
        const bool is_negative = text_starts_with(digits, LEXER_MINUS);
        digits += is_negative ? strlen(LEXER_MINUS) : 0;
        const size_t length =
            is_list || order->count == 1 ? strspn(digits, "0123456789") : unicode_is_digit((unsigned char)*digits);
        const Term *value =
            length ? number_parse(examiner->store,
                                  arena_format(examiner->arena, "%s%.*s", is_negative ? "-" : "", (int)length, digits))
                   : NULL;
        if (!value) {
            return NULL;
        }
        state = map_put(examiner->store, state, order->items[index], value);
        digits += length + (text_starts_with(digits + length, LEXER_COMMA) ? strlen(LEXER_COMMA) : 0);
    }
    return order->count && !*digits ? state : NULL;
}

static const Term *make_unknown_map(Examiner *examiner, const CatalogList *entries, const Term *name,
                                    const Sort *sort) {
    const Term *map = map_make_empty(examiner->store, sort, name);
    for (size_t index = entries->count; index-- > 0 && sort_is(sort, CORE_STATE);) {
        const Naming *fact = entries->items[index].entry;
        const TokenList tokens = passage_tokens(examiner->arena, fact->text);
        size_t position = 0;
        const Term *value = fact->key ? names_parse(examiner, fact->text, &tokens, &position, sort->element) : NULL;
        if (value) {
            map = map_put(examiner->store, map, name_term(examiner, fact->key), value);
        }
    }
    // A state that is described by its values is given, though perhaps only in part.
    if (map_count(map) > 0) {
        table_add(&examiner->described, name, 0);
    }
    return map;
}

static bool may_be_unknown(const char *name, const Sort *sort) {
    const bool is_like_state = (name[0] == 's' && !unicode_is_letter((unsigned char)name[1])) ||
                               text_starts_with(name, "σ") || text_starts_with(name, "ρ");
    const bool is_short = name[1 + strspn(name + 1, "0123456789'")] == '\0';
    if (sort_is(sort, CORE_STATE)) {
        return is_like_state || (name[0] == 's' && !text_starts_with(name, "sto")) || text_starts_with(name, "τ") ||
               text_starts_with(name, "Σ") || (is_short && strchr("tmM", name[0]));
    }
    if (sort->kind == SORT_MAP) {
        return sort->stem && strncmp(name, sort->stem->stem, strcspn(sort->stem->stem, "_")) == 0;
    }
    const bool is_capital = name[0] >= 'A' && name[0] <= 'Z';
    return sort->unknown && (sort_is(sort, CORE_STM) ? is_capital || (is_short && strchr("cwp", name[0]))
                                                     : is_short && strchr("bB", name[0]));
}

static const Term *resolve(void *context, const Token *word, const Sort *sort) {
    const Reading *reading = context;
    Examiner *examiner = reading->examiner;
    const char *name = passage_name(examiner->arena, word->text);
    // In "with x = 5", x stays a variable. Only a1 or n1 may name an expression or a number.
    const bool is_arithmetic = sort_is(sort, CORE_AEXP) || sort_is(sort, CORE_INT);
    if (sort->kind == SORT_NAMES || sort_is(sort, CORE_BOOL) || text_equal(word[1].text, ":=") ||
        (is_arithmetic && !(strchr("aen", name[0]) && unicode_is_digit((unsigned char)name[1])))) {
        return NULL;
    }
    const CatalogList entries = catalog_find(examiner->catalog, &examiner->catalog->namings, name, examiner->offset);
    const Term *term = find_definition(examiner, &entries, sort);
    if (is_arithmetic && term && term_kind(term) == KIND_NUMBER && term->count == 1) {
        return NULL;
    }
    term = term || !sort_is(sort, CORE_STATE) ? term : read_subscript(examiner, name, sort);
    if (!term && may_be_unknown(name, sort)) {
        const Term *unknown =
            sort->unknown ? term_make_name(examiner->store, sort->unknown, name) : name_term(examiner, name);
        term = sort->unknown ? unknown : make_unknown_map(examiner, &entries, unknown, sort);
        VECTOR_PUSH(examiner->arena, examiner->unknowns,
                    (Unknown){unknown, passage_span(passage_slice(reading->text, word->start, word->end))});
    }
    void **known = term ? table_place(&examiner->names, term, 0) : NULL;
    if (known && !*known) {
        *known = (void *)name;
    }
    return term;
}

const Term *names_parse(Examiner *examiner, Passage text, const TokenList *tokens, size_t *position, const Sort *sort) {
    Diagnostics ignored = {.arena = examiner->arena};
    Reading reading = {examiner, text};
    Parser parser;
    parser_start_at(&parser, examiner->store, &ignored, NULL, *tokens, MODE_HOMEWORK);
    parser.resolve = resolve;
    parser.resolver_context = &reading;
    const bool has_end = passage_contains(text, "end");
    const Term *best = NULL;
    const Token *repeated_key = NULL;
    const size_t start = *position;
    const Dialect usual = parser.dialect;
    bool is_swapped = false;
    // With and without `end` as a closer; and, failing both, with the state on the other side.
    for (unsigned attempt = 0; attempt < (best ? 2 : 4); attempt += has_end ? 1 : 2) {
        parser_restart(&parser);
        parser.position = start;
        parser.dialect = attempt % 2 ? (Dialect){true, true, true, false} : usual;
        parser.swaps_configurations = attempt >= 2;
        parser.repeated_key = NULL;
        const Term *term = sort ? parser_term(&parser, sort, LEVEL_ANY)
                                : parser_judgement(&parser, &examiner->candidate->semantics->judgements);
        if (term && parser.position > *position) {
            best = term;
            *position = parser.position;
            repeated_key = parser.repeated_key;
            is_swapped = parser.swaps_configurations;
        }
    }
    examiner->swapped_count += is_swapped;
    if (repeated_key && repeated_key < &tokens->items[*position]) {
        Remark *remark =
            remark_add(examiner, MISTAKE_BAD_DEFINITION, NULL, "this state gives %s two values", repeated_key->text);
        remark->span = passage_span(passage_slice(text, repeated_key->start, repeated_key->end));
    }
    return best;
}

static const Term *settle_map(Examiner *examiner, const Term *map) {
    const Term *base = map_base(map);
    const Term *given = examiner->candidate->state;
    const Term *under = base ? table_get(&examiner->bindings, base, 0) : NULL;
    if (!base && given && given->constructor == map->constructor && map_base(given) &&
        term_kind(map_base(given)) == KIND_NUMBER) {
        return map_with_base(examiner->store, map, map_base(given));
    }
    if (!under || under->constructor != map->constructor) {
        return map;
    }
    const Term *result = map_base(under) == base ? under : names_settle(examiner, under);
    for (size_t index = 0; index < map_count(map); index++) {
        result = map_put(examiner->store, result, map_key(map, index), map_value(map, index));
    }
    return result;
}

static const Term *settle_parts(Examiner *examiner, const Term *term) {
    TermList parts = {0};
    if (term_kind(term) == KIND_CONS) {
        for (; term_kind(term) == KIND_CONS; term = term->children[1]) {
            const Term *item = names_settle(examiner, term->children[0]);
            VECTOR_PUSH(examiner->arena, parts, item);
        }
        return term_make_list(examiner->store, term_sort(term), parts.items, parts.count, names_settle(examiner, term));
    }
    const Term *children[SIGNATURE_MAX_HOLES] = {0};
    bool are_values = true;
    for (size_t index = 0; index < term->count; index++) {
        children[index] = names_settle(examiner, term->children[index]);
        are_values &= !children[index] || !constructor_computes(children[index]->constructor);
    }
    term = term_make(examiner->store, term->constructor, children, term->count);
    const Term *value =
        are_values && constructor_computes(term->constructor) ? evaluate_term(examiner->evaluator, term) : NULL;
    return value ? value : term;
}

const Term *names_settle(Examiner *examiner, const Term *term) {
    if (!term || term_child_count(term) == 0) {
        const Term *meaning =
            term && term->constructor == term_sort(term)->unknown ? table_get(&examiner->bindings, term, 0) : NULL;
        return meaning ? names_settle(examiner, meaning) : term;
    }
    const Term *settled = table_get(&examiner->settled, term, examiner->generation);
    if (!settled) {
        settled = term_kind(term) == KIND_MAP ? settle_map(examiner, term) : settle_parts(examiner, term);
        *table_place(&examiner->settled, term, examiner->generation) = (void *)settled;
        void *name = table_get(&examiner->names, term, 0);
        if (name && !table_get(&examiner->names, settled, 0)) {
            *table_place(&examiner->names, settled, 0) = name;
        }
    }
    return settled;
}

// The name that the term is, or rests on, if that is still unknown.
static const Term *unknown_at(const Examiner *examiner, const Term *term) {
    if (term_kind(term) != KIND_MAP) {
        return term_sort(term) && term->constructor == term_sort(term)->unknown ? term : NULL;
    }
    const Term *base = map_base(term);
    const bool is_given = base == examiner->free_base || !sort_is(term_sort(term), CORE_STATE) ||
                          table_get(&examiner->described, base, 0);
    return base && term_kind(base) == KIND_NAME && !is_given ? base : NULL;
}

static bool contains_unknown(const Examiner *examiner, const Term *term, const Term *only) {
    for (; term && term_kind(term) == KIND_CONS; term = term->children[1]) {
        if (contains_unknown(examiner, term->children[0], only)) {
            return true;
        }
    }
    const Term *unknown = term ? unknown_at(examiner, term) : NULL;
    bool found = only ? unknown == only : unknown || (term && constructor_computes(term->constructor));
    for (size_t index = 0; term && term_kind(term) != KIND_MAP && !found && index < term_child_count(term); index++) {
        found = contains_unknown(examiner, term->children[index], only);
    }
    return found;
}

bool names_has_unknown(Examiner *examiner, const Term *term) {
    size_t *known = term ? table_number(&examiner->settled, term, SIZE_MAX) : NULL;
    if (known && !*known) {
        *known = 1 + contains_unknown(examiner, term, NULL);
    }
    return known && *known == 2;
}

static bool bind(Examiner *examiner, const Term *term, const Term *meaning) {
    const Term *name = unknown_at(examiner, term);
    const bool is_bare = name && (term_kind(term) != KIND_MAP || map_count(term) == 0);
    if (!is_bare || term_sort(term) != term_sort(meaning) || constructor_computes(meaning->constructor) ||
        contains_unknown(examiner, meaning, name)) {
        return false;
    }
    *table_place(&examiner->bindings, name, 0) = (void *)meaning;
    examiner->generation++;
    return true;
}

void names_infer(Examiner *examiner, const Term *expected, const Term *written) {
    expected = names_settle(examiner, expected);
    written = names_settle(examiner, written);
    if (!expected || !written || expected == written || bind(examiner, written, expected) ||
        (term_kind(expected) != KIND_MAP && bind(examiner, expected, written))) {
        return;
    }
    const bool is_alike = expected->constructor == written->constructor &&
                          (term_kind(expected) == KIND_FORM || term_kind(expected) == KIND_JUDGEMENT);
    for (size_t index = 0; is_alike && index < expected->count; index++) {
        names_infer(examiner, expected->children[index], written->children[index]);
    }
}

const char *names_describe(const Examiner *examiner, const Term *term) {
    enum { LONGEST = 200 };
    const char *name = table_get(&examiner->names, term, 0);
    if (name && term_kind(term) == KIND_MAP) {
        const size_t stem = strcspn(name, "0123456789");
        const bool is_plain = !name[stem + strspn(name + stem, "0123456789")];
        Phrase phrase = {0};
        phrase_add_name(
            examiner->arena, &phrase,
            &(Abbreviation){arena_copy_text(examiner->arena, name, stem), name[stem] ? name + stem : NULL, NULL, 0},
            false);
        return is_plain ? phrase_text(examiner->arena, &phrase, SPELL_UNICODE) : name;
    }
    Phrase phrase = printer_phrase(examiner->arena, term, NULL);
    if (phrase.count > LONGEST) {
        phrase.count = LONGEST;
        phrase_add(examiner->arena, &phrase, ATOM_SYMBOL, "…", true);
    }
    return phrase_text(examiner->arena, &phrase, SPELL_UNICODE);
}
