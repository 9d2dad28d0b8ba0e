#include "base/limit.h"

static const struct {
    const char *option, *unit;
    size_t usual;
} limit_table[LIMIT_COUNT] = {
    [LIMIT_STEPS] = {"max-steps", "steps", 2000000},
    [LIMIT_CONFIGURATIONS] = {"max-configurations", "configurations", 1000000},
    [LIMIT_NODES] = {"max-nodes", "nodes drawn", 200000},
    [LIMIT_NESTING] = {"max-nesting", "levels of nesting", 25000},
    [LIMIT_DIGITS] = {"max-digits", "digits in a number", 100000},
    [LIMIT_INPUT] = {"max-input", "MB of input", 8},
    [LIMIT_EXPANSION] = {"max-expansion", "tokens from macros", 5000000},
    [LIMIT_MEMORY] = {"max-memory", "MB of memory", 1024},
};

Limits limit_defaults(void) {
    Limits limits = {0};
    for (size_t kind = 0; kind < LIMIT_COUNT; kind++) {
        limits.of[kind] = limit_table[kind].usual;
    }
    return limits;
}

const char *limit_option(LimitKind kind) {
    return limit_table[kind].option;
}

const char *limit_describe(Arena *arena, const Limits *limits, LimitKind kind) {
    return arena_format(arena, "the limit of %zu %s (raise it with --%s)", limits->of[kind], limit_table[kind].unit,
                        limit_table[kind].option);
}
