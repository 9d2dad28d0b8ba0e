// What the commands of LaTeX and its usual packages come to in plain text.
#ifndef HENCE_READ_TEX_COMMAND_H
#define HENCE_READ_TEX_COMMAND_H

#include "base/arena.h"

// The text of a symbol, or NULL.
const char *tex_command_text(Arena *arena, const char *command);

// What a command takes, or NULL. Each letter is one argument: k is kept, w is kept as words of its own, d is
// dropped, o is optional and dropped, s is an optional star, l is a length without braces, and v is an overlay.
const char *tex_command_arguments(const char *command);

#endif
