#include "cli/command.h"

#include "base/file.h"
#include "base/text.h"
#include "syntax/printer.h"
#include "term/map.h"

#include <unistd.h>

typedef bool SystemTest(Command *command, const System *system, const void *context);

// The built-in systems that pass a test, as "a, b or c"; NULL if none does.
static const char *list_systems(Command *command, SystemTest *test, const void *context) {
    const TextList names = system_built_in_names(command->arena);
    TextList passing = {0};
    for (size_t index = 0; index < names.count; index++) {
        Diagnostics ignored = {.arena = command->arena};
        if (test(command, system_load(&ignored, &command->options->limits, system_built_in(names.items[index]), NULL),
                 context)) {
            VECTOR_PUSH(command->arena, passing, names.items[index]);
        }
    }
    Buffer list = {.arena = command->arena};
    buffer_add_list(&list, &passing, " or ");
    return passing.count ? buffer_text(&list) : NULL;
}

static bool report_unknown_system(Command *command, const char *name) {
    const TextList names = system_built_in_names(command->arena);
    for (size_t index = 0; index < names.count; index++) {
        if (text_is_near(name, names.items[index])) {
            return diagnostic_fail(command->diagnostics, NO_SPAN,
                                   "there is no rule system or file named '%s'; did you mean %s?", name,
                                   names.items[index]);
        }
    }
    Buffer list = {.arena = command->arena};
    buffer_add_list(&list, &names, " and ");
    return diagnostic_fail(command->diagnostics, NO_SPAN,
                           "there is no rule system or file named '%s'; the built-in systems are %s", name,
                           buffer_text(&list));
}

bool input_load_system(Command *command, const char *name) {
    const Options *options = command->options;
    // The addressed machine is a system, but it is as natural to ask for it as a semantics.
    const bool is_variant = !name && options->semantics && text_starts_with(options->semantics, "am-") &&
                            system_built_in(options->semantics);
    name = is_variant ? options->semantics : name ? name : "nielson";
    const Source *source = system_built_in(name);
    if (!source) {
        const char *with_extension = arena_format(command->arena, "%s.rules", name);
        const char *path = !file_exists(name) && file_exists(with_extension) ? with_extension : name;
        if (!file_exists(path) && !strpbrk(name, "./") && !text_equal(name, "-")) {
            return report_unknown_system(command, name);
        }
        source = file_read(command->diagnostics, &options->limits, path, NO_SPAN);
    }
    command->subject.system = source ? system_load(command->diagnostics, &options->limits, source, file_read) : NULL;
    return command->subject.system &&
           (command->subject.system->semantics.count > 0 ||
            diagnostic_fail(command->diagnostics, NO_SPAN, "'%s' has no rules, and extends no system that has",
                            source->name));
}

static bool has_semantics(Command *command, const System *system, const void *name) {
    (void)command;
    return system_semantics(system, name) != NULL;
}

static bool report_missing_semantics(Command *command, const char *name) {
    const System *system = command->subject.system;
    if (text_is_among(name, "ds ts hoare")) {
        return diagnostic_fail(
            command->diagnostics, NO_SPAN, "--semantics %s is for 'hence derive'%s", name,
            text_equal(name, "hoare") ? " and 'hence check', and 'hence rules hoare' prints its rules" : " alone");
    }
    TextList own = {0};
    for (size_t index = 0; index < system->semantics.count; index++) {
        VECTOR_PUSH(command->arena, own, system->semantics.items[index]->name);
    }
    Buffer list = {.arena = command->arena};
    buffer_add_list(&list, &own, " and ");
    diagnostic_fail(command->diagnostics, NO_SPAN, "the system %s has no semantics '%s'; it has %s", system->name, name,
                    own.count ? buffer_text(&list) : "none");
    const char *others = list_systems(command, has_semantics, name);
    if (others) {
        diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN, "for '%s', use --rules with %s", name, others);
    }
    return false;
}

bool input_choose_semantics(Command *command, const char *usual) {
    const System *system = command->subject.system;
    const char *asked = command->options->semantics;
    asked = asked && text_equal(asked, system->name) ? NULL : asked;
    const Semantics *semantics = system_semantics(system, asked ? asked : usual);
    if (!semantics && !asked && system->semantics.count) {
        semantics = system->semantics.items[0];
    }
    if (!semantics) {
        return report_missing_semantics(command, asked ? asked : usual);
    }
    command->subject.semantics = semantics;
    command->search = search_create(system->store, semantics);
    return true;
}

