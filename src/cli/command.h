// What the commands share: finding the rules, reading programs and states, and delivering the result.
#ifndef HENCE_CLI_COMMAND_H
#define HENCE_CLI_COMMAND_H

#include "cli/options.h"
#include "cli/progress.h"
#include "meaning/hoare.h"

typedef enum { STATUS_YES, STATUS_NO, STATUS_BAD_INPUT, STATUS_UNDECIDED } Status;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Options *options;
    Subject subject;
    Search *search;
    Output output;
    Progress *progress;
    TextList read_paths;    // files besides the inputs and rules that must not be overwritten
    Document *kept;         // in a sheet, where the document goes in place of being drawn; or NULL
    bool is_trying_systems; // so there is no point in suggesting others
    bool has_output;        // it is written whatever the status
} Command;

Status command_derive(Command *command);
// For the semantics ds, ts and hoare.
Status command_derive_view(Command *command);
Status command_explore(Command *command);
Status command_equiv(Command *command);
Status command_check(Command *command);
Status command_rules(Command *command);
Status command_handout(Command *command);
Status command_grade(Command *command);

typedef struct {
    const char *name;
    CommandKind kind;
    Status (*run)(Command *command);
} CommandEntry;

// NULL if there is none of that name.
const CommandEntry *command_find(const char *name);

// input.c: each gives false, or NULL, after a diagnostic.
bool input_load_system(Command *command, const char *name);
// `usual` is the semantics to take when none is asked for, if the system has it.
bool input_choose_semantics(Command *command, const char *usual);
const Source *input_text(Command *command, const char *name, const char *text);
const Program *input_program(Command *command, const Input *input);
bool input_states(Command *command, StateSet *states);
// Reads the one program into the subject.
bool input_one_program(Command *command);
bool input_check_single(Command *command, const StateSet *states);
// The same with its states.
bool input_program_and_states(Command *command, StateSet *states);
// The same for one state.
bool input_problem(Command *command, Problem *problem);
bool input_prepare(Command *command, const Program *program, const Term *state, Problem *problem);

// meaning.c
// Loads Hoare logic, and reads --pre and --post, each of which may be absent.
bool input_logic(Command *command, Logic *logic, const Term **pre, const Term **post);
Solver command_solve;

// homework.c
// Reads a student's file, with what it includes from inside `root`. NULL after a diagnostic.
const Submission *homework_read(Command *command, Diagnostics *diagnostics, const char *path, const char *root,
                                const Source *preamble);

// output.c
// The status for a command that stopped at a diagnostic.
Status output_failure(const Command *command);
// Draws the document, and gives `status` unless that fails.
Status output_document(Command *command, const Document *document, Status status);
// Where a format has no room for words, or goes to a file, an unhappy result is also told on standard error.
void output_mention(Command *command, const Phrase *result, Status status);
// Writes the file and its attachments, unless one of them is an input.
bool output_write(Command *command, const char *path, Output *output);
bool output_deliver(Command *command);

#endif
