// Results as documents: what each command says, in words and derivations.
#ifndef HENCE_REPORT_REPORT_H
#define HENCE_REPORT_REPORT_H

#include "check/check.h"
#include "engine/equivalence.h"
#include "engine/explore.h"
#include "layout/document.h"

typedef enum {
    DETAIL_PICTURE,  // the derivation and its legend alone
    DETAIL_BRIEF,    // and then the outcome
    DETAIL_HANDOUT,  // program, outcome and derivation, under headings
    DETAIL_COMPLETE, // and the rules that were used
} Detail;

// What a result is about.
typedef struct {
    const System *system;
    const Semantics *semantics;
    const Program *programs[2]; // the second is for a comparison; both are NULL for a judgement
    const Term *state;          // or NULL
    Detail detail;
    bool wants_all; // every outcome was asked for
    RuleList only;  // the rules to print, or none for all
} Subject;

// `limit` is what cut short the search for further runs, or LIMIT_COUNT.
Document report_runs(const Subject *subject, const Problem *problem, const RunList *runs, LimitKind limit);
Document report_exploration(const Subject *subject, const Exploration *exploration);
Document report_comparison(const Subject *subject, const Comparison *comparison);
// Of one semantics, or of all if the subject has none.
Document report_rule_sheet(const Subject *subject);

// The student's own derivations with the remarks on them. It uses a store of its own.
Document report_marking(Arena *arena, const Limits *limits, const Marking *marking, const char *title, int hints);
// A document that belongs to no rule system, and one marked derivation for it.
Document report_blank(Arena *arena, const Limits *limits, const char *title);
void report_add_checked(Document *document, const Checked *checked, int hints);
// "incorrect, 2 mistakes, ...", for one derivation.
const char *report_checked(Arena *arena, const Checked *checked);
// Why nothing was checked.
extern const char report_unreadable[];

// How a run ended and why. `program` may be NULL.
Phrase report_outcome(TermStore *store, const Semantics *semantics, const Program *program, const Run *run);
// Whether a search is complete, and what it found besides final states.
Phrase report_search(const Subject *subject, const Exploration *exploration);
// Why a computation has no value.
Phrase report_fault(TermStore *store, const Fault *fault);

// Shared by the reports.
Document report_begin(const Subject *subject, const char *title);
const char *report_semantics_title(const Semantics *semantics);
void report_add_program(const Subject *subject, Document *document);
// A run under a paragraph that tells its outcome.
void report_add_run(const Subject *subject, Document *document, const Program *program, const Run *run);
void report_add_legend(const Subject *subject, Document *document);
void report_add_rules_used(const Subject *subject, Document *document);

#endif
