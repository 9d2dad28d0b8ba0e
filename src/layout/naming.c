// Short names for states, environments and long statements.
#include "layout/layouter.h"

#include "base/text.h"
#include "base/unicode.h"
#include "syntax/printer.h"
#include "term/map.h"

// In ems: anything shorter reads better as it is.
static const double long_statement = 7.5, long_guard = 11, long_code = 9;
// As shares of a line: a repeated term that is no part of the program is named only if it crowds the line,
// and any term at all if it would fill several.
static const double crowding_share = 0.6, filling_share = 2;
// An outline has no width to keep to.
enum { OUTLINE_WIDTH = 200, MOST_ENTRIES_SPELT = 8 };

typedef enum { MARK_VISITED, MARK_USES, MARK_WRITTEN, MARK_ARGUMENT } TermMark;

typedef struct {
    Layouter *layouter;
    Table marks; // by term and TermMark
} Namer;

// Whether a name in the program reads like the stem, with or without a number.
static bool clashes(const char *name, const char *stem) {
    if (!text_starts_with(name, stem)) {
        return false;
    }
    for (const char *rest = name + strlen(stem); *rest;) {
        const uint32_t character = unicode_next(&rest);
        if (character != '_' && !unicode_is_digit(character) && (character < 0x2080 || character > 0x2089)) {
            return false;
        }
    }
    return true;
}

// The names in the programs and states. A state's unknown base may be `s` itself, but not `s0`.
static const TermList *names_in_use(Layouter *layouter) {
    if (!layouter->names_in_use.count && layouter->shown.count) {
        const Term *all =
            term_make(layouter->store, layouter->store->signature->keys, layouter->shown.items, layouter->shown.count);
        term_collect(layouter->arena, all, KIND_NAME, &layouter->names_in_use);
    }
    return &layouter->names_in_use;
}

static bool is_base(const Layouter *layouter, const Term *name) {
    TermList maps = {0};
    for (size_t index = 0; index < layouter->shown.count && maps.count == 0; index++) {
        term_collect(layouter->arena, layouter->shown.items[index], KIND_MAP, &maps);
    }
    return maps.count && map_base(maps.items[0]) == name && !map_find(maps.items[0], name);
}

static bool is_free(Layouter *layouter, const char *stem) {
    const TermList *names = names_in_use(layouter);
    for (size_t index = 0; index < names->count; index++) {
        const char *name = term_text(names->items[index]);
        const char *greek = symbol_greek_name(stem);
        if ((clashes(name, stem) || (greek && clashes(name, greek))) &&
            !(text_equal(name, stem) && is_base(layouter, names->items[index]))) {
            return false;
        }
    }
    for (size_t index = 0; index < layouter->stems.count; index++) {
        if (text_equal(layouter->stems.items[index], stem)) {
            return false;
        }
    }
    return true;
}

const char *naming_choose_stem(Layouter *layouter, const char *wanted) {
    static const char *const substitutes[][4] = {
        {"s", "σ", "ρ", "τ"}, {"σ", "s", "ρ", "τ"}, {"S", "C", "P", "Q"},
        {"c", "S", "C", "P"}, {"T", "D", "Δ", "Π"}, {"b", "β", "B", "G"},
    };
    const char *stem = wanted;
    for (size_t row = 0; row < COUNT_OF(substitutes); row++) {
        for (size_t column = 1;
             column < COUNT_OF(substitutes[row]) && text_equal(wanted, substitutes[row][0]) && !is_free(layouter, stem);
             column++) {
            stem = substitutes[row][column];
        }
    }
    for (const char *longer = wanted; !is_free(layouter, stem);) {
        stem = longer = arena_format(layouter->arena, "%s%s", wanted, longer);
    }
    VECTOR_PUSH(layouter->arena, layouter->stems, stem);
    return stem;
}

// States count from 0, the rest from 1. The stem env_V gives env with the subscript V0.
static void give_name(Layouter *layouter, const Term *term) {
    Arena *arena = layouter->arena;
    Page *page = layouter->page;
    const Sort *sort = term_sort(term);
    void **chosen = table_place(&layouter->stem_of_sort, sort, 0);
    if (!*chosen) {
        *chosen = (void *)naming_choose_stem(layouter, sort->stem ? sort->stem->shown : sort->name);
    }
    const char *stem = *chosen;
    const size_t length = strcspn(stem + 1, "_") + 1;
    const size_t number = (*table_number(&layouter->stem_of_sort, sort, 1))++ + (sort->kind != SORT_MAP);
    Abbreviation *name = ARENA_NEW(arena, Abbreviation);
    *name = (Abbreviation){arena_copy_text(arena, stem, length),
                           arena_format(arena, "%s%zu", stem + length + (stem[length] == '_'), number), term,
                           page->definitions.count};
    *table_place(&page->names, term, 0) = name;
    VECTOR_PUSH(arena, page->definitions, (Definition){.name = name});
}

static void name_maps_in(Namer *namer, const Term *term) {
    Layouter *layouter = namer->layouter;
    for (; term && term_kind(term) == KIND_CONS && table_add(&namer->marks, term, MARK_VISITED);
         term = term->children[1]) {
        name_maps_in(namer, term->children[0]);
    }
    if (!term || term_child_count(term) == 0 || !table_add(&namer->marks, term, MARK_VISITED)) {
        return;
    }
    const bool is_state = sort_is(term_sort(term), CORE_STATE) && term_kind(term) == KIND_MAP;
    for (size_t index = 0; index < term->count && !is_state; index++) {
        name_maps_in(namer, term->children[index]);
    }
    const bool is_update = is_state && layouter->options->states == STATES_UPDATES;
    if (term_kind(term) == KIND_MAP && (map_count(term) > 0 || (is_state && !map_base(term))) &&
        !(is_update && layouter->page->origin)) {
        give_name(layouter, term);
    }
    if (is_update && !layouter->page->origin) {
        layouter->page->origin = term;
    }
}

