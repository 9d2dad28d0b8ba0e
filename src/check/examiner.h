// What the parts of the checker share while they go through one derivation under one candidate.
#ifndef HENCE_CHECK_EXAMINER_H
#define HENCE_CHECK_EXAMINER_H

#include "check/check.h"

// Searches on the student's behalf stop here.
enum { CHECK_MOST_STEPS = 200000, CHECK_MOST_SUBSCRIPTS = 5 };

typedef struct {
    const char *name;
    size_t offset;
    const void *entry; // a Naming or a DrawnTree
} CatalogEntry;

typedef VECTOR(CatalogEntry) CatalogList;

// The submission's definitions and subtrees, to be found by name. It is the same for every candidate.
typedef struct {
    const Submission *submission;
    CatalogList namings, trees, roots, variables; // sorted by name and then place; a root's name is its text
    CatalogList mentions;                         // in trees, of the names that are defined more than once
    Table pieces;                                 // trees that are a part of another
} Catalog;

typedef struct {
    const Term *name;
    Span span;
} Unknown;

typedef struct {
    Arena *arena;
    TermStore *store;
    Evaluator *evaluator;
    const Catalog *catalog;
    const CheckOptions *options;
    const Candidate *candidate;
    Checked result;

    size_t offset;     // where in the prose names are looked up from
    size_t depth;      // of definitions within definitions
    Table meanings;    // by Naming and sort
    Table names;       // a term gives what the author calls it
    Table bindings;    // an unknown name gives what it must be
    Table settled;     // by term and by `generation`
    size_t generation; // counts the bindings
    VECTOR(Unknown) unknowns;
    Table described;          // undefined states of which some values are stated
    const Term *free_base;    // the unknown initial state
    TermList subscript_order; // the variables whose values a subscript lists, if it does
    Table corrections;        // a wrong state gives the right one
    Table reported;
    TermList earlier_states;
    size_t read_count, swapped_count, named_count; // judgements that were read, turned round, rightly labelled
} Examiner;

// catalog.c
Catalog catalog_make(const Submission *submission);
// The entries of that name, best first for a use at `offset`.
CatalogList catalog_find(const Catalog *catalog, const CatalogList *list, const char *name, size_t offset);
// Whether the token stands alone as the name of a subtree might.
bool catalog_is_reference(const TokenList *tokens, size_t index);
const char *catalog_key(Arena *arena, const Token *first, const Token *end);
// Whether a tree is a rule in general. A likely one is checked only where there is nothing else.
typedef enum { SCHEMA_NONE, SCHEMA_LIKELY, SCHEMA_CERTAIN } SchemaKind;
SchemaKind catalog_schema_kind(const Catalog *catalog, const DrawnTree *tree);

// names.c
// Reads a judgement (if `sort` is NULL) or a term from the token at `*position` on, and moves past it.
const Term *names_parse(Examiner *examiner, Passage text, const TokenList *tokens, size_t *position, const Sort *sort);
// With unknown names replaced by what they must be, and computations done.
const Term *names_settle(Examiner *examiner, const Term *term);
bool names_has_unknown(Examiner *examiner, const Term *term);
// Gives unknown names the values that make `written` the same as `expected`.
void names_infer(Examiner *examiner, const Term *expected, const Term *written);
// The name that the author gave the term, or else the term.
const char *names_describe(const Examiner *examiner, const Term *term);

// claims.c
Claim *claims_of_tree(Examiner *examiner, const DrawnTree *tree);
ClaimList claims_of_chain(Examiner *examiner, const Chain *chain);

// same.c
// States are compared by value, and `;` without brackets may group either way.
bool same_term(Arena *arena, const Term *left, const Term *right);
bool same_arguments(Arena *arena, const Term *left, const Term *right, bool outputs);
// The judgement with its statement's first `count` parts bracketed, or NULL if it has no more than that.
const Term *same_regrouped(TermStore *store, const Term *judgement, size_t count);
const Term *same_replace(TermStore *store, const Term *term, const Table *replacements);

// attempt.c
typedef enum {
    DEFECT_NONE,
    DEFECT_CONDITION,
    DEFECT_ANSWER,
    DEFECT_PREMISE,
    DEFECT_MISSING,
    DEFECT_EXTRA,
    DEFECT_OUTPUT,
    DEFECT_NO_RULE
} DefectKind;

// How well one rule explains a node.
typedef struct {
    const Rule *rule;
    unsigned cost;
    DefectKind defect;      // the first
    size_t premise;         // that it concerns
    const Term *expected;   // the premise, condition or conclusion that the rule gives
    const Term *conclusion; // what the rule gives, or NULL if it did not get that far
    Fault fault;
    bool is_blocked; // by a fault, or by something unknown
    uint64_t used;   // a bit for each of the first 64 premises
} Attempt;

typedef enum { TRUTH_HOLDS, TRUTH_FAILS, TRUTH_UNKNOWN } TruthKind;

typedef struct {
    TruthKind kind;
    const Derivation *derivation; // of the judgement, or of what holds instead; or NULL
    Fault fault;
} Truth;

// `premises` may hold NULL for those that are dots or unreadable. `infers` gives unknown names their values.
Attempt attempt_best(Examiner *examiner, const Term *judgement, const TermList *premises, const Rule *named,
                     bool infers);
Truth attempt_truth(Examiner *examiner, const Term *judgement);
// Whether the fault comes from a state that nobody gives.
bool attempt_lacks_value(const Fault *fault);

// tree.c, triples.c and sequence.c
void examine_triples(Examiner *examiner);
void examine_tree(Examiner *examiner);
void examine_sequence(Examiner *examiner);
// Checks what an arrow claims between two configurations. Returns the steps that it covers.
size_t examine_steps(Examiner *examiner, Claim *claim, const Term *from, const Term *to);

// remark.c
Remark *remark_add(Examiner *examiner, RemarkKind kind, const Claim *claim, const char *format, ...) PRINTF_LIKE(4, 5);
// What to do about something that cannot be read.
const char *remark_reading_advice(const Examiner *examiner);
void remark_withdraw(Examiner *examiner, const Remark *remark);
void remark_fault(Examiner *examiner, Claim *claim, const Fault *fault);
// The rule that a label names, or NULL. `name` is the part of the label that is a name.
const Rule *remark_named_rule(Arena *arena, const Semantics *semantics, Passage label, const char **name);
// `derivation` is that of a step, any of whose rules may be named; or NULL.
void remark_check_label(Examiner *examiner, Claim *claim, const Derivation *derivation);

// diagnose.c
// What is wrong with a result, and why it may have come about. `axiom` is the judgement that does the work.
Remark *diagnose_result(Examiner *examiner, const Claim *claim, const Rule *rule, const Term *axiom,
                        const Term *expected, const Term *written);
Remark *diagnose_defect(Examiner *examiner, const Claim *claim, const Term *judgement, const TermList *premises,
                        const Attempt *attempt);
// The first state, statement or value in which two judgements or configurations differ. False if none does.
bool diagnose_difference(Arena *arena, const Term **expected, const Term **written);
void diagnose_note_state(Examiner *examiner, const Term *judgement);

// goal.c
// Takes the initial state and unknown statements from the exercise. Returns what `first` should be, or NULL.
const Term *goal_adopt(Examiner *examiner, const Term *first);
// Compares, and adds the remark. `first` is a judgement or a configuration.
void goal_check(Examiner *examiner, const Claim *claim, const Term *goal, const Term *first);
// Remarks on the names that were never defined.
void goal_report_unknowns(Examiner *examiner);

#endif
