// Notations: reading one from its example, and giving a form another.
#include "rules/reader.h"

#include "base/text.h"
#include "syntax/program.h"
#include "syntax/symbol.h"

// In `<S, s> -> s'` the signs hug what they enclose, and in `a < b` they do not.
static void recognise_angle_brackets(Notation *notation) {
    NotationItem *items = notation->items.items;
    NotationItem *opener = NULL;
    for (size_t index = 0; index < notation->items.count; index++) {
        if (text_equal(items[index].text, "<") && index + 1 < notation->items.count &&
            (index == 0 || !items[index + 1].spaced)) {
            opener = &items[index];
        } else if (opener && text_equal(items[index].text, ">")) {
            opener->text = "⟨";
            items[index].text = "⟩";
            opener = NULL;
        }
    }
}

static bool read_item(Reader *reader, Notation *notation, TermList *holes) {
    Parser *parser = &reader->parser;
    const Token *token = parser_token(parser);
    NotationItem item = {.hole = NO_HOLE, .text = token->text, .spaced = token->spaced && notation->items.count > 0};
    const Term *variable = parser_metavariable(parser, token->text);
    if (parser_at(parser, "\"") && text_equal(parser_peek(parser, 2)->text, "\"")) {
        item.text = parser_peek(parser, 1)->text;
        parser->position += 2;
    } else if (variable) {
        if (term_list_find(holes, variable) == SIZE_MAX) {
            VECTOR_PUSH(reader->arena, *holes, variable);
        }
        item.hole = (int)term_list_find(holes, variable);
        for (size_t index = 0; index < notation->items.count; index++) {
            if (notation->items.items[index].hole == item.hole) {
                return reader_fail(reader, "'%s' stands for two different parts; number them, as in S1 and S2",
                                   token->text);
            }
        }
        if (holes->count > SIGNATURE_MAX_HOLES) {
            return reader_fail(reader, "a form can have at most %d parts", SIGNATURE_MAX_HOLES);
        }
    }
    parser->position++;
    VECTOR_PUSH(reader->arena, notation->items, item);
    return true;
}

Notation *reader_notation(Reader *reader, const char *terminators, size_t end, TermList *holes) {
    Parser *parser = &reader->parser;
    Notation *notation = ARENA_NEW(reader->arena, Notation);
    while (parser->position < end && parser_token(parser)->kind != TOKEN_END && !parser_at(parser, terminators)) {
        if (!read_item(reader, notation, holes)) {
            return NULL;
        }
    }
    if (notation->items.count == 0) {
        reader_fail(reader, "expected a form, written with keywords, symbols and metavariables");
        return NULL;
    }
    recognise_angle_brackets(notation);
    return notation;
}

// Operators bind as they do in mathematics unless the file says otherwise.
static int usual_precedence(const char *symbol, bool *groups_right) {
    static const char *const ranks[] = {"; → ⇒ ↔", "∨ or", "∧ and", "= ≠ < ≤ > ≥", "+ -", "* / %", "", "^"};
    for (size_t rank = 0; rank < COUNT_OF(ranks); rank++) {
        if (text_is_among(symbol, ranks[rank])) {
            *groups_right = rank == 0 || rank + 1 == COUNT_OF(ranks);
            return (int)rank + 1;
        }
    }
    return (int)COUNT_OF(ranks) - 1;
}

static Level level_of_inner_hole(const Constructor *form, const NotationItem *item) {
    const Sort *sort = form->holes[item->hole];
    const bool precedes_hole = item[1].hole != NO_HOLE;
    if (sort_is(sort, CORE_STM)) {
        return precedes_hole || text_equal(item[1].text, ";") ? LEVEL_COMPOUND : LEVEL_ANY;
    }
    if (sort->kind == SORT_LIST && !precedes_hole && text_equal(item[1].text, sort->separator)) {
        return LEVEL_ATOM;
    }
    return precedes_hole && !sort->empty && form->holes[item[1].hole] == sort ? LEVEL_ATOM : LEVEL_ANY;
}

static void assign_prefix_levels(const Constructor *form, Notation *notation) {
    NotationItem *last = &VECTOR_LAST(notation->items);
    const Sort *sort = form->holes[last->hole];
    if (sort_is(sort, CORE_STM) && form->kind == KIND_FORM) {
        notation->level = last->level = LEVEL_COMPOUND;
    } else if (form->kind == KIND_FUNCTION) {
        last->level = LEVEL_ATOM;
        notation->level = notation->items.items[0].hole == NO_HOLE ? LEVEL_PREFIX : LEVEL_SUM;
    } else if (sort_is(form->sort, CORE_STM) || !form->sort || !sort_includes(sort, form->sort)) {
        notation->level = LEVEL_PREFIX;
    } else if (notation->items.count == 2) {
        notation->level = last->level = LEVEL_PREFIX;
    } else {
        notation->level = LEVEL_OPEN;
    }
}

