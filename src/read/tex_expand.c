// Expanding the author's macros and conditionals, and following included files.
#include "read/tex.h"

#include "base/table.h"
#include "base/text.h"

enum { MOST_PARAMETERS = 9, MOST_FILES = 200 };

typedef struct Macro {
    const char *name;
    TexList body;
    size_t parameter_count;
    TexList delimiters[MOST_PARAMETERS + 1]; // of \def: what comes before the first parameter, and after each
    TexList defaults[MOST_PARAMETERS];
    bool is_optional[MOST_PARAMETERS];
    bool is_alias; // made by \let from a command that is no macro, so its body is not expanded again
    struct Macro *same_hash;
} Macro;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const ReadingOptions *options;
    TexToken *space; // the input is at its end, so that an expansion can go in front
    TexRange input;
    TexList *output;
    Table macros;
    size_t expanded, files;
    bool has_failed;
} Expander;

static size_t hash_name(const char *name) {
    uint64_t hash = 0;
    for (; *name; name++) {
        hash = table_mix(hash, (unsigned char)*name);
    }
    return (size_t)hash;
}

static const Macro *find_macro(const Expander *expander, const char *name) {
    const Macro *macro = table_get(&expander->macros, expander, hash_name(name));
    while (macro && !text_equal(macro->name, name)) {
        macro = macro->same_hash;
    }
    return macro;
}

static void define(Expander *expander, const char *name, Macro macro) {
    void **first = table_place(&expander->macros, expander, hash_name(name));
    macro.name = name;
    macro.same_hash = *first;
    *first = memcpy(ARENA_NEW(expander->arena, Macro), &macro, sizeof macro);
}

static TexList copy(const Expander *expander, TexRange range) {
    TexList list = {0};
    for (const TexToken *token = range.next; token != range.end; token++) {
        VECTOR_PUSH(expander->arena, list, *token);
    }
    return list;
}

// The tokens may be a part of the input that has just been read.
static void push(Expander *expander, const TexToken *tokens, size_t count, Origin origin) {
    const Limits *limits = expander->options->limits;
    if (expander->space && (expander->expanded += count + 1) > limits->of[LIMIT_EXPANSION]) {
        diagnostic_add(expander->diagnostics, SEVERITY_LIMIT, (Span){origin.source, origin.offset, origin.offset},
                       "expanding this goes past %s; does a macro use itself?",
                       limit_describe(expander->arena, limits, LIMIT_EXPANSION));
        expander->has_failed = true;
        return;
    }
    if (!expander->space || count > (size_t)(expander->input.next - expander->space)) {
        const size_t left = expander->space ? (size_t)(expander->input.end - expander->input.next) : 0;
        const size_t capacity = (left + count) / 2 * 3 + 256;
        TexToken *space = arena_take(expander->arena, capacity * sizeof(TexToken));
        if (left) {
            memcpy(space + capacity - left, expander->input.next, left * sizeof(TexToken));
        }
        expander->space = space;
        expander->input = (TexRange){space + capacity - left, space + capacity};
    }
    expander->input.next -= count;
    if (count) {
        memmove(expander->space + (expander->input.next - expander->space), tokens, count * sizeof(TexToken));
    }
}

static void push_range(Expander *expander, TexRange range, Origin origin) {
    push(expander, range.next, range.next ? (size_t)(range.end - range.next) : 0, origin);
}

static bool starts_with(TexRange range, const TexList *wanted) {
    for (size_t index = 0; index < wanted->count; index++, range.next++) {
        const TexToken *token = &wanted->items[index];
        if (range.next == range.end || range.next->kind != token->kind ||
            (token->kind == TEX_COMMAND ? !text_equal(range.next->name, token->name)
                                        : range.next->character != token->character)) {
            return false;
        }
    }
    return true;
}

static TexRange take_argument(Expander *expander, const Macro *macro, size_t index) {
    TexRange *input = &expander->input;
    const TexList *delimiter = &macro->delimiters[index + 1];
    if (macro->is_optional[index]) {
        const TexRange given = tex_delimited(input, '[', ']');
        const TexList *usual = &macro->defaults[index];
        return given.next || !usual->count ? given : (TexRange){usual->items, usual->items + usual->count};
    }
    if (delimiter->count == 0) {
        return tex_argument(input);
    }
    const TexToken *start = input->next;
    while (input->next < input->end && !starts_with(*input, delimiter) && !tex_is(input->next, "par")) {
        if (input->next->kind == TEX_OPEN) {
            tex_argument(input);
        } else {
            input->next++;
        }
    }
    const TexRange argument = {start, input->next};
    input->next += starts_with(*input, delimiter) ? delimiter->count : 0;
    return argument;
}

