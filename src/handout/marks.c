// Matching a student's derivations to the exercises, by their goals.
#include "handout/marks.h"

#include "render/data.h"
#include "report/prose.h"
#include "syntax/printer.h"

#include <math.h>
#include <string.h>

typedef VECTOR(const Checked *) CheckedList;
typedef VECTOR(const Survey *) SurveyList;

// Every derivation of the student's, read as an answer to this exercise.
static CheckedList read_as(Arena *arena, const Exercise *exercise, const SurveyList *surveys, const char *student) {
    const Subject *subject = &exercise->subject;
    Candidate *candidate = ARENA_NEW(arena, Candidate);
    *candidate = (Candidate){subject->system,
                             subject->semantics,
                             exercise->search,
                             subject->programs[0]->term,
                             exercise_state(exercise, student),
                             true,
                             NULL,
                             NULL};
    const CheckOptions options = {candidate, 1, true, exercise->allows_inferred, NULL};
    CheckedList list = {0};
    for (size_t file = 0; file < surveys->count && exercise->assignment.task != TASK_MISTAKE; file++) {
        const Marking marking = check_surveyed(surveys->items[file], &options);
        for (size_t index = 0; index < marking.derivations.count; index++) {
            VECTOR_PUSH(arena, list, &marking.derivations.items[index]);
        }
    }
    return list;
}

// A big-step tree also reads as one small step, but it does not answer a question about a sequence.
static const Checked *best_answer(const CheckedList *list) {
    const Checked *best = NULL;
    for (size_t index = 0; index < list->count; index++) {
        const Checked *checked = list->items[index];
        const bool fits = checked->meets_goal &&
                          (!checked->root || !checked->candidate->semantics->step || checked->verdict == CHECK_CORRECT);
        best = fits && (!best || checked->score > best->score) ? checked : best;
    }
    return best;
}

// The share of the steps that carry some rule's name. A wrong name has already been counted as a mistake.
static double share_named(Arena *arena, const Checked *checked) {
    ClaimList claims = {0};
    for (size_t index = !checked->root; index < checked->steps.count + (checked->root != NULL); index++) {
        VECTOR_PUSH(arena, claims, checked->root ? checked->root : checked->steps.items[index]);
    }
    size_t named = 0;
    for (size_t next = 0; next < claims.count; next++) {
        const Claim *claim = claims.items[next];
        named += check_names_rule(arena, checked->candidate->semantics, claim);
        for (size_t index = 0; index < claim->premises.count; index++) {
            VECTOR_PUSH(arena, claims, claim->premises.items[index]);
        }
    }
    return claims.count ? (double)named / (double)claims.count : 0;
}

static bool asks_for_names(const Exercise *exercise) {
    return exercise->assignment.task == TASK_BLANKS && exercise->assignment.blanks == BLANKS_RULES;
}

// The checker halves the score for undefined names. Where the states are the whole task, each one left open counts.
static double share_filled(const Exercise *exercise, const char *student, const Checked *checked) {
    size_t open = 0;
    for (size_t index = 0; index < checked->remarks.count; index++) {
        open += checked->remarks.items[index]->kind == GAP_UNDEFINED_NAME ||
                checked->remarks.items[index]->kind == NOTE_INFERRED_NAME;
    }
    const size_t states =
        open ? exercise_states_of(exercise->subject.system->store, &exercise_variant(exercise, student)->run).count : 0;
    return !open                ? checked->score
           : open + 1 >= states ? 0
                                : fmin(1, 2 * checked->score) * (1 - (double)open / (double)(states - 1));
}

static Grade grade_answer(Arena *arena, const Exercise *exercise, const char *student, const Checked *checked) {
    const bool asks_for_states = exercise->assignment.task == TASK_BLANKS && !asks_for_names(exercise);
    Grade grade = {.share = asks_for_states ? share_filled(exercise, student, checked) : checked->score};
    grade.share = asks_for_names(exercise) ? fmax(0, grade.share + share_named(arena, checked) - 1) : grade.share;
    for (size_t index = 0; index < checked->remarks.count; index++) {
        const Remark *remark = checked->remarks.items[index];
        const bool is_doubtful = remark->kind == GAP_UNREADABLE || remark->kind == GAP_UNDECIDED ||
                                 (remark->kind == NOTE_UNKNOWN_LABEL && asks_for_names(exercise));
        const Standing standing = is_doubtful                          ? STANDING_PARTLY_READ
                                  : remark->kind == GAP_UNDEFINED_NAME ? STANDING_UNDEFINED_NAME
                                                                       : STANDING_MARKED;
        grade.standing = standing > grade.standing ? standing : grade.standing;
        if (remark_is_mistake(remark) && grade.mistake_count < GRADE_MOST_MISTAKES) {
            grade.mistakes[grade.mistake_count].kind = remark->kind;
            grade.mistakes[grade.mistake_count++].rule = remark->claim ? remark->claim->rule : NULL;
        }
    }
    return grade;
}

static bool is_taken(const Table *answers, const Checked *checked) {
    return table_get(answers, checked->span.source, checked->span.start) != NULL;
}

// Of the derivations that answer nothing, one about the right program, or else the first of the right kind.
static const Checked *nearest_miss(const CheckedList *list, const Table *answers) {
    const Checked *nearest = NULL;
    for (size_t index = 0; index < list->count; index++) {
        const Checked *checked = list->items[index];
        if (checked->meets_goal || is_taken(answers, checked)) {
            continue;
        }
        if (checked->is_about_program) {
            return checked;
        }
        nearest = !nearest && !checked->root == (checked->candidate->semantics->step != NULL) ? checked : nearest;
    }
    return nearest;
}

