// The three other views as JSON, as summaries and in DOT.
#include "render/data.h"

#include "render/json.h"
#include "syntax/printer.h"

static Json begin(Buffer *output, const Subject *subject, const char *semantics, const char *outcome,
                  const Document *document) {
    Subject named = *subject;
    named.semantics = NULL;
    Json json = data_json_begin(output, &named);
    json_string(&json, "semantics", semantics);
    json_string(&json, "outcome", outcome);
    json_string(&json, "message", phrase_text(output->arena, &document->summary, SPELL_UNICODE));
    return json;
}

static void write_optional_state(Json *json, const char *key, const Term *state) {
    state ? data_json_state(json, key, state) : json_string(json, key, NULL);
}

// Each step is a node without premises, and a root.
static void open_step(Json *json, const char *rule, const char *judgement) {
    json_open(json, NULL, '{');
    json_string(json, "rule", rule);
    json_string(json, "judgement", judgement);
    json_open(json, "premises", '[');
    json_close(json, ']');
}

static void end_steps(Json *json, size_t count) {
    json_close(json, ']');
    json->broken_depth = 1;
    json_open(json, "roots", '[');
    for (size_t index = 0; index < count; index++) {
        json_number(json, NULL, index);
    }
    json_close(json, ']');
    json_close(json, '}');
}

static size_t steps_to_show(Outcome outcome, size_t count) {
    return outcome == OUTCOME_LIMIT && count > REPORT_STEPS_BEFORE_LIMIT ? REPORT_STEPS_BEFORE_LIMIT : count;
}

static void write_approximants(Json *json, const Denotations *denotations) {
    json_open(json, "approximants", '[');
    for (size_t index = 0; index < denotations->cases.count; index++) {
        const Denotation *one = &denotations->cases.items[index];
        json_open(json, NULL, '{');
        data_json_state(json, "state", one->initial);
        one->exit ? json_number(json, "defined_from", one->tests) : json_string(json, "defined_from", NULL);
        write_optional_state(json, "final", denotations->loop ? one->exit : one->final_state);
        write_optional_state(json, "entry", one->entry);
        write_optional_state(json, "result", one->final_state);
        json_string(json, "outcome", run_outcome_name(one->outcome));
        json_close(json, '}');
    }
    json_close(json, ']');
}

void data_json_denotations(Buffer *output, const Subject *subject, const Document *document,
                           const Denotations *denotations) {
    Json json = begin(output, subject, "ds", run_outcome_name(denotation_outcome(denotations)), document);
    const Denotation *first = denotations->cases.items;
    const size_t count = first->stages.count ? steps_to_show(first->outcome, first->stages.count - 1) : 0;
    if (!subject->state) {
        write_approximants(&json, denotations);
    } else if (first->final_state) {
        data_json_state(&json, "final", first->final_state);
    }
    json_open(&json, "nodes", '[');
    for (size_t index = 0; index < count; index++) {
        const Phrase left = report_stage(subject->system->store, &first->stages.items[index]);
        const Phrase right = report_stage(subject->system->store, &first->stages.items[index + 1]);
        open_step(&json, first->stages.items[index + 1].clause,
                  arena_format(output->arena, "%s = %s", phrase_text(output->arena, &left, SPELL_UNICODE),
                               phrase_text(output->arena, &right, SPELL_UNICODE)));
        json_close(&json, '}');
    }
    end_steps(&json, count);
}

void data_json_transitions(Buffer *output, const Subject *subject, const Document *document,
                           const TransitionSystem *system) {
    Arena *arena = output->arena;
    Json json = begin(output, subject, "ts", run_outcome_name(system->outcome), document);
    if (system->outcome == OUTCOME_TERMINATES) {
        data_json_state(&json, "final", VECTOR_LAST(system->moments).state);
    }
    json_open(&json, "transitions", '[');
    for (size_t index = 0; index < system->transitions.count; index++) {
        json_open(&json, NULL, '{');
        json_number(&json, "from", system->transitions.items[index].from);
        json_number(&json, "to", system->transitions.items[index].to);
        json_string(&json, "formula", printer_text(arena, system->transitions.items[index].formula));
        json_close(&json, '}');
    }
    json_close(&json, ']');
    const size_t count = steps_to_show(system->outcome, system->moments.count - 1);
    json_open(&json, "nodes", '[');
    for (const Moment *from = system->moments.items; from < system->moments.items + count; from++) {
        open_step(&json, arena_format(arena, "%zu-%zu", from->label, from[1].label),
                  arena_format(arena, "(%zu, %s) → (%zu, %s)", from->label, printer_text(arena, from->state),
                               from[1].label, printer_text(arena, from[1].state)));
        json_number(&json, "pc", from[1].label);
        data_json_state(&json, "state", from[1].state);
        json_close(&json, '}');
    }
    end_steps(&json, count);
}

void data_json_proof(Buffer *output, const Subject *subject, const Document *document, const Proof *proof) {
    Json json = begin(output, subject, "hoare", prover_status_name(proof->status), document);
    json_open(&json, "obligations", '[');
    for (size_t index = 0; index < proof->obligations.count; index++) {
        const Obligation *obligation = &proof->obligations.items[index];
        json_open(&json, NULL, '{');
        json_string(&json, "assertion", printer_text(output->arena, obligation->assertion));
        json_string(&json, "status", prover_status_name(obligation->status));
        write_optional_state(&json, "counterexample", obligation->counterexample);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    data_json_tree(&json, subject->system->store, &proof->run);
    json_close(&json, '}');
}

void data_dot_transitions(Buffer *output, const TransitionSystem *system) {
    buffer_format(
        output,
        "digraph flow {\n  node [shape=circle];\n  start [shape=point];\n  start -> 1;\n  %zu [shape=doublecircle];\n",
        system->exit);
    for (size_t index = 0; index < system->transitions.count; index++) {
        const Transition *transition = &system->transitions.items[index];
        const Term *action = transition->assignment ? transition->assignment : transition->condition;
        buffer_format(output, "  %zu -> %zu [", transition->from, transition->to);
        data_dot_label(output,
                       arena_format(output->arena, " %s ", action ? printer_text(output->arena, action) : "skip"));
        buffer_add(output, "];\n");
    }
    buffer_add(output, "}\n");
}
