// Seeded random numbers (SplitMix64), the same on every machine.
#ifndef HENCE_BASE_RANDOM_H
#define HENCE_BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline size_t random_below(Random *random, size_t bound) {
    uint64_t mixed = random->state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30U) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27U) * UINT64_C(0x94D049BB133111EB);
    return (size_t)((mixed ^ mixed >> 31U) % bound);
}

#endif
