#include "base/diagnostic.h"

#include "base/unicode.h"

// Of a very long line, only this many characters on each side of the caret are shown.
enum { CONTEXT_CHARACTERS = 70 };

void diagnostic_add(Diagnostics *diagnostics, Severity severity, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(diagnostics->arena, format, arguments);
    va_end(arguments);
    VECTOR_PUSH(diagnostics->arena, diagnostics->list, (Diagnostic){severity, span, message});
}

bool diagnostic_fail(Diagnostics *diagnostics, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(diagnostics->arena, format, arguments);
    va_end(arguments);
    diagnostic_add(diagnostics, SEVERITY_ERROR, span, "%s", message);
    return false;
}

bool diagnostic_any(const Diagnostics *diagnostics, Severity severity) {
    for (size_t index = 0; index < diagnostics->list.count; index++) {
        if (diagnostics->list.items[index].severity == severity) {
            return true;
        }
    }
    return false;
}

static void write_excerpt(Buffer *output, Span span, Position position) {
    const char *text = span.source->text;
    const char *reader = text + position.line_start;
    size_t indent = 0;
    size_t marked = 0;
    buffer_format(output, "%5zu | ", position.line);
    if (position.column > CONTEXT_CHARACTERS) {
        for (size_t skipped = 0; skipped < position.column - CONTEXT_CHARACTERS; skipped++) {
            unicode_next(&reader);
        }
        buffer_add(output, "...");
        indent = 3;
    }
    for (size_t after = 0; *reader && *reader != '\n' && after < CONTEXT_CHARACTERS;) {
        const size_t offset = (size_t)(reader - text);
        const uint32_t character = unicode_next(&reader);
        const size_t width = character == '\t' ? 4 : unicode_width(character);
        if (character == '\t') {
            buffer_repeat(output, " ", width);
        } else {
            buffer_add_character(output, character);
        }
        indent += offset < span.start ? width : 0;
        marked += offset >= span.start && offset < span.end ? width : 0;
        after += offset >= span.start;
    }
    buffer_add(output, *reader && *reader != '\n' ? "...\n      | " : "\n      | ");
    buffer_repeat(output, " ", indent);
    buffer_add(output, "^");
    buffer_repeat(output, "~", marked ? marked - 1 : 0);
    buffer_add(output, "\n");
}

void diagnostic_write(Buffer *output, const Diagnostic *diagnostic) {
    static const char *const words[] = {[SEVERITY_NOTE] = "note",
                                        [SEVERITY_WARNING] = "warning",
                                        [SEVERITY_ERROR] = "error",
                                        [SEVERITY_LIMIT] = "error"};
    const Span span = diagnostic->span;
    if (!span.source) {
        buffer_format(output, "hence: %s: %s\n", words[diagnostic->severity], diagnostic->message);
        return;
    }
    const Position position = source_position(span.source, span.start);
    buffer_format(output, "%s:%zu:%zu: %s: %s\n", span.source->name, position.line, position.column,
                  words[diagnostic->severity], diagnostic->message);
    write_excerpt(output, span, position);
}
