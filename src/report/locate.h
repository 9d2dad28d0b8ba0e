// Where in the program's text the statement of a node is written.
#ifndef HENCE_REPORT_LOCATE_H
#define HENCE_REPORT_LOCATE_H

#include "engine/run.h"
#include "syntax/program.h"

// For a premise of a big step, given the place of its parent.
Span locate_premise(const Program *program, const Derivation *parent, Span parent_span, size_t index);
// For a small step: the statement that it executes. Of several alike, the next after the previous step's.
Span locate_step(const Program *program, const Derivation *step, Span previous);
// Where a run that failed came to its end. NO_SPAN if that is not known.
Span locate_failure(const Program *program, const Run *run);

#endif
