// Text into TeX's tokens, and taking arguments from them.
#include "read/tex.h"

#include "base/text.h"
#include "base/unicode.h"

typedef struct {
    Arena *arena;
    const Source *source;
    TexList *tokens;
} Scanner;

static void add(const Scanner *scanner, TexKind kind, uint32_t character, const char *name, const char *place) {
    VECTOR_PUSH(scanner->arena, *scanner->tokens,
                (TexToken){name, {scanner->source, (size_t)(place - scanner->source->text)}, character, kind});
}

static void add_verbatim(const Scanner *scanner, const char *text, const char *end) {
    while (text < end) {
        const char *place = text;
        add(scanner, TEX_VERBATIM, unicode_next(&text), NULL, place);
    }
}

static const char *find(const char *text, const char *end, const char *wanted) {
    for (const size_t length = strlen(wanted); text + length <= end; text++) {
        if (*text == *wanted && memcmp(text, wanted, length) == 0) {
            return text;
        }
    }
    return end;
}

static const char *after(const char *found, const char *end, const char *wanted) {
    return found == end ? end : found + strlen(wanted);
}

static bool is_command_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '@';
}

// An environment whose contents TeX does not read. Returns its end, or NULL if none starts here.
static const char *scan_raw_environment(const Scanner *scanner, const char *text, const char *end) {
    static const char *const names[] = {"verbatim", "Verbatim", "lstlisting", "minted", "alltt", "comment"};
    for (size_t index = 0; index < COUNT_OF(names) && text_starts_with(text, "\\begin{"); index++) {
        const char *name = text + strlen("\\begin{");
        if (text_starts_with(name, names[index]) && name[strlen(names[index])] == '}') {
            const char *closer = arena_format(scanner->arena, "\\end{%s}", names[index]);
            const char *close = find(text, end, closer);
            if (!text_equal(names[index], "comment")) {
                add_verbatim(scanner, find(text, close, "\n"), close);
            }
            return after(close, end, closer);
        }
    }
    return NULL;
}

static const char *scan_command(const Scanner *scanner, const char *start, const char *end) {
    const char *text = start + 1;
    while (text < end && is_command_letter(*text)) {
        text++;
    }
    const bool is_word = text > start + 1;
    if (!is_word && text < end) {
        unicode_next(&text);
    }
    const char *name = start[1] == '\n' ? " " : arena_copy_text(scanner->arena, start + 1, (size_t)(text - start - 1));
    if (text_is_among(name, "verb lstinline") && text + 1 < end && (unsigned char)*text < 0x80) {
        const char closer[] = {(char)(*text == '{' ? '}' : *text), '\0'};
        const char *close = find(text + 1, find(text + 1, end, "\n"), closer);
        add_verbatim(scanner, text + 1, close);
        return after(close, end, closer);
    }
    add(scanner, TEX_COMMAND, 0, name, start);
    return is_word ? text + strspn(text, " \t") : text;
}

void tex_scan(Arena *arena, Span span, TexList *tokens) {
    const Scanner scanner = {arena, span.source, tokens};
    const char *end = span.source->text + span.end;
    for (const char *text = span.source->text + span.start; text < end;) {
        const char *start = text;
        if (*text == '\\') {
            text = scan_raw_environment(&scanner, start, end);
            text = text ? text : scan_command(&scanner, start, end);
        } else if (*text == '%') {
            text = after(find(text, end, "\n"), end, "\n");
            text += strspn(text, " \t");
        } else if (strchr(" \t\n", *text)) {
            size_t lines = 0;
            for (; text < end && strchr(" \t\n", *text); text++) {
                lines += *text == '\n';
            }
            add(&scanner, lines > 1 ? TEX_COMMAND : TEX_CHARACTER, ' ', "par", start);
        } else if (*text == '#' && (text[1] == '#' || (text[1] >= '1' && text[1] <= '9'))) {
            add(&scanner, TEX_PARAMETER, text[1] == '#' ? 0 : (uint32_t)(text[1] - '0'), NULL, start);
            text += 2;
        } else {
            const uint32_t character = unicode_next(&text);
            add(&scanner,
                character == '{'   ? TEX_OPEN
                : character == '}' ? TEX_CLOSE
                                   : TEX_CHARACTER,
                character, NULL, start);
        }
    }
}

static void scan_maths(const Scanner *scanner, const char *start, const char *end) {
    tex_scan(scanner->arena,
             (Span){scanner->source, (size_t)(start - scanner->source->text), (size_t)(end - scanner->source->text)},
             scanner->tokens);
}

// Returns the end of the fenced block that starts at this line, or NULL if none does.
static const char *scan_fence(const Scanner *scanner, const char *line, const char *end) {
    const char *fence = line + strspn(line, " ");
    const size_t length = strspn(fence, *fence == '~' ? "~" : "`");
    if (length < 3) {
        return NULL;
    }
    const char *body = find(fence, end, "\n");
    const char *close = find(body, end, arena_copy_text(scanner->arena, fence, length));
    const char *language = fence + length + strspn(fence + length, " {");
    add(scanner, TEX_VERBATIM, '\n', NULL, line);
    if (text_starts_with(language, "math") || text_starts_with(language, "latex") ||
        text_starts_with(language, "tex\n")) {
        scan_maths(scanner, body, close);
    } else {
        add_verbatim(scanner, body, close);
    }
    add(scanner, TEX_VERBATIM, '\n', NULL, line);
    return find(close, end, "\n");
}

