#include "engine/samples.h"

#include "base/random.h"
#include "base/table.h"
#include "term/map.h"
#include "term/number.h"

enum { MOST_EXHAUSTIVE = 2500, LARGEST_SMALL = 10, RANDOM_STATES = 200, LARGEST_RANDOM = 50 };

typedef struct {
    TermStore *store;
    const TermList *bases, *variables;
    Table seen;
    TermList states;
    Random random;
} Sampler;

static void add_state(Sampler *sampler, const Term *state) {
    if (table_add(&sampler->seen, state, 0)) {
        VECTOR_PUSH(sampler->store->arena, sampler->states, state);
    }
}

// The number of states in which each variable has one of so many values, or SIZE_MAX if that is too many.
static size_t count_combinations(const Sampler *sampler, size_t values) {
    size_t count = 1;
    for (size_t index = 0; index < sampler->variables->count; index++) {
        count *= values;
        if (values > 1 && count * sampler->bases->count > MOST_EXHAUSTIVE) {
            return SIZE_MAX;
        }
    }
    return count;
}

static void add_combinations(Sampler *sampler, const TermList *values) {
    const size_t count = count_combinations(sampler, values->count);
    for (size_t base = 0; base < sampler->bases->count; base++) {
        for (size_t combination = 0; combination < count; combination++) {
            const Term *state = sampler->bases->items[base];
            for (size_t index = sampler->variables->count, digits = combination; index-- > 0; digits /= values->count) {
                state = map_put(sampler->store, state, sampler->variables->items[index],
                                values->items[digits % values->count]);
            }
            add_state(sampler, state);
        }
    }
}

static void add_random(Sampler *sampler, const TermList *values, size_t count) {
    for (size_t made = 0; made < count; made++) {
        const Term *state = sampler->bases->items[random_below(&sampler->random, sampler->bases->count)];
        for (size_t index = 0; index < sampler->variables->count; index++) {
            state = map_put(sampler->store, state, sampler->variables->items[index],
                            values->items[random_below(&sampler->random, values->count)]);
        }
        add_state(sampler, state);
    }
}

static void add_value(Sampler *sampler, TermList *values, const Term *value) {
    if (value && table_add(&sampler->seen, value, (size_t)(uintptr_t)values)) {
        VECTOR_PUSH(sampler->store->arena, *values, value);
    }
}

TermList samples_make(TermStore *store, const TermList *bases, const TermList *variables, const TermList *constants,
                      uint64_t seed) {
    Sampler sampler = {
        .store = store, .bases = bases, .variables = variables, .seen = {.arena = store->arena}, .random = {seed}};
    TermList small = {0};
    TermList notable = {0};
    for (long size = 0; size <= LARGEST_RANDOM; size++) {
        for (long sign = 1; sign >= -1; sign -= 2) {
            add_value(&sampler, &small, number_make(store, sign * size));
            if (size <= LARGEST_SMALL && count_combinations(&sampler, small.count) != SIZE_MAX) {
                add_combinations(&sampler, &small);
            }
        }
    }
    for (size_t index = 0; index <= constants->count; index++) {
        const Term *constant = index < constants->count ? constants->items[index] : number_make(store, 0);
        for (long offset = -1; offset <= 1; offset++) {
            const Term *neighbour = number_calculate(store, FORM_ADD, constant, number_make(store, offset));
            add_value(&sampler, &notable, neighbour);
            add_value(&sampler, &notable,
                      neighbour ? number_calculate(store, FORM_SUBTRACT, small.items[0], neighbour) : NULL);
        }
    }
    if (count_combinations(&sampler, notable.count) != SIZE_MAX) {
        add_combinations(&sampler, &notable);
    } else {
        add_random(&sampler, &notable, MOST_EXHAUSTIVE);
    }
    add_random(&sampler, &small, RANDOM_STATES);
    return sampler.states;
}
