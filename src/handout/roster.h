// The names of a class.
#ifndef HENCE_HANDOUT_ROSTER_H
#define HENCE_HANDOUT_ROSTER_H

#include "base/diagnostic.h"

// A name on each line; or, in a table, the column headed "name" or "student", and failing that the first.
// Cells are parted by tabs, and with `is_csv` also by commas or semicolons. False after a diagnostic.
bool roster_read(Diagnostics *diagnostics, const Source *source, bool is_csv, TextList *names);

// A name made safe as that of a file.
const char *roster_file_name(Arena *arena, const char *student);

typedef struct {
    const char *letters, *name;
    size_t turn; // how many of the name's words have been moved to its end
} RosterKey;

typedef VECTOR(RosterKey) RosterIndex;

RosterIndex roster_index(Arena *arena, const TextList *names);
// The longest name that stands in a file's name, whatever its case, accents and punctuation, and whichever word comes
// first. NULL if there is none, or two fit equally well.
const char *roster_match(Arena *arena, const RosterIndex *index, const char *file_name);

#endif
