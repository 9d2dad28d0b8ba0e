// The shape of a rule file: each line is a directive, a part of a rule, or an equation.
#include "rules/reader.h"

#include "base/text.h"
#include "base/unicode.h"

enum { SHORTEST_BAR = 3 };

typedef VECTOR(Span) LineList;

typedef struct {
    const char *word;
    bool (*read)(Reader *reader);
} Directive;

static const Directive directives[] = {
    {"title", reader_title},
    {"extends", reader_extends},
    {"metavariables", reader_metavariables},
    {"metavariable", reader_metavariables},
    {"sort", reader_sort},
    {"|", reader_more_forms},
    {"statement", reader_statement},
    {"expression", reader_expression},
    {"condition", reader_condition},
    {"function", reader_function},
    {"judgement", reader_judgement},
    {"judgment", reader_judgement},
    {"binds", reader_binds},
    {"internal", reader_internal},
    {"output", reader_output},
    {"precedence", reader_precedence},
    {"write", reader_write},
    {"alias", reader_alias},
    {"semantics", reader_semantics},
    {"label", reader_label},
    {"columns", reader_columns},
    {"start", reader_start},
    {"final", reader_final},
    {"error", reader_error},
    {"refuse", reader_refuse},
    {"remove", reader_remove},
    {"rename", reader_rename},
};

bool reader_start_line(Reader *reader, Span line) {
    const bool started = parser_start(&reader->parser, reader->system->store, reader->diagnostics, line, MODE_PATTERN);
    reader->parser.stems = &reader->stems;
    return started;
}

Semantics *reader_section(Reader *reader) {
    if (!reader->section) {
        reader_enter_section(reader, "ns");
    }
    return reader->section;
}

bool reader_fail(Reader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(reader->arena, format, arguments);
    va_end(arguments);
    return diagnostic_fail(reader->diagnostics, parser_span(&reader->parser, parser_token(&reader->parser)), "%s",
                           message);
}

bool reader_finish_line(Reader *reader) {
    return parser_expect_end(&reader->parser) || parser_report(&reader->parser);
}

const char *reader_rest(Reader *reader) {
    const size_t start = parser_token(&reader->parser)->start;
    return arena_copy_text(reader->arena, reader->source->text + start, VECTOR_LAST(reader->parser.tokens).end - start);
}

const Term *reader_metavariable(Reader *reader) {
    const Token *token = parser_token(&reader->parser);
    const Term *variable = parser_metavariable(&reader->parser, token->text);
    if (!variable) {
        reader_fail(reader, token->kind == TOKEN_WORD ? "unknown metavariable '%s'" : "expected a metavariable%.0s",
                    token->text);
        return NULL;
    }
    return parser_term(&reader->parser, term_sort(variable), LEVEL_ATOM);
}

const Term *reader_any_term(Reader *reader, const char *followers) {
    Parser *parser = &reader->parser;
    const size_t start = parser->position;
    const size_t sorts = reader->system->signature->sorts.count;
    const Term *best = NULL;
    size_t end = start;
    for (size_t index = 0; index <= sorts; index++) {
        parser->position = start;
        const Term *term = index > 0 ? parser_term(parser, reader->system->signature->sorts.items[index - 1], LEVEL_ANY)
                           : reader->section ? parser_judgement(parser, &reader->section->judgements)
                                             : NULL;
        // An element also reads as a list of one.
        const bool is_better =
            parser->position > end || (parser->position == end && best && term_kind(best) == KIND_CONS);
        if (term && is_better && (parser_at(parser, followers) || parser_expect_end(parser))) {
            best = term;
            end = parser->position;
        }
    }
    parser->position = end;
    if (!best) {
        parser_report(parser);
    }
    return best;
}

static Span trim(Span span) {
    const char *text = span.source->text;
    while (span.start < span.end && strchr(" \t", text[span.start])) {
        span.start++;
    }
    while (span.end > span.start && strchr(" \t", text[span.end - 1])) {
        span.end--;
    }
    return span;
}

// A `#` starts a comment at the start of a line or after a space. Alone at the end of a line, it is the symbol.
// Lines that are only a comment are left out, so that they do not split a rule as an empty line does.
static LineList split_lines(const Reader *reader) {
    const char *text = reader->source->text;
    LineList lines = {0};
    for (size_t start = 0; start < reader->source->length;) {
        const size_t end = start + strcspn(text + start, "\n");
        Span line = trim((Span){reader->source, start, end});
        for (size_t index = line.start + 1; index + 1 < line.end; index++) {
            line.end = text[index] == '#' && strchr(" \t", text[index - 1]) ? index : line.end;
        }
        if (text[line.start] != '#') {
            VECTOR_PUSH(reader->arena, lines, trim(line));
        }
        start = end + 1;
    }
    return lines;
}

