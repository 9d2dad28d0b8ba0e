// The directives that declare metavariables, sorts, forms, functions and judgements.
#include "rules/reader.h"

#include "base/text.h"
#include "base/unicode.h"
#include "syntax/phrase.h"

Constructor *reader_add_stem(Reader *reader, const char *spelling, const Sort *sort) {
    Signature *signature = reader->system->signature;
    Constructor *stem = signature_add_constructor(signature, KIND_METAVARIABLE, sort);
    stem->stem = stem->shown = symbol_greek_letter(spelling) ? symbol_greek_letter(spelling) : spelling;
    stem->greek_name = symbol_greek_name(stem->stem);
    ConstructorList *scope = reader->section ? &reader->section->stems : &reader->system->stems;
    VECTOR_PUSH(reader->arena, *scope, stem);
    for (size_t index = 0; index < signature->sorts.count; index++) {
        if (signature->sorts.items[index] == sort && !sort->stem) {
            signature->sorts.items[index]->stem = stem;
        }
    }
    reader_refresh_stems(reader);
    return stem;
}

// A sort may be named before it is defined, so that sorts can refer to each other.
static Sort *read_sort_name(Reader *reader) {
    const Token *token = parser_token(&reader->parser);
    if (token->kind != TOKEN_WORD) {
        reader_fail(reader, "expected the name of a sort");
        return NULL;
    }
    Sort *sort = signature_find_sort(reader->system->signature, token->text);
    if (!sort) {
        sort = signature_add_sort(reader->system->signature, token->text);
        if (!sort) {
            reader_fail(reader, "a system can have at most %d sorts", SIGNATURE_MAX_SORTS);
            return NULL;
        }
        sort->named_at = parser_span(&reader->parser, token);
    }
    reader->parser.position++;
    return sort;
}

// stems = { word [","] }
static TextList read_stems(Reader *reader) {
    TextList stems = {0};
    while (parser_token(&reader->parser)->kind == TOKEN_WORD) {
        VECTOR_PUSH(reader->arena, stems, parser_token(&reader->parser)->text);
        reader->parser.position++;
        parser_accept(&reader->parser, ",");
    }
    return stems;
}

static void add_stems(Reader *reader, const TextList *stems, const Sort *sort) {
    for (size_t index = 0; index < stems->count; index++) {
        reader_add_stem(reader, stems->items[index], sort);
    }
}

// metavariables = stems (":" | "∈") sort
bool reader_metavariables(Reader *reader) {
    const TextList stems = read_stems(reader);
    if (stems.count == 0 || !parser_accept(&reader->parser, ": ∈")) {
        return reader_fail(reader, "expected letters, ':' and a sort, as in 'metavariables p, q : Stm'");
    }
    const Sort *sort = read_sort_name(reader);
    if (sort) {
        add_stems(reader, &stems, sort);
    }
    return sort && reader_finish_line(reader);
}

static Constructor *add_form(Reader *reader, Kind kind, Sort *sort, Notation *notation, const TermList *holes) {
    Constructor *form = signature_add_constructor(reader->system->signature, kind, sort);
    form->arity = holes->count;
    for (size_t hole = 0; hole < holes->count; hole++) {
        form->holes[hole] = term_sort(holes->items[hole]);
    }
    form->notation = notation;
    reader_assign_levels(form, notation, 0, NULL);
    if (sort) {
        VECTOR_PUSH(reader->arena, sort->forms, form);
    }
    reader->last_form = form;
    return form;
}

// The form among `forms` that is written the same way, with holes of these sorts or of parts of them.
static Constructor *find_same(const ConstructorList *forms, const Notation *notation, const TermList *holes) {
    for (size_t index = 0; index < forms->count; index++) {
        Constructor *form = forms->items[index];
        bool is_same = form->notation->items.count == notation->items.count;
        for (size_t item = 0; is_same && item < notation->items.count; item++) {
            const NotationItem *old = &form->notation->items.items[item];
            const NotationItem *new = &notation->items.items[item];
            is_same =
                old->hole == new->hole &&
                (old->hole == NO_HOLE ? text_equal(old->text, new->text)
                                      : sort_includes(term_sort(holes->items[new->hole]), form->holes[old->hole]));
        }
        if (is_same) {
            return form;
        }
    }
    return NULL;
}

// In a statement, a lone letter is far more likely an undeclared metavariable than a keyword.
static bool check_keywords(Reader *reader, size_t start) {
    const Parser *parser = &reader->parser;
    for (const Token *token = &parser->tokens.items[start]; token < parser_token(parser); token++) {
        const char *rest = token->text;
        unicode_next(&rest);
        if (token->kind == TOKEN_WORD && !rest[strspn(rest, "0123456789_'")] &&
            !parser_metavariable(parser, token->text) && !text_equal(token[1].text, "\"")) {
            return diagnostic_fail(
                reader->diagnostics, parser_span(parser, token),
                "unknown metavariable '%s': declare it with 'metavariables %.*s : SORT', or quote it "
                "to make it a keyword",
                token->text, (int)(rest - token->text), token->text);
        }
    }
    return true;
}

