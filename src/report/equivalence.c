// The report of `hence equiv`.
#include "report/report.h"

#include "report/prose.h"

static void add_variables(Arena *arena, Phrase *phrase, const char *kind, const TermList *variables) {
    prose_add(arena, phrase, variables->count ? "%s variables:" : "%s variables: none.", kind);
    for (size_t index = 0; index < variables->count; index++) {
        prose_add(arena, phrase, index + 1 < variables->count ? "%t," : "%t.", variables->items[index]);
    }
}

static Phrase verdict_of(const Subject *subject, const Comparison *comparison) {
    const TermStore *store = subject->system->store;
    Arena *arena = store->arena;
    Phrase phrase = {0};
    if (comparison->verdict == VERDICT_DIFFER) {
        prose_add(arena, &phrase,
                  "The programs differ in the state %T: program %s cannot do what program %s does below.",
                  comparison->state, comparison->unmatched ? "A" : "B", comparison->unmatched ? "B" : "A");
    } else if (comparison->verdict == VERDICT_AGREE) {
        prose_add(arena, &phrase, "The programs agree on %s. This is a test, not a proof.",
                  prose_count(arena, comparison->states_tried, "state"));
    } else {
        prose_add(arena, &phrase,
                  "Undecided: no difference was found in %s, but on %z of them a run did not finish. From %T, a run "
                  "reached %s.",
                  prose_count(arena, comparison->states_tried, "state"), comparison->states_undecided,
                  comparison->state, limit_describe(arena, store->limits, comparison->limit));
    }
    return phrase;
}

Document report_comparison(const Subject *subject, const Comparison *comparison) {
    static const char *const names[] = {"A", "B"};
    Document document = report_begin(subject, "Comparison of two programs");
    Arena *arena = document.store->arena;
    document.summary = verdict_of(subject, comparison);
    prose_part(&document, PART_PARAGRAPH, "%p", &document.summary);
    for (size_t side = 0; side < 2; side++) {
        prose_part(&document, PART_HEADING, "Program %s", names[side]);
        prose_push(&document, (Part){.kind = PART_PROGRAM, .program = subject->programs[side]});
        Phrase *variables = prose_part(&document, PART_PARAGRAPH, "");
        add_variables(arena, variables, "Free", &comparison->variables[side].free);
        add_variables(arena, variables, "Assigned", &comparison->variables[side].assigned);
        if (comparison->verdict == VERDICT_DIFFER) {
            report_add_run(subject, &document, subject->programs[side], &comparison->runs[side]);
        }
    }
    report_add_legend(subject, &document);
    report_add_rules_used(subject, &document);
    return document;
}
