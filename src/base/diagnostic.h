// Errors and warnings as data. Only the command line prints them.
#ifndef HENCE_BASE_DIAGNOSTIC_H
#define HENCE_BASE_DIAGNOSTIC_H

#include "base/buffer.h"
#include "base/source.h"
#include "base/vector.h"

#include <stdbool.h>

typedef enum {
    SEVERITY_NOTE, // adds to the diagnostic before it
    SEVERITY_WARNING,
    SEVERITY_ERROR,
    SEVERITY_LIMIT, // an error that a larger limit would mend
} Severity;

typedef struct {
    Severity severity;
    Span span;
    const char *message;
} Diagnostic;

// Start one as `Diagnostics diagnostics = {.arena = arena};`.
typedef struct {
    Arena *arena;
    VECTOR(Diagnostic) list;
} Diagnostics;

#define NO_SPAN ((Span){0})

void diagnostic_add(Diagnostics *diagnostics, Severity severity, Span span, const char *format, ...) PRINTF_LIKE(4, 5);
// Adds an error and returns false, for `return diagnostic_fail(...)`.
bool diagnostic_fail(Diagnostics *diagnostics, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
bool diagnostic_any(const Diagnostics *diagnostics, Severity severity);

// "file:line:column: error: message", then the line with a caret under the place.
void diagnostic_write(Buffer *output, const Diagnostic *diagnostic);

#endif
