// hence explore
#include "cli/command.h"

#include "render/data.h"

Status command_explore(Command *command) {
    const Options *options = command->options;
    const Subject *subject = &command->subject;
    if (!input_load_system(command, options->rules) || !input_choose_semantics(command, "sos")) {
        return output_failure(command);
    }
    if (!subject->semantics->step) {
        diagnostic_fail(command->diagnostics, NO_SPAN,
                        "semantics %s of %s has no small steps to explore; 'hence derive --all' gives "
                        "a tree for each of its outcomes",
                        subject->semantics->name, subject->system->name);
        return STATUS_BAD_INPUT;
    }
    Problem problem;
    if (!input_problem(command, &problem)) {
        return output_failure(command);
    }
    const Exploration exploration = explore_run(command->arena, &problem, options->limits.of[LIMIT_CONFIGURATIONS]);
    const Status status = exploration.limit == LIMIT_COUNT ? STATUS_YES : STATUS_UNDECIDED;
    const Phrase summary = report_search(subject, &exploration);
    output_mention(command, &summary, status);
    Buffer *output = &command->output.main;
    if (options->render.format == FORMAT_JSON) {
        data_json_exploration(output, subject, &exploration);
    } else if (options->render.format == FORMAT_SUMMARY) {
        data_summary_exploration(output, &exploration);
    } else if (options->render.format != FORMAT_DOT) {
        const Document document = report_exploration(subject, &exploration);
        return output_document(command, &document, status);
    } else if (!data_dot(output, command->diagnostics, &exploration)) {
        return STATUS_BAD_INPUT;
    }
    command->has_output = true;
    return status;
}
