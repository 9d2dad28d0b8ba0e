// Reading rules and equations.
#include "rules/reader.h"

#include "base/text.h"
#include "syntax/program.h"

// A line is read afresh for each dialect, so its findings wait here until one has succeeded.
typedef struct {
    Reader *reader;
    Rule found;
} Line;

void reader_keep_mentions(Reader *reader, Rule *rule) {
    for (size_t index = 0; index < reader->parser.occurrences.count; index++) {
        VECTOR_PUSH(reader->arena, rule->mentions, reader->parser.occurrences.items[index]);
    }
}

static void add_conjuncts(Arena *arena, TermList *conditions, const Term *condition) {
    if (term_is(condition, META_AND)) {
        add_conjuncts(arena, conditions, condition->children[0]);
        add_conjuncts(arena, conditions, condition->children[1]);
    } else {
        VECTOR_PUSH(arena, *conditions, condition);
    }
}

static bool parse_condition(Reader *reader, Rule *rule) {
    Parser *parser = &reader->parser;
    const Term *condition = parser_term(parser, signature_sort(reader->system->signature, CORE_BOOL), LEVEL_ANY);
    if (condition) {
        add_conjuncts(reader->arena, &rule->conditions, condition);
    }
    return condition != NULL;
}

static bool parse_guesses(Reader *reader, Rule *rule) {
    Parser *parser = &reader->parser;
    if (!parser_expect(parser, "some")) {
        return false;
    }
    do {
        const Term *variable = parser_metavariable(parser, parser_token(parser)->text);
        if (!variable) {
            return parser_fail(parser, "a metavariable") != NULL;
        }
        parser->position++;
        VECTOR_PUSH(reader->arena, rule->guesses, variable);
    } while (parser_accept(parser, ","));
    return true;
}

bool reader_conditions(Reader *reader, Rule *rule) {
    Parser *parser = &reader->parser;
    for (;;) {
        if (parser_accept(parser, "for")) {
            if (!parse_guesses(reader, rule)) {
                return false;
            }
        } else if (parser_accept(parser, "if where provided when and ,")) {
            parser_accept(parser, "if where");
            if (!parse_condition(reader, rule)) {
                return false;
            }
        } else {
            parser_accept(parser, "otherwise");
            parser_fail(parser, "if");
            return true;
        }
    }
}

// premises = { (judgement | condition) [","] }
static bool parse_premises(Parser *parser, void *context) {
    Line *line = context;
    line->found = (Rule){0};
    while (parser_token(parser)->kind != TOKEN_END) {
        const Term *premise = parser_judgement(parser, &line->reader->section->judgements);
        if (premise) {
            VECTOR_PUSH(parser->arena, line->found.premises, premise);
        } else if (!parse_condition(line->reader, &line->found)) {
            return false;
        }
        parser_accept(parser, ",");
    }
    return true;
}

static bool parse_conditions(Parser *parser, void *context) {
    (void)parser;
    Line *line = context;
    line->found = (Rule){0};
    return reader_conditions(line->reader, &line->found);
}

static bool parse_conclusion(Parser *parser, void *context) {
    Line *line = context;
    line->found = (Rule){.conclusion = parser_judgement(parser, &line->reader->section->judgements)};
    return line->found.conclusion && reader_conditions(line->reader, &line->found);
}

// equation = call "=" term conditions
static bool parse_equation(Parser *parser, void *context) {
    Line *line = context;
    const Signature *signature = parser->store->signature;
    line->found = (Rule){0};
    for (size_t index = 0; index < signature->sorts.count; index++) {
        const Sort *sort = signature->sorts.items[index];
        parser->position = 0;
        const Term *call = parser_term(parser, sort, sort_is(sort, CORE_BOOL) ? LEVEL_PREFIX : LEVEL_DECLARED);
        if (call && term_kind(call) == KIND_FUNCTION && term_sort(call) == sort && parser_expect(parser, "=")) {
            line->found = (Rule){.conclusion = call, .result = parser_term(parser, sort, LEVEL_ANY)};
            return line->found.result && reader_conditions(line->reader, &line->found);
        }
    }
    return false;
}