void reader_assign_levels(const Constructor *form, Notation *notation, int precedence, const char *grouping) {
    NotationItem *first = &notation->items.items[0];
    NotationItem *last = &VECTOR_LAST(notation->items);
    for (NotationItem *item = first; item <= last; item++) {
        item->level = item->hole != NO_HOLE && item < last ? level_of_inner_hole(form, item) : LEVEL_ANY;
    }
    notation->level = LEVEL_ATOM;
    const bool is_infix = first->hole != NO_HOLE && first < last && form->holes[first->hole] == form->sort;
    if (first->hole != NO_HOLE && (form->kind == KIND_FUNCTION || is_infix)) {
        first->level = LEVEL_ATOM;
    }
    if (!is_infix && last->hole != NO_HOLE) {
        assign_prefix_levels(form, notation);
    } else if (is_infix && (last->hole != NO_HOLE || sort_is(form->sort, CORE_STM) ||
                            (sort_is(form->sort, CORE_BEXP) && form->kind != KIND_FUNCTION))) {
        bool groups_right = sort_is(form->sort, CORE_STM);
        const int usual = sort_is(form->sort, CORE_STM) ? 1 : usual_precedence(first[1].text, &groups_right);
        groups_right = grouping ? text_equal(grouping, "right") : groups_right;
        notation->level = (Level)(LEVEL_DECLARED + (precedence ? precedence : usual));
        first->level = notation->level + groups_right;
        last->level = last->hole != NO_HOLE && form->holes[last->hole] == form->sort ? notation->level + !groups_right
                                                                                     : LEVEL_ANY;
    }
}

static bool respell_stem(Reader *reader, Constructor *stem, bool is_shown) {
    const Token *token = parser_token(&reader->parser);
    if (token->kind != TOKEN_WORD) {
        return reader_fail(reader, "expected the new letter");
    }
    // A letter that already stands for this sort, or for a part of it, keeps its meaning.
    const Term *known = parser_metavariable(&reader->parser, token->text);
    const bool is_known = known && !*term_text(known) && sort_includes(stem->sort, term_sort(known));
    const char *letter = (is_known ? known->constructor : reader_add_stem(reader, token->text, stem->sort))->stem;
    stem->shown = is_shown ? letter : stem->shown;
    reader->parser.position++;
    return reader_finish_line(reader);
}

static bool parse_old_form(Parser *parser, void *context) {
    const Term *old = context;
    return parser_term(parser, term_sort(old), LEVEL_ANY) == old;
}

// A notation with holes at the same ends binds as the old one did.
static void inherit_levels(const Constructor *form, Notation *notation) {
    const Notation *old = form->notation;
    if (old->items.items[0].hole != notation->items.items[0].hole ||
        VECTOR_LAST(old->items).hole != VECTOR_LAST(notation->items).hole) {
        reader_assign_levels(form, notation, 0, NULL);
        return;
    }
    notation->level = old->level;
    for (size_t index = 0; index < notation->items.count; index++) {
        for (size_t other = 0; other < old->items.count; other++) {
            if (old->items.items[other].hole == notation->items.items[index].hole) {
                notation->items.items[index].level = old->items.items[other].level;
            }
        }
    }
}

// respelling = form "as" form | letter "as" letter
static bool respell(Reader *reader, bool is_shown) {
    Parser *parser = &reader->parser;
    const Term *old = reader_any_term(reader, "as");
    if (!old) {
        return false;
    }
    const Span old_span = parser_span_since(parser, 0);
    if (!parser_expect(parser, "as")) {
        return parser_report(parser);
    }
    Constructor *form = reader->system->signature->constructors.items[old->constructor->index];
    if (form->kind == KIND_METAVARIABLE) {
        return respell_stem(reader, form, is_shown);
    }
    TermList holes = {0};
    for (size_t hole = 0; hole < term_child_count(old); hole++) {
        const Term *child = old->children[hole];
        if (!form->notation || term_kind(child) != KIND_METAVARIABLE || term_list_find(&holes, child) != SIZE_MAX) {
            break;
        }
        VECTOR_PUSH(reader->arena, holes, child);
    }
    if (!form->notation || holes.count != form->arity || form->kind > KIND_FUNCTION) {
        return diagnostic_fail(reader->diagnostics, old_span,
                               "expected one form, with a different metavariable for each of its parts");
    }
    const size_t start = parser->position;
    Notation *notation = reader_notation(reader, "", SIZE_MAX, &holes);
    size_t used = 0;
    for (size_t index = 0; notation && index < notation->items.count; index++) {
        used += notation->items.items[index].hole != NO_HOLE;
    }
    if (notation && (used != form->arity || holes.count != used || used == notation->items.count)) {
        return diagnostic_fail(reader->diagnostics, parser_span_since(parser, start),
                               "the new form must have the same metavariables as the old one, and a word or symbol");
    }
    if (notation) {
        inherit_levels(form, notation);
        // A dialect of While, such as a closing `end`, is already read, and is decided for a program as a whole.
        parser->position = start;
        notation->is_built_in =
            form->index < CORE_FORM_COUNT && program_try_dialects(parser, parse_old_form, (void *)old);
        Notation **link = is_shown ? &form->notation : &form->notation->next;
        notation->next = *link;
        *link = notation;
    }
    return notation != NULL;
}

bool reader_write(Reader *reader) {
    return respell(reader, true);
}

bool reader_alias(Reader *reader) {
    return respell(reader, false);
}
