// Choosing a student's variant. Marks depend on this giving the same in every release, so its numbers must not change.
#include "handout/exercise.h"

#include "base/unicode.h"
#include "term/map.h"
#include "term/number.h"

#include <stdlib.h>

enum { MOST_STATES = 1000, MOST_STEPS = 5000, REASONABLE_SIZE = 60 };

// FNV-1a over the letters and digits.
static uint64_t hash_text(uint64_t hash, const char *text) {
    for (; text && *text; text++) {
        const unsigned char byte = (unsigned char)*text;
        const bool is_capital = byte >= 'A' && byte <= 'Z';
        if (is_capital || (byte >= 'a' && byte <= 'z') || unicode_is_digit(byte) || byte >= 0x80) {
            hash = (hash ^ (is_capital ? byte | 0x20U : byte)) * UINT64_C(0x100000001B3);
        }
    }
    return hash;
}

static const Term *draw_state(TermStore *store, const StateSet *states, Random *random) {
    const Term *state = states->state;
    for (size_t index = 0; index < states->ranges.count; index++) {
        const StateRange *range = &states->ranges.items[index];
        long width = 0;
        const bool is_narrow =
            number_to_long(number_calculate(store, FORM_SUBTRACT, range->high, range->low), &width) &&
            width < INT32_MAX;
        const Term *offset = number_make(store, (long)random_below(random, is_narrow ? (size_t)width + 1 : INT32_MAX));
        state = map_put(store, state, range->variable, number_calculate(store, FORM_ADD, range->low, offset));
    }
    return state;
}

// All of them, or a fixed sample if there are too many.
static TermList list_states(TermStore *store, const StateSet *states) {
    TermList list = {0};
    const Term *state = states->state;
    for (; state && list.count < MOST_STATES; state = state_next(store, states, state)) {
        VECTOR_PUSH(store->arena, list, state);
    }
    Random random = {1};
    for (size_t index = 0; state && index < list.count; index++) {
        list.items[index] = draw_state(store, states, &random);
    }
    return list;
}

static int compare_sizes(const void *left, const void *right) {
    const size_t first = *(const size_t *)left;
    const size_t second = *(const size_t *)right;
    return (first > second) - (first < second);
}

// Rule applications in a tree, or steps in a sequence; 0 if the run does not terminate.
static size_t measure(const Exercise *exercise, const Term *state) {
    Problem problem;
    if (!run_prepare(&problem, exercise->search, exercise->subject.programs[0]->term, state)) {
        return 0;
    }
    problem.most_steps = MOST_STEPS;
    const Run run = run_derive(&problem);
    return run.outcome != OUTCOME_TERMINATES ? 0 : run.is_sequence ? run.roots.count : run.node_count;
}

bool exercise_find_variants(Exercise *exercise, const StateSet *states) {
    TermStore *store = exercise->subject.system->store;
    exercise->identity = hash_text(UINT64_C(0xCBF29CE484222325), exercise->subject.programs[0]->source->text);
    if (states->ranges.count == 0) {
        VECTOR_PUSH(store->arena, exercise->states, states->state);
        return true;
    }
    const TermList all = list_states(store, states);
    size_t *sizes = ARENA_ARRAY(store->arena, size_t, all.count);
    IndexList sorted = {0};
    size_t reasonable = 0;
    for (size_t index = 0; index < all.count; index++) {
        sizes[index] = measure(exercise, all.items[index]);
        if (sizes[index]) {
            VECTOR_PUSH(store->arena, sorted, sizes[index]);
            reasonable += sizes[index] <= REASONABLE_SIZE;
        }
    }
    if (sorted.count == 0) {
        return false;
    }
    qsort(sorted.items, sorted.count, sizeof(size_t), compare_sizes);
    const size_t middle = sorted.items[reasonable / 2];
    for (size_t index = 0; index < all.count; index++) {
        if (4 * sizes[index] >= 3 * middle && 4 * sizes[index] <= 5 * middle) {
            VECTOR_PUSH(store->arena, exercise->states, all.items[index]);
        }
    }
    return true;
}

const Term *exercise_state(const Exercise *exercise, const char *student) {
    Random random = {hash_text(exercise->identity, student)};
    return exercise->states.items[random_below(&random, exercise->states.count)];
}

Variant *exercise_variant(const Exercise *exercise, const char *student) {
    Variant *variant = ARENA_NEW(exercise->subject.system->store->arena, Variant);
    *variant = (Variant){
        .exercise = exercise, .subject = exercise->subject, .random = {~hash_text(exercise->identity, student)}};
    variant->subject.state = exercise_state(exercise, student);
    run_prepare(&variant->problem, exercise->search, exercise->subject.programs[0]->term, variant->subject.state);
    variant->run = run_derive(&variant->problem);
    return variant;
}
