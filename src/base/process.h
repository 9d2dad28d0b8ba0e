// Other processes. No shell is involved, so an argument is never anything but text.
#ifndef HENCE_BASE_PROCESS_H
#define HENCE_BASE_PROCESS_H

#include "base/buffer.h"

#include <stdbool.h>

typedef enum { PROCESS_DONE, PROCESS_FAILED, PROCESS_MISSING, PROCESS_TIMED_OUT } ProcessResult;

typedef struct {
    const char *const *arguments; // the program, which is looked for on PATH, comes first, and NULL last
    const char *folder;           // to run in, or NULL
    const char *input;            // or NULL
    unsigned seconds;
} ProcessCall;

// Adds what the program prints, on either stream, to `output`.
ProcessResult process_run(const ProcessCall *call, Buffer *output);

// While they are held, Ctrl-C and the like end only a child, and take effect here once they are let go.
void process_hold_signals(bool holds);

typedef struct {
    long id; // negative if it could not be started
    int output;
} Process;

// Starts `work` in a copy of this process, so that neither a crash nor an endless loop in it ends the run.
// Only what it adds to `reply` comes back.
typedef void IsolatedWork(void *context, Buffer *reply);
Process process_isolate(Arena *arena, IsolatedWork *work, void *context, unsigned seconds);
// Waits for its end. Each process must be collected once.
ProcessResult process_collect(Process process, Buffer *reply);
// How many are worth running at once, from 1 to `most`.
size_t process_parallelism(size_t most);

#endif
