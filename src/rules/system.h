// A rule system: what a rule file, with the files that it extends, declares.
#ifndef HENCE_RULES_SYSTEM_H
#define HENCE_RULES_SYSTEM_H

#include "rules/index.h"

// An equation from the program, the initial state and a last configuration to the final state, if there is one.
typedef struct {
    Rule *equation;
    bool is_error;
} Ending;

// An equation from the program and the initial state to the first goal or configuration.
typedef struct {
    Rule *equation;
    const Sort *program_sort;
    const Sort *state_sort; // NULL where programs have no state
    VECTOR(Ending) endings;
} Start;

// Why a semantics has no rule for a form.
typedef struct {
    const Term *form;
    const char *reason;
} Refusal;

// How rule names are dressed: `[`, `ns` and `]` give [ass_ns]. Each part may be NULL.
typedef struct {
    const char *opener, *subscript, *closer;
} LabelStyle;

typedef struct {
    const char *name;
    const char *title; // or NULL
    LabelStyle label;
    ConstructorList judgements;
    ConstructorList stems; // metavariables of this section alone
    RuleList rules;
    VECTOR(Start) starts;
    VECTOR(Refusal) refusals;
    const Constructor *step;   // the judgement that a sequence is made of, or NULL if a run is one tree
    bool has_columns;          // the parts of a configuration are aligned from step to step
    const RuleIndex **indexes; // by constructor, for the judgements and helper functions
} Semantics;

typedef struct {
    const char *name;
    const char *title; // or NULL
    Signature *signature;
    TermStore *store;
    ConstructorList stems;
    RuleList equations;
    VECTOR(Semantics *) semantics;
    VECTOR(const Source *) sources; // every file that was read
} System;

typedef VECTOR(const System *) SystemList;

// How a rule file reaches the files that it extends. It gives NULL, and a diagnostic at `asked_at`, on failure.
typedef const Source *SourceReader(Diagnostics *diagnostics, const Limits *limits, const char *path, Span asked_at);

// NULL, with diagnostics, if the file is faulty. Without a reader, only built-in systems can be extended.
const System *system_load(Diagnostics *diagnostics, const Limits *limits, const Source *source,
                          SourceReader *read_source);

// The built-in rule file of that name, or NULL.
const Source *system_built_in(const char *name);
// The built-in systems that have a title, in alphabetical order. The others are parts for these to extend.
TextList system_built_in_names(Arena *arena);

// NULL if the system lacks it. "big" and "small" mean "ns" and "sos".
const Semantics *system_semantics(const System *system, const char *name);
const char *system_semantics_name(const char *name);
// Whether some rule's conclusion mentions the form.
bool semantics_has_rule_for(const Semantics *semantics, const Constructor *form);

#endif