static void call(Expander *expander, const Macro *macro, Origin origin, TexList *work) {
    TexRange arguments[MOST_PARAMETERS] = {0};
    expander->input.next += starts_with(expander->input, &macro->delimiters[0]) ? macro->delimiters[0].count : 0;
    for (size_t index = 0; index < macro->parameter_count; index++) {
        arguments[index] = take_argument(expander, macro, index);
    }
    work->count = 0;
    for (size_t index = 0; index < macro->body.count && work->count <= expander->options->limits->of[LIMIT_EXPANSION];
         index++) {
        TexToken token = macro->body.items[index];
        token.origin = origin;
        if (token.kind != TEX_PARAMETER) {
            VECTOR_PUSH(expander->arena, *work, token);
        } else if (token.character == 0 && index + 1 < macro->body.count) { // ##1 belongs to a definition inside
            token.character = macro->body.items[++index].character % 16;
            VECTOR_PUSH(expander->arena, *work, token);
        } else if (token.character > 0 && token.character <= MOST_PARAMETERS) {
            for (const TexToken *part = arguments[token.character - 1].next; part != arguments[token.character - 1].end;
                 part++) {
                VECTOR_PUSH(expander->arena, *work, *part);
            }
        }
    }
    push(expander, work->items, work->count, origin);
}

static const char *take_name(Expander *expander) {
    tex_accept(&expander->input, '*');
    TexRange name = tex_argument(&expander->input);
    tex_skip_spaces(&name);
    return name.next < name.end && name.next->kind == TEX_COMMAND ? name.next->name : tex_spell(expander->arena, name);
}

// [count][default]{body}
static Macro take_latex_macro(Expander *expander) {
    Macro macro = {0};
    TexRange count = tex_delimited(&expander->input, '[', ']');
    tex_skip_spaces(&count);
    macro.parameter_count =
        count.next != count.end && count.next->character % 16 <= MOST_PARAMETERS ? count.next->character % 16 : 0;
    const TexRange usual = tex_delimited(&expander->input, '[', ']');
    macro.is_optional[0] = usual.next != NULL;
    macro.defaults[0] = copy(expander, usual);
    macro.body = copy(expander, tex_argument(&expander->input));
    return macro;
}

// parameter text{body}
static Macro take_plain_macro(Expander *expander) {
    Macro macro = {0};
    TexRange *input = &expander->input;
    for (; input->next < input->end && input->next->kind != TEX_OPEN; input->next++) {
        if (input->next->kind == TEX_PARAMETER && macro.parameter_count < MOST_PARAMETERS) {
            macro.parameter_count++;
        } else {
            VECTOR_PUSH(expander->arena, macro.delimiters[macro.parameter_count], *input->next);
        }
    }
    macro.body = copy(expander, tex_argument(input));
    return macro;
}

// {m o O{default}}{body}
static Macro take_document_command(Expander *expander) {
    Macro macro = {0};
    TexRange kinds = tex_argument(&expander->input);
    for (tex_skip_spaces(&kinds); kinds.next < kinds.end && macro.parameter_count < MOST_PARAMETERS;
         tex_skip_spaces(&kinds)) {
        const uint32_t kind = (kinds.next++)->character;
        macro.is_optional[macro.parameter_count] = kind != 'm';
        macro.defaults[macro.parameter_count] = kind == 'O' ? copy(expander, tex_argument(&kinds)) : (TexList){0};
        macro.parameter_count += kind != '+' && kind != '!';
    }
    macro.body = copy(expander, tex_argument(&expander->input));
    return macro;
}

