// hence equiv
#include "cli/command.h"

#include "render/data.h"

static bool read_programs(Command *command, const StateSet *states, const Term *terms[2]) {
    for (size_t side = 0; side < 2; side++) {
        const Program *program = command->subject.programs[side] =
            input_program(command, &command->options->inputs.items[side]);
        Problem problem;
        if (!program) {
            return false;
        }
        if (!sort_is(term_sort(program->term), CORE_STM)) {
            return diagnostic_fail(command->diagnostics, NO_SPAN,
                                   "'hence equiv' compares statements, and %s is not one", program->source->name);
        }
        if (!input_prepare(command, program, states->state, &problem)) {
            return false;
        }
        terms[side] = program->term;
    }
    return true;
}

Status command_equiv(Command *command) {
    const Options *options = command->options;
    if (options->inputs.count != 2) {
        diagnostic_fail(command->diagnostics, NO_SPAN, "expected two programs, as files or with -e, but found %zu",
                        options->inputs.count);
        return STATUS_BAD_INPUT;
    }
    StateSet states;
    const Term *programs[2] = {NULL, NULL};
    if (!input_load_system(command, options->rules) || !input_choose_semantics(command, "ns") ||
        !input_states(command, &states) || !read_programs(command, &states, programs)) {
        return output_failure(command);
    }
    // The document points into it, and a sheet keeps the document.
    Comparison *comparison = ARENA_NEW(command->arena, Comparison);
    *comparison = equivalence_compare(command->search, programs, &states, options->seed);
    const Status status = comparison->verdict == VERDICT_AGREE    ? STATUS_YES
                          : comparison->verdict == VERDICT_DIFFER ? STATUS_NO
                                                                  : STATUS_UNDECIDED;
    const Document document = report_comparison(&command->subject, comparison);
    output_mention(command, &document.summary, status);
    if (options->render.format == FORMAT_JSON) {
        data_json_comparison(&command->output.main, &command->subject, comparison);
    } else if (options->render.format == FORMAT_SUMMARY) {
        data_summary_comparison(&command->output.main, comparison);
    } else {
        return output_document(command, &document, status);
    }
    command->has_output = true;
    return status;
}
