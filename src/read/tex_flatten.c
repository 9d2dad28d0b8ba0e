// Expanded TeX into plain text: fonts and spacing go, and symbols become characters.
#include "read/tex.h"

#include "base/text.h"
#include "base/unicode.h"
#include "read/tex_command.h"
#include "syntax/symbol.h"

#include <stdlib.h>

enum { MOST_DEPTH = 2000, MOST_COLUMNS = 32 };

bool tex_knows(const char *command) {
    return tex_command_arguments(command) ||
           text_is_among(command, "llbracket rrbracket coloneqq hopen hclose hlsem hrsem hgets htimes "
                                  "hmapsto hto hstep heval hrun");
}

static bool ends_in(const PassageWriter *writer, const char *characters) {
    return writer->text.length == 0 || strchr(characters, writer->text.bytes[writer->text.length - 1]);
}

static void drop_spaces(PassageWriter *writer) {
    buffer_trim_spaces(&writer->text);
    writer->origins.count = writer->text.length;
}

// A single space is never doubled, since two are a gap, and a line never starts with one.
static void put(TexSink *sink, const char *text, Origin origin) {
    PassageWriter *writer = sink->writer;
    if (*text == ' ' && ends_in(writer, text[1] ? "\n" : " \n")) {
        return;
    }
    if (*text == '\'' || *text == '_') {
        drop_spaces(writer);
    }
    passage_write(writer, text, origin);
}

static void put_character(TexSink *sink, uint32_t character, Origin origin) {
    char bytes[UNICODE_MAX_BYTES + 1] = {0};
    unicode_encode(character, bytes);
    put(sink, bytes, origin);
}

// Raised digits count the steps of an arrow.
static void put_verbatim(TexSink *sink, const TexToken *token) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "ᵏ", "ⁿ"};
    char bytes[UNICODE_MAX_BYTES + 1] = {0};
    unicode_encode(token->character, bytes);
    for (size_t digit = 0; token->character >= 0x80 && digit < COUNT_OF(raised); digit++) {
        if (text_equal(bytes, raised[digit])) {
            passage_write(sink->writer, ends_in(sink->writer, "0123456789") ? "" : "^", token->origin);
            passage_write(sink->writer, (const char[]){"0123456789kn"[digit], '\0'}, token->origin);
            return;
        }
    }
    passage_write(sink->writer, token->character == '\t' ? "    " : bytes, token->origin);
}

Passage tex_flatten_text(Flattener *flattener, TexRange range) {
    PassageWriter writer = {.text.arena = flattener->arena};
    DrawnList ignored = {0};
    tex_flatten(flattener, &(TexSink){&writer, &ignored}, range);
    return passage_trim(passage_of(&writer));
}

static bool follows_arrow(const PassageWriter *writer) {
    const Passage text = passage_trim(passage_of(writer));
    size_t end = text.length;
    while (end > 0 && strchr("^*0123456789", text.text[end - 1])) {
        end--;
    }
    return end >= 3 &&
           symbol_is_arrow((const char[]){text.text[end - 3], text.text[end - 2], text.text[end - 1], '\0'});
}

// A subscript joins the name before it. An arrow's subscript says nothing that matters.
static void flatten_script(Flattener *flattener, TexSink *sink, const TexToken *mark, TexRange *rest) {
    TexRange argument = tex_argument(rest);
    if (argument.next + 1 == argument.end && argument.next->kind == TEX_COMMAND &&
        tex_command_arguments(argument.next->name)) {
        argument = tex_argument(rest); // as in _\mathrm{ns}
    }
    const Passage script = tex_flatten_text(flattener, argument);
    const bool is_raised = mark->character == '^';
    if (script.length == 0 || (!is_raised && follows_arrow(sink->writer))) {
        return;
    }
    drop_spaces(sink->writer);
    passage_write(sink->writer, script.text[0] == '\'' ? "" : is_raised ? "^" : "_", mark->origin);
    for (size_t index = 0; index < script.length; index++) {
        const char byte[] = {script.text[index], '\0'};
        passage_write(sink->writer,
                      *byte == ' '   ? ""
                      : is_raised    ? byte
                      : *byte == ',' ? LEXER_COMMA
                      : *byte == '-' ? LEXER_MINUS
                                     : byte,
                      script.origins[index]);
    }
    put(sink, " ", mark->origin);
}

