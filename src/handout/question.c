// The words and pictures of an exercise. A question's document holds nothing but what the student is to see.
#include "handout/exercise.h"

#include "report/prose.h"
#include "term/map.h"

typedef struct {
    TermStore *store;
    TermList states;
} Blanker;

static const Term *blank_state(const void *context, const Term *state) {
    const Blanker *blanker = context;
    const size_t number = term_list_find(&blanker->states, state);
    const Constructor *stem = term_sort(state)->stem;
    const char *name =
        arena_format(blanker->store->arena, "%s%zu", stem ? stem->shown : "s", number == SIZE_MAX ? 0 : number);
    return map_make_empty(
        blanker->store, term_sort(state),
        term_make_name(blanker->store, signature_sort(blanker->store->signature, CORE_VAR)->literal, name));
}

static const Term *keep_state(const void *context, const Term *state) {
    (void)context;
    return state;
}

static Document begin(const Variant *variant) {
    Arena *arena = variant->subject.system->store->arena;
    Document document = report_begin(&variant->subject, arena_format(arena, "Exercise %zu", variant->exercise->number));
    document.marks.arena = arena;
    return document;
}

static void add_run(const Variant *variant, Document *document, const Run *run) {
    prose_push(document, (Part){.kind = PART_RUN, .semantics = variant->subject.semantics, .run = run});
    report_add_legend(&variant->subject, document);
}

static const char *noun_of(const Variant *variant) {
    return variant->run.is_sequence ? "derivation sequence" : "derivation tree";
}

static void add_goal(const Variant *variant, Document *document, bool has_bar) {
    Arena *arena = document->store->arena;
    const Term *first = variant->problem.first;
    Run *run = ARENA_NEW(arena, Run);
    *run = (Run){.is_sequence = variant->run.is_sequence, .first = first};
    if (!run->is_sequence) {
        Mark *mark = ARENA_NEW(arena, Mark);
        *mark = (Mark){.label = "", .remark = "", .has_bar = has_bar};
        const Derivation *goal =
            derivation_make(arena, NULL, first->constructor, first->children, first->count, NULL, 0);
        VECTOR_PUSH(arena, run->roots, goal);
        *table_place(&document->marks, goal, 0) = mark;
    }
    add_run(variant, document, run);
}

static bool add_blanks(const Variant *variant, Document *document) {
    if (variant->exercise->assignment.blanks == BLANKS_RULES) {
        add_run(variant, document, exercise_copy_run(document, &variant->run, keep_state, NULL, "[ ? ]"));
        return true;
    }
    const Blanker blanker = {document->store, exercise_states_of(document->store, &variant->run)};
    add_run(variant, document, exercise_copy_run(document, &variant->run, blank_state, &blanker, NULL));
    Part part = {.kind = PART_EQUATIONS};
    const Term *blank = term_make_name(document->store, document->store->signature->text, "?");
    for (size_t index = 0; index < blanker.states.count; index++) {
        const Term *state = blanker.states.items[index];
        const Equation equation = {blank_state(&blanker, state), index ? blank : state, NULL};
        VECTOR_PUSH(document->store->arena, part.equations, equation);
    }
    prose_push(document, part);
    return blanker.states.count > 1;
}

bool exercise_pose(Variant *variant, Document *question, Document *answer) {
    const Assignment *assignment = &variant->exercise->assignment;
    const RunList runs = {.items = &variant->run, .count = 1};
    *question = begin(variant);
    *answer = report_runs(&variant->subject, &variant->problem, &runs, LIMIT_COUNT);
    if (assignment->task == TASK_DERIVE) {
        prose_part(question, PART_PARAGRAPH, "Give the %s %s", noun_of(variant),
                   variant->run.is_sequence ? "that starts in" : "of");
        add_goal(variant, question, false);
        return true;
    }
    if (variant->run.outcome != OUTCOME_TERMINATES) {
        return false;
    }
    if (assignment->task == TASK_BLANKS) {
        prose_part(question, PART_PARAGRAPH, "Complete this %s by giving %s.", noun_of(variant),
                   assignment->blanks == BLANKS_RULES ? "the name of each rule" : "each state");
        return add_blanks(variant, question);
    }
    Slip slip = {0};
    if (!exercise_plant_slip(variant, question, &slip)) {
        return false;
    }
    prose_part(question, PART_PARAGRAPH, "This %s has one mistake. Say where it is, and what should stand there.",
               noun_of(variant));
    add_run(variant, question, slip.run);
    const Document right = *answer;
    *answer = report_begin(&variant->subject, right.title);
    prose_part(answer, PART_PARAGRAPH,
               "The mistake is in %T, where %t should be %t, not %t. This is right:", slip.judgement, slip.variable,
               slip.right, slip.wrong);
    for (size_t index = 0; index < right.parts.count; index++) {
        prose_push(answer, right.parts.items[index]);
    }
    return true;
}

Document exercise_starter(Variant *variant) {
    const ExerciseTask task = variant->exercise->assignment.task;
    Document document = begin(variant);
    if (task == TASK_MISTAKE) {
        prose_part(&document, PART_PARAGRAPH, "Say here where the mistake is.");
    } else if (task == TASK_BLANKS) {
        prose_part(&document, PART_PARAGRAPH, "Replace each question mark.");
        add_blanks(variant, &document);
    } else {
        prose_part(&document, PART_PARAGRAPH,
                   variant->run.is_sequence ? "Add a line for each step."
                                            : "Put the result in place of the question mark, and add the premises.");
        add_goal(variant, &document, true);
    }
    return document;
}

const char *exercise_heading(Arena *arena, const Exercise *exercise) {
    Buffer heading = {.arena = arena};
    buffer_format(&heading, "Exercise %zu (", exercise->number);
    buffer_add_decimal(&heading, exercise->assignment.points);
    buffer_add(&heading, exercise->assignment.points == 1 ? " point)." : " points).");
    return buffer_text(&heading);
}