static Span first_word(Span line) {
    const size_t length = strcspn(line.source->text + line.start, " \t\n");
    line.end = line.start + length < line.end ? line.start + length : line.end;
    return line;
}

static const char *text_of(const Reader *reader, Span span) {
    return arena_copy_text(reader->arena, span.source->text + span.start, span.end - span.start);
}

// What follows a bar that starts the span, or NO_SPAN if none does.
static Span after_bar(Span span) {
    const char *text = span.source->text;
    const char *reader = text + span.start;
    size_t length = 0;
    for (; reader < text + span.end; length++) {
        const char *next = reader;
        const uint32_t character = unicode_next(&next);
        if (!(character == '-' || character == '_' || character == 0x2212 || character == 0x2500 ||
              character == 0x2501 || (character >= 0x2013 && character <= 0x2015))) {
            break;
        }
        reader = next;
    }
    const bool is_bar = length >= SHORTEST_BAR && *reader != '>';
    return is_bar ? trim((Span){span.source, (size_t)(reader - text), span.end}) : NO_SPAN;
}

// bar line = bar name conditions | name bar conditions
static bool split_bar_line(Span line, RuleLines *parts) {
    const Span rest = after_bar(line);
    parts->name = first_word(rest.source ? rest : line);
    parts->beside_bar = trim((Span){line.source, parts->name.end, line.end});
    if (!rest.source) {
        parts->beside_bar = after_bar(parts->beside_bar);
    }
    return parts->beside_bar.source != NULL;
}

static const Directive *find_directive(const Reader *reader, Span line) {
    const char *word = text_of(reader, first_word(line));
    for (size_t index = 0; index < COUNT_OF(directives); index++) {
        if (text_equal(word, directives[index].word)) {
            return &directives[index];
        }
    }
    return NULL;
}

static bool is_blank(Span line) {
    return line.start == line.end;
}

static bool read_loose_line(Reader *reader, Span line) {
    const char *text = text_of(reader, line);
    const char *word = text_of(reader, first_word(line));
    for (size_t index = 0; index < COUNT_OF(directives); index++) {
        if (strlen(word) > 3 && text_is_near(word, directives[index].word)) {
            return diagnostic_fail(reader->diagnostics, first_word(line), "unknown directive '%s'; did you mean '%s'?",
                                   word, directives[index].word);
        }
    }
    if (!strchr(text, '=')) {
        return diagnostic_fail(reader->diagnostics, line,
                               "expected a directive, an equation, or a rule with a bar (---) and a name");
    }
    return reader_equation(reader, line);
}

// Reads the rule whose premises start at `*next`, or the equation there if no bar follows.
static bool read_rule_or_equation(Reader *reader, const LineList *lines, size_t *next) {
    RuleLines parts = {.premises = &lines->items[*next]};
    size_t bar = *next;
    while (!split_bar_line(lines->items[bar], &parts)) {
        if (++bar == lines->count || is_blank(lines->items[bar]) || find_directive(reader, lines->items[bar])) {
            return read_loose_line(reader, lines->items[(*next)++]);
        }
    }
    // `if` may be the name, unless a condition follows it.
    const Span rest = {parts.name.source, parts.name.end, lines->items[bar].end};
    if (is_blank(parts.name) || (text_is_among(text_of(reader, parts.name), "if where") && !is_blank(rest))) {
        return diagnostic_fail(reader->diagnostics, lines->items[bar], "this rule needs a name after its bar");
    }
    if (bar + 1 == lines->count || is_blank(lines->items[bar + 1])) {
        return diagnostic_fail(reader->diagnostics, lines->items[bar],
                               "expected a conclusion on the line below this bar");
    }
    parts.premise_count = bar - *next;
    parts.conclusion = lines->items[bar + 1];
    parts.below = &lines->items[bar + 2];
    for (*next = bar + 2; *next < lines->count; ++*next, parts.below_count++) {
        if (!text_is_among(text_of(reader, first_word(lines->items[*next])), "if where and provided for")) {
            break;
        }
    }
    return reader_rule(reader, &parts);
}

bool reader_read_file(Reader *reader) {
    const LineList lines = split_lines(reader);
    reader_refresh_stems(reader);
    for (size_t next = 0; next < lines.count;) {
        const Span line = lines.items[next];
        const Directive *directive = find_directive(reader, line);
        if (is_blank(line)) {
            next++;
        } else if (directive) {
            next++;
            if (!reader_start_line(reader, trim((Span){line.source, first_word(line).end, line.end})) ||
                !directive->read(reader)) {
                return false;
            }
        } else if (!read_rule_or_equation(reader, &lines, &next)) {
            return false;
        }
    }
    return true;
}