const Source *input_text(Command *command, const char *name, const char *text) {
    const char *problem = NULL;
    const Source *source = source_decode(command->arena, name, text, strlen(text), &problem);
    if (!source) {
        diagnostic_fail(command->diagnostics, NO_SPAN, "%s %s", name, problem);
    }
    return source;
}

static const Program *parse_for(const System *system, const Semantics *semantics, Diagnostics *diagnostics,
                                const Source *source) {
    const Sort **sorts = ARENA_ARRAY(diagnostics->arena, const Sort *, semantics->starts.count);
    for (size_t index = 0; index < semantics->starts.count; index++) {
        sorts[index] = semantics->starts.items[index].program_sort;
    }
    return program_parse(system->store, diagnostics, source, sorts, semantics->starts.count);
}

static bool reads_program(Command *command, const System *system, const void *source) {
    const Semantics *semantics = system_semantics(system, command->subject.semantics->name);
    Diagnostics ignored = {.arena = command->arena};
    return parse_for(system, semantics ? semantics : system->semantics.items[0], &ignored, source) != NULL;
}

static void suggest_other_rules(Command *command, const Source *source) {
    const System *system = command->subject.system;
    for (size_t index = 0; index < system->semantics.count; index++) {
        const Semantics *other = system->semantics.items[index];
        Diagnostics ignored = {.arena = command->arena};
        if (other->starts.count && parse_for(system, other, &ignored, source)) {
            diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN, "this is a program for --semantics %s",
                           other->name);
            return;
        }
    }
    const char *others = list_systems(command, reads_program, source);
    if (others) {
        diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN,
                       "%s cannot read this program, but other systems can: use --rules with %s", system->name, others);
    }
}

// A form that the rule file says this semantics cannot express.
static bool check_refusals(Command *command, const Program *program) {
    const System *system = command->subject.system;
    const Semantics *semantics = command->subject.semantics;
    for (size_t index = 0; index < semantics->refusals.count; index++) {
        const Refusal *refusal = &semantics->refusals.items[index];
        const Occurrence *first = NULL;
        for (const Occurrence *use = program->statements.items;
             use && use < program->statements.items + program->statements.count; use++) {
            first = use->term->constructor == refusal->form->constructor && (!first || use->start < first->start)
                        ? use
                        : first;
        }
        if (!first || semantics_has_rule_for(semantics, refusal->form->constructor)) {
            continue;
        }
        diagnostic_fail(command->diagnostics, (Span){program->source, first->start, first->end},
                        "'%s' cannot be expressed in semantics %s, because %s",
                        printer_text(command->arena, refusal->form), semantics->name, refusal->reason);
        for (size_t other = 0; other < system->semantics.count; other++) {
            if (semantics_has_rule_for(system->semantics.items[other], refusal->form->constructor)) {
                diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN, "--semantics %s has rules for it",
                               system->semantics.items[other]->name);
            }
        }
        return false;
    }
    return true;
}

const Program *input_program(Command *command, const Input *input) {
    const Subject *subject = &command->subject;
    if (subject->semantics->starts.count == 0) {
        diagnostic_fail(command->diagnostics, NO_SPAN,
                        "the system %s runs no programs, since it has no 'start' line; give "
                        "'hence derive' a goal with --judgement",
                        subject->system->name);
        return NULL;
    }
    const Source *source = input->is_text
                               ? input_text(command, "<program>", input->argument)
                               : file_read(command->diagnostics, &command->options->limits, input->argument, NO_SPAN);
    if (!source) {
        if (!input->is_text && !file_exists(input->argument) && strpbrk(input->argument, "=;")) {
            diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN,
                           "give a program's text with -e, and a state with --state, each in quotes");
        }
        return NULL;
    }
    const Program *program = parse_for(subject->system, subject->semantics, command->diagnostics, source);
    if (!program && !command->is_trying_systems && !diagnostic_any(command->diagnostics, SEVERITY_LIMIT)) {
        suggest_other_rules(command, source);
    }
    return program && check_refusals(command, program) ? program : NULL;
}

