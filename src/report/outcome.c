// The explanation of how a run ended.
#include "report/report.h"

#include "report/locate.h"
#include "report/prose.h"
#include "rules/label.h"

Phrase report_fault(TermStore *store, const Fault *fault) {
    Arena *arena = store->arena;
    Phrase phrase = {0};
    if (fault->kind == FAULT_LIMIT) {
        prose_add(arena, &phrase, "a computation reached %s.", limit_describe(arena, store->limits, fault->limit));
    } else if (fault->kind == FAULT_DIVISION) {
        prose_add(arena, &phrase, "%t divides by zero.", fault->term);
    } else if (fault->kind == FAULT_NO_EQUATION) {
        prose_add(arena, &phrase, "%t is not defined: no equation fits.", fault->term);
    } else if (fault->kind == FAULT_NO_ENTRY && sort_is(term_sort(fault->map), CORE_STATE)) {
        prose_add(arena, &phrase,
                  "the variable %t has no value. Give it one with `--state %s=1`, or use `--default 0`.", fault->term,
                  term_text(fault->term));
    } else if (fault->kind == FAULT_NO_ENTRY) {
        prose_add(arena, &phrase, "%t is not declared: %t has no entry for it.", fault->term, fault->map);
    }
    return phrase;
}

static void add_obstacle(Arena *arena, Phrase *phrase, const Semantics *semantics, const Obstacle *obstacle) {
    const Phrase label = label_of_rule(arena, semantics, obstacle->rule);
    if (obstacle->shape) {
        prose_add(arena, phrase, "%p is only for %t.", &label,
                  obstacle->shape->constructor == semantics->step ? obstacle->shape->children[0] : obstacle->shape);
    } else if (obstacle->needed) {
        prose_add(arena, phrase, "%p needs %t, but what holds is %t.", &label, obstacle->needed, obstacle->derived);
    } else {
        prose_add(arena, phrase, "%p needs %t, which does not hold.", &label, obstacle->condition);
    }
}

static void add_place(Arena *arena, Phrase *phrase, const Program *program, const Run *run) {
    const Span span = program ? locate_failure(program, run) : NO_SPAN;
    if (span.source) {
        const Position position = source_position(span.source, span.start);
        prose_add(arena, phrase, "(line %z, column %z)", position.line, position.column);
    }
}

static void add_stuck(TermStore *store, Phrase *phrase, const Semantics *semantics, const Program *program,
                      const Run *run) {
    Arena *arena = store->arena;
    const Failure *failure = &run->failure;
    const Term *goal = failure->goal->constructor == semantics->step ? failure->goal->children[0] : failure->goal;
    const Term *statement = derivation_statement_in(goal);
    prose_add(arena, phrase, "Stuck");
    if (run->is_sequence) {
        prose_add(arena, phrase, "after %s,", prose_count(arena, run->roots.count, "step"));
    }
    prose_add(arena, phrase, "at %t", statement ? statement : goal);
    add_place(arena, phrase, program, run);
    if (failure->cycle_length) {
        prose_add(arena, phrase, ": the next step has no derivation, because %t is needed to derive itself.",
                  failure->goal);
        return;
    }
    for (size_t index = 0; index < failure->obstacles.count; index++) {
        if (failure->obstacles.items[index].fault.kind != FAULT_NONE) {
            const Phrase fault = report_fault(store, &failure->obstacles.items[index].fault);
            prose_add(arena, phrase, ": %p", &fault);
            return;
        }
    }
    prose_add(arena, phrase, ": no rule applies.");
    for (size_t index = 0; index < failure->obstacles.count; index++) {
        add_obstacle(arena, phrase, semantics, &failure->obstacles.items[index]);
    }
}

static void add_loops(Arena *arena, Phrase *phrase, const Program *program, const Run *run) {
    if (run->is_sequence) {
        prose_add(arena, phrase, "Loops for ever: after %s the configuration is %t,",
                  prose_count(arena, run->roots.count, "step"), run->last);
        prose_add(arena, phrase, run->cycle_start ? "as it was after %s." : "as it was at the start.",
                  prose_count(arena, run->cycle_start, "step"));
        prose_add(arena, phrase, "The cycle has %s.", prose_count(arena, run->roots.count - run->cycle_start, "step"));
        return;
    }
    prose_add(arena, phrase, "Loops for ever: deriving %t", run->failure.goal);
    add_place(arena, phrase, program, run);
    prose_add(arena, phrase, "needs the same judgement again, %s higher up, so there is no finite tree.",
              prose_count(arena, run->failure.cycle_length, "rule"));
}

static void add_end(Arena *arena, Phrase *phrase, const Program *program, const Run *run) {
    if (!program && !run->final_state) {
        prose_add(arena, phrase, "The judgement holds, by %s.",
                  prose_count(arena, run->node_count, "rule application"));
        return;
    }
    prose_add(arena, phrase, run->outcome == OUTCOME_ERROR ? "Ends in an error" : "Terminates");
    if (run->final_state) {
        prose_add(arena, phrase, run->outcome == OUTCOME_ERROR ? ", in the state %T," : "in the state %T,",
                  run->final_state);
    } else if (run->outcome == OUTCOME_TERMINATES && run->last) {
        prose_add(arena, phrase, "with %T,", run->last);
    }
    prose_add(arena, phrase, "after %s.",
              run->is_sequence ? prose_count(arena, run->roots.count, "step")
                               : prose_count(arena, run->node_count, "rule application"));
}

Phrase report_outcome(TermStore *store, const Semantics *semantics, const Program *program, const Run *run) {
    Arena *arena = store->arena;
    Phrase phrase = {0};
    if (run->has_other_output) {
        prose_add(arena, &phrase, "%t does not hold. The rules give %t instead.", run->first,
                  derivation_judgement(store, run->roots.items[0]));
    } else if (run->outcome == OUTCOME_STUCK) {
        add_stuck(store, &phrase, semantics, program, run);
    } else if (run->outcome == OUTCOME_LOOPS) {
        add_loops(arena, &phrase, program, run);
    } else if (run->outcome != OUTCOME_LIMIT) {
        add_end(arena, &phrase, program, run);
    } else if (run->limit != LIMIT_COUNT) {
        prose_add(arena, &phrase, "Undecided: the run reached %s. Only its beginning is shown.",
                  limit_describe(arena, store->limits, run->limit));
    } else {
        const Phrase label = label_of_rule(arena, semantics, run->unsearched);
        prose_add(arena, &phrase,
                  "Undecided: there is no derivation without %p, and that rule cannot be searched, since it needs a "
                  "guess for %t.",
                  &label, run->unsearched->guesses.items[0]);
    }
    if (run->had_choice && !run->is_sequence && !run->has_other_output &&
        (run->outcome == OUTCOME_STUCK || run->outcome == OUTCOME_LOOPS)) {
        prose_add(arena, &phrase, "No other choice of rules gives a tree either.");
    }
    return phrase;
}
