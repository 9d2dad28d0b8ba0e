// hence check
#include "cli/command.h"

#include "base/file.h"
#include "base/text.h"
#include "render/data.h"

typedef VECTOR(Candidate) CandidateList;

// Where several systems explain a derivation equally well, the first of these is named.
static const char *const usual_systems[] = {"nielson", "winskel", "rennes", "imperial", "cornell"};

// Adds the semantics that the command has chosen, if it can read the exercise.
static bool add_candidate(Command *command, const Input *program, CandidateList *candidates) {
    Candidate candidate = {
        .system = command->subject.system, .semantics = command->subject.semantics, .search = command->search};
    for (size_t index = 0; index < COUNT_OF(usual_systems); index++) {
        candidate.is_usual |= text_equal(candidate.system->name, usual_systems[index]);
    }
    StateSet states = {0};
    const Program *parsed = program ? input_program(command, program) : NULL;
    const bool has_state = command->options->states.count || command->options->default_value;
    if ((program && !parsed) || (has_state && !input_states(command, &states))) {
        return false;
    }
    if (states.ranges.count) {
        return diagnostic_fail(command->diagnostics, states.ranges.items[0].span,
                               "a derivation starts in one state, so give one value");
    }
    candidate.program = parsed ? parsed->term : NULL;
    candidate.state = states.state;
    VECTOR_PUSH(command->arena, *candidates, candidate);
    return true;
}

// Only the first reason why the exercise cannot be read is kept, and only if no system can read it.
static void add_system(Command *command, const Input *program, CandidateList *candidates, Diagnostics *refusal) {
    const System *system = command->subject.system;
    const char *asked = command->options->semantics;
    Diagnostics *outer = command->diagnostics;
    for (size_t index = 0; index < system->semantics.count; index++) {
        const Semantics *semantics = system->semantics.items[index];
        Diagnostics own = {.arena = command->arena};
        command->diagnostics = &own;
        command->subject.semantics = semantics;
        command->search = search_create(system->store, semantics);
        if ((!asked || semantics == system_semantics(system, asked) || text_equal(asked, system->name)) &&
            !add_candidate(command, program, candidates) && refusal->list.count == 0) {
            *refusal = own;
        }
    }
    command->diagnostics = outer;
}

static bool find_candidates(Command *command, const Input *program, CandidateList *candidates) {
    const Options *options = command->options;
    Diagnostics refusal = {.arena = command->arena};
    command->is_trying_systems = !options->rules;
    TextList names = {0};
    const TextList built_in = system_built_in_names(command->arena);
    for (size_t index = 0; index < (options->rules ? 1 : COUNT_OF(usual_systems) + built_in.count); index++) {
        const char *name = options->rules                    ? options->rules
                           : index < COUNT_OF(usual_systems) ? usual_systems[index]
                                                             : built_in.items[index - COUNT_OF(usual_systems)];
        bool is_new = true;
        for (size_t earlier = 0; earlier < names.count; earlier++) {
            is_new &= !text_equal(names.items[earlier], name);
        }
        VECTOR_PUSH(command->arena, names, name);
        if (is_new && (!input_load_system(command, name) ||
                       (options->rules && options->semantics && !input_choose_semantics(command, "ns")))) {
            return false;
        }
        if (is_new) {
            add_system(command, program, candidates, &refusal);
        }
    }
    for (size_t index = 0; index < refusal.list.count && candidates->count == 0; index++) {
        VECTOR_PUSH(command->arena, command->diagnostics->list, refusal.list.items[index]);
    }
    return candidates->count > 0 ||
           (refusal.list.count == 0 && diagnostic_fail(command->diagnostics, NO_SPAN,
                                                       "no rule system has the semantics '%s'", options->semantics));
}

static bool find_logic(Command *command, const Input *program, CandidateList *candidates) {
    const Term *pre = NULL;
    const Term *post = NULL;
    if (!input_logic(command, &(Logic){0}, &pre, &post) || !add_candidate(command, program, candidates)) {
        return false;
    }
    candidates->items[0].pre = pre;
    candidates->items[0].post = post;
    return true;
}

static Status report(Command *command, const char *path, const Marking *marking) {
    static const Status statuses[] = {[CHECK_CORRECT] = STATUS_YES,
                                      [CHECK_INCOMPLETE] = STATUS_NO,
                                      [CHECK_INCORRECT] = STATUS_NO,
                                      [CHECK_UNREADABLE] = STATUS_BAD_INPUT};
    const Options *options = command->options;
    const Format format = options->render.format;
    if (format == FORMAT_JSON) {
        data_json_marking(&command->output.main, marking, options->hints);
    } else if (format == FORMAT_TEXT || format == FORMAT_SUMMARY) {
        data_text_marking(&command->output.main, path, marking, options->hints, format == FORMAT_SUMMARY);
    } else {
        const char *name = source_decode_name(command->arena, file_base_name(path), strlen(file_base_name(path)));
        const Document document = report_marking(command->arena, &options->limits, marking, name, options->hints);
        return output_document(command, &document, statuses[marking->verdict]);
    }
    command->has_output = true;
    return statuses[marking->verdict];
}

Status command_check(Command *command) {
    const Options *options = command->options;
    const Input from_file = {options->program, false};
    const Input *program = options->program ? &from_file : NULL;
    const char *path = NULL;
    for (const Input *input = options->inputs.items; input && input < options->inputs.items + options->inputs.count;
         input++) {
        if (input->is_text ? program != NULL : path != NULL) {
            diagnostic_fail(command->diagnostics, NO_SPAN,
                            "expected one file to check and at most one program, but '%s' is another", input->argument);
            return STATUS_BAD_INPUT;
        }
        program = input->is_text ? input : program;
        path = input->is_text ? path : input->argument;
    }
    if (!path || (options->root && !file_is_folder(options->root))) {
        diagnostic_fail(command->diagnostics, NO_SPAN,
                        path ? "--root must name a folder" : "expected a file to check, or '-' for standard input");
        return STATUS_BAD_INPUT;
    }
    const char *const others[] = {options->program, options->preamble};
    for (size_t index = 0; index < COUNT_OF(others); index++) {
        VECTOR_PUSH(command->arena, command->read_paths, others[index] ? others[index] : path);
    }
    CandidateList candidates = {0};
    const bool is_hoare = options->semantics ? text_equal(options->semantics, "hoare")
                                             : options->rules && text_equal(options->rules, "hoare");
    Prover prover = {.solve = command_solve};
    const Source *preamble =
        options->preamble ? file_read(command->diagnostics, &options->limits, options->preamble, NO_SPAN) : NULL;
    if ((options->preamble && !preamble) || !(is_hoare ? find_logic : find_candidates)(command, program, &candidates)) {
        return output_failure(command);
    }
    const Submission *submission = homework_read(command, command->diagnostics, path, options->root, preamble);
    if (!submission) {
        if (options->render.format == FORMAT_JSON) {
            report(command, path, &(Marking){.verdict = CHECK_UNREADABLE});
        }
        return output_failure(command);
    }
    const CheckOptions checking = {candidates.items, candidates.count, options->rules != NULL, options->allows_inferred,
                                   is_hoare ? &prover : NULL};
    const Marking marking = check_submission(submission, &checking);
    return report(command, path, &marking);
}