// <2->, <1,3>, <-2>: whether the frame's last overlay is among them.
static bool shows_at_last(const Flattener *flattener, TexRange overlay) {
    const char *text = tex_spell(flattener->arena, overlay);
    bool shows = !overlay.next || strpbrk(text, "+.");
    while (*text && !shows) {
        char *end = NULL;
        const unsigned long first = *text == '-' ? 0 : strtoul(text, &end, 10);
        text = end ? end : text;
        const unsigned long last = *text != '-'                               ? first
                                   : unicode_is_digit((unsigned char)text[1]) ? strtoul(text + 1, NULL, 10)
                                                                              : SIZE_MAX;
        shows = first <= flattener->last_overlay && flattener->last_overlay <= last;
        text += strcspn(text, ",");
        text += *text == ',';
    }
    return shows;
}

static size_t find_last_overlay(const Flattener *flattener, TexRange frame) {
    size_t last = 1;
    while (frame.next < frame.end) {
        if (tex_is(frame.next++, "only uncover visible invisible onslide alt temporal alert item")) {
            for (const char *text = tex_spell(flattener->arena, tex_delimited(&frame, '<', '>')); *text; text++) {
                const size_t number = unicode_is_digit((unsigned char)*text) ? strtoul(text, NULL, 10) : 0;
                last = number > last ? number : last;
            }
        }
    }
    return last;
}

static void skip_length(TexRange *rest) {
    size_t letters = 0;
    for (; rest->next < rest->end && rest->next->kind == TEX_CHARACTER && letters < 2; rest->next++) {
        letters += unicode_is_letter(rest->next->character);
    }
}

static void flatten_arguments(Flattener *flattener, TexSink *sink, const TexToken *command, const char *kinds,
                              TexRange *rest) {
    bool is_shown = true;
    for (; *kinds; kinds++) {
        if (*kinds == 's') {
            tex_accept(rest, '*');
        } else if (*kinds == 'o') {
            tex_delimited(rest, '[', ']');
        } else if (*kinds == 'v') {
            is_shown = shows_at_last(flattener, tex_delimited(rest, '<', '>')) || tex_is(command, "alert structure");
        } else if (*kinds == 'l') {
            skip_length(rest);
        } else if (*kinds == 'd' || !is_shown) {
            tex_argument(rest);
        } else {
            put(sink, *kinds == 'w' && !ends_in(sink->writer, "_") ? " " : "", command->origin);
            tex_flatten(flattener, sink, tex_argument(rest));
            put(sink, *kinds == 'w' ? " " : "", command->origin);
        }
    }
    put(sink, tex_is(command, "hspace hskip") ? "  " : tex_is(command, "[ ]") ? "\n" : "", command->origin);
}

// What @{...} puts between the columns of a table.
static void read_columns(Flattener *flattener, TexRange specification) {
    const char **texts = ARENA_ARRAY(flattener->arena, const char *, MOST_COLUMNS + 1);
    size_t count = 0;
    while (specification.next < specification.end && count < MOST_COLUMNS) {
        const TexToken *token = specification.next++;
        if (tex_is_character(token, '@')) {
            texts[count] = passage_text(flattener->arena, tex_flatten_text(flattener, tex_argument(&specification)));
        } else if (token->kind == TEX_OPEN) {
            specification.next--;
            tex_argument(&specification);
        } else {
            count += token->kind == TEX_CHARACTER && unicode_is_letter(token->character);
        }
    }
    flattener->column_texts = texts;
    flattener->column_count = count;
    flattener->column = 0;
}

static TexRange take_environment(const Flattener *flattener, const char *name, TexRange *rest) {
    const TexToken *start = rest->next;
    for (size_t depth = 0; rest->next < rest->end;) {
        const TexToken *token = rest->next++;
        if (tex_is(token, "begin end") && text_equal(tex_spell(flattener->arena, tex_argument(rest)), name)) {
            if (tex_is(token, "end") && depth == 0) {
                return (TexRange){start, token};
            }
            depth = tex_is(token, "begin") ? depth + 1 : depth - 1;
        }
    }
    return (TexRange){start, rest->end};
}

