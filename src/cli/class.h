// The students of a folder of submissions.
#ifndef HENCE_CLI_CLASS_H
#define HENCE_CLI_CLASS_H

#include "cli/course.h"

// With a roster, its students come first and in its order, even those who have handed in nothing.
// False after a diagnostic.
bool class_find(Command *command, const char *folder, StudentList *students);
// Whether the extension is that of something that can be checked.
bool class_is_source(const char *path);

#endif
