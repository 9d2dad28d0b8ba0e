#include "rules/label.h"

#include <string.h>

// `while^tt` has a superscript.
Phrase label_of_rule(Arena *arena, const Semantics *semantics, const Rule *rule) {
    const LabelStyle *style = &semantics->label;
    Phrase label = {0};
    if (style->opener) {
        phrase_add(arena, &label, ATOM_SYMBOL, style->opener, false);
    }
    const char *caret = strchr(rule->name + 1, '^');
    phrase_add(arena, &label, ATOM_RULE,
               caret && caret[1] ? arena_copy_text(arena, rule->name, (size_t)(caret - rule->name)) : rule->name,
               false);
    VECTOR_LAST(label).superscript = caret && caret[1] ? caret + 1 : NULL;
    VECTOR_LAST(label).subscript = style->subscript;
    if (style->closer) {
        phrase_add(arena, &label, ATOM_SYMBOL, style->closer, false);
    }
    return label;
}
