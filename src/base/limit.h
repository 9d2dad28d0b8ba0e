// The bounds that keep any input from exhausting time, memory or the stack.
#ifndef HENCE_BASE_LIMIT_H
#define HENCE_BASE_LIMIT_H

#include "base/arena.h"

typedef enum {
    LIMIT_STEPS,
    LIMIT_CONFIGURATIONS,
    LIMIT_NODES,
    LIMIT_NESTING,
    LIMIT_DIGITS,
    LIMIT_INPUT,
    LIMIT_EXPANSION,
    LIMIT_MEMORY,
    LIMIT_COUNT,
} LimitKind;

typedef struct {
    size_t of[LIMIT_COUNT];
    // Told now and then how much of a limit a long run has used; or NULL.
    void (*observe)(void *observer, LimitKind kind, size_t used);
    void *observer;
} Limits;

enum { LIMIT_MEGABYTE = 1024 * 1024 };

static inline void limit_report(const Limits *limits, LimitKind kind, size_t used) {
    enum { INTERVAL = 1 << 14 };
    if (used % INTERVAL == 0 && used && limits->observe) {
        limits->observe(limits->observer, kind, used);
    }
}

Limits limit_defaults(void);
// The option that sets it, without the dashes.
const char *limit_option(LimitKind kind);
// "the limit of 1000 steps (raise it with --max-steps)".
const char *limit_describe(Arena *arena, const Limits *limits, LimitKind kind);

#endif
