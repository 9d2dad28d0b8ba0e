// hence derive
#include "cli/command.h"

#include "base/text.h"
#include "render/data.h"

static bool read_judgement(Command *command, Problem *problem) {
    const Options *options = command->options;
    if (options->inputs.count || options->states.count || options->default_value) {
        return diagnostic_fail(command->diagnostics, NO_SPAN,
                               "--judgement is the whole goal, so it takes no program, --state or --default");
    }
    const Source *source = input_text(command, "<judgement>", options->judgement);
    const Term *judgement = source ? program_parse_judgement(command->subject.system->store, command->diagnostics,
                                                             source, &command->subject.semantics->judgements)
                                   : NULL;
    *problem = run_problem_of_judgement(command->search, judgement);
    return judgement != NULL;
}

// In small steps, the outcomes are those of the whole graph, each with a shortest run.
static RunList find_runs(Command *command, const Problem *problem, LimitKind *limit) {
    const Options *options = command->options;
    RunList runs = {0};
    if (options->wants_all && term_kind(problem->first) == KIND_JUDGEMENT) {
        return run_derive_all(problem, limit);
    }
    if (options->wants_all) {
        const size_t most = options->limits.of[LIMIT_CONFIGURATIONS];
        const Exploration exploration = explore_run(command->arena, problem, most);
        *limit = exploration.limit;
        for (size_t index = 0; index < exploration.findings.count; index++) {
            const Run run = explore_witness(&exploration, &exploration.findings.items[index]);
            VECTOR_PUSH(command->arena, runs, run);
        }
    }
    if (runs.count == 0) {
        const Run run = run_derive(problem);
        VECTOR_PUSH(command->arena, runs, run);
    }
    return runs;
}

static Status status_of(const RunList *runs, LimitKind limit) {
    Status status = STATUS_NO;
    for (size_t index = 0; index < runs->count; index++) {
        if (limit != LIMIT_COUNT || runs->items[index].outcome == OUTCOME_LIMIT) {
            return STATUS_UNDECIDED;
        }
        status = runs->items[index].outcome == OUTCOME_TERMINATES ? STATUS_YES : status;
    }
    return status;
}

// A course's own statement often has rules in only one semantics at first.
static void advise_semantics(Command *command, const Run *run) {
    const System *system = command->subject.system;
    const Term *statement = run->outcome == OUTCOME_STUCK ? derivation_statement_in(run->failure.goal) : NULL;
    if (!statement || term_kind(statement) != KIND_FORM ||
        semantics_has_rule_for(command->subject.semantics, statement->constructor)) {
        return;
    }
    for (size_t index = 0; index < system->semantics.count; index++) {
        if (semantics_has_rule_for(system->semantics.items[index], statement->constructor)) {
            diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN,
                           "the statement at which this is stuck has no rule in semantics %s, but has in %s",
                           command->subject.semantics->name, system->semantics.items[index]->name);
            return;
        }
    }
}

Status command_derive(Command *command) {
    const Options *options = command->options;
    const Subject *subject = &command->subject;
    Problem problem = {0};
    if (options->semantics && text_is_among(options->semantics, "ds ts hoare")) {
        return command_derive_view(command);
    }
    if (!input_load_system(command, options->rules) || !input_choose_semantics(command, "ns") ||
        !(options->judgement ? read_judgement : input_problem)(command, &problem)) {
        return output_failure(command);
    }
    LimitKind limit = LIMIT_COUNT;
    const RunList runs = find_runs(command, &problem, &limit);
    const Status status = status_of(&runs, limit);
    const Document document = report_runs(subject, &problem, &runs, limit);
    output_mention(command, &document.summary, status);
    advise_semantics(command, runs.items);
    if (options->render.format == FORMAT_SUMMARY) {
        data_summary_runs(&command->output.main, &runs);
    } else if (options->render.format != FORMAT_JSON) {
        return output_document(command, &document, status);
    } else if (!data_json_runs(&command->output.main, command->diagnostics, subject, &runs, limit)) {
        return output_failure(command);
    }
    command->has_output = true;
    return status;
}
