// The directives of a `semantics` section: how runs start and end, and changes to inherited rules.
#include "rules/reader.h"

#include "base/text.h"

void reader_refresh_stems(Reader *reader) {
    reader->stems.count = 0;
    const ConstructorList *scopes[] = {&reader->system->stems, reader->section ? &reader->section->stems : NULL};
    for (size_t scope = 0; scope < COUNT_OF(scopes) && scopes[scope]; scope++) {
        for (size_t index = 0; index < scopes[scope]->count; index++) {
            VECTOR_PUSH(reader->arena, reader->stems, scopes[scope]->items[index]);
        }
    }
}

void reader_enter_section(Reader *reader, const char *name) {
    System *system = reader->system;
    name = system_semantics_name(name);
    reader->section = NULL;
    for (size_t index = 0; index < system->semantics.count; index++) {
        if (text_equal(system->semantics.items[index]->name, name)) {
            reader->section = system->semantics.items[index];
        }
    }
    if (!reader->section) {
        reader->section = ARENA_NEW(reader->arena, Semantics);
        reader->section->name = name;
        VECTOR_PUSH(reader->arena, system->semantics, reader->section);
    }
    reader->last_start = 0;
    reader_refresh_stems(reader);
}

bool reader_semantics(Reader *reader) {
    const char *name = reader_rest(reader);
    if (!*name || strpbrk(name, " \t")) {
        return reader_fail(reader, "expected one name, such as ns or sos");
    }
    reader_enter_section(reader, name);
    return true;
}

bool reader_title(Reader *reader) {
    if (reader->section) {
        reader->section->title = reader_rest(reader);
    } else if (!reader->extended_by) {
        reader->system->title = reader_rest(reader);
    }
    return true;
}

// label = [bracket] "name" ["_" subscript] [bracket]
bool reader_label(Reader *reader) {
    Parser *parser = &reader->parser;
    LabelStyle style = {0};
    if (parser_at(parser, "[ (")) {
        style.opener = parser_token(parser)->text;
        style.closer = parser_at(parser, "[") ? "]" : ")";
        parser->position++;
    }
    const char *word = parser_token(parser)->text;
    if (!text_equal(word, "name") && !(text_starts_with(word, "name_") && word[strlen("name_")])) {
        return reader_fail(reader, "expected the word 'name', as in 'label [name_ns]' or 'label (name)'");
    }
    style.subscript = strchr(word, '_') ? word + strlen("name_") : NULL;
    parser->position++;
    reader_section(reader)->label = style;
    return (!style.closer || parser_expect(parser, style.closer) || parser_report(parser)) &&
           reader_finish_line(reader);
}

bool reader_columns(Reader *reader) {
    reader_section(reader)->has_columns = true;
    return reader_finish_line(reader);
}

static Rule *make_equation(Reader *reader, const Term *const *arguments, size_t count) {
    Constructor *head = signature_add_constructor(reader->system->signature, KIND_FUNCTION, NULL);
    head->arity = count;
    Rule *equation = ARENA_NEW(reader->arena, Rule);
    equation->conclusion = term_make(reader->system->store, head, arguments, count);
    equation->span = parser_span_since(&reader->parser, 0);
    return equation;
}

static const Term *without_outputs(TermStore *store, const Term *judgement) {
    const Term *inputs[SIGNATURE_MAX_HOLES] = {0};
    for (size_t hole = 0; hole < judgement->count; hole++) {
        inputs[hole] = constructor_is_output(judgement->constructor, hole) ? NULL : judgement->children[hole];
    }
    return term_make(store, judgement->constructor, inputs, judgement->count);
}

// A run from a configuration repeats the first judgement that leads from such a configuration to another.
static const Constructor *find_step(const Semantics *semantics, const Sort *configuration) {
    for (size_t index = 0; index < semantics->judgements.count; index++) {
        const Constructor *form = semantics->judgements.items[index];
        if (form->arity == 2 && form->outputs == 2 && form->holes[0] == form->holes[1] &&
            sort_includes(form->holes[0], configuration)) {
            return form;
        }
    }
    return NULL;
}

// start = program ["," state] "as" (judgement | configuration) conditions
bool reader_start(Reader *reader) {
    Parser *parser = &reader->parser;
    Semantics *semantics = reader_section(reader);
    const Term *arguments[2] = {reader_metavariable(reader), NULL};
    if (!arguments[0] || (parser_accept(parser, ",") && !(arguments[1] = reader_metavariable(reader)))) {
        return false;
    }
    const Term *first = parser_expect(parser, "as") || parser_report(parser) ? reader_any_term(reader, "where") : NULL;
    if (!first) {
        return false;
    }
    Start start = {make_equation(reader, arguments, 2),
                   term_sort(arguments[0]),
                   arguments[1] ? term_sort(arguments[1]) : NULL,
                   {0}};
    const bool is_tree = term_kind(first) == KIND_JUDGEMENT;
    start.equation->result = is_tree ? without_outputs(reader->system->store, first) : first;
    semantics->step = is_tree ? NULL : find_step(semantics, term_sort(first));
    if (!is_tree && !semantics->step) {
        return diagnostic_fail(reader->diagnostics, start.equation->span,
                               "to start from a configuration, first declare a judgement from one %s to another",
                               term_sort(first)->name);
    }
    if (!(reader_conditions(reader, start.equation) || parser_report(parser)) || !reader_finish_line(reader)) {
        return false;
    }
    reader_keep_mentions(reader, start.equation);
    size_t place = 0;
    while (place < semantics->starts.count && semantics->starts.items[place].program_sort != start.program_sort) {
        place++;
    }
    if (place == semantics->starts.count) {
        VECTOR_PUSH(reader->arena, semantics->starts, start);
    }
    semantics->starts.items[place] = start;
    reader->last_start = place + 1;
    return true;
}

