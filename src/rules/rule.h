// An inference rule, both as it is written and as the steps that apply it. The equations of helper functions,
// and the way a run starts and ends, have the same shape.
#ifndef HENCE_RULES_RULE_H
#define HENCE_RULES_RULE_H

#include "base/diagnostic.h"
#include "syntax/parser.h"
#include "term/derivation.h"

enum { RULE_MAX_VALUES = 64, RULE_MAX_PREMISES = 32 };

typedef enum {
    PATTERN_CONSTANT,
    PATTERN_KNOWN, // a metavariable that has its value already
    PATTERN_BIND,  // one that gets it here
    PATTERN_FORM,  // a constructor, or a computation, applied to patterns
} PatternKind;

typedef struct Pattern {
    PatternKind kind;
    const Term *term; // as written
    const Constructor *constructor;
    size_t slot;    // the metavariable's place among the values of an application
    uint64_t sorts; // those that it may be bound to
    size_t count;
    const struct Pattern *children[];
} Pattern;

typedef enum {
    STEP_TEST,    // `value` must be true
    STEP_MATCH,   // `value` must match `pattern`
    STEP_PREMISE, // the inputs of `pattern` make a goal, and its outputs must match the answer
} StepKind;

typedef struct {
    StepKind kind;
    const Pattern *pattern, *value;
    const Term *written;
    size_t premise; // its place on the page, which need not be its turn
} Step;

typedef struct Rule {
    const char *name;
    Span span;
    const Term *conclusion; // a judgement, or the call that an equation defines
    const Term *result;     // of an equation
    TermList premises, conditions;
    TermList guesses;        // `for some A`: such a rule can be checked but not searched
    OccurrenceList mentions; // of metavariables, for messages

    TermList variables; // by slot; NULL where a slot holds an argument that is no plain metavariable
    const Pattern *arguments[SIGNATURE_MAX_HOLES];
    const Pattern *result_pattern;
    VECTOR(Step) steps;
    const DerivationShape *shape; // for any of its nodes
    // The rule before, if it matches a goal just as this one does and then wants the same premise; or NULL.
    const struct Rule *shares_premise_with;
} Rule;

typedef VECTOR(Rule *) RuleList;

// Orders the steps so that each side condition comes as soon as its variables are known.
// False, with a diagnostic, if some metavariable never gets a value.
bool rule_compile(Rule *rule, Diagnostics *diagnostics);

// A part of the rule with the values of one application put in, and nothing computed.
// Metavariables without a value stay as they are.
const Term *rule_instantiate(TermStore *store, const Rule *rule, const Term *const *values, const Term *written);
// The same for a node of a derivation.
const Term *rule_instantiate_at(TermStore *store, const Derivation *node, const Term *written);

#endif
