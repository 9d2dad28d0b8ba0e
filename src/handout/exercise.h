// Exercises: their variants, their questions and their answers.
#ifndef HENCE_HANDOUT_EXERCISE_H
#define HENCE_HANDOUT_EXERCISE_H

#include "base/random.h"
#include "report/report.h"
#include "syntax/state.h"

typedef enum { TASK_DERIVE, TASK_BLANKS, TASK_MISTAKE } ExerciseTask;
typedef enum { BLANKS_STATES, BLANKS_RULES } BlankKind;

// What a block's flags say about its exercise.
typedef struct {
    ExerciseTask task;
    BlankKind blanks;
    double points;
} Assignment;

typedef struct {
    size_t number; // from 1
    Assignment assignment;
    Subject subject;
    Search *search;
    TermList states;   // one for each variant
    uint64_t identity; // so that a student's variants of two exercises are independent
    bool allows_inferred;
} Exercise;

typedef VECTOR(Exercise *) ExerciseList;

// One student's form of an exercise.
typedef struct {
    const Exercise *exercise;
    Subject subject;
    Problem problem;
    Run run;
    Random random;
} Variant;

// Keeps the states whose runs terminate and are of reasonable and similar size. False if there is none.
bool exercise_find_variants(Exercise *exercise, const StateSet *states);
// The state for a student, who may be NULL. Case, spaces and punctuation in the name do not matter.
const Term *exercise_state(const Exercise *exercise, const char *student);
// It lasts as long as the arena, since documents point into it.
Variant *exercise_variant(const Exercise *exercise, const char *student);

// A copy of a run with other values in it. With `label`, its nodes carry that in place of their rules.
typedef const Term *ValueMap(const void *context, const Term *value);
Run *exercise_copy_run(Document *document, const Run *run, ValueMap *map, const void *context, const char *label);
// The states of a run, in the order in which they come about.
TermList exercise_states_of(TermStore *store, const Run *run);

// A run with one wrong value, which is carried on consistently.
typedef struct {
    const Run *run;
    const Term *judgement; // where it goes wrong
    const Term *variable, *right, *wrong;
} Slip;

// False if no single slip can be planted.
bool exercise_plant_slip(Variant *variant, Document *document, Slip *slip);

// The question, and its answer. False if the task cannot be set for this run.
bool exercise_pose(Variant *variant, Document *question, Document *answer);
// The goal alone, or the tree with its blanks, for a student to complete.
Document exercise_starter(Variant *variant);
// "Exercise 2 (10 points)."
const char *exercise_heading(Arena *arena, const Exercise *exercise);

#endif
