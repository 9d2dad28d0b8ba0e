// What a report says, before anything is named, measured or placed.
#ifndef HENCE_LAYOUT_DOCUMENT_H
#define HENCE_LAYOUT_DOCUMENT_H

#include "engine/run.h"
#include "syntax/phrase.h"
#include "syntax/program.h"

typedef enum {
    PART_HEADING,
    PART_PARAGRAPH,
    PART_PROGRAM,
    PART_RUN,
    PART_RULE,
    PART_EQUATIONS,
    PART_TABLE,
    PART_LEGEND, // where the names used so far are explained
} PartKind;

typedef struct {
    const Term *left, *right;
    const Rule *conditions; // the equation whose conditions are shown beside it, or NULL
} Equation;

typedef VECTOR(Equation) EquationList;

typedef struct {
    Phrase *cells;
    size_t indentation; // of the last
} TabulationRow;

// A table of formulas, which are shown as they are.
typedef struct {
    const char *columns; // a letter for each: l or r after a wide gap, L or R after a narrow one, s for small type
    size_t key_columns;  // if there are any, a wide table is cut and they are repeated
    VECTOR(TabulationRow) rows;
} Tabulation;

// What is shown on a node of someone's own derivation, which has no rule.
typedef struct {
    const char *label; // theirs, or ""
    const char *sign;  // such as "✗", or NULL
    size_t number;     // of the remark
    const char *remark;
    bool is_mistake, has_bar;
    const char *count; // of the steps that its arrow claims, or NULL for one
} Mark;

typedef struct {
    PartKind kind;
    const Semantics *semantics; // of a run or rule
    Phrase prose;               // a heading or paragraph
    const Program *program;     // to be listed; for a run, the one that it is of, or NULL
    const Run *run;
    const Rule *rule;
    EquationList equations;
    const Tabulation *table;
    bool omits_conditions; // of a run, since they are listed apart
} Part;

typedef struct {
    TermStore *store;
    const char *title, *subtitle;
    const Program *programs[2]; // the second is for a comparison
    Phrase summary;             // in one sentence, for those who cannot see a picture
    VECTOR(Part) parts;
    Table marks; // a Derivation gives its Mark, and a Run that of its first configuration
} Document;

#endif
