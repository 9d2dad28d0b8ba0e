// Running the blocks of a sheet as commands whose documents are kept.
#include "cli/course.h"

#include "base/file.h"
#include "base/folder.h"
#include "base/text.h"
#include "term/map.h"
#include "term/number.h"

static bool parse_words(Command *command, CommandKind kind, const char *name, const TextList *words, size_t first,
                        Options *options) {
    char **arguments = ARENA_ARRAY(command->arena, char *, words->count + 2);
    int count = 0;
    arguments[count++] = arena_format(command->arena, "%s", name);
    for (size_t index = first; index < words->count; index++) {
        arguments[count++] = arena_format(command->arena, "%s", words->items[index]);
    }
    return options_parse_block(command->diagnostics, kind, count, arguments, options);
}

// Messages about a block's text go to its place in the sheet, and those with no file to its first line.
static void relocate(Diagnostics *diagnostics, size_t first, const SheetBlock *block, Span info) {
    const size_t end = diagnostics->list.count;
    bool is_elsewhere = false;
    for (size_t index = first; index < end; index++) {
        Diagnostic *diagnostic = &diagnostics->list.items[index];
        const Source *source = diagnostic->span.source;
        if (source && text_equal(source->name, "<program>") && block && strstr(block->body, source->text)) {
            const Source body = {"", block->body, strlen(block->body)};
            const size_t offset = (size_t)(strstr(block->body, source->text) - block->body);
            diagnostic->span =
                sheet_locate(block, (Span){&body, offset + diagnostic->span.start, offset + diagnostic->span.end});
        } else if (source ? source->name[0] == '<' : diagnostic->severity != SEVERITY_NOTE) {
            diagnostic->span = info;
        } else {
            is_elsewhere |= source != NULL;
        }
    }
    if (is_elsewhere) {
        diagnostic_add(diagnostics, SEVERITY_NOTE, info, "in this block");
    }
}

static const char *trimmed(Arena *arena, const char *start, const char *end) {
    start += strspn(start, "\n");
    while (end > start && strchr(" \t\n", end[-1])) {
        end--;
    }
    return arena_copy_text(arena, start, end > start ? (size_t)(end - start) : 0);
}

// The body is the program. For equiv it may be two, parted by a line of dashes or a blank one; for rules, their names.
static void add_body(Arena *arena, const char *body, CommandKind kind, Options *options) {
    body = trimmed(arena, body, body + strlen(body));
    const char *parting = kind != COMMAND_EQUIV || options->inputs.count ? NULL
                          : strstr(body, "\n---")                        ? strstr(body, "\n---")
                                                                         : strstr(body, "\n\n");
    if (parting) {
        const Input first = {trimmed(arena, body, parting), true};
        VECTOR_PUSH(arena, options->inputs, first);
        body = parting + 1 + strspn(parting + 1, "-");
        body += strspn(body, " \n");
    }
    if (*body && kind == COMMAND_RULES) {
        options->only = options->only ? arena_format(arena, "%s %s", options->only, body) : body;
    } else if (*body) {
        VECTOR_PUSH(arena, options->inputs, (Input){body, true});
    }
}

static const char *find_rules(Command *command, const char *sheet, const char *name) {
    const char *path = name && !system_built_in(name) ? folder_beside(command->arena, sheet, name) : NULL;
    const bool is_file = path && (strpbrk(name, "./") || file_exists(path) ||
                                  file_exists(arena_format(command->arena, "%s.rules", path)));
    return is_file ? path : name;
}

static bool read_options(Command *command, const Course *course, const SheetBlock *block, CommandKind kind,
                         Options *options) {
    *options = course->defaults;
    options->inputs.items = NULL;
    options->inputs.count = options->inputs.capacity = 0;
    options->states = (TextList){0};
    options->rules = NULL;
    if (!parse_words(command, kind, block->words.items[0], &block->words, 1, options)) {
        return false;
    }
    for (Input *input = options->inputs.items; input && input < options->inputs.items + options->inputs.count;
         input++) {
        input->argument = input->is_text ? input->argument
                          : kind == COMMAND_RULES
                              ? find_rules(command, course->source->name, input->argument)
                              : folder_beside(command->arena, course->source->name, input->argument);
        VECTOR_PUSH(command->arena, command->read_paths, input->is_text ? "" : input->argument);
    }
    options->states = options->states.count || options->judgement ? options->states : course->defaults.states;
    options->rules = find_rules(command, course->source->name, options->rules);
    if (!options->rules && !(kind == COMMAND_RULES && options->inputs.count)) {
        options->rules = course->defaults.rules || kind != COMMAND_RULES ? course->defaults.rules : "nielson";
    }
    add_body(command->arena, block->body, kind, options);
    return options->inputs.count || options->judgement || kind == COMMAND_RULES ||
           diagnostic_fail(command->diagnostics, NO_SPAN, "this block has no program: write one in it, or name a file");
}

static void note_fixed_ranges(Command *command, const Exercise *exercise, const StateSet *states) {
    for (size_t index = 0; index < states->ranges.count; index++) {
        const StateRange *range = &states->ranges.items[index];
        const Term *value = map_find(exercise->states.items[0], range->variable);
        bool is_fixed = range->low != range->high;
        for (size_t state = 1; state < exercise->states.count; state++) {
            is_fixed &= map_find(exercise->states.items[state], range->variable) == value;
        }
        if (is_fixed) {
            diagnostic_add(command->diagnostics, SEVERITY_WARNING, NO_SPAN,
                           "every student gets %s = %s, since its other values give no derivation of a similar size",
                           term_text(range->variable), number_text(command->arena, value));
        }
    }
}

