// Checking homework against a rule file, and saying what a good teaching assistant would.
#ifndef HENCE_CHECK_CHECK_H
#define HENCE_CHECK_CHECK_H

#include "engine/run.h"
#include "meaning/prover.h"
#include "read/submission.h"

// From best to worst.
typedef enum { CHECK_CORRECT, CHECK_INCOMPLETE, CHECK_INCORRECT, CHECK_UNREADABLE } CheckVerdict;

typedef enum {
    MISTAKE_WRONG_VALUE,
    MISTAKE_WRONG_STATE,
    MISTAKE_WRONG_STATEMENT,
    MISTAKE_WRONG_BRANCH,
    MISTAKE_MISSING_PREMISE,
    MISTAKE_EXTRA_PREMISE,
    MISTAKE_SKIPPED_STEP,
    MISTAKE_WRONG_RULE_NAME,
    MISTAKE_WRONG_GOAL,
    MISTAKE_BAD_DEFINITION,
    // These leave a derivation incomplete.
    GAP_UNREADABLE,
    GAP_NOT_SHOWN,
    GAP_UNKNOWN_VALUE,
    GAP_UNDEFINED_NAME,
    GAP_UNFINISHED,
    GAP_UNDECIDED,
    // These do not.
    NOTE_INFERRED_NAME,
    NOTE_UNKNOWN_LABEL,
    NOTE_GOES_ON,
} RemarkKind;

typedef struct Claim Claim;

typedef struct {
    RemarkKind kind;
    Span span;
    const char *message; // it may give the answer away
    const Claim *claim;  // or NULL
} Remark;

// One judgement of a tree, or one configuration of a sequence with the step that leads to it.
struct Claim {
    Passage text, label;
    const Term *judgement; // for a sequence, the configuration; NULL for dots, or for what could not be read
    bool has_bar;
    bool is_dots, has_dots; // it is dots, or has them in place of some premises or steps
    size_t steps;           // that its arrow claims
    VECTOR(Claim *) premises;

    // The checker's own notes.
    VECTOR(Passage) conditions;
    bool is_malformed, is_line, is_right, is_extra;
    const Rule *rule;
    const Term *corrected; // the judgement as it should be, given its premises
    const Remark *remark;  // what checking its own rule found
};

typedef VECTOR(Claim *) ClaimList;

// One way to read the homework, with the exercise that it should answer.
typedef struct {
    const System *system;
    const Semantics *semantics;
    Search *search;
    const Term *program, *state; // either may be NULL
    bool is_usual;               // and so wins against a rare system that only looks a little more like the homework
    const Term *pre, *post;      // in Hoare logic; either may be NULL
} Candidate;

typedef struct {
    const Candidate *candidates;
    size_t candidate_count;
    bool has_named_rules; // so that the name of another rule is a mistake
    bool allows_inferred;
    Prover *prover; // for Hoare logic, and only then
} CheckOptions;

typedef struct {
    const Candidate *candidate;
    Span span;
    CheckVerdict verdict;
    double score; // the share of the needed rule applications that are right
    VECTOR(Remark *) remarks;
    Claim *root;                        // of a tree
    ClaimList steps;                    // of a sequence
    VECTOR(const Naming *) definitions; // that it uses
    bool meets_goal;                    // it is about the candidate's program and state
    bool is_about_program;
    bool is_first_step; // a tree in small steps, where a sequence is asked for
} Checked;

typedef struct {
    CheckVerdict verdict;
    VECTOR(Checked) derivations;
} Marking;

// Finding the derivations and names is the same work for every exercise, so a survey of them can be used again.
typedef struct Survey Survey;
const Survey *check_survey(const Submission *submission);
Marking check_surveyed(const Survey *survey, const CheckOptions *options);
Marking check_submission(const Submission *submission, const CheckOptions *options);

static inline bool remark_is_mistake(const Remark *remark) {
    return remark->kind <= MISTAKE_BAD_DEFINITION;
}

// Whether the claim's label is the name of some rule.
bool check_names_rule(Arena *arena, const Semantics *semantics, const Claim *claim);

const char *remark_kind_name(RemarkKind kind);
// With `hints` 0 only that something is there, with 1 its kind, and with 2 everything.
const char *remark_text(const Remark *remark, int hints);
const char *check_verdict_name(CheckVerdict verdict);

#endif
