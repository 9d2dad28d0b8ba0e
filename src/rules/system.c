// Loading a system: following `extends`, then checking and compiling what was read.
#include "rules/reader.h"

#include "base/resource.h"
#include "base/text.h"

#define EXTENSION ".rules"

enum { SYSTEM_MAX_NESTING = 200 };

static size_t stem_length(const char *file_name) {
    const size_t length = strlen(file_name);
    const size_t stem = length > strlen(EXTENSION) ? length - strlen(EXTENSION) : 0;
    return stem && text_equal(file_name + stem, EXTENSION) ? stem : length;
}

const Source *system_built_in(const char *name) {
    for (const Source *resource = resource_table; resource->name; resource++) {
        if (text_starts_with(resource->name, name) && text_equal(resource->name + strlen(name), EXTENSION)) {
            return resource;
        }
    }
    return NULL;
}

TextList system_built_in_names(Arena *arena) {
    TextList names = {0};
    for (const Source *resource = resource_table; resource->name; resource++) {
        if (resource->name[stem_length(resource->name)] && strstr(resource->text, "\ntitle ")) {
            const char *name = arena_copy_text(arena, resource->name, stem_length(resource->name));
            VECTOR_PUSH(arena, names, name);
            for (size_t place = names.count - 1; place > 0 && strcmp(names.items[place - 1], name) > 0; place--) {
                names.items[place] = names.items[place - 1];
                names.items[place - 1] = name;
            }
        }
    }
    return names;
}

const char *system_semantics_name(const char *name) {
    return text_is_among(name, "big natural") ? "ns" : text_equal(name, "small") ? "sos" : name;
}

const Semantics *system_semantics(const System *system, const char *name) {
    for (size_t index = 0; index < system->semantics.count; index++) {
        if (text_equal(system->semantics.items[index]->name, system_semantics_name(name))) {
            return system->semantics.items[index];
        }
    }
    return NULL;
}

static bool mentions(const Term *pattern, const Constructor *form) {
    bool found = pattern && pattern->constructor == form;
    for (size_t index = 0; pattern && !found && index < term_child_count(pattern); index++) {
        found = mentions(pattern->children[index], form);
    }
    return found;
}

bool semantics_has_rule_for(const Semantics *semantics, const Constructor *form) {
    for (size_t index = 0; index < semantics->rules.count; index++) {
        const Term *conclusion = semantics->rules.items[index]->conclusion;
        for (size_t hole = 0; hole < conclusion->count; hole++) {
            if (!constructor_is_output(conclusion->constructor, hole) && mentions(conclusion->children[hole], form)) {
                return true;
            }
        }
    }
    return false;
}