static bool set_exercise(Command *command, Exercise *exercise, bool is_for_handout) {
    const Options *options = command->options;
    StateSet states = {0};
    Problem problem;
    if (!input_load_system(command, options->rules) || !input_choose_semantics(command, "ns") ||
        !input_program_and_states(command, &states) ||
        !input_prepare(command, command->subject.programs[0], states.state, &problem)) {
        return false;
    }
    exercise->assignment = options->assignment;
    exercise->subject = command->subject;
    exercise->search = command->search;
    exercise->allows_inferred = options->allows_inferred;
    if (!exercise_find_variants(exercise, &states)) {
        return diagnostic_fail(command->diagnostics, NO_SPAN,
                               "the program terminates in none of these states, or only after thousands of steps");
    }
    if (is_for_handout) {
        note_fixed_ranges(command, exercise, &states);
    }
    return true;
}

static bool run_block(Command *command, Course *course, const SheetBlock *block, bool wants_all_blocks) {
    const char *name = block->words.count ? block->words.items[0] : "";
    const bool is_exercise = text_equal(name, "exercise");
    const CommandEntry *entry = text_is_among(name, "derive explore equiv rules") ? command_find(name) : NULL;
    Options *options = ARENA_NEW(command->arena, Options);
    if (!entry && !is_exercise) {
        return diagnostic_fail(command->diagnostics, NO_SPAN,
                               "expected derive, explore, equiv, rules or exercise after 'hence'");
    }
    if (!read_options(command, course, block, entry ? entry->kind : COMMAND_EXERCISE, options)) {
        return false;
    }
    Lesson lesson = {.exhibit.options = options->render};
    Command inner = {.arena = command->arena,
                     .diagnostics = command->diagnostics,
                     .options = options,
                     .subject = {.detail = DETAIL_BRIEF, .wants_all = options->wants_all},
                     .output.main.arena = command->arena,
                     .kept = &lesson.exhibit.document};
    bool is_done = true;
    if (is_exercise) {
        lesson.exercise = ARENA_NEW(command->arena, Exercise);
        VECTOR_PUSH(command->arena, course->exercises, lesson.exercise);
        lesson.exercise->number = course->exercises.count;
        is_done = set_exercise(&inner, lesson.exercise, wants_all_blocks);
    } else if (wants_all_blocks && entry) {
        const Status status = entry->run(&inner);
        is_done = inner.has_output;
        // A slide has no room to say again what the root of a tree says.
        Document *document = &lesson.exhibit.document;
        document->parts.count -= status == STATUS_YES && entry->kind == COMMAND_DERIVE &&
                                 command->options->render.format == FORMAT_BEAMER && document->parts.count == 3 &&
                                 document->parts.items[1].kind == PART_LEGEND;
        if (is_done && status == STATUS_UNDECIDED) {
            diagnostic_add(command->diagnostics, SEVERITY_WARNING, NO_SPAN, "%s",
                           phrase_text(command->arena, &lesson.exhibit.document.summary, SPELL_UNICODE));
        }
    }
    for (size_t index = 0; inner.subject.system && index < inner.subject.system->sources.count; index++) {
        VECTOR_PUSH(command->arena, command->read_paths, inner.subject.system->sources.items[index]->name);
    }
    VECTOR_PUSH(command->arena, course->lessons, lesson);
    return is_done;
}

static bool run_blocks(Command *command, const Sheet *sheet, bool wants_all_blocks, Course *course) {
    const Options *given = command->options;
    Diagnostics *diagnostics = command->diagnostics;
    const size_t before_flags = diagnostics->list.count;
    course->defaults = *given;
    course->defaults.output = course->defaults.rules = NULL;
    course->defaults.inputs.items = NULL;
    course->defaults.inputs.count = course->defaults.inputs.capacity = 0;
    course->defaults.render.format = FORMAT_TEXT;
    if (!parse_words(command, COMMAND_ANY_BLOCK, "handout", &sheet->flags, 0, &course->defaults) ||
        (course->defaults.inputs.count &&
         !diagnostic_fail(diagnostics, NO_SPAN, "'%s' is not a flag", course->defaults.inputs.items[0].argument))) {
        relocate(diagnostics, before_flags, NULL, sheet->flags_span);
        return false;
    }
    // The command line has the last word on the paper and the rules.
    course->defaults.rules =
        given->rules ? given->rules : find_rules(command, sheet->source->name, course->defaults.rules);
    course->defaults.render.paper = given->render.paper ? given->render.paper : course->defaults.render.paper;
    bool is_done = true;
    for (size_t index = 0; index < sheet->blocks.count; index++) {
        const size_t before = diagnostics->list.count;
        is_done &= run_block(command, course, sheet->blocks.items[index], wants_all_blocks);
        relocate(diagnostics, before, sheet->blocks.items[index], sheet->blocks.items[index]->info);
    }
    return is_done;
}

bool course_load(Command *command, const char *path, bool wants_all_blocks, Course *course) {
    *course = (Course){.source = file_read_prose(command->diagnostics, &command->options->limits, path)};
    Sheet sheet = {0};
    const bool is_loaded = course->source && sheet_parse(command->diagnostics, course->source, &sheet) &&
                           run_blocks(command, &sheet, wants_all_blocks, course);
    sheet_release(&sheet);
    return is_loaded;
}

bool course_read_roster(Command *command, TextList *names) {
    const char *path = command->options->roster;
    const Source *source = file_read_prose(command->diagnostics, &command->options->limits, path);
    VECTOR_PUSH(command->arena, command->read_paths, path);
    return source &&
           roster_read(command->diagnostics, source, text_equal_ignoring_case(file_extension(path), ".csv"), names);
}