// alternative = metavariable, whose sort is then included | "ε" | form
static bool read_alternative(Reader *reader, Sort *sort, const char *terminators) {
    Signature *signature = reader->system->signature;
    const size_t start = reader->parser.position;
    TermList holes = {0};
    Notation *notation = reader_notation(reader, terminators, SIZE_MAX, &holes);
    const bool is_core = sort->bit < UINT64_C(1) << (unsigned)CORE_SORT_COUNT;
    if (!notation || (is_core && !check_keywords(reader, start))) {
        return false;
    }
    const Span span = parser_span_since(&reader->parser, start);
    const bool is_alone = notation->items.count == 1;
    if (sort->kind != SORT_FORMS || sort_is(sort, CORE_BOOL) || sort_is(sort, CORE_OP) || sort_is(sort, CORE_REL)) {
        return diagnostic_fail(reader->diagnostics, span, "the sort %s cannot be given more forms", sort->name);
    }
    if (is_alone && holes.count == 1) {
        signature_include(signature, sort, term_sort(holes.items[0]));
        return true;
    }
    if (is_alone && !is_core && text_is_among(notation->items.items[0].text, "ε eps")) {
        sort->empty = sort->empty ? sort->empty : signature_add_constructor(signature, KIND_EMPTY, sort);
        return true;
    }
    // Declaring an inherited form again is harmless: the file's rules then speak of that form.
    reader->last_form = find_same(&sort->forms, notation, &holes);
    for (size_t hole = 0; reader->last_form && hole < holes.count; hole++) {
        reader->last_form = reader->last_form->holes[hole] == term_sort(holes.items[hole]) ? reader->last_form : NULL;
    }
    if (!reader->last_form) {
        add_form(reader, KIND_FORM, sort, notation, &holes);
    }
    return true;
}

bool reader_more_forms(Reader *reader) {
    if (!reader->last_sort) {
        return reader_fail(reader, "a line that starts with '|' must follow a 'sort' line");
    }
    do {
        if (!read_alternative(reader, reader->last_sort, "|")) {
            return false;
        }
    } while (parser_accept(&reader->parser, "|"));
    return true;
}

// collection = "names" | "map" sort "to" sort | "list of" sort "separated by" symbol
static bool read_collection(Reader *reader, Sort *sort) {
    Parser *parser = &reader->parser;
    Signature *signature = reader->system->signature;
    if (sort->kind != SORT_FORMS || sort->forms.count || sort->members != sort->bit) {
        return reader_fail(reader, "the sort %s is already defined", sort->name);
    }
    if (parser_accept(parser, "names")) {
        signature_make_names(signature, sort);
        return reader_finish_line(reader);
    }
    const bool is_map = parser_accept(parser, "map");
    if (!is_map && !parser_accept(parser, "list")) {
        return reader_fail(reader, "expected 'names', 'map KEY to VALUE' or 'list of ELEMENT separated by SYMBOL'");
    }
    parser_accept(parser, "of from");
    const Sort *first = read_sort_name(reader);
    if (!first || !(parser_expect(parser, is_map ? "to" : "separated") || parser_report(parser))) {
        return false;
    }
    if (is_map) {
        const Sort *element = read_sort_name(reader);
        if (element) {
            signature_make_map(signature, sort, first, element);
        }
        return element && reader_finish_line(reader);
    }
    if (!parser_accept(parser, "by") || parser_token(parser)->kind != TOKEN_SYMBOL) {
        return reader_fail(reader, "expected 'by' and a symbol");
    }
    signature_make_list(signature, sort, first, parser_token(parser)->text);
    parser->position++;
    return reader_finish_line(reader);
}

// sort = name [stems] ["::=" alternative { "|" alternative } | "=" collection]
bool reader_sort(Reader *reader) {
    Sort *sort = reader->last_sort = read_sort_name(reader);
    if (!sort) {
        return false;
    }
    const TextList stems = read_stems(reader);
    add_stems(reader, &stems, sort);
    if (parser_accept(&reader->parser, "::=")) {
        return reader_more_forms(reader);
    }
    if (parser_accept(&reader->parser, "=")) {
        return read_collection(reader, sort);
    }
    return parser_token(&reader->parser)->kind == TOKEN_END || reader_fail(reader, "expected '::=' or '='");
}

bool reader_statement(Reader *reader) {
    return read_alternative(reader, reader->system->signature->sorts.items[CORE_STM], "");
}

bool reader_expression(Reader *reader) {
    return read_alternative(reader, reader->system->signature->sorts.items[CORE_AEXP], "");
}

bool reader_condition(Reader *reader) {
    return read_alternative(reader, reader->system->signature->sorts.items[CORE_BEXP], "");
}