void naming_name_states(Layouter *layouter) {
    Namer namer = {layouter, {.arena = layouter->arena}};
    for (size_t index = 0; index < layouter->shown.count; index++) {
        name_maps_in(&namer, layouter->shown.items[index]);
    }
}

static void mark_written(Namer *namer, const Term *term) {
    const bool has_parts = term && term_kind(term) != KIND_CONS && table_add(&namer->marks, term, MARK_WRITTEN);
    for (size_t index = 0; has_parts && index < term_child_count(term); index++) {
        mark_written(namer, term->children[index]);
    }
}

// A part counts once for each distinct term around it, as if that term were named.
static void count_uses(Namer *namer, const Term *term) {
    for (; term && (*table_number(&namer->marks, term, MARK_USES))++ == 0; term = term->children[1]) {
        const bool is_list = term_kind(term) == KIND_CONS;
        for (size_t index = 0; index < (is_list ? 1 : term_child_count(term)); index++) {
            const Term *child = term->children[index];
            if (child && term_kind(term) == KIND_FORM && term_sort(child)->element == term_sort(term)) {
                table_add(&namer->marks, child, MARK_ARGUMENT);
            }
            count_uses(namer, child);
        }
        if (!is_list) {
            return;
        }
    }
}

static bool has_part_of_sort(const Term *term, bool (*is_wanted)(const Sort *sort)) {
    for (size_t index = 0; index < term_child_count(term); index++) {
        if (term->children[index] && is_wanted(term_sort(term->children[index]))) {
            return true;
        }
    }
    return false;
}

static bool is_statement(const Sort *sort) {
    return sort_is(sort, CORE_STM);
}

static bool is_map(const Sort *sort) {
    return sort->kind == SORT_MAP;
}

// The width from which a term is named.
static double threshold(const Namer *namer, const Term *term) {
    const Layouter *layouter = namer->layouter;
    const double em = layouter->metrics->type.size;
    const double line = layouter->options->is_outline ? OUTLINE_WIDTH : layouter->options->width;
    const bool is_repeated = table_get_number(&namer->marks, term, MARK_USES) > 1;
    if (term_kind(term) == KIND_CONS) {
        return table_get(&namer->marks, term, MARK_ARGUMENT) ? long_code * em : line;
    }
    if (is_repeated && table_get(&namer->marks, term, MARK_WRITTEN) && !layouter->options->is_outline) {
        if (has_part_of_sort(term, is_statement) || term_sort(term)->empty) {
            return long_statement * em;
        }
        if (sort_is(term_sort(term), CORE_BEXP)) {
            return long_guard * em;
        }
    }
    return (is_repeated && term_kind(term) != KIND_NUMBER ? crowding_share : filling_share) * line;
}

static bool can_be_named(const Term *term) {
    const Kind kind = term_kind(term);
    return kind == KIND_CONS || (kind == KIND_NUMBER && term->count > 1) ||
           (kind == KIND_FORM && term->count > 0 && !has_part_of_sort(term, is_map));
}

// Parts first, so that each term is measured with the names of its parts in it.
static void name_long_terms(Namer *namer, const Term *term) {
    Layouter *layouter = namer->layouter;
    TermList cells = {0};
    for (; term && table_add(&namer->marks, term, MARK_VISITED);
         term = term_kind(term) == KIND_CONS ? term->children[1] : NULL) {
        for (size_t index = 0; index < (term_kind(term) == KIND_CONS ? 1 : term_child_count(term)); index++) {
            name_long_terms(namer, term->children[index]);
        }
        if (can_be_named(term)) {
            VECTOR_PUSH(layouter->arena, cells, term);
        }
    }
    while (cells.count) {
        const Term *candidate = VECTOR_POP(cells);
        arena_reset(layouter->scratch);
        const Phrase phrase =
            printer_phrase(layouter->scratch, candidate, &(PrintStyle){.names = &layouter->page->names});
        if (typeset_width(&layouter->metrics->type, &phrase) > threshold(namer, candidate)) {
            give_name(layouter, candidate);
        }
    }
}

void naming_name_statements(Layouter *layouter) {
    Namer namer = {layouter, {.arena = layouter->arena}};
    for (size_t index = 0; index < layouter->programs.count; index++) {
        mark_written(&namer, layouter->programs.items[index]);
    }
    for (size_t index = 0; index < layouter->shown.count; index++) {
        count_uses(&namer, layouter->shown.items[index]);
    }
    for (size_t index = 0; index < layouter->shown.count; index++) {
        name_long_terms(&namer, layouter->shown.items[index]);
    }
}

Phrase naming_phrase(const Layouter *layouter, const Term *term, const Term *spelt) {
    const PrintStyle style = {.names = &layouter->page->names, .spelt = spelt, .origin = layouter->page->origin};
    return printer_phrase(layouter->arena, term, &style);
}

// A large map is defined by its difference from the one before, which keeps the legend in proportion to the run.
void naming_finish(Layouter *layouter) {
    Page *page = layouter->page;
    Table previous = {.arena = layouter->arena};
    for (size_t index = 0; index < page->definitions.count; index++) {
        const Term *term = page->definitions.items[index].name->term;
        PrintStyle style = {.names = &page->names, .spelt = term};
        if (term_kind(term) == KIND_MAP) {
            void **before = table_place(&previous, term_sort(term), 0);
            style.origin = map_count(term) > MOST_ENTRIES_SPELT ? *before : NULL;
            *before = (void *)term;
        }
        page->definitions.items[index].meaning = printer_phrase(layouter->arena, term, &style);
    }
}
