// A sheet with its blocks run, which `hence handout` and `hence grade` share.
#ifndef HENCE_CLI_COURSE_H
#define HENCE_CLI_COURSE_H

#include "cli/command.h"
#include "handout/marks.h"
#include "handout/roster.h"
#include "handout/sheet.h"

// What one block has come to, whoever the student is.
typedef struct {
    Exhibit exhibit;
    Exercise *exercise; // if it is one, the exhibit has only its options
} Lesson;

typedef struct {
    const Source *source;
    Options defaults;
    VECTOR(Lesson) lessons; // one for each block
    ExerciseList exercises;
} Course;

// Reads the sheet at `path` and runs its blocks, or only its exercises. False after a diagnostic.
bool course_load(Command *command, const char *path, bool wants_all_blocks, Course *course);

// The names in the file that --roster gives. False after a diagnostic.
bool course_read_roster(Command *command, TextList *names);

// Typesets LaTeX with the installed TeX, and replaces it by the PDF. False after a diagnostic.
bool course_typeset(Command *command, Buffer *document);

#endif
