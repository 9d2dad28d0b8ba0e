// The reports of the three other views of a program: denotational, as a transition system, and in Hoare logic.
#ifndef HENCE_REPORT_MEANING_H
#define HENCE_REPORT_MEANING_H

#include "meaning/denotation.h"
#include "meaning/hoare.h"
#include "meaning/transition.h"
#include "report/report.h"

Document report_denotations(const Subject *subject, const Denotations *denotations, bool is_range);
// One side of an equation, with nothing abbreviated.
Phrase report_stage(TermStore *store, const Stage *stage);
Document report_transitions(const Subject *subject, const TransitionSystem *system);
Document report_proof(const Subject *subject, const Logic *logic, const Prover *prover, const Proof *proof);

// Of a run that reached a limit, so many steps are shown.
enum { REPORT_STEPS_BEFORE_LIMIT = 30 };

// Shared by these reports.
Document report_begin_view(const Subject *subject, const char *title, const char *subtitle);
// Ends with the summary, unless only a picture is wanted.
void report_end_view(const Subject *subject, Document *document);

#endif
