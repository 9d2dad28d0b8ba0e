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

Phrase label_as_written(Arena *arena, const char *text) {
    Phrase label = {0};
    const char *name = text + strspn(text, "[( ");
    const char *end = name + strcspn(name, "_^");
    if (end == name || !*end) {
        phrase_add(arena, &label, ATOM_RULE, text, false);
        return label;
    }
    Buffer lead = {.arena = arena};
    buffer_add_bytes(&lead, text, strspn(text, "[("));
    buffer_add_bytes(&lead, name, (size_t)(end - name));
    phrase_add(arena, &label, ATOM_RULE, buffer_text(&lead), false);
    for (Atom *atom = label.items; *end == '_' ? !atom->subscript : *end == '^' && !atom->superscript;) {
        const size_t length = strcspn(end + 1, "_^]) ");
        *(*end == '_' ? &atom->subscript : &atom->superscript) =
            length ? arena_copy_text(arena, end + 1, length) : NULL;
        end += 1 + length;
    }
    const char *rest = end + strspn(end, " ");
    if (*rest) {
        phrase_add(arena, &label, ATOM_RULE, rest, rest != end && !strchr("])", *rest));
    }
    return label;
}