static const Source *state_source(Command *command) {
    Buffer text = {.arena = command->arena};
    buffer_add_list(&text, &command->options->states, ", ");
    return input_text(command, "<state>", buffer_text(&text));
}

bool input_states(Command *command, StateSet *states) {
    TermStore *store = command->subject.system->store;
    const Source *source = state_source(command);
    if (!source || !state_parse(store, command->diagnostics, source, states)) {
        return false;
    }
    if (!command->options->default_value) {
        return true;
    }
    if (map_base(states->state)) {
        return diagnostic_fail(command->diagnostics, NO_SPAN,
                               "a state cannot both rest on the unknown '%s' and have a --default",
                               term_text(map_base(states->state)));
    }
    source = input_text(command, "<default>", command->options->default_value);
    const Term *value =
        source ? program_parse_value(store, command->diagnostics, source, signature_sort(store->signature, CORE_INT))
               : NULL;
    states->state = map_with_base(store, states->state, value);
    return value != NULL;
}

static bool read_states(Command *command, const Term *program, StateSet *states) {
    *states = (StateSet){0};
    const Semantics *semantics = command->subject.semantics;
    const Sort *sort = NULL;
    for (size_t index = semantics->starts.count; index-- > 0;) {
        sort = sort_includes(semantics->starts.items[index].program_sort, term_sort(program))
                   ? semantics->starts.items[index].state_sort
                   : sort;
    }
    if (!sort) {
        return command->options->states.count == 0 ||
               diagnostic_fail(command->diagnostics, NO_SPAN, "programs of this system have no state");
    }
    if (!sort_is(sort, CORE_STATE)) {
        const Source *source = command->options->states.count
                                   ? state_source(command)
                                   : input_text(command, "<state>", sort->empty ? "ε" : "[]");
        states->state =
            source ? program_parse_value(command->subject.system->store, command->diagnostics, source, sort) : NULL;
        return states->state != NULL;
    }
    return input_states(command, states);
}

bool input_prepare(Command *command, const Program *program, const Term *state, Problem *problem) {
    if (run_prepare(problem, command->search, program->term, state)) {
        return true;
    }
    const Fault *fault = &search_evaluator(command->search)->fault;
    const Phrase reason = report_fault(command->subject.system->store, fault);
    const Term *culprit = fault->kind == FAULT_NO_EQUATION && fault->term->count ? fault->term->children[0] : NULL;
    diagnostic_add(command->diagnostics, fault->kind == FAULT_LIMIT ? SEVERITY_LIMIT : SEVERITY_ERROR,
                   program_find(program, culprit, program_span(program->source)),
                   "semantics %s cannot start this program%s%s", command->subject.semantics->name,
                   reason.count ? ": " : "", phrase_text(command->arena, &reason, SPELL_UNICODE));
    return false;
}

bool input_one_program(Command *command) {
    const Options *options = command->options;
    if (options->inputs.count > 1) {
        return diagnostic_fail(command->diagnostics, NO_SPAN,
                               "expected one program, but '%s' is a second; a state with spaces in it needs quotes",
                               options->inputs.items[1].argument);
    }
    if (options->inputs.count == 0 && isatty(STDIN_FILENO)) {
        return diagnostic_fail(command->diagnostics, NO_SPAN,
                               "expected a program: a file, '-' for standard input, or -e TEXT");
    }
    command->subject.programs[0] =
        input_program(command, options->inputs.count ? options->inputs.items : &(Input){"-", false});
    return command->subject.programs[0] != NULL;
}

bool input_program_and_states(Command *command, StateSet *states) {
    return input_one_program(command) && read_states(command, command->subject.programs[0]->term, states);
}

bool input_check_single(Command *command, const StateSet *states) {
    return states->ranges.count == 0 ||
           diagnostic_fail(
               command->diagnostics, states->ranges.items[0].span,
               "a run starts in one state, so give one value; a range is for equiv, exercises and --semantics ds");
}

bool input_problem(Command *command, Problem *problem) {
    StateSet states = {0};
    if (!input_program_and_states(command, &states) || !input_check_single(command, &states)) {
        return false;
    }
    command->subject.state = states.state;
    return input_prepare(command, command->subject.programs[0], states.state, problem);
}