static const char *base_name(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

// One file can be reached by several paths.
static bool is_same_file(const Source *source, const Source *other) {
    return text_equal(base_name(source->name), base_name(other->name)) && text_equal(source->text, other->text);
}

// A name is a built-in system, and failing that a file beside the one that extends it.
static const Source *find_extended(Reader *reader, const char *name, Span span) {
    const Source *built_in = system_built_in(name);
    if (built_in) {
        return built_in;
    }
    const char *own = reader->source->name;
    const int folder_length = name[0] == '/' ? 0 : (int)(base_name(own) - own);
    const bool is_bare = !strchr(base_name(name), '.');
    const char *path = arena_format(reader->arena, "%.*s%s%s", folder_length, own, name, is_bare ? EXTENSION : "");
    const Source *source = reader->read_source
                               ? reader->read_source(reader->diagnostics, reader->system->store->limits, path, span)
                               : NULL;
    if (!source && (is_bare || !reader->read_source)) {
        diagnostic_add(reader->diagnostics, reader->read_source ? SEVERITY_NOTE : SEVERITY_ERROR,
                       reader->read_source ? NO_SPAN : span,
                       "no built-in system is named '%s'; 'hence rules' lists them", name);
    }
    return source;
}

static bool read_once(Reader *reader) {
    for (size_t index = 0; index < reader->system->sources.count; index++) {
        if (is_same_file(reader->system->sources.items[index], reader->source)) {
            return true;
        }
    }
    VECTOR_PUSH(reader->arena, reader->system->sources, reader->source);
    return reader_read_file(reader);
}

bool reader_extends(Reader *reader) {
    const char *name = reader_rest(reader);
    const size_t start = parser_token(&reader->parser)->start;
    const Span span = {reader->source, start, start + strlen(name)};
    if (!*name || reader->section) {
        return reader_fail(reader, *name ? "'extends' must come before the first 'semantics'"
                                         : "expected a system's name or a file");
    }
    if (strlen(name) > 2 && name[0] == '"' && name[strlen(name) - 1] == '"') {
        name = arena_copy_text(reader->arena, name + 1, strlen(name) - 2);
    }
    const Source *source = find_extended(reader, name, span);
    if (!source) {
        return false;
    }
    const char *chain = base_name(source->name);
    for (const Reader *outer = reader; outer; outer = outer->extended_by) {
        chain = arena_format(reader->arena, "%s extends %s", base_name(outer->source->name), chain);
        if (is_same_file(outer->source, source)) {
            return diagnostic_fail(reader->diagnostics, span, "a cycle of 'extends': %s", chain);
        }
    }
    Reader inner = {.arena = reader->arena,
                    .diagnostics = reader->diagnostics,
                    .system = reader->system,
                    .read_source = reader->read_source,
                    .extended_by = reader,
                    .source = source};
    const bool is_read = read_once(&inner);
    reader_refresh_stems(reader);
    return is_read;
}

static bool check_sorts(const Signature *signature, Diagnostics *diagnostics) {
    for (size_t index = CORE_SORT_COUNT; index < signature->sorts.count; index++) {
        const Sort *sort = signature->sorts.items[index];
        bool is_defined = sort->kind != SORT_FORMS || sort->members != sort->bit || sort->empty;
        for (size_t form = 0; form < sort->forms.count; form++) {
            is_defined |= sort->forms.items[form]->kind == KIND_FORM;
        }
        if (!is_defined) {
            return diagnostic_fail(
                diagnostics, sort->named_at,
                "the sort %s is never defined; the built-in ones are Int, Bool, Var, Aexp, Bexp, Stm and State",
                sort->name);
        }
    }
    return true;
}

static bool compile_all(const RuleList *rules, Diagnostics *diagnostics) {
    bool compiled = true;
    for (size_t index = 0; compiled && index < rules->count; index++) {
        compiled = rule_compile(rules->items[index], diagnostics);
    }
    return compiled;
}

static bool compile_semantics(const System *system, Semantics *semantics, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    RuleList rules = {0};
    for (size_t index = 0; index < semantics->starts.count; index++) {
        const Start *start = &semantics->starts.items[index];
        VECTOR_PUSH(arena, rules, start->equation);
        for (size_t ending = 0; ending < start->endings.count; ending++) {
            VECTOR_PUSH(arena, rules, start->endings.items[ending].equation);
        }
    }
    if (!compile_all(&semantics->rules, diagnostics)) {
        return false;
    }
    for (size_t index = 0; index < semantics->judgements.count; index++) {
        const Constructor *form = semantics->judgements.items[index];
        semantics->indexes[form->index] = index_create(arena, system->signature, form, &semantics->rules);
    }
    return compile_all(&rules, diagnostics);
}

// Lists and sheets have big steps first and then small ones, in whatever order the files declared them.
static void put_first(System *system, const char *name) {
    Semantics **sections = system->semantics.items;
    for (size_t index = system->semantics.count; index-- > 1;) {
        if (text_equal(sections[index]->name, name)) {
            Semantics *moved = sections[index];
            sections[index] = sections[index - 1];
            sections[index - 1] = moved;
        }
    }
}

const System *system_load(Diagnostics *diagnostics, const Limits *limits, const Source *source,
                          SourceReader *read_source) {
    Arena *arena = diagnostics->arena;
    System *system = ARENA_NEW(arena, System);
    system->name = arena_copy_text(arena, base_name(source->name), stem_length(base_name(source->name)));
    system->signature = signature_create(arena);
    // The user's limits are meant for programs; a small one must not make the rules unreadable.
    Limits *for_rules = ARENA_NEW(arena, Limits);
    *for_rules = *limits;
    for_rules->of[LIMIT_NESTING] = SYSTEM_MAX_NESTING;
    system->store = term_store_create(arena, system->signature, for_rules);
    Reader reader = {
        .arena = arena, .diagnostics = diagnostics, .system = system, .read_source = read_source, .source = source};
    if (!read_once(&reader) || !check_sorts(system->signature, diagnostics) ||
        !compile_all(&system->equations, diagnostics)) {
        return NULL;
    }
    system->store->limits = limits;

    // Judgements belong to one semantics each, so all can share one table of indexes with the functions.
    const ConstructorList *constructors = &system->signature->constructors;
    const RuleIndex **indexes = ARENA_ARRAY(arena, const RuleIndex *, constructors->count);
    for (size_t index = 0; index < constructors->count; index++) {
        if (constructors->items[index]->kind == KIND_FUNCTION && constructors->items[index]->sort) {
            indexes[index] = index_create(arena, system->signature, constructors->items[index], &system->equations);
        }
    }
    put_first(system, "sos");
    put_first(system, "ns");
    for (size_t index = 0; index < system->semantics.count; index++) {
        system->semantics.items[index]->indexes = indexes;
        if (!compile_semantics(system, system->semantics.items[index], diagnostics)) {
            return NULL;
        }
    }
    return system;
}
