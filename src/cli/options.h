// The command line, parsed.
#ifndef HENCE_CLI_OPTIONS_H
#define HENCE_CLI_OPTIONS_H

#include "render/render.h"

typedef enum {
    COMMAND_DERIVE = 1,
    COMMAND_EXPLORE = 2,
    COMMAND_EQUIV = 4,
    COMMAND_RULES = 8,
    COMMAND_CHECK = 16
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
    const char *output;
    const char *program, *preamble, *root;
    int hints;
    bool allows_inferred;
    bool wants_all, wants_help;
    uint64_t seed;
    Limits limits;
    RenderOptions render;
} Options;

// `arguments` starts with the command's name. False after a diagnostic.
bool options_parse(Diagnostics *diagnostics, CommandKind command, int count, char **arguments, Options *options);

#endif