// The sort of a last configuration: for a tree, that of its judgement's first output.
static const Sort *end_sort(const Semantics *semantics, const Start *start) {
    const Constructor *form = semantics->step ? semantics->step : start->equation->result->constructor;
    for (size_t hole = 0; hole < form->arity; hole++) {
        if (constructor_is_output(form, hole)) {
            return form->holes[hole];
        }
    }
    return NULL;
}

// ending = pattern ["gives" state] conditions. The state is by default the pattern's last one.
static bool add_ending(Reader *reader, Start *start, bool is_error) {
    Parser *parser = &reader->parser;
    const Sort *sort = end_sort(reader->section, start);
    if (!sort) {
        return reader_fail(reader, "the judgement of 'start' has no output that could be final");
    }
    parser->position = 0;
    const Term *last = parser_term(parser, sort, LEVEL_ANY);
    if (!last) {
        return parser_report(parser);
    }
    const Term *const *given = start->equation->conclusion->children;
    Rule *equation = make_equation(reader, (const Term *[]){given[0], given[1], last}, 3);
    TermList variables = {0};
    term_collect(reader->arena, last, KIND_METAVARIABLE, &variables);
    for (size_t index = 0; index < variables.count; index++) {
        const Term *variable = variables.items[index];
        if (variable == given[0] || variable == given[1]) {
            return diagnostic_fail(reader->diagnostics, equation->span,
                                   "the 'start' line uses '%s%s' for the beginning of the run; add a prime here",
                                   variable->constructor->stem, term_text(variable));
        }
        equation->result = sort_is(term_sort(variable), CORE_STATE) ? variable : equation->result;
    }
    if (parser_accept(parser, "gives")) {
        equation->result = parser_term(parser, signature_sort(reader->system->signature, CORE_STATE), LEVEL_ANY);
        if (!equation->result) {
            return parser_report(parser);
        }
    }
    for (size_t index = 0; index < start->equation->conditions.count; index++) {
        VECTOR_PUSH(reader->arena, equation->conditions, start->equation->conditions.items[index]);
    }
    VECTOR_PUSH(reader->arena, start->endings, (Ending){equation, is_error});
    const bool is_read = (reader_conditions(reader, equation) || parser_report(parser)) && reader_finish_line(reader);
    reader_keep_mentions(reader, equation);
    return is_read;
}

static bool read_ending(Reader *reader, bool is_error) {
    const Semantics *semantics = reader_section(reader);
    bool is_read = semantics->starts.count > 0 || reader_fail(reader, "this line must follow a 'start' line");
    for (size_t index = 0; is_read && index < semantics->starts.count; index++) {
        if (!reader->last_start || reader->last_start == index + 1) {
            is_read = add_ending(reader, &semantics->starts.items[index], is_error);
        }
    }
    return is_read;
}

bool reader_final(Reader *reader) {
    return read_ending(reader, false);
}

bool reader_error(Reader *reader) {
    return read_ending(reader, true);
}

// refuse = form "because" text
bool reader_refuse(Reader *reader) {
    Semantics *semantics = reader_section(reader);
    const Term *form = reader_any_term(reader, "because");
    if (!form || !(parser_expect(&reader->parser, "because") || parser_report(&reader->parser))) {
        return false;
    }
    VECTOR_PUSH(reader->arena, semantics->refusals, (Refusal){form, reader_rest(reader)});
    return true;
}

// Rule names are not tokens, so these lines are split at spaces and commas.
static TextList split_names(Reader *reader) {
    TextList names = {0};
    for (const char *rest = reader_rest(reader); *(rest += strspn(rest, " \t,"));) {
        const size_t length = strcspn(rest, " \t,");
        VECTOR_PUSH(reader->arena, names, arena_copy_text(reader->arena, rest, length));
        rest += length;
    }
    return names;
}

// Renames the rule, or removes it if `new_name` is NULL: in this section, or outside one in all of them.
static bool change_rule(Reader *reader, const char *name, const char *new_name) {
    bool found = false;
    for (size_t section = 0; section < reader->system->semantics.count; section++) {
        Semantics *semantics = reader->system->semantics.items[section];
        RuleList *rules = &semantics->rules;
        if (reader->section && reader->section != semantics) {
            continue;
        }
        size_t kept = 0;
        for (size_t index = 0; index < rules->count; index++) {
            Rule *rule = rules->items[index];
            if (new_name && text_equal(rule->name, new_name)) {
                return reader_fail(reader, "there is already a rule named '%s'", new_name);
            }
            const bool is_meant = text_equal(rule->name, name);
            found |= is_meant;
            rule->name = is_meant && new_name ? new_name : rule->name;
            rules->items[kept] = rule;
            kept += !is_meant || new_name;
        }
        rules->count = kept;
    }
    return found || reader_fail(reader, "there is no rule named '%s'; 'hence rules' shows the inherited ones", name);
}

bool reader_remove(Reader *reader) {
    const TextList names = split_names(reader);
    bool is_done = names.count > 0 || reader_fail(reader, "expected the name of a rule");
    for (size_t index = 0; is_done && index < names.count; index++) {
        is_done = change_rule(reader, names.items[index], NULL);
    }
    return is_done;
}

bool reader_rename(Reader *reader) {
    const TextList words = split_names(reader);
    if (words.count != 3 || !text_is_among(words.items[1], "as to")) {
        return reader_fail(reader, "expected 'rename OLD as NEW'");
    }
    return change_rule(reader, words.items[0], words.items[2]);
}
