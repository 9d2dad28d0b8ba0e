// hence derive with --semantics ds, ts or hoare
#include "cli/command.h"

#include "base/process.h"
#include "base/text.h"
#include "render/data.h"
#include "syntax/printer.h"

#define SOLVER_SECONDS 5
#define TEXT_OF(number) #number
#define SOLVER_LIMIT(seconds) "-T:" TEXT_OF(seconds)

bool command_solve(const char *script, Buffer *reply) {
    static const char *const arguments[] = {"z3", "-in", "-smt2", "-memory:1024", SOLVER_LIMIT(SOLVER_SECONDS), NULL};
    return process_run(&(ProcessCall){arguments, NULL, script, 2 * SOLVER_SECONDS}, reply) != PROCESS_MISSING;
}

static bool check_forms(Command *command, const char *forms, const char *covered) {
    const Program *program = command->subject.programs[0];
    const Term *foreign = value_find_foreign(program->term, forms, &(Table){.arena = command->arena});
    if (!foreign && sort_is(term_sort(program->term), CORE_STM)) {
        return true;
    }
    const Span span = foreign ? program_find(program, foreign, program_span(program->source)) : NO_SPAN;
    return diagnostic_fail(
        command->diagnostics, span.source ? span : program_span(program->source),
        "--semantics %s covers the statements of core While%s, and not '%s'", command->options->semantics, covered,
        foreign && foreign->constructor->notation ? printer_form_text(command->arena, foreign->constructor)
                                                  : "an expression");
}

static bool read_while(Command *command, StateSet *states) {
    // Any system will do to read the program, and this one has all that these views cover.
    const char *name = command->options->rules ? command->options->rules : "denotable";
    if (!input_load_system(command, name)) {
        return false;
    }
    if (!command->options->rules) { // reports name the usual system, which this one only widens
        System *usual = ARENA_NEW(command->arena, System);
        *usual = *command->subject.system;
        usual->name = "nielson";
        command->subject.system = usual;
    }
    const Semantics *small = system_semantics(command->subject.system, "sos"); // which refuses the least
    command->subject.semantics = small ? small : command->subject.system->semantics.items[0];
    if (!input_program_and_states(command, states)) {
        return false;
    }
    command->subject.state = states->ranges.count ? NULL : states->state;
    return (states->state && sort_is(term_sort(states->state), CORE_STATE)) ||
           diagnostic_fail(command->diagnostics, NO_SPAN, "this view needs the programs and states of While");
}

static Status status_of(Outcome outcome) {
    return outcome == OUTCOME_TERMINATES ? STATUS_YES : outcome == OUTCOME_LIMIT ? STATUS_UNDECIDED : STATUS_NO;
}

// JSON and DOT have been written already.
static Status finish(Command *command, const Document *document, Status status, const char *outcome,
                     const Term *final_state, size_t nodes) {
    const Format format = command->options->render.format;
    output_mention(command, &document->summary, status);
    if (format < FORMAT_JSON) {
        return output_document(command, document, status);
    }
    if (format == FORMAT_SUMMARY) {
        data_summary(&command->output.main, outcome, final_state, nodes);
    }
    command->has_output = true;
    return status;
}

static Status refuse_size(Command *command, const char *what) {
    diagnostic_add(command->diagnostics, SEVERITY_LIMIT, NO_SPAN, "%s than %s", what,
                   limit_describe(command->arena, &command->options->limits, LIMIT_NODES));
    return STATUS_UNDECIDED;
}

static Status show_denotation(Command *command) {
    const Subject *subject = &command->subject;
    StateSet states = {0};
    Denotations denotations;
    if (!read_while(command, &states) || !check_forms(command, DENOTATION_FORMS, ", newvar and fail")) {
        return output_failure(command);
    }
    if (!denotation_compute(subject->system->store, subject->programs[0]->term, &states, &denotations)) {
        return refuse_size(command, "these are more states");
    }
    const Document document = report_denotations(subject, &denotations, !subject->state);
    const Outcome outcome = denotation_outcome(&denotations);
    if (command->options->render.format == FORMAT_JSON) {
        data_json_denotations(&command->output.main, subject, &document, &denotations);
    }
    return finish(command, &document, status_of(outcome), run_outcome_name(outcome),
                  subject->state ? denotations.cases.items[0].final_state : NULL,
                  subject->state ? denotations.cases.items[0].steps : 0);
}

