// A number that fits a long is exactly that long. Any other is a signed count of limbs and then the limbs.
#include "term/number.h"

#include <gmp.h>
#include <limits.h>
#include <string.h>

_Static_assert(sizeof(long) == sizeof(void *) && sizeof(mp_limb_t) == sizeof(long), "one limb is one word of a term");

// A number as GMP reads it. It borrows the term's limbs.
typedef struct {
    mpz_t value;
    mp_limb_t small;
} View;

static long first_word(const Term *number) {
    long word = 0;
    memcpy(&word, (const void *)number->children, sizeof word);
    return word;
}

static mpz_srcptr view(View *storage, const Term *number) {
    const long word = first_word(number);
    if (number->count > 1) {
        return mpz_roinit_n(storage->value, (const mp_limb_t *)(const void *)number->children + 1, word);
    }
    storage->small = word < 0 ? 0 - (mp_limb_t)word : (mp_limb_t)word;
    return mpz_roinit_n(storage->value, &storage->small, word < 0 ? -1 : 1);
}

const Term *number_make(TermStore *store, long value) {
    return term_make_word(store, value);
}

// GMP's quick count may be one too many, which matters only at the limit itself.
static bool has_too_many_digits(mpz_srcptr value, size_t most) {
    const size_t estimate = mpz_sizeinbase(value, 10);
    if (estimate != most + 1) {
        return estimate > most;
    }
    mpz_t bound;
    mpz_init(bound);
    mpz_ui_pow_ui(bound, 10, most);
    const bool too_many = mpz_cmpabs(value, bound) >= 0;
    mpz_clear(bound);
    return too_many;
}

// Turns a result into a term, and clears it.
static const Term *adopt(TermStore *store, mpz_ptr value) {
    const Term *number = NULL;
    if (mpz_fits_slong_p(value)) {
        number = number_make(store, mpz_get_si(value));
    } else if (!has_too_many_digits(value, store->limits->of[LIMIT_DIGITS])) {
        const size_t size = mpz_size(value);
        const long signed_size = mpz_sgn(value) * (long)size;
        mp_limb_t *limbs = mpz_limbs_modify(value, (mp_size_t)size + 1);
        memmove(limbs + 1, limbs, size * sizeof *limbs);
        memcpy(limbs, &signed_size, sizeof signed_size);
        number = term_make_leaf(store, signature_sort(store->signature, CORE_INT)->literal, limbs,
                                (size + 1) * sizeof *limbs);
    }
    mpz_clear(value);
    return number;
}

const Term *number_parse(TermStore *store, const char *digits) {
    mpz_t value;
    mpz_init_set_str(value, digits, 10);
    return adopt(store, value);
}

const char *number_text(Arena *arena, const Term *number) {
    View storage;
    mpz_srcptr value = view(&storage, number);
    return mpz_get_str(arena_allocate(arena, 1, mpz_sizeinbase(value, 10) + 2), 10, value);
}

bool number_to_long(const Term *number, long *value) {
    *value = first_word(number);
    return number->count == 1;
}

int number_sign(const Term *number) {
    return (first_word(number) > 0) - (first_word(number) < 0);
}

int number_compare(const Term *left, const Term *right) {
    if (left->count == 1 && right->count == 1) {
        return (first_word(left) > first_word(right)) - (first_word(left) < first_word(right));
    }
    View views[2];
    return mpz_cmp(view(&views[0], left), view(&views[1], right));
}

// Whether no operation on two such numbers can overflow.
static bool is_half_word(const Term *number) {
    const long bound = 1L << (sizeof(long) * CHAR_BIT / 2 - 1);
    return number->count == 1 && first_word(number) > -bound && first_word(number) < bound;
}

static bool is_summable(const Term *number) {
    return number->count == 1 && first_word(number) > LONG_MIN / 2 && first_word(number) < LONG_MAX / 2;
}

const Term *number_calculate(TermStore *store, CoreForm operation, const Term *left, const Term *right) {
    const long first = first_word(left);
    const long second = first_word(right);
    if (second == 0 && (operation == FORM_DIVIDE || operation == FORM_REMAINDER)) {
        return NULL;
    }
    const bool is_small = operation == FORM_MULTIPLY ? is_half_word(left) && is_half_word(right)
                                                     : is_summable(left) && is_summable(right);
    void (*calculate)(mpz_ptr, mpz_srcptr, mpz_srcptr) = NULL;
    long small = 0;
    switch (operation) {
    case FORM_ADD:
        calculate = mpz_add;
        small = is_small ? first + second : 0;
        break;
    case FORM_SUBTRACT:
        calculate = mpz_sub;
        small = is_small ? first - second : 0;
        break;
    case FORM_MULTIPLY:
        calculate = mpz_mul;
        small = is_small ? first * second : 0;
        break;
    case FORM_DIVIDE:
        calculate = mpz_tdiv_q;
        small = is_small ? first / second : 0;
        break;
    case FORM_REMAINDER:
        calculate = mpz_tdiv_r;
        small = is_small ? first % second : 0;
        break;
    default:
        return NULL;
    }
    if (is_small) {
        return number_make(store, small);
    }
    View views[2];
    mpz_t result;
    mpz_init(result);
    calculate(result, view(&views[0], left), view(&views[1], right));
    return adopt(store, result);
}
