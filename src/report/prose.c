#include "report/prose.h"

#include "syntax/printer.h"

#include <string.h>

enum { MOST_ATOMS_QUOTED = 80 };

typedef struct {
    Arena *arena;
    Phrase *phrase;
    bool space_due, in_code;
} Writer;

static void add_words(Writer *writer, const char *text, size_t length) {
    for (size_t start = 0; start < length; start++) {
        size_t end = start;
        while (end < length && text[end] != ' ') {
            end++;
        }
        if (end > start) {
            phrase_add(writer->arena, writer->phrase, writer->in_code ? ATOM_CODE : ATOM_TEXT,
                       arena_copy_text(writer->arena, text + start, end - start), writer->space_due);
        }
        writer->space_due = end < length;
        start = end;
    }
}

// A line is better broken between words than inside a formula.
static void add_formula(Writer *writer, Phrase formula, bool may_be_cut) {
    if (may_be_cut && formula.count > MOST_ATOMS_QUOTED) {
        formula.count = MOST_ATOMS_QUOTED;
        phrase_add(writer->arena, &formula, ATOM_SYMBOL, "…", true);
    }
    phrase_append(writer->arena, writer->phrase, &formula, writer->space_due);
    writer->space_due = false;
}

static void add_formatted(Writer *writer, const char *format, va_list arguments) {
    while (*format) {
        const size_t length = strcspn(format, "%`");
        add_words(writer, format, length);
        format += length;
        if (*format == '`') {
            writer->in_code = !writer->in_code;
            format++;
        } else if (*format == '%') {
            const char letter = format[1];
            format += 2;
            if (letter == 't' || letter == 'T') {
                add_formula(writer, printer_phrase(writer->arena, va_arg(arguments, const Term *), NULL),
                            letter == 't');
            } else if (letter == 'p') {
                add_formula(writer, *va_arg(arguments, const Phrase *), false);
            } else {
                const char *text = letter == 'z' ? arena_format(writer->arena, "%zu", va_arg(arguments, size_t))
                                                 : va_arg(arguments, const char *);
                add_words(writer, text, strlen(text));
            }
        }
    }
}

void prose_add(Arena *arena, Phrase *phrase, const char *format, ...) {
    // Punctuation joins what came before it.
    Writer writer = {arena, phrase, !strchr(".,;:", *format), false};
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&writer, format, arguments);
    va_end(arguments);
}

void prose_push(Document *document, Part part) {
    VECTOR_PUSH(document->store->arena, document->parts, part);
}

Phrase *prose_part(Document *document, PartKind kind, const char *format, ...) {
    prose_push(document, (Part){.kind = kind});
    Writer writer = {document->store->arena, &VECTOR_LAST(document->parts).prose, false, false};
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&writer, format, arguments);
    va_end(arguments);
    return writer.phrase;
}

const char *prose_count(Arena *arena, size_t count, const char *noun) {
    return arena_format(arena, "%zu %s%s", count, noun, count == 1 ? "" : "s");
}
