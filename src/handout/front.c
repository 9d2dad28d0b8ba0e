// The lines of a sheet that are not Markdown: its front matter, and the flags of its blocks.
#include "handout/sheet.h"

#include "base/text.h"

// The quote that closes the one at `text`, or NULL. Editors turn straight quotes into curly ones.
static const char *closer_of(const char *text) {
    return *text == '"'                  ? "\""
           : *text == '\''               ? "'"
           : text_starts_with(text, "“") ? "”"
           : text_starts_with(text, "‘") ? "’"
                                         : NULL;
}

bool sheet_split_words(Diagnostics *diagnostics, Span line, TextList *words) {
    const char *end = line.source->text + line.end;
    for (const char *text = line.source->text + line.start; (text += strspn(text, " \t")) < end;) {
        Buffer word = {.arena = diagnostics->arena};
        while (text < end && !strchr(" \t", *text)) {
            // Inside a word, an apostrophe is a prime.
            const char *closer = word.length == 0 || text[-1] == '=' || *text == '"' ? closer_of(text) : NULL;
            const char *close = closer ? strstr(text + strlen(closer), closer) : NULL;
            if (closer && (!close || close >= end)) {
                return diagnostic_fail(diagnostics, (Span){line.source, (size_t)(text - line.source->text), line.end},
                                       "this quote is never closed");
            }
            const char *start = closer ? text + strlen(closer) : text;
            buffer_add_bytes(&word, start, closer ? (size_t)(close - start) : 1);
            text = closer ? close + strlen(closer) : text + 1;
        }
        VECTOR_PUSH(diagnostics->arena, *words, buffer_text(&word));
    }
    return true;
}

static Span trim(Span span) {
    const char *text = span.source->text;
    while (span.start < span.end && strchr(" \t", text[span.start])) {
        span.start++;
    }
    while (span.start < span.end && strchr(" \t", text[span.end - 1])) {
        span.end--;
    }
    return span;
}

static Span unquote(Span span) {
    const char *text = span.source->text;
    span = trim(span);
    const bool is_quoted = span.end > span.start + 1 && strchr("\"'[", text[span.start]) &&
                           text[span.end - 1] == (text[span.start] == '[' ? ']' : text[span.start]);
    return is_quoted ? (Span){span.source, span.start + 1, span.end - 1} : span;
}

static const char *text_of(Arena *arena, Span span) {
    return arena_copy_text(arena, span.source->text + span.start, span.end - span.start);
}

static bool read_entry(Diagnostics *diagnostics, Sheet *sheet, const char *key, Span value) {
    const char *text = text_of(sheet->arena, value);
    const char **field = text_equal(key, "title")               ? &sheet->title
                         : text_is_among(key, "author authors") ? &sheet->author
                         : text_equal(key, "date")              ? &sheet->date
                                                                : NULL;
    if (field) {
        *field = *field && **field
                     ? arena_format(sheet->arena, "%s%s%s", *field, field == &sheet->author ? ", " : " ", text)
                     : text;
    } else if (text_is_among(key, "flags defaults")) {
        sheet->flags_span = value;
        return sheet_split_words(diagnostics, value, &sheet->flags);
    } else if (text_is_among(key, "paper papersize")) {
        VECTOR_PUSH(sheet->arena, sheet->flags, arena_format(sheet->arena, "--width=%s", text));
        return text_is_among_ignoring_case(text, "a4 letter") ||
               diagnostic_fail(diagnostics, value, "the paper is a4 or letter, not '%s'", text);
    } else if (text_is_among(key, "rules semantics package")) {
        sheet->flags_span = sheet->flags_span.source ? sheet->flags_span : value;
        VECTOR_PUSH(sheet->arena, sheet->flags, arena_format(sheet->arena, "--%s=%s", key, text));
    } else {
        diagnostic_add(diagnostics, SEVERITY_WARNING, value,
                       "'%s' is ignored; the front matter gives title, author, date, paper and flags", key);
    }
    return true;
}

size_t sheet_read_front_matter(Diagnostics *diagnostics, Sheet *sheet) {
    const Source *source = sheet->source;
    const char *text = source->text;
    size_t start = strspn(text, " \n");
    const Span opener = trim((Span){source, start, start + strcspn(text + start, "\n")});
    if (!text_equal(text_of(sheet->arena, opener), "---")) {
        return 0;
    }
    const char *key = NULL;
    for (start += strcspn(text + start, "\n"); text[start];) {
        start++;
        const Span line = trim((Span){source, start, start + strcspn(text + start, "\n")});
        const bool goes_on = key && (line.start > start || text[start] == '-');
        const size_t colon = line.start + strcspn(text + line.start, ":\n");
        start += strcspn(text + start, "\n");
        if (text_is_among(text_of(sheet->arena, line), "--- ...")) {
            return start;
        }
        if (line.start == line.end || text[line.start] == '#') {
            continue;
        }
        if (!goes_on && text[colon] != ':') {
            diagnostic_fail(diagnostics, line, "expected 'name: value', or '---' to end the front matter");
            return SIZE_MAX;
        }
        key = goes_on ? key : text_of(sheet->arena, trim((Span){source, line.start, colon}));
        const Span value = unquote((Span){source,
                                          !goes_on                                    ? colon + 1
                                          : text_starts_with(text + line.start, "- ") ? line.start + 2
                                                                                      : line.start,
                                          line.end});
        if (value.start < value.end && !text_is_among(text_of(sheet->arena, value), "| >") &&
            !read_entry(diagnostics, sheet, key, value)) {
            return SIZE_MAX;
        }
    }
    diagnostic_fail(diagnostics, opener, "this front matter is never ended by '---'");
    return SIZE_MAX;
}
