#include "handout/roster.h"

#include "base/text.h"

typedef struct {
    TextList cells;
    size_t offset;
} Row;

typedef VECTOR(Row) RowList;

// The commonest outside quotes.
static char find_separator(const char *text, bool is_csv) {
    const char *const separators = is_csv ? ",;\t" : "\t";
    size_t counts[3] = {0};
    size_t best = 0;
    for (bool is_quoted = false; *text; text++) {
        is_quoted ^= *text == '"';
        const char *found = is_quoted ? NULL : strchr(separators, *text);
        if (found && ++counts[found - separators] > counts[best]) {
            best = (size_t)(found - separators);
        }
    }
    return separators[best];
}

static const char *read_cell(Arena *arena, const char **reader, char separator) {
    Buffer cell = {.arena = arena};
    const char *text = *reader + strspn(*reader, " ");
    bool is_quoted = *text == '"';
    for (text += is_quoted; *text && (is_quoted || (*text != separator && *text != '\n')); text++) {
        if (is_quoted && *text == '"' && text[1] != '"') {
            is_quoted = false;
            continue;
        }
        text += is_quoted && *text == '"';
        buffer_add_bytes(&cell, *text == '\n' ? " " : text, 1);
    }
    buffer_trim_spaces(&cell);
    *reader = text;
    return buffer_text(&cell);
}

static RowList read_rows(Arena *arena, const Source *source, char separator) {
    RowList rows = {0};
    for (const char *text = source->text; *text; text += *text == '\n') {
        Row row = {.offset = (size_t)(text - source->text)};
        do {
            text += row.cells.count > 0;
            const char *cell = read_cell(arena, &text, separator);
            VECTOR_PUSH(arena, row.cells, cell);
        } while (*text == separator);
        const char *first = row.cells.items[0];
        if (*first != '#' && !text_starts_with(first, "sep=") && !text_starts_with(first, "```")) {
            VECTOR_PUSH(arena, rows, row);
        }
    }
    return rows;
}

// Returns the row after the head, or 0 if there is no head.
static size_t find_head(const RowList *rows, size_t *column) {
    for (size_t row = 0; row < rows->count; row++) {
        for (*column = 0; *column < rows->items[row].cells.count; ++*column) {
            const char *cell = rows->items[row].cells.items[*column];
            if (text_is_among_ignoring_case(cell, "name names student students") ||
                text_equal_ignoring_case(cell, "full name")) {
                return row + 1;
            }
        }
    }
    *column = 0;
    return 0;
}

bool roster_read(Diagnostics *diagnostics, const Source *source, bool is_csv, TextList *names) {
    Arena *arena = diagnostics->arena;
    const RowList rows = read_rows(arena, source, find_separator(source->text, is_csv));
    TextList files = {0};
    size_t column = 0;
    for (size_t index = find_head(&rows, &column); index < rows.count; index++) {
        const Row *row = &rows.items[index];
        const char *name = column < row->cells.count ? row->cells.items[column] : "";
        const char *file = roster_file_name(arena, name);
        for (size_t earlier = 0; earlier < files.count; earlier++) {
            if (text_equal_ignoring_case(files.items[earlier], file)) {
                return diagnostic_fail(diagnostics, (Span){source, row->offset, row->offset},
                                       "'%s' is in the roster twice", name);
            }
        }
        if (*name) {
            VECTOR_PUSH(arena, *names, name);
            VECTOR_PUSH(arena, files, file);
        }
    }
    return names->count || diagnostic_fail(diagnostics, NO_SPAN, "'%s' has no names", source->name);
}

const char *roster_file_name(Arena *arena, const char *student) {
    char *name = arena_format(arena, "%s", student);
    for (char *letter = name; *letter; letter++) {
        if (strchr("/\\:*?\"<>|", *letter) || (letter == name && *letter == '.')) {
            *letter = '_';
        }
    }
    return name;
}
