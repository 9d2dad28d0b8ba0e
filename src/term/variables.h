// The variables of a program, respecting the forms that declare local ones.
#ifndef HENCE_TERM_VARIABLES_H
#define HENCE_TERM_VARIABLES_H

#include "term/term.h"

// Both are in alphabetical order. A variable counts as assigned when it stands in a statement's variable hole.
typedef struct {
    TermList free, assigned;
} Variables;

Variables variables_of(Arena *arena, const Term *program);

#endif
