// The values of expressions, computed directly and not by any rule file.
#ifndef HENCE_MEANING_VALUE_H
#define HENCE_MEANING_VALUE_H

#include "engine/evaluate.h"

// Whether the term is of the declared form that has this word or symbol.
bool value_form_has(const Term *term, const char *literal);
// The first part of the program that is neither core While nor a form with one of the `literals`; or NULL.
const Term *value_find_foreign(const Term *program, const char *literals, Table *seen);

// A number or a truth value. NULL, with the fault set, where there is none.
const Term *value_of(TermStore *store, const Term *expression, const Term *state, Fault *fault);
// The same for an assertion, in which a connective has a value if one operand decides it, as in y ≠ 0 ⇒ x / y = 1.
const Term *value_of_assertion(TermStore *store, const Term *assertion, const Term *state);

#endif
