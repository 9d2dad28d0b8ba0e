#include "render/data.h"

#include "render/json.h"
#include "syntax/printer.h"
#include "term/map.h"

enum { FORMAT_VERSION = 1 };

Json data_json_begin(Buffer *output, const Subject *subject) {
    Json json = {.output = output, .broken_depth = 2};
    json_open(&json, NULL, '{');
    json_number(&json, "format", FORMAT_VERSION);
    if (subject) {
        json_string(&json, "rules", subject->system->name);
    }
    if (subject && subject->semantics) {
        json_string(&json, "semantics", subject->semantics->name);
    }
    return json;
}

void data_json_state(Json *json, const char *key, const Term *state) {
    Arena *arena = json->output->arena;
    json_open(json, key, '{');
    for (size_t index = 0; index < map_count(state); index++) {
        json_string(json, term_text(map_key(state, index)), printer_text(arena, map_value(state, index)));
    }
    json_close(json, '}');
}

static void write_terms(Json *json, const char *key, const TermList *terms) {
    json_open(json, key, '[');
    for (size_t index = 0; index < terms->count; index++) {
        json_string(json, NULL, printer_text(json->output->arena, terms->items[index]));
    }
    json_close(json, ']');
}

static void write_limit(Json *json, LimitKind limit) {
    if (limit != LIMIT_COUNT) {
        json_string(json, "limit", limit_option(limit));
    }
}

static void write_node(Json *json, Arena *scratch, TermStore *store, const Derivation *node, size_t number) {
    const Rule *rule = node->shape->rule;
    json_open(json, NULL, '{');
    json_string(json, "rule", rule ? rule->name : NULL);
    json_string(json, "judgement", printer_text(scratch, derivation_judgement(store, node)));
    json_open(json, "premises", '[');
    for (size_t index = 0, next = number + 1; index < node->premise_count;
         next += derivation_premise(node, index++)->size) {
        json_number(json, NULL, next);
    }
    json_close(json, ']');
    json_open(json, "conditions", '[');
    for (size_t index = 0; rule && index < rule->conditions.count; index++) {
        json_string(json, NULL, printer_text(scratch, rule_instantiate_at(store, node, rule->conditions.items[index])));
    }
    json_close(json, ']');
    json_open(json, "bindings", '{');
    for (size_t slot = 0; rule && slot < rule->variables.count; slot++) {
        if (rule->variables.items[slot] && derivation_value(node, slot)) {
            const Phrase variable = printer_phrase(scratch, rule->variables.items[slot], NULL);
            json_string(json, phrase_text(scratch, &variable, SPELL_ASCII),
                        printer_text(scratch, derivation_value(node, slot)));
        }
    }
    json_close(json, '}');
    json_close(json, '}');
}

// The nodes of all the runs, each tree with its root first.
static void write_nodes(Json *json, TermStore *store, const Run *runs, size_t count) {
    Arena *scratch = arena_create_scratch(store->arena);
    Arena *paths = arena_create_scratch(store->arena);
    size_t number = 0;
    json_open(json, "nodes", '[');
    for (const Run *run = runs; run < runs + count; run++) {
        for (size_t root = 0; root < run->roots.count; root++) {
            arena_reset(paths);
            DerivationWalk walk = derivation_walk(paths, run->roots.items[root]);
            for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
                if (!walk.leaving) {
                    arena_reset(scratch);
                    write_node(json, scratch, store, visit->node, number++);
                }
            }
        }
    }
    json_close(json, ']');
}

// Returns the number after the last of these runs' nodes.
static size_t write_roots(Json *json, const Run *runs, size_t count, size_t number) {
    const size_t broken_depth = json->broken_depth;
    json_open(json, "roots", '[');
    json->broken_depth = 1;
    for (const Run *run = runs; run < runs + count; run++) {
        for (size_t root = 0; root < run->roots.count; number += run->roots.items[root++]->size) {
            json_number(json, NULL, number);
        }
    }
    json_close(json, ']');
    json->broken_depth = broken_depth;
    return number;
}

