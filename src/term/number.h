// Unbounded integers as terms: a machine word where one suffices, and GMP beyond.
#ifndef HENCE_TERM_NUMBER_H
#define HENCE_TERM_NUMBER_H

#include "term/term.h"

const Term *number_make(TermStore *store, long value);
// Decimal digits with an optional minus. NULL past the limit on digits.
const Term *number_parse(TermStore *store, const char *digits);
const char *number_text(Arena *arena, const Term *number);
// False if it does not fit.
bool number_to_long(const Term *number, long *value);

int number_sign(const Term *number);
int number_compare(const Term *left, const Term *right);

// `operation` is FORM_ADD to FORM_REMAINDER. Division truncates toward zero, and the remainder matches it.
// NULL for a zero divisor, or past the limit on digits.
const Term *number_calculate(TermStore *store, CoreForm operation, const Term *left, const Term *right);

#endif