static void flatten_environment(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    const char *name = tex_spell(flattener->arena, tex_argument(rest));
    TexRange body = take_environment(flattener, name, rest);
    const Flattener outer = *flattener;
    const bool is_table = text_is_among(name, "array tabular tabularx longtable");
    if (!text_starts_with(name, "align") && !text_starts_with(name, "gather") && !text_starts_with(name, "equation")) {
        tex_delimited(&body, '[', ']');
    }
    if (text_is_among(name, "alignat alignat* alignedat minipage column tabularx multicols")) {
        tex_argument(&body);
    }
    if (is_table) {
        read_columns(flattener, tex_argument(&body));
    } else if (text_starts_with(name, "align")) {
        flattener->column_count = 0;
    }
    if (text_is_among(name, "frame exercise problem question solution") && !sink->premises) {
        VECTOR_PUSH(flattener->arena, flattener->submission->sections, sink->writer->text.length);
        flattener->last_overlay = find_last_overlay(flattener, body);
    }
    flattener->item = text_equal(name, "enumerate");
    flattener->has_mathpartir |= text_starts_with(name, "mathpar");
    const Passage before = passage_trim(passage_of(sink->writer));
    const bool follows_prose = !sink->premises && before.length &&
                               (text_starts_with(name, "tabular") || strchr(".:", before.text[before.length - 1]));
    put(sink, (is_table && !follows_prose) || text_is_among(name, "aligned gathered alignedat") ? " " : "\n",
        command->origin);
    if (!tex_tree_environment(flattener, sink, name, body) && !text_is_among(name, "tikzpicture thebibliography")) {
        tex_flatten(flattener, sink, body);
    }
    put(sink, sink->premises || is_table ? " " : "\n", command->origin);
    flattener->item = outer.item;
    flattener->column_texts = outer.column_texts;
    flattener->column_count = outer.column_count;
    flattener->column = outer.column;
}

// What stands over an arrow is a star, a count, or a rule's name. The name is set after the arrow, between «».
static void put_over(TexSink *sink, Passage over, Origin origin) {
    const bool is_count = over.length > 0 && (strchr("*0123456789", over.text[0]) || over.length == 1);
    drop_spaces(sink->writer);
    if (over.length && follows_arrow(sink->writer)) {
        passage_write(sink->writer, is_count ? "^" : " «", origin);
        passage_append(sink->writer, over);
        passage_write(sink->writer, is_count ? "" : "»", origin);
    }
    put(sink, " ", origin);
}

// \underbrace{term}_{name} defines the name, which is noted at the end of the prose.
static void flatten_brace(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    const Passage term = tex_flatten_text(flattener, tex_argument(rest));
    passage_append(sink->writer, term);
    if (tex_accept(rest, '_') || tex_accept(rest, '^')) {
        Passage name = tex_flatten_text(flattener, tex_argument(rest));
        while (name.length && strchr("=: ", name.text[0])) {
            name = passage_slice(name, 1, name.length);
        }
        Submission *submission = flattener->submission;
        VECTOR_PUSH(flattener->arena, submission->namings,
                    (Naming){passage_name(flattener->arena, passage_text(flattener->arena, name)), NULL, name, term,
                             submission->prose.text.length});
    }
    put(sink, " ", command->origin);
}

// False if the command is not one of those that need more than a table.
static bool flatten_special(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    const Origin origin = command->origin;
    if (tex_is(command, "begin")) {
        flatten_environment(flattener, sink, command, rest);
    } else if (tex_is(command, "only alt temporal")) {
        const bool shows = shows_at_last(flattener, tex_delimited(rest, '<', '>'));
        const TexRange first = tex_argument(rest);
        const TexRange second = tex_is(command, "only") ? (TexRange){0} : tex_argument(rest);
        const TexRange third = tex_is(command, "temporal") ? tex_argument(rest) : second;
        tex_flatten(flattener, sink, !shows ? third : tex_is(command, "temporal") ? second : first);
    } else if (tex_is(command, "overset stackrel underset")) {
        const Passage over = tex_flatten_text(flattener, tex_argument(rest));
        tex_flatten(flattener, sink, tex_argument(rest));
        put_over(sink, over, origin);
    } else if (tex_is(command, "xrightarrow xRightarrow xLongrightarrow")) {
        tex_delimited(rest, '[', ']');
        put(sink, tex_is(command, "xrightarrow") ? "→" : "⇒", origin);
        put_over(sink, tex_flatten_text(flattener, tex_argument(rest)), origin);
    } else if (tex_is(command, "underbrace overbrace")) {
        flatten_brace(flattener, sink, command, rest);
    } else if (tex_is(command, "tag")) {
        tex_accept(rest, '*');
        put(sink, "  (", origin);
        passage_append(sink->writer, tex_flatten_text(flattener, tex_argument(rest)));
        put(sink, ")", origin);
    } else if (tex_is(command, "section subsection subsubsection paragraph chapter question problem exercise") &&
               !sink->premises) {
        VECTOR_PUSH(flattener->arena, flattener->submission->sections, sink->writer->text.length);
        tex_accept(rest, '*');
        put(sink, "\n\n", origin);
    } else if (tex_is(command, "item")) {
        tex_delimited(rest, '<', '>');
        tex_delimited(rest, '[', ']');
        put(sink, flattener->item ? arena_format(flattener->arena, "\n(%zu) ", flattener->item++) : "\n", origin);
    } else if (tex_is(command, "not")) {
        put(sink, tex_accept(rest, '=') ? "≠" : "¬", origin);
    } else {
        flattener->has_mathpartir |= tex_is(command, "uses-mathpartir");
        flattener->has_proof |= tex_is(command, "uses-proof");
        return tex_is(command, "uses-mathpartir uses-proof");
    }
    return true;
}