static void append(Arena *arena, TermList *list, const TermList *more) {
    for (size_t index = 0; index < more->count; index++) {
        VECTOR_PUSH(arena, *list, more->items[index]);
    }
}

static bool read_line(Reader *reader, Span span, DialectReader *parse, Rule *rule) {
    Line line = {.reader = reader};
    if (!reader_start_line(reader, span)) {
        return false;
    }
    if (!program_try_dialects(&reader->parser, parse, &line)) {
        return parser_report(&reader->parser);
    }
    append(reader->arena, &rule->premises, &line.found.premises);
    append(reader->arena, &rule->conditions, &line.found.conditions);
    append(reader->arena, &rule->guesses, &line.found.guesses);
    rule->conclusion = line.found.conclusion ? line.found.conclusion : rule->conclusion;
    rule->result = line.found.result;
    reader_keep_mentions(reader, rule);
    return true;
}

// The brackets and subscript that the section's labels have anyway are no part of the name: [ass_ns] is ass.
static const char *bare_name(const Reader *reader, Span span) {
    const char *text = span.source->text + span.start;
    size_t length = span.end - span.start;
    if (length > 2 && ((text[0] == '[' && text[length - 1] == ']') || (text[0] == '(' && text[length - 1] == ')'))) {
        text++;
        length -= 2;
    }
    char *name = arena_copy_text(reader->arena, text, length);
    char *subscript = strrchr(name, '_');
    const char *usual = reader->section->label.subscript;
    if (subscript && subscript != name && usual && text_equal(subscript + 1, usual)) {
        *subscript = '\0';
    }
    return name;
}

static bool add_rule(Reader *reader, Rule *rule) {
    RuleList *rules = &reader->section->rules;
    for (size_t index = 0; index < rules->count; index++) {
        const Rule *old = rules->items[index];
        if (!text_equal(old->name, rule->name)) {
            continue;
        }
        if (old->span.source == reader->source) {
            diagnostic_fail(reader->diagnostics, rule->span, "there is already a rule named '%s' in this semantics",
                            rule->name);
            diagnostic_add(reader->diagnostics, SEVERITY_NOTE, old->span, "the first one is here");
            return false;
        }
        rules->items[index] = rule;
        return true;
    }
    VECTOR_PUSH(reader->arena, *rules, rule);
    return true;
}

bool reader_rule(Reader *reader, const RuleLines *lines) {
    if (reader_section(reader)->judgements.count == 0) {
        return diagnostic_fail(
            reader->diagnostics, lines->name,
            "semantics %s has no judgement yet: declare one with 'judgement', or extend a system that has it",
            reader->section->name);
    }
    Rule *rule = ARENA_NEW(reader->arena, Rule);
    *rule = (Rule){.name = bare_name(reader, lines->name), .span = lines->name};
    bool is_read = true;
    for (size_t index = 0; is_read && index < lines->premise_count; index++) {
        is_read = read_line(reader, lines->premises[index], parse_premises, rule);
    }
    is_read = is_read && read_line(reader, lines->beside_bar, parse_conditions, rule) &&
              read_line(reader, lines->conclusion, parse_conclusion, rule);
    for (size_t index = 0; is_read && index < lines->below_count; index++) {
        is_read = read_line(reader, lines->below[index], parse_conditions, rule);
    }
    return is_read && add_rule(reader, rule);
}

// The first equation that fits is used, so a file's own go before those that it inherits.
bool reader_equation(Reader *reader, Span line) {
    Rule *equation = ARENA_NEW(reader->arena, Rule);
    equation->span = line;
    if (!read_line(reader, line, parse_equation, equation)) {
        if (!strstr(VECTOR_LAST(reader->diagnostics->list).message, "sort mismatch")) {
            diagnostic_add(
                reader->diagnostics, SEVERITY_NOTE, NO_SPAN,
                "with no bar (---) below or above it, this line is read as an equation of a declared function");
        }
        return false;
    }
    RuleList *equations = &reader->system->equations;
    VECTOR_PUSH(reader->arena, *equations, equation);
    size_t place = equations->count - 1;
    for (; place > 0 && equations->items[place - 1]->span.source != reader->source; place--) {
        equations->items[place] = equations->items[place - 1];
    }
    equations->items[place] = equation;
    return true;
}