static void read_definition(Expander *expander, const TexToken *command) {
    const char *name = take_name(expander);
    if (tex_is(command, "let")) {
        tex_accept(&expander->input, '=');
        const TexRange meaning = tex_argument(&expander->input);
        const Macro *known = meaning.next < meaning.end && meaning.next->kind == TEX_COMMAND
                                 ? find_macro(expander, meaning.next->name)
                                 : NULL;
        define(expander, name, known ? *known : (Macro){.body = copy(expander, meaning), .is_alias = true});
    } else if (tex_is(command, "newenvironment renewenvironment")) {
        define(expander, arena_format(expander->arena, "begin %s", name), take_latex_macro(expander));
        define(expander, arena_format(expander->arena, "end %s", name),
               (Macro){.body = copy(expander, tex_argument(&expander->input))});
    } else {
        const Macro macro = tex_is(command, "def gdef edef xdef") ? take_plain_macro(expander)
                            : tex_is(command, "NewDocumentCommand RenewDocumentCommand")
                                ? take_document_command(expander)
                                : take_latex_macro(expander);
        // What hence's own macros mean is known, and so is what a fallback for a package's symbol means.
        if (!tex_is(command, "providecommand") || (!find_macro(expander, name) && !tex_knows(name))) {
            define(expander, name, macro);
        }
    }
}

static bool is_conditional(const TexToken *token) {
    return token->kind == TEX_COMMAND && text_starts_with(token->name, "if") &&
           !tex_is(token, "iff ifthenelse ifstrempty ifblank ifthen");
}

static void skip_branch(Expander *expander, bool stops_at_else) {
    for (size_t depth = 0; expander->input.next < expander->input.end;) {
        const TexToken *token = expander->input.next++;
        if (depth == 0 && tex_is(token, stops_at_else ? "fi else" : "fi")) {
            return;
        }
        depth += is_conditional(token) && !find_macro(expander, token->name);
        depth -= tex_is(token, "fi");
    }
}

// What cannot be known here is taken to hold.
static bool decide(Expander *expander, const TexToken *command) {
    TexRange *input = &expander->input;
    if (tex_is(command, "ifx if")) {
        const char *first = tex_spell(expander->arena, tex_argument(input));
        return text_equal(first, tex_spell(expander->arena, tex_argument(input)));
    }
    if (tex_is(command, "ifdefined")) {
        const char *name = take_name(expander);
        return find_macro(expander, name) || tex_knows(name);
    }
    const Macro *flag = find_macro(expander, arena_format(expander->arena, "flag %s", command->name + 2));
    return flag ? flag->parameter_count > 0 : !tex_is(command, "iffalse");
}

// \ifthenelse{\equal{a}{b}}, \ifthenelse{\isempty{a}}, and the tests of emptiness that take their text directly.
static void choose_argument(Expander *expander, const TexToken *command) {
    TexRange test = tex_argument(&expander->input);
    bool holds = test.next == test.end;
    tex_skip_spaces(&test);
    if (tex_is(command, "ifthenelse") && test.next < test.end) {
        const TexToken *kind = test.next++;
        const char *first = tex_spell(expander->arena, tex_argument(&test));
        holds = !tex_is(kind, "equal isempty") || text_equal(first, tex_spell(expander->arena, tex_argument(&test)));
    }
    const TexRange yes = tex_argument(&expander->input);
    const TexRange no = tex_argument(&expander->input);
    push_range(expander, holds != tex_is(command, "IfValueTF") ? yes : no, command->origin);
}

static void include(Expander *expander, const TexToken *command, const char *name, bool is_package) {
    const ReadingOptions *options = expander->options;
    const Span place = {command->origin.source, command->origin.offset, command->origin.offset};
    if (is_package && find_macro(expander, arena_format(expander->arena, "package %s", name))) {
        return;
    }
    define(expander, arena_format(expander->arena, "package %s", name), (Macro){0});
    const char *file = arena_format(expander->arena, "%s%s", name, is_package ? ".sty" : "");
    // A local copy of a package for trees must not replace the commands that are understood.
    const bool is_understood =
        is_package && text_is_among(name, "bussproofs ebproof mathpartir proof prooftree prftree semantic");
    const Source *source = options->read_include && !is_understood
                               ? options->read_include(options->context, place.source, file, place, is_package)
                               : NULL;
    if (source && ++expander->files > MOST_FILES) {
        diagnostic_add(expander->diagnostics, SEVERITY_LIMIT, place,
                       "more than %d files are included; does '%s' include itself?", MOST_FILES, file);
        expander->has_failed = true;
    } else if (source) {
        TexList tokens = {0};
        tex_scan(expander->arena, (Span){source, 0, source->length}, &tokens);
        push(expander, tokens.items, tokens.count, command->origin);
    }
}