static void flatten_command(Flattener *flattener, TexSink *sink, const TexToken *command, TexRange *rest) {
    if (tex_tree_command(flattener, sink, command, rest) || flatten_special(flattener, sink, command, rest)) {
        return;
    }
    const char *kinds = tex_command_arguments(command->name);
    const char *text = kinds ? NULL : tex_command_text(flattener->arena, command->name);
    if (kinds) {
        flatten_arguments(flattener, sink, command, kinds, rest);
    } else if (text) {
        put(sink, text, command->origin);
        // A Greek letter is a word, unless a subscript or primes follow.
        put(sink, symbol_greek_name(text) ? " " : "", command->origin);
    } else {
        // An unknown command is most likely a keyword's macro from a file that is missing.
        put(sink, " ", command->origin);
        put(sink, arena_format(flattener->arena, "%s ", command->name), command->origin);
    }
    if (tex_is(command, "\\ cr")) {
        // Brackets straight after the end of a row hold a length, unless they hold a state.
        TexRange after = *rest;
        const char *option = tex_spell(flattener->arena, tex_delimited(&after, '[', ']'));
        *rest =
            *option && strchr("-.0123456789", *option) && unicode_is_letter((unsigned char)option[strlen(option) - 1])
                ? after
                : *rest;
        flattener->column = 0;
    }
}

static void flatten_character(Flattener *flattener, TexSink *sink, const TexToken *token, TexRange *rest) {
    if (token->character == '_' || token->character == '^') {
        flatten_script(flattener, sink, token, rest);
    } else if (token->character == '&') {
        const char *between =
            ++flattener->column < flattener->column_count ? flattener->column_texts[flattener->column] : NULL;
        put(sink, between && *between ? arena_format(flattener->arena, " %s ", between) : "  ", token->origin);
    } else if (token->character == '$' || token->character == '~') {
        put(sink, " ", token->origin);
    } else {
        put_character(sink, token->character, token->origin);
    }
}

void tex_flatten(Flattener *flattener, TexSink *sink, TexRange range) {
    flattener->is_too_deep |= flattener->depth == MOST_DEPTH;
    flattener->depth++;
    while (range.next != range.end && !flattener->is_too_deep) {
        const TexToken *token = range.next;
        if (token->kind == TEX_OPEN) {
            const TexRange group = tex_argument(&range);
            const bool sets_font = group.next < group.end && tex_is(group.next, "tt bf it rm sf sc ttfamily bfseries");
            put(sink, sets_font ? " " : "", token->origin);
            if (!tex_tree_environment(flattener, sink, "", group)) {
                tex_flatten(flattener, sink, group);
            }
            put(sink, sets_font ? " " : "", token->origin);
            continue;
        }
        range.next++;
        if (token->kind == TEX_COMMAND) {
            flatten_command(flattener, sink, token, &range);
        } else if (token->kind == TEX_VERBATIM) {
            put_verbatim(sink, token);
        } else if (token->kind == TEX_CHARACTER) {
            flatten_character(flattener, sink, token, &range);
        }
    }
    flattener->depth--;
}
