// What someone handed in, as trees, sequences and definitions of plain text. No rule system is involved yet.
#ifndef HENCE_READ_SUBMISSION_H
#define HENCE_READ_SUBMISSION_H

#include "base/limit.h"
#include "read/passage.h"

// A node as it was drawn. One without a bar or premises may hold several formulas, or none.
typedef struct Drawn {
    Passage text, label;
    bool has_bar;
    bool is_malformed; // the commands that draw it do not add up
    VECTOR(struct Drawn *) premises;
} Drawn;

typedef struct {
    Drawn *root;
    size_t offset;  // where it stands in the prose
    TextList names; // that it may be known by
    bool is_line;   // a judgement alone on a line, with a rule's name
} DrawnTree;

// A configuration, perhaps with a remark after it, and the arrow that leads to it.
typedef struct {
    Passage text, label;
    size_t steps;
    bool follows_dots;
} Link;

typedef struct {
    VECTOR(Link) links;
    size_t offset;
    bool trails_off; // it ends in dots
} Chain;

// `name = text`, or with a key the fact `name(key) = text`. The text may run on beyond what is defined.
typedef struct {
    const char *name, *key;
    Passage written_name, text;
    size_t offset;
} Naming;

typedef struct {
    Arena *arena;
    PassageWriter prose; // everything but the trees
    IndexList sections;  // where in the prose each heading is
    VECTOR(DrawnTree) trees;
    VECTOR(Chain) chains;
    VECTOR(Naming) namings;
} Submission;

// Finds a file that `from` includes. NULL, with a diagnostic at `asked_at` unless it may be missing, if it cannot be
// had.
typedef const Source *IncludeReader(void *context, const Source *from, const char *name, Span asked_at,
                                    bool may_be_missing);

typedef struct {
    const Limits *limits;
    const Source *preamble;      // or NULL
    IncludeReader *read_include; // or NULL
    void *context;
} ReadingOptions;

// NULL, with a diagnostic, past a limit.
const Submission *submission_read(Diagnostics *diagnostics, const Source *source, const ReadingOptions *options);

// For the readers.
Drawn *submission_add_node(Submission *submission, Passage text, Passage label, bool has_bar);
void submission_add_tree(Submission *submission, Drawn *root, size_t offset);
// Overwrites a stretch of the prose with spaces.
void submission_blank(Submission *submission, size_t start, size_t end);
void submission_read_bars(Submission *submission);
void submission_read_lines(Submission *submission);
void submission_read_chains(Submission *submission);
void submission_read_namings(Submission *submission);

#endif