void data_json_tree(Json *json, TermStore *store, const Run *run) {
    write_roots(json, run, 1, 0);
    write_nodes(json, store, run, 1);
}

static void write_outcome(Json *json, const Subject *subject, const Program *program, const Run *run) {
    TermStore *store = subject->system->store;
    const Phrase message = report_outcome(store, subject->semantics, program, run);
    json_string(json, "outcome", run_outcome_name(run->outcome));
    json_string(json, "message", phrase_text(store->arena, &message, SPELL_UNICODE));
    if (run->final_state) {
        data_json_state(json, "final", run->final_state);
    }
    write_limit(json, run->limit);
    if (run->is_sequence && run->outcome == OUTCOME_LOOPS) {
        json_number(json, "cycle_start", run->cycle_start);
    }
}

static void write_each_run(Json *json, const Subject *subject, const Run *runs, size_t count) {
    json_open(json, "runs", '[');
    for (size_t index = 0, number = 0; index < count; index++) {
        json_open(json, NULL, '{');
        write_outcome(json, subject, subject->programs[subject->programs[1] ? index : 0], &runs[index]);
        number = write_roots(json, &runs[index], 1, number);
        json_close(json, '}');
    }
    json_close(json, ']');
}

bool data_json_runs(Buffer *output, Diagnostics *diagnostics, const Subject *subject, const RunList *runs,
                    LimitKind limit) {
    TermStore *store = subject->system->store;
    // Shared subtrees can make a tree vastly larger than the work that built it.
    for (size_t index = 0; index < runs->count; index++) {
        if (!runs->items[index].is_sequence &&
            runs->items[index].node_count / 4 > store->limits->of[LIMIT_STEPS] + store->limits->of[LIMIT_NODES]) {
            diagnostic_add(diagnostics, SEVERITY_LIMIT, NO_SPAN, "written out, this tree is far past %s",
                           limit_describe(store->arena, store->limits, LIMIT_STEPS));
            return false;
        }
    }
    Json json = data_json_begin(output, subject);
    write_outcome(&json, subject, subject->programs[0], &runs->items[0]);
    if (subject->wants_all) {
        json_boolean(&json, "complete", limit == LIMIT_COUNT);
        json_open(&json, "finals", '[');
        for (size_t index = 0; index < runs->count; index++) {
            if (runs->items[index].outcome == OUTCOME_TERMINATES && runs->items[index].final_state) {
                data_json_state(&json, NULL, runs->items[index].final_state);
            }
        }
        json_close(&json, ']');
        write_each_run(&json, subject, runs->items, runs->count);
    }
    write_roots(&json, runs->items, runs->count, 0);
    write_nodes(&json, store, runs->items, runs->count);
    json_close(&json, '}');
    return true;
}

void data_json_exploration(Buffer *output, const Subject *subject, const Exploration *exploration) {
    Json json = data_json_begin(output, subject);
    json_open(&json, "finals", '[');
    for (size_t index = 0; index < exploration->findings.count; index++) {
        const Finding *finding = &exploration->findings.items[index];
        if (finding->outcome == OUTCOME_TERMINATES && finding->final_state) {
            data_json_state(&json, NULL, finding->final_state);
        }
    }
    json_close(&json, ']');
    json_number(&json, "configurations", exploration->vertices.count);
    json_boolean(&json, "stuck", explore_finds(exploration, OUTCOME_STUCK));
    json_boolean(&json, "loops", explore_finds(exploration, OUTCOME_LOOPS));
    json_boolean(&json, "error", explore_finds(exploration, OUTCOME_ERROR));
    json_boolean(&json, "complete", exploration->limit == LIMIT_COUNT);
    write_limit(&json, exploration->limit);
    json_close(&json, '}');
}