static void read_inclusion(Expander *expander, const TexToken *command) {
    TexRange *input = &expander->input;
    const bool is_package = tex_is(command, "usepackage RequirePackage");
    tex_delimited(input, '[', ']');
    TexRange names = {input->next, input->next};
    while (names.end < input->end && names.end->kind == TEX_CHARACTER && names.end->character != ' ') {
        input->next = ++names.end;
    }
    names = names.next == names.end ? tex_argument(input) : names;
    for (const char *list = tex_spell(expander->arena, names); *(list += strspn(list, ", "));) {
        const char *name = arena_copy_text(expander->arena, list, strcspn(list, is_package ? ", " : ""));
        list += strlen(name);
        if (is_package && text_is_among(name, "mathpartir proof")) {
            VECTOR_PUSH(expander->arena, *expander->output,
                        (TexToken){arena_format(expander->arena, "uses-%s", name), command->origin, 0, TEX_COMMAND});
        }
        include(expander, command, name, is_package);
    }
}

// \newif\ifdraft gives \drafttrue and \draftfalse. A flag's value is kept as a macro's number of parameters.
static bool set_flag(Expander *expander, const char *name) {
    const size_t length = strlen(name);
    const bool is_true = length > 4 && text_equal(name + length - 4, "true");
    const bool is_false = length > 5 && text_equal(name + length - 5, "false");
    const char *flag = is_true || is_false
                           ? arena_format(expander->arena, "flag %.*s", (int)(length - (is_true ? 4 : 5)), name)
                           : NULL;
    if (flag && find_macro(expander, flag)) {
        define(expander, flag, (Macro){.parameter_count = is_true});
        return true;
    }
    return false;
}

// False if the command is none that matters before flattening.
static bool run_primitive(Expander *expander, const TexToken *command) {
    if (tex_is(command,
               "newcommand renewcommand providecommand DeclareRobustCommand DeclareMathOperator def gdef edef xdef let "
               "newenvironment renewenvironment NewDocumentCommand RenewDocumentCommand")) {
        read_definition(expander, command);
    } else if (tex_is(command, "input include subfile usepackage RequirePackage")) {
        read_inclusion(expander, command);
    } else if (tex_is(command, "ifthenelse ifstrempty ifblank IfNoValueTF IfValueTF")) {
        choose_argument(expander, command);
    } else if (tex_is(command, "newif")) {
        const char *name = take_name(expander);
        define(expander, arena_format(expander->arena, "flag %s", text_starts_with(name, "if") ? name + 2 : name),
               (Macro){0});
    } else if (tex_is(command, "else") || (is_conditional(command) && !decide(expander, command))) {
        skip_branch(expander, !tex_is(command, "else"));
    } else {
        return is_conditional(command) || tex_is(command, "fi") || set_flag(expander, command->name);
    }
    return true;
}

static const Macro *macro_for(Expander *expander, const TexToken *command) {
    if (!tex_is(command, "begin end")) {
        return find_macro(expander, command->name);
    }
    TexRange rest = expander->input;
    const char *name = tex_spell(expander->arena, tex_argument(&rest));
    if (tex_is(command, "end") && text_equal(name, "document")) {
        expander->input.next = expander->input.end;
    }
    const Macro *macro = find_macro(expander, arena_format(expander->arena, "%s %s", command->name, name));
    expander->input = macro ? rest : expander->input;
    return macro;
}

bool tex_expand(Diagnostics *diagnostics, const ReadingOptions *options, const TexList *input, TexList *output) {
    Arena *arena = diagnostics->arena;
    Expander expander = {
        .arena = arena, .diagnostics = diagnostics, .options = options, .output = output, .macros = {.arena = arena}};
    TexList work = {0};
    push(&expander, input->items, input->count, (Origin){0});
    while (expander.input.next < expander.input.end && !expander.has_failed) {
        TexToken token = *expander.input.next++;
        const Macro *macro = token.kind == TEX_COMMAND ? macro_for(&expander, &token) : NULL;
        if (macro && !macro->is_alias) {
            call(&expander, macro, token.origin, &work);
            continue;
        }
        if (macro && macro->body.count) {
            token = (TexToken){macro->body.items[0].name, token.origin, macro->body.items[0].character,
                               macro->body.items[0].kind};
        }
        if (token.kind != TEX_COMMAND || !run_primitive(&expander, &token)) {
            VECTOR_PUSH(arena, *output, token);
        }
    }
    return !expander.has_failed;
}
