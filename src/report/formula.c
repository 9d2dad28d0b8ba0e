#include "report/formula.h"

#include "base/unicode.h"
#include "report/prose.h"
#include "syntax/printer.h"

#include <string.h>

enum { BREAK_PENALTY = 1 };

static Phrase next_piece(Arena *arena, const char **format, va_list *arguments) {
    Phrase piece = {0};
    const char *start = *format;
    const size_t word = strspn(start, "abcdefghijklmnopqrstuvwxyz");
    if (word || *start != '%') {
        if (word) {
            *format += word;
        } else {
            unicode_next(format);
        }
        phrase_add(arena, &piece, word ? ATOM_KEYWORD : ATOM_SYMBOL,
                   arena_copy_text(arena, start, (size_t)(*format - start)), false);
        return piece;
    }
    *format += 2;
    if (start[1] == 'p') {
        return *va_arg(*arguments, const Phrase *);
    }
    if (start[1] == 't') {
        const Term *term = va_arg(*arguments, const Term *);
        if (!term || !(term_is(term, FORM_TRUE) || term_is(term, FORM_FALSE))) {
            return printer_phrase(arena, term, NULL);
        }
        phrase_add(arena, &piece, ATOM_KEYWORD, term_is(term, FORM_TRUE) ? "true" : "false",
                   false); // syntax, not tt or ff
        return piece;
    }
    const char *text =
        start[1] == 'z' ? arena_format(arena, "%zu", va_arg(*arguments, size_t)) : va_arg(*arguments, const char *);
    phrase_add(arena, &piece,
               start[1] == 'z'   ? ATOM_NUMBER
               : start[1] == 'l' ? ATOM_LETTER
               : start[1] == 'm' ? ATOM_MEANING
                                 : ATOM_CONSTANT,
               text, false);
    return piece;
}

void formula_add(Arena *arena, Phrase *phrase, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    while (*format) {
        const bool is_spaced = *format == ' ';
        format += is_spaced;
        if (*format == '^' || *format == '_') {
            const size_t number = va_arg(arguments, size_t);
            *(*format == '^' ? &VECTOR_LAST(*phrase).superscript : &VECTOR_LAST(*phrase).subscript) =
                number || *format == '^' ? arena_format(arena, "%zu", number) : NULL;
            format += 2;
            continue;
        }
        const Phrase piece = next_piece(arena, &format, &arguments);
        const size_t first = phrase->count;
        phrase_append(arena, phrase, &piece, is_spaced && first > 0);
        if (first < phrase->count) {
            phrase->items[first].penalty = is_spaced && first > 1 ? BREAK_PENALTY : 0;
        }
    }
    va_end(arguments);
}

Tabulation *formula_table(Document *document, const char *columns) {
    Tabulation *table = ARENA_NEW(document->store->arena, Tabulation);
    table->columns = columns;
    prose_push(document, (Part){.kind = PART_TABLE, .table = table});
    return table;
}

Phrase *formula_row(Document *document, Tabulation *table, size_t indentation) {
    Arena *arena = document->store->arena;
    const TabulationRow row = {ARENA_ARRAY(arena, Phrase, strlen(table->columns)), indentation};
    VECTOR_PUSH(arena, table->rows, row);
    return row.cells;
}