static Notation *read_notation_with_symbol(Reader *reader, size_t end, TermList *holes) {
    Notation *notation = reader_notation(reader, "", end, holes);
    if (notation && notation->items.count == holes->count) {
        diagnostic_fail(reader->diagnostics, parser_span_since(&reader->parser, 0),
                        "this needs a word or symbol besides its metavariables");
        return NULL;
    }
    return notation;
}

// function = form ":" sort
bool reader_function(Reader *reader) {
    Parser *parser = &reader->parser;
    const size_t count = parser->tokens.count;
    if (count < 4 || !text_equal(parser->tokens.items[count - 3].text, ":")) {
        return reader_fail(reader, "expected a form, ':' and the sort of its result, as in 'function double(n) : Int'");
    }
    TermList holes = {0};
    Notation *notation = read_notation_with_symbol(reader, count - 3, &holes);
    Sort *sort = notation && parser_accept(parser, ":") ? read_sort_name(reader) : NULL;
    return sort && add_form(reader, KIND_FUNCTION, sort, notation, &holes);
}

// The outputs are what follows the last arrow, unless an `output` line says otherwise.
// A judgement that is declared again with larger sorts is the same judgement, widened.
bool reader_judgement(Reader *reader) {
    ConstructorList *judgements = &reader_section(reader)->judgements;
    TermList holes = {0};
    Notation *notation = read_notation_with_symbol(reader, SIZE_MAX, &holes);
    if (!notation) {
        return false;
    }
    Constructor *form = reader->last_form = find_same(judgements, notation, &holes);
    if (form) {
        for (size_t hole = 0; hole < holes.count; hole++) {
            form->holes[hole] = term_sort(holes.items[hole]);
        }
        form->notation->items = notation->items;
        reader_assign_levels(form, form->notation, 0, NULL);
        return true;
    }
    form = add_form(reader, KIND_JUDGEMENT, NULL, notation, &holes);
    VECTOR_PUSH(reader->arena, *judgements, form);
    uint32_t seen = 0;
    for (size_t index = notation->items.count; index-- > 0 && !form->outputs;) {
        const NotationItem *item = &notation->items.items[index];
        if (item->hole != NO_HOLE) {
            seen |= 1U << (unsigned)item->hole;
        } else if (phrase_symbol(reader->arena, item->text).symbol_class == CLASS_ARROW) {
            form->outputs = seen;
        }
    }
    return true;
}

static bool follows(Reader *reader, bool is_judgement) {
    const Constructor *form = reader->last_form;
    return (form && (form->kind == KIND_JUDGEMENT) == is_judgement && !form->notation->is_built_in) ||
           reader_fail(reader, "this line must follow the declaration of %s",
                       is_judgement ? "a judgement" : "a new form");
}

// The hole of the last form that the current token names, or NO_HOLE after a diagnostic.
static int read_hole(Reader *reader) {
    const Notation *notation = reader->last_form->notation;
    for (size_t index = 0; index < notation->items.count; index++) {
        const NotationItem *item = &notation->items.items[index];
        if (item->hole != NO_HOLE && parser_accept(&reader->parser, item->text)) {
            return item->hole;
        }
    }
    reader_fail(reader, "expected a metavariable of the form above");
    return NO_HOLE;
}

// binds = metavariable ["in" metavariable]
bool reader_binds(Reader *reader) {
    Constructor *form = reader->last_form;
    if (!follows(reader, false) || (form->binder = read_hole(reader)) == NO_HOLE) {
        return false;
    }
    return (!parser_accept(&reader->parser, "in") || (form->binder_scope = read_hole(reader)) != NO_HOLE) &&
           reader_finish_line(reader);
}

bool reader_internal(Reader *reader) {
    if (!follows(reader, false)) {
        return false;
    }
    reader->last_form->is_run_time = true;
    return reader_finish_line(reader);
}

// output = "none" | metavariable { "," metavariable }
bool reader_output(Reader *reader) {
    if (!follows(reader, true)) {
        return false;
    }
    reader->last_form->outputs = 0;
    for (bool more = !parser_accept(&reader->parser, "none"); more; more = parser_accept(&reader->parser, ",")) {
        const int hole = read_hole(reader);
        if (hole == NO_HOLE) {
            return false;
        }
        reader->last_form->outputs |= 1U << (unsigned)hole;
    }
    return reader_finish_line(reader);
}

// precedence = digit ["left" | "right"]
bool reader_precedence(Reader *reader) {
    Parser *parser = &reader->parser;
    const char *digit = parser_token(parser)->text;
    if (!follows(reader, false) ||
        !(parser_accept(parser, "1 2 3 4 5 6 7 8 9") || reader_fail(reader, "expected a number from 1 to 9"))) {
        return false;
    }
    const char *grouping = parser_token(parser)->text;
    reader_assign_levels(reader->last_form, reader->last_form->notation, *digit - '0',
                         parser_accept(parser, "left right") ? grouping : NULL);
    return reader_finish_line(reader);
}