void data_json_comparison(Buffer *output, const Subject *subject, const Comparison *comparison) {
    Json json = data_json_begin(output, subject);
    json_string(&json, "verdict", equivalence_verdict_name(comparison->verdict));
    json_number(&json, "states_tried", comparison->states_tried);
    json_number(&json, "states_undecided", comparison->states_undecided);
    write_limit(&json, comparison->verdict == VERDICT_UNDECIDED ? comparison->limit : LIMIT_COUNT);
    json_open(&json, "programs", '[');
    for (size_t side = 0; side < 2; side++) {
        json_open(&json, NULL, '{');
        write_terms(&json, "free", &comparison->variables[side].free);
        write_terms(&json, "assigned", &comparison->variables[side].assigned);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    if (comparison->verdict == VERDICT_DIFFER) {
        data_json_state(&json, "counterexample", comparison->state);
        write_each_run(&json, subject, comparison->runs, 2);
        write_nodes(&json, subject->system->store, comparison->runs, 2);
    } else {
        json_string(&json, "counterexample", NULL);
    }
    json_close(&json, '}');
}

void data_json_rules(Buffer *output, const Subject *subject) {
    const System *system = subject->system;
    Json json = data_json_begin(output, subject);
    json_string(&json, "title", system->title);
    json_open(&json, "sheet", '[');
    for (size_t section = 0; section < system->semantics.count; section++) {
        const Semantics *semantics = system->semantics.items[section];
        for (size_t index = 0;
             index < semantics->rules.count && (!subject->semantics || subject->semantics == semantics); index++) {
            const Rule *rule = semantics->rules.items[index];
            json_open(&json, NULL, '{');
            json_string(&json, "semantics", semantics->name);
            json_string(&json, "rule", rule->name);
            json_string(&json, "conclusion", printer_text(output->arena, rule->conclusion));
            write_terms(&json, "premises", &rule->premises);
            write_terms(&json, "conditions", &rule->conditions);
            json_close(&json, '}');
        }
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

void data_json_systems(Buffer *output, const SystemList *systems) {
    Json json = data_json_begin(output, NULL);
    json_open(&json, "systems", '[');
    for (size_t index = 0; index < systems->count; index++) {
        const System *system = systems->items[index];
        json_open(&json, NULL, '{');
        json_string(&json, "name", system->name);
        json_string(&json, "title", system->title);
        json_open(&json, "semantics", '[');
        for (size_t section = 0; section < system->semantics.count; section++) {
            json_string(&json, NULL, system->semantics.items[section]->name);
        }
        json_close(&json, ']');
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

static void write_place(Json *json, Span span) {
    const Position position = source_position(span.source, span.start);
    json_string(json, "file", span.source->name);
    json_number(json, "line", position.line);
    json_number(json, "column", position.column);
}

void data_json_marking(Buffer *output, const Marking *marking, int hints) {
    Json json = data_json_begin(output, NULL);
    json.broken_depth = 4;
    json_string(&json, "verdict", check_verdict_name(marking->verdict));
    json_open(&json, "derivations", '[');
    for (size_t index = 0; index < marking->derivations.count; index++) {
        const Checked *checked = &marking->derivations.items[index];
        json_open(&json, NULL, '{');
        write_place(&json, checked->span);
        json_string(&json, "rules", checked->candidate->system->name);
        json_string(&json, "semantics", checked->candidate->semantics->name);
        json_string(&json, "verdict", check_verdict_name(checked->verdict));
        json_decimal(&json, "score", checked->score);
        json_open(&json, "findings", '[');
        for (size_t number = 0; number < checked->remarks.count; number++) {
            const Remark *remark = checked->remarks.items[number];
            json_open(&json, NULL, '{');
            json_string(&json, "severity", remark_is_mistake(remark) ? "mistake" : "note");
            json_string(&json, "kind", hints > 0 || !remark_is_mistake(remark) ? remark_kind_name(remark->kind) : NULL);
            write_place(&json, remark->span);
            json_string(&json, "message", remark_text(remark, hints));
            json_close(&json, '}');
        }
        json_close(&json, ']');
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}
