#include "render/data.h"

#include "syntax/printer.h"

static void write_state(Buffer *output, const char *key, const Term *state) {
    if (state) {
        buffer_format(output, "%s: %s\n", key, printer_text(output->arena, state));
    }
}

void data_summary(Buffer *output, const char *outcome, const Term *final_state, size_t nodes) {
    buffer_format(output, "outcome: %s\n", outcome);
    write_state(output, "final", final_state);
    buffer_format(output, "nodes: %zu\n", nodes);
}

void data_summary_runs(Buffer *output, const RunList *runs) {
    for (size_t index = 0; index < runs->count; index++) {
        const Run *run = &runs->items[index];
        buffer_add(output, index ? "\n" : "");
        data_summary(output, run_outcome_name(run->outcome), run->final_state, run->node_count);
    }
}

void data_summary_exploration(Buffer *output, const Exploration *exploration) {
    buffer_format(output, "outcome: %s", exploration->limit == LIMIT_COUNT ? "complete" : "limit");
    for (Outcome outcome = OUTCOME_ERROR; outcome < OUTCOME_LIMIT; outcome++) {
        if (explore_finds(exploration, outcome)) {
            buffer_format(output, ", %s", run_outcome_name(outcome));
        }
    }
    buffer_add(output, "\n");
    for (size_t index = 0; index < exploration->findings.count; index++) {
        if (exploration->findings.items[index].outcome == OUTCOME_TERMINATES) {
            write_state(output, "final", exploration->findings.items[index].final_state);
        }
    }
    buffer_format(output, "configurations: %zu\n", exploration->vertices.count);
}

void data_summary_comparison(Buffer *output, const Comparison *comparison) {
    buffer_format(output, "verdict: %s\nstates: %zu\n", equivalence_verdict_name(comparison->verdict),
                  comparison->states_tried);
    write_state(output, "counterexample", comparison->verdict == VERDICT_DIFFER ? comparison->state : NULL);
}

void data_summary_rules(Buffer *output, const Subject *subject) {
    for (size_t section = 0; section < subject->system->semantics.count; section++) {
        const Semantics *semantics = subject->system->semantics.items[section];
        if (!subject->semantics || subject->semantics == semantics) {
            buffer_format(output, "%s:", semantics->name);
            for (size_t index = 0; index < semantics->rules.count; index++) {
                buffer_format(output, " %s", semantics->rules.items[index]->name);
            }
            buffer_add(output, "\n");
        }
    }
}

void data_summary_systems(Buffer *output, const SystemList *systems) {
    for (size_t index = 0; index < systems->count; index++) {
        const System *system = systems->items[index];
        Buffer names = {.arena = output->arena};
        for (size_t section = 0; section < system->semantics.count; section++) {
            buffer_format(&names, "%s ", system->semantics.items[section]->name);
        }
        buffer_format(output, "%-20s %-10s %s\n", system->name, buffer_text(&names), system->title);
    }
}

void data_text_marking(Buffer *output, const char *name, const Marking *marking, int hints, bool is_summary) {
    for (size_t index = 0; index < marking->derivations.count; index++) {
        const Checked *checked = &marking->derivations.items[index];
        for (size_t number = 0; number < checked->remarks.count && !is_summary; number++) {
            const Remark *remark = checked->remarks.items[number];
            const char *text = remark_text(remark, hints);
            const bool shows_kind = remark_is_mistake(remark) && hints > 0;
            diagnostic_write(
                output,
                &(Diagnostic){remark_is_mistake(remark) ? SEVERITY_ERROR : SEVERITY_NOTE, remark->span,
                              shows_kind ? arena_format(output->arena, "%s [%s]", text, remark_kind_name(remark->kind))
                                         : text});
        }
        buffer_format(output, "%s:%zu: %s\n", checked->span.source->name,
                      source_position(checked->span.source, checked->span.start).line,
                      report_checked(output->arena, checked));
    }
    if (marking->derivations.count != 1) {
        buffer_format(output, "%s: %s%s%s\n", name, check_verdict_name(marking->verdict),
                      marking->derivations.count ? "" : ": ", marking->derivations.count ? "" : report_unreadable);
    }
}
