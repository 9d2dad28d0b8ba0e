// Marking one student's answers to a sheet, and the tables of a class's marks.
#ifndef HENCE_HANDOUT_MARKS_H
#define HENCE_HANDOUT_MARKS_H

#include "handout/exercise.h"

typedef enum {
    STANDING_MARKED,
    STANDING_MISSING, // everything in the submission was read, and answers other exercises
    // These need a person. Only the first two have a score.
    STANDING_UNDEFINED_NAME,
    STANDING_PARTLY_READ,
    STANDING_OTHER_STATE,
    STANDING_NOT_FOUND,
    STANDING_BY_HAND,
    STANDING_UNREADABLE,
    STANDING_FAILED,
} Standing;

enum { GRADE_MOST_MISTAKES = 6 };

// Plain data, which can be passed between processes. The rules are those of the exercise's system.
typedef struct {
    Standing standing;
    double share; // of the points
    size_t mistake_count;
    struct {
        RemarkKind kind;
        const Rule *rule; // or NULL
    } mistakes[GRADE_MOST_MISTAKES];
} Grade;

typedef struct {
    const char *name;
    TextList files;
    const char *root;    // under which included files must lie; NULL if nothing was handed in
    Grade *grades;       // one for each exercise
    TextList reports;    // likewise, in plain text
    const char *problem; // why a file could not be read, or ""
} Student;

typedef VECTOR(Student) StudentList;
typedef VECTOR(const Submission *) SubmissionList;

// Sets the student's grades and reports, and adds the marked derivations to `feedback` unless that is NULL.
void marks_give(Arena *arena, const ExerciseList *exercises, const SubmissionList *submissions, int hints,
                Student *student, Document *feedback);
// Why a grade is not simply its score, or NULL.
const char *marks_reason(const Grade *grade);

static inline bool marks_need_review(const Grade *grade) {
    return grade->standing >= STANDING_UNDEFINED_NAME;
}

// To two decimals. 0 where there is no score.
double marks_points(const Exercise *exercise, const Grade *grade);
double marks_total(const ExerciseList *exercises, const Student *student);

void marks_write_csv(Buffer *output, const ExerciseList *exercises, const StudentList *students);
void marks_write_text(Buffer *output, const ExerciseList *exercises, const StudentList *students);
void marks_write_json(Buffer *output, const ExerciseList *exercises, const StudentList *students);
void marks_write_gradescope(Buffer *output, const ExerciseList *exercises, const Student *student);
// A page that links to each student's, which is in the file `pages` names.
void marks_write_overview(Buffer *output, const ExerciseList *exercises, const StudentList *students,
                          const TextList *pages);

#endif