// Returns the end of the maths, comment or markup that starts here, or NULL if none does.
// `unclosed` has a bit for each delimiter that is known not to be closed in the rest of the text.
static const char *scan_markup(const Scanner *scanner, const char *text, const char *end, unsigned *unclosed) {
    static const char *const delimiters[][2] = {{"<!--", "-->"}, {"$$", "$$"},   {"$`", "`$"},
                                                {"$", "$"},      {"\\[", "\\]"}, {"\\(", "\\)"}};
    static const char *const entities[][2] = {{"&lt;", "<"},  {"&gt;", ">"},  {"&nbsp;", " "}, {"&rarr;", "→"},
                                              {"&amp;", "&"}, {"<sub>", "_"}, {"</sub>", ""},  {"<br>", "\n"},
                                              {"**", ""},     {"`", ""},      {"\\_", "_"},    {"\\*", "*"}};
    for (size_t index = 0; index < COUNT_OF(delimiters); index++) {
        if (text_starts_with(text, delimiters[index][0])) {
            const char *start = text + strlen(delimiters[index][0]);
            const char *close = *unclosed >> index & 1U ? end : find(start, end, delimiters[index][1]);
            const char *limit =
                close < end && text_equal(delimiters[index][0], "$") && find(start, close, "\n\n") < close ? close
                                                                                                           : end;
            *unclosed |= (unsigned)(close == end) << index;
            if (index > 0 && close < limit) {
                scan_maths(scanner, start, close);
            }
            return close < limit || index == 0 ? after(close, limit, delimiters[index][1]) : NULL;
        }
    }
    // A remark in italics at the end of a line.
    const size_t emphasised = *text == '*' && text > scanner->source->text && text[-1] == ' ' && !strchr(" *", text[1])
                                  ? strcspn(text + 1, "*\n")
                                  : 0;
    if (emphasised && text[emphasised + 1] == '*' && strchr("\n", text[emphasised + 2])) {
        for (const char *next = text + 1; next <= text + emphasised;) {
            const char *start = next;
            add(scanner, TEX_VERBATIM, unicode_next(&next), NULL, start);
        }
        return text + emphasised + 2;
    }
    if (text_starts_with(text, "\\begin{")) {
        const char *name = text + strlen("\\begin");
        const char *closer = arena_format(scanner->arena, "\\end%.*s}", (int)strcspn(name, "}\n"), name);
        const char *close = after(find(text, end, closer), end, closer);
        scan_maths(scanner, text, close);
        return close;
    }
    for (size_t index = 0; index < COUNT_OF(entities); index++) {
        if (text_starts_with(text, entities[index][0])) {
            const char *meaning = entities[index][1];
            if (*meaning) {
                add(scanner, TEX_VERBATIM, unicode_next(&meaning), NULL, text);
            }
            return text + strlen(entities[index][0]);
        }
    }
    return NULL;
}

void tex_scan_markdown(Arena *arena, const Source *source, TexList *tokens) {
    const Scanner scanner = {arena, source, tokens};
    const char *end = source->text + source->length;
    unsigned unclosed = 0;
    for (const char *text = source->text; text < end;) {
        const char *next = text == source->text || text[-1] == '\n' ? scan_fence(&scanner, text, end) : NULL;
        next = next || !strchr("<$\\&*`", *text) ? next : scan_markup(&scanner, text, end, &unclosed);
        if (!next) {
            next = text;
            add(&scanner, TEX_VERBATIM, unicode_next(&next), NULL, text);
        }
        text = next;
    }
}

bool tex_is(const TexToken *token, const char *commands) {
    return token->kind == TEX_COMMAND && text_is_among(token->name, commands);
}

bool tex_is_character(const TexToken *token, char character) {
    return token->kind == TEX_CHARACTER && token->character == (uint32_t)character;
}

void tex_skip_spaces(TexRange *range) {
    while (range->next < range->end && tex_is_character(range->next, ' ')) {
        range->next++;
    }
}

bool tex_accept(TexRange *range, char character) {
    TexRange rest = *range;
    tex_skip_spaces(&rest);
    const bool found = rest.next < rest.end && tex_is_character(rest.next, character);
    range->next = found ? rest.next + 1 : range->next;
    return found;
}

TexRange tex_argument(TexRange *range) {
    tex_skip_spaces(range);
    const TexToken *start = range->next;
    if (start == range->end || start->kind != TEX_OPEN) {
        range->next += start < range->end;
        return (TexRange){start, range->next};
    }
    for (size_t depth = 0; range->next < range->end; range->next++) {
        depth += range->next->kind == TEX_OPEN;
        if (range->next->kind == TEX_CLOSE && --depth == 0) {
            return (TexRange){start + 1, range->next++};
        }
    }
    return (TexRange){start + 1, range->end};
}

TexRange tex_delimited(TexRange *range, char opener, char closer) {
    TexRange rest = *range;
    if (!tex_accept(&rest, opener)) {
        return (TexRange){0};
    }
    const TexToken *start = rest.next;
    for (size_t braces = 0, nested = 0; rest.next < rest.end && !tex_is(rest.next, "par"); rest.next++) {
        braces += rest.next->kind == TEX_OPEN;
        braces -= braces > 0 && rest.next->kind == TEX_CLOSE;
        nested += braces == 0 && tex_is_character(rest.next, opener);
        if (braces == 0 && tex_is_character(rest.next, closer) && nested-- == 0) {
            range->next = rest.next + 1;
            return (TexRange){start, rest.next};
        }
    }
    return (TexRange){0};
}

const char *tex_spell(Arena *arena, TexRange range) {
    Buffer text = {.arena = arena};
    for (const TexToken *token = range.next; token != range.end; token++) {
        if (token->kind == TEX_COMMAND) {
            buffer_format(&text, "\\%s", token->name);
        } else if (token->kind != TEX_PARAMETER) {
            buffer_add_character(&text, token->character);
        }
    }
    return buffer_text(&text);
}
