// A rule's name as its semantics dresses it.
#ifndef HENCE_RULES_LABEL_H
#define HENCE_RULES_LABEL_H

#include "rules/system.h"
#include "syntax/phrase.h"

Phrase label_of_rule(Arena *arena, const Semantics *semantics, const Rule *rule);
// Someone's own label, with `_` and `^` as scripts.
Phrase label_as_written(Arena *arena, const char *text);

#endif
