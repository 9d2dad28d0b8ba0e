// The report of `hence explore`.
#include "report/report.h"

#include "report/prose.h"

// Every final state is listed, but only so many have their run drawn.
enum { MOST_RUNS_SHOWN = 12 };

static void add_possibility(Arena *arena, Phrase *phrase, const Exploration *exploration, Outcome outcome,
                            const char *verb) {
    const char *format = explore_finds(exploration, outcome) ? "A run can %s."
                         : exploration->limit == LIMIT_COUNT ? "No run can %s."
                                                             : "No run was found to %s.";
    prose_add(arena, phrase, format, verb);
}

static size_t add_final_states(Document *document, const Exploration *exploration) {
    size_t count = 0;
    while (count < exploration->findings.count && exploration->findings.items[count].outcome == OUTCOME_TERMINATES) {
        count++;
    }
    Phrase *list = prose_part(document, PART_PARAGRAPH, count ? "%s:" : "No final state was reached.",
                              prose_count(document->store->arena, count, "final state"));
    for (size_t index = 0; index < count; index++) {
        const Finding *finding = &exploration->findings.items[index];
        prose_add(document->store->arena, list, index + 1 < count ? "%T," : "%T.",
                  finding->final_state ? finding->final_state
                                       : exploration->vertices.items[finding->vertex].configuration);
    }
    return count;
}

Phrase report_search(const Subject *subject, const Exploration *exploration) {
    const TermStore *store = subject->system->store;
    Arena *arena = store->arena;
    Phrase summary = {0};
    if (exploration->limit == LIMIT_COUNT) {
        prose_add(arena, &summary, "The search is complete: %s can be reached.",
                  prose_count(arena, exploration->vertices.count, "configuration"));
    } else {
        prose_add(arena, &summary, "The search is incomplete: after %s it reached %s. There may be more outcomes.",
                  prose_count(arena, exploration->vertices.count, "configuration"),
                  limit_describe(arena, store->limits, exploration->limit));
    }
    add_possibility(arena, &summary, exploration, OUTCOME_STUCK, "get stuck");
    add_possibility(arena, &summary, exploration, OUTCOME_LOOPS, "go on for ever");
    if (explore_finds(exploration, OUTCOME_ERROR)) {
        add_possibility(arena, &summary, exploration, OUTCOME_ERROR, "end in an error");
    }
    return summary;
}

Document report_exploration(const Subject *subject, const Exploration *exploration) {
    Document document = report_begin(subject, "Every outcome");
    Arena *arena = document.store->arena;
    document.summary = report_search(subject, exploration);
    if (subject->detail >= DETAIL_HANDOUT) {
        report_add_program(subject, &document);
        prose_part(&document, PART_HEADING, "Outcomes");
    }
    prose_part(&document, PART_PARAGRAPH, "%p", &document.summary);
    const size_t finals = add_final_states(&document, exploration);
    if (finals > MOST_RUNS_SHOWN && !subject->wants_all) {
        prose_part(&document, PART_PARAGRAPH, "Runs to the first %z of them follow; `--all` shows the rest too.",
                   (size_t)MOST_RUNS_SHOWN);
    }
    for (size_t index = 0; index < exploration->findings.count; index++) {
        if (index < MOST_RUNS_SHOWN || index >= finals || subject->wants_all) {
            Run *run = ARENA_NEW(arena, Run);
            *run = explore_witness(exploration, &exploration->findings.items[index]);
            prose_part(&document, PART_HEADING, "A shortest run to outcome %z", index + 1);
            report_add_run(subject, &document, subject->programs[0], run);
        }
    }
    report_add_legend(subject, &document);
    return document;
}