static Status show_transitions(Command *command) {
    const Subject *subject = &command->subject;
    StateSet states = {0};
    TransitionSystem system;
    if (!read_while(command, &states) || !check_forms(command, "", "") || !input_check_single(command, &states)) {
        return output_failure(command);
    }
    if (!transition_build(subject->system->store, subject->programs[0]->term, states.state, &system)) {
        return refuse_size(command, "the formulas of this program have more parts");
    }
    if (command->options->render.format == FORMAT_DOT) { // the graph is the same whatever the run does
        data_dot_transitions(&command->output.main, &system);
        command->has_output = true;
        return STATUS_YES;
    }
    transition_run(subject->system->store, states.state, &system);
    const Document document = report_transitions(subject, &system);
    if (command->options->render.format == FORMAT_JSON) {
        data_json_transitions(&command->output.main, subject, &document, &system);
    }
    return finish(command, &document, status_of(system.outcome), run_outcome_name(system.outcome),
                  system.outcome == OUTCOME_TERMINATES ? VECTOR_LAST(system.moments).state : NULL,
                  system.moments.count - 1);
}

bool input_logic(Command *command, Logic *logic, const Term **pre, const Term **post) {
    const Options *options = command->options;
    // The built-in systems share one logic.
    if (!input_load_system(command, options->rules && !system_built_in(options->rules) ? options->rules : "hoare") ||
        (!system_semantics(command->subject.system, "hoare") && !input_load_system(command, "hoare")) ||
        !input_choose_semantics(command, "hoare")) {
        return false;
    }
    TermStore *store = command->subject.system->store;
    const char *const texts[] = {options->pre, options->post};
    const Term **const assertions[] = {pre, post};
    for (size_t index = 0; index < COUNT_OF(texts); index++) {
        const Source *source = texts[index] ? input_text(command, index ? "<post>" : "<pre>", texts[index]) : NULL;
        *assertions[index] = source ? program_parse_value(store, command->diagnostics, source,
                                                          signature_sort(store->signature, CORE_BEXP))
                                    : NULL;
        if (texts[index] && !*assertions[index]) {
            return false;
        }
    }
    return hoare_logic(search_evaluator(command->search), logic) ||
           diagnostic_fail(command->diagnostics, NO_SPAN,
                           "this semantics lacks some of the rules that 'hence rules hoare' prints");
}

static Status show_proof(Command *command) {
    static const Status statuses[] = {
        [PROOF_PROVED] = STATUS_YES, [PROOF_OPEN] = STATUS_UNDECIDED, [PROOF_REFUTED] = STATUS_NO};
    const Subject *subject = &command->subject;
    Logic logic;
    const Term *pre = NULL;
    const Term *post = NULL;
    Prover prover = {.solve = command_solve};
    Proof *proof = ARENA_NEW(command->arena, Proof);
    if (!command->options->post) {
        diagnostic_fail(command->diagnostics, NO_SPAN, "--semantics hoare needs --post, and takes --pre");
        return STATUS_BAD_INPUT;
    }
    if (!input_logic(command, &logic, &pre, &post) || !input_one_program(command) ||
        !check_forms(command, "invariant " ASSERTION_FORMS, "") ||
        !hoare_prove(command->diagnostics, &logic, &prover, subject->programs[0],
                     pre ? pre : term_truth(subject->system->store, true), post, proof)) {
        return output_failure(command);
    }
    const Document document = report_proof(subject, &logic, &prover, proof);
    if (command->options->render.format == FORMAT_JSON) {
        data_json_proof(&command->output.main, subject, &document, proof);
    }
    return finish(command, &document, statuses[proof->status], prover_status_name(proof->status), NULL,
                  proof->run.node_count);
}

Status command_derive_view(Command *command) {
    const Options *options = command->options;
    if (options->judgement || options->wants_all) {
        diagnostic_fail(command->diagnostics, NO_SPAN,
                        "--semantics %s takes a program, and neither --judgement nor --all", options->semantics);
        return STATUS_BAD_INPUT;
    }
    return (text_equal(options->semantics, "ds")   ? show_denotation
            : text_equal(options->semantics, "ts") ? show_transitions
                                                   : show_proof)(command);
}
