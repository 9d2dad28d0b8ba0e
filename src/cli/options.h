// The command line, parsed.
#ifndef HENCE_CLI_OPTIONS_H
#define HENCE_CLI_OPTIONS_H

#include "handout/exercise.h"
#include "render/render.h"

typedef enum {
    COMMAND_DERIVE = 1,
    COMMAND_EXPLORE = 2,
    COMMAND_EQUIV = 4,
    COMMAND_RULES = 8,
    COMMAND_CHECK = 16,
    COMMAND_HANDOUT = 32,
    COMMAND_GRADE = 64,
    COMMAND_EXERCISE = 128, // only a block of a sheet
    COMMAND_ANY_BLOCK = COMMAND_DERIVE | COMMAND_EXPLORE | COMMAND_EQUIV | COMMAND_RULES | COMMAND_EXERCISE,
} CommandKind;

// A program as a file or as text.
typedef struct {
    const char *argument;
    bool is_text;
} Input;

typedef struct {
    VECTOR(Input) inputs;
    TextList states;
    const char *default_value;
    const char *rules, *semantics;
    const char *judgement;
    const char *output, *title;
    const char *program, *preamble, *root;
    const char *pre, *post;
    const char *only;
    const char *student, *roster, *feedback, *shell, *style;
    Assignment assignment;
    bool wants_solutions, wants_starter;
    int hints;
    bool allows_inferred;
    bool wants_all, wants_help;
    uint64_t seed;
    Limits limits;
    RenderOptions render;
} Options;

// `arguments` starts with the command's name. False after a diagnostic.
bool options_parse(Diagnostics *diagnostics, CommandKind command, int count, char **arguments, Options *options);

// The same for the flags of a block, on top of the options as they are.
bool options_parse_block(Diagnostics *diagnostics, CommandKind command, int count, char **arguments, Options *options);

#endif