static const char *points_out_of(Arena *arena, double points, double most) {
    Buffer text = {.arena = arena};
    buffer_add_decimal(&text, points);
    buffer_add(&text, " of ");
    buffer_add_decimal(&text, most);
    return buffer_text(&text);
}

static const char *describe_total(Arena *arena, const ExerciseList *exercises, const Student *student) {
    double most = 0;
    bool is_provisional = false;
    for (size_t index = 0; index < exercises->count; index++) {
        most += exercises->items[index]->assignment.points;
        is_provisional |= marks_need_review(&student->grades[index]);
    }
    return arena_format(arena, "%s points%s", points_out_of(arena, marks_total(exercises, student), most),
                        is_provisional ? ", before review" : "");
}

// The feedback has a store of its own, so the goal goes into it as text.
static void add_goal(Document *feedback, const Exercise *exercise, const char *student) {
    TermStore *store = feedback->store;
    Problem problem;
    run_prepare(&problem, exercise->search, exercise->subject.programs[0]->term, exercise_state(exercise, student));
    prose_part(feedback, PART_PARAGRAPH, "The exercise asks about %T.",
               term_make_name(store, store->signature->text, printer_text(store->arena, problem.first)));
}

static void add_feedback(Document *feedback, const Exercise *exercise, const Student *student, const Checked *checked,
                         int hints) {
    const Grade *grade = &student->grades[exercise->number - 1];
    const char *points =
        points_out_of(feedback->store->arena, marks_points(exercise, grade), exercise->assignment.points);
    prose_part(feedback, PART_HEADING, "Exercise %z: %s", exercise->number,
               grade->standing > STANDING_PARTLY_READ ? "not yet marked" : points);
    add_goal(feedback, exercise, student->name);
    if (marks_reason(grade)) {
        prose_part(feedback, PART_PARAGRAPH, marks_need_review(grade) ? "This needs review: %s." : "There is %s.",
                   marks_reason(grade));
    }
    if (checked) {
        report_add_checked(feedback, checked, hints);
    }
}

void marks_give(Arena *arena, const ExerciseList *exercises, const SubmissionList *submissions, int hints,
                Student *student, Document *feedback) {
    CheckedList *readings = ARENA_ARRAY(arena, CheckedList, exercises->count);
    Table answers = {.arena = arena};
    SurveyList surveys = {0};
    for (size_t file = 0; file < submissions->count; file++) {
        const Survey *survey = check_survey(submissions->items[file]);
        VECTOR_PUSH(arena, surveys, survey);
    }
    for (size_t index = 0; index < exercises->count; index++) {
        readings[index] = read_as(arena, exercises->items[index], &surveys, student->name);
        const Checked *answer = best_answer(&readings[index]);
        if (answer) {
            table_add(&answers, answer->span.source, answer->span.start);
        }
    }
    size_t found = 0; // a sequence is not even seen under rules for trees
    for (size_t index = 0; index < submissions->count; index++) {
        found += submissions->items[index]->chains.count;
    }
    size_t sequences = 0;
    bool has_spare = *student->problem || answers.count == 0;
    for (size_t index = 0; index < exercises->count; index++) {
        const Checked *answer = best_answer(&readings[index]);
        sequences += answer && !answer->root;
        for (size_t other = 0; other < readings[index].count; other++) {
            has_spare |= !is_taken(&answers, readings[index].items[other]);
        }
    }
    has_spare |= found > sequences;
    for (size_t index = 0; index < exercises->count; index++) {
        const Exercise *exercise = exercises->items[index];
        const Checked *checked = exercise->assignment.task == TASK_MISTAKE ? NULL : best_answer(&readings[index]);
        Grade grade = {.standing = !student->root                              ? STANDING_MISSING
                                   : submissions->count == 0                   ? STANDING_UNREADABLE
                                   : exercise->assignment.task == TASK_MISTAKE ? STANDING_BY_HAND
                                   : has_spare                                 ? STANDING_NOT_FOUND
                                                                               : STANDING_MISSING};
        grade = checked ? grade_answer(arena, exercise, student->name, checked) : grade;
        if (grade.standing == STANDING_NOT_FOUND) {
            checked = nearest_miss(&readings[index], &answers);
            grade.standing = checked && checked->is_about_program ? STANDING_OTHER_STATE : grade.standing;
        }
        student->grades[index] = grade;
        Buffer report = {.arena = arena};
        if (checked) {
            data_text_marking(&report, checked->span.source->name,
                              &(Marking){checked->verdict, {.items = (Checked *)checked, .count = 1}}, hints, false);
        }
        VECTOR_PUSH(arena, student->reports, buffer_text(&report));
        if (feedback) {
            add_feedback(feedback, exercise, student, checked, hints);
        }
    }
    if (feedback) {
        feedback->subtitle = describe_total(arena, exercises, student);
    }
}

const char *marks_reason(const Grade *grade) {
    static const char *const reasons[] = {[STANDING_MISSING] = "no answer",
                                          [STANDING_UNDEFINED_NAME] = "marked down for a name that is never defined",
                                          [STANDING_PARTLY_READ] = "partly unread",
                                          [STANDING_OTHER_STATE] = "starts in another state",
                                          [STANDING_NOT_FOUND] = "no derivation of this goal was found",
                                          [STANDING_BY_HAND] = "to be marked by hand",
                                          [STANDING_UNREADABLE] = "no readable file",
                                          [STANDING_FAILED] = "checking took too much time or memory"};
    return reasons[grade->standing];
}

double marks_points(const Exercise *exercise, const Grade *grade) {
    return round(exercise->assignment.points * grade->share * 100) / 100;
}

double marks_total(const ExerciseList *exercises, const Student *student) {
    double total = 0;
    for (size_t index = 0; index < exercises->count; index++) {
        total += marks_points(exercises->items[index], &student->grades[index]);
    }
    return total;
}
