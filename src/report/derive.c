// The report of `hence derive`, and the parts that other reports share with it.
#include "report/report.h"

#include "base/text.h"
#include "report/meaning.h"
#include "report/prose.h"
#include "term/map.h"

const char *report_semantics_title(const Semantics *semantics) {
    return semantics->title ? semantics->title : text_equal(semantics->name, "sos") ? "Small steps" : "Rules";
}

Document report_begin(const Subject *subject, const char *title) {
    const System *system = subject->system;
    Document document = {
        .store = system->store, .title = title, .programs = {subject->programs[0], subject->programs[1]}};
    const Semantics *semantics = subject->semantics;
    document.subtitle = !semantics ? system->title
                        : semantics->title
                            ? arena_format(system->store->arena, "%s, rule system %s", semantics->title, system->name)
                            : arena_format(system->store->arena, "Rule system %s", system->name);
    return document;
}

void report_add_legend(const Subject *subject, Document *document) {
    prose_push(document, (Part){.kind = PART_LEGEND, .semantics = subject->semantics});
}

// Shared subtrees are visited once, so this is linear in the work that built them.
static void note_rules(Arena *arena, const Derivation *root, Table *seen) {
    DerivationWalk walk = derivation_walk(arena, root);
    for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
        if (!walk.leaving && visit->node->premise_count && !table_add(seen, visit->node, 0)) {
            derivation_walk_skip(&walk);
        } else if (visit->node->shape->rule) {
            table_add(seen, visit->node->shape->rule, 0);
        }
    }
}

void report_add_rules_used(const Subject *subject, Document *document) {
    Arena *arena = document->store->arena;
    Table seen = {.arena = arena};
    for (size_t index = 0; index < document->parts.count && subject->detail == DETAIL_COMPLETE; index++) {
        const Run *run = document->parts.items[index].run;
        for (size_t root = 0; run && root < run->roots.count; root++) {
            note_rules(arena, run->roots.items[root], &seen);
        }
        if (run && run->failure.partial) {
            note_rules(arena, run->failure.partial, &seen);
        }
    }
    if (seen.count) {
        prose_part(document, PART_HEADING, "Rules used");
    }
    for (size_t index = 0; index < subject->semantics->rules.count; index++) {
        const Rule *rule = subject->semantics->rules.items[index];
        if (table_get(&seen, rule, 0)) {
            prose_push(document, (Part){.kind = PART_RULE, .semantics = subject->semantics, .rule = rule});
        }
    }
}

void report_add_program(const Subject *subject, Document *document) {
    prose_part(document, PART_HEADING, "Program");
    prose_push(document, (Part){.kind = PART_PROGRAM, .program = subject->programs[0]});
    const Term *state = subject->state;
    if (state) {
        const Term *base = term_kind(state) == KIND_MAP ? map_base(state) : NULL;
        prose_part(document, PART_PARAGRAPH,
                   base && term_kind(base) == KIND_NUMBER ? "The initial state is %T, and every other variable is %t."
                                                          : "The initial state is %T.",
                   state, base);
    }
}

void report_add_run(const Subject *subject, Document *document, const Program *program, const Run *run) {
    const Phrase outcome = report_outcome(document->store, subject->semantics, program, run);
    prose_part(document, PART_PARAGRAPH, "%p", &outcome);
    prose_push(document, (Part){.kind = PART_RUN, .semantics = subject->semantics, .program = program, .run = run});
}

// A part of the first configuration that a function computes from the program, such as CS⟦S⟧.
static void add_translation(Document *document, const Problem *problem) {
    const Rule *start = problem->start ? problem->start->equation : NULL;
    if (!start || !problem->semantics->step || start->result->constructor != problem->first->constructor) {
        return;
    }
    Part part = {.kind = PART_EQUATIONS};
    for (size_t hole = 0; hole < term_child_count(start->result); hole++) {
        const Term *written = start->result->children[hole];
        if (term_kind(written) == KIND_FUNCTION && part.equations.count == 0) {
            VECTOR_PUSH(document->store->arena, part.equations,
                        (Equation){written, problem->first->children[hole], NULL});
        }
    }
    if (part.equations.count) {
        prose_part(document, PART_PARAGRAPH, "The program %t translates to", start->conclusion->children[0]);
        prose_push(document, part);
        prose_part(document, PART_PARAGRAPH, "and runs as follows.");
    }
}

static void add_outcome(const Subject *subject, Document *document, const Run *run) {
    const Phrase outcome = report_outcome(document->store, subject->semantics, subject->programs[0], run);
    Phrase *paragraph = prose_part(document, PART_PARAGRAPH, "%p", &outcome);
    if (!subject->wants_all && run->had_choice && subject->programs[0] &&
        (run->is_sequence || run->outcome <= OUTCOME_ERROR)) {
        prose_add(document->store->arena, paragraph, "The rules leave a choice; `--all` shows every outcome.");
    }
}

static void add_several(const Subject *subject, Document *document, const RunList *runs, LimitKind limit) {
    Arena *arena = document->store->arena;
    document->summary = (Phrase){0};
    prose_add(arena, &document->summary, "Found %s.", prose_count(arena, runs->count, "outcome"));
    if (limit != LIMIT_COUNT) {
        prose_add(arena, &document->summary, "There may be more: the search reached %s.",
                  limit_describe(arena, document->store->limits, limit));
    }
    prose_part(document, PART_PARAGRAPH, "%p", &document->summary);
    for (size_t index = 0; index < runs->count; index++) {
        prose_part(document, PART_HEADING, "Outcome %z", index + 1);
        report_add_run(subject, document, subject->programs[0], &runs->items[index]);
    }
}

Document report_runs(const Subject *subject, const Problem *problem, const RunList *runs, LimitKind limit) {
    const Run *run = &runs->items[0];
    const bool is_single = runs->count == 1 && (limit == LIMIT_COUNT || run->outcome == OUTCOME_LIMIT);
    const bool has_headings = subject->detail >= DETAIL_HANDOUT;
    Document document = report_begin(subject, run->is_sequence ? "Derivation sequence" : "Derivation tree");
    document.summary = report_outcome(document.store, subject->semantics, subject->programs[0], run);
    if (has_headings && subject->programs[0]) {
        report_add_program(subject, &document);
    }
    if (!is_single) {
        add_several(subject, &document, runs, limit);
    } else {
        if (has_headings) {
            prose_part(&document, PART_HEADING, "Outcome");
            add_outcome(subject, &document, run);
            prose_part(&document, PART_HEADING, "Derivation");
        }
        if (subject->detail != DETAIL_PICTURE) {
            add_translation(&document, problem);
        }
        prose_push(
            &document,
            (Part){.kind = PART_RUN, .semantics = subject->semantics, .program = subject->programs[0], .run = run});
    }
    report_add_legend(subject, &document);
    if (is_single && subject->detail == DETAIL_BRIEF) {
        add_outcome(subject, &document, run);
    }
    report_add_rules_used(subject, &document);
    return document;
}

Document report_begin_view(const Subject *subject, const char *title, const char *subtitle) {
    Document document = report_begin(subject, title);
    document.subtitle = subtitle;
    if (subject->detail >= DETAIL_HANDOUT) {
        report_add_program(subject, &document);
        prose_part(&document, PART_HEADING, "%s", title);
    }
    return document;
}

void report_end_view(const Subject *subject, Document *document) {
    if (subject->detail != DETAIL_PICTURE) {
        prose_part(document, PART_PARAGRAPH, "%p", &document->summary);
    }
}
