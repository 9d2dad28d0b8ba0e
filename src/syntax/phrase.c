#include "syntax/phrase.h"

#include "base/text.h"

Atom phrase_symbol(Arena *arena, const char *text) {
    const Symbol *symbol = symbol_find(text);
    Atom atom = {.text = text, .kind = ATOM_SYMBOL};
    size_t length = 0;
    const Symbol *arrow = symbol ? NULL : symbol_match(text, &length);
    if (arrow && arrow->symbol_class == CLASS_ARROW) {
        symbol = arrow;
        atom.text = arrow->text;
        const char *script = text + length;
        atom.subscript = *script == '_' ? arena_copy_text(arena, script + 1, strcspn(script + 1, "*")) : NULL;
        atom.superscript = strchr(script, '*');
    }
    atom.symbol_class = (uint8_t)(symbol ? symbol->symbol_class : CLASS_ORDINARY);
    return atom;
}

static void push(Arena *arena, Phrase *phrase, Atom atom, bool spaced) {
    atom.spaced = spaced && phrase->count > 0;
    atom.penalty = atom.spaced;
    VECTOR_PUSH(arena, *phrase, atom);
}

void phrase_add(Arena *arena, Phrase *phrase, AtomKind kind, const char *text, bool spaced) {
    push(arena, phrase, kind == ATOM_SYMBOL ? phrase_symbol(arena, text) : (Atom){.text = text, .kind = (uint8_t)kind},
         spaced);
}

void phrase_add_name(Arena *arena, Phrase *phrase, const Abbreviation *name, bool spaced) {
    push(arena, phrase, (Atom){.text = name->stem, .subscript = name->subscript, .name = name, .kind = ATOM_LETTER},
         spaced);
}

void phrase_append(Arena *arena, Phrase *phrase, const Phrase *more, bool spaced) {
    const size_t needed = phrase->count + more->count;
    if (needed > 2 * phrase->count && needed > phrase->capacity) {
        phrase->items = arena_resize(arena, phrase->items, phrase->capacity * sizeof(Atom), needed * sizeof(Atom));
        phrase->capacity = needed;
    }
    for (size_t index = 0; index < more->count; index++) {
        if (index == 0) {
            push(arena, phrase, more->items[0], spaced);
        } else {
            VECTOR_PUSH(arena, *phrase, more->items[index]);
        }
    }
}

static const char *ascii_spelling(const Atom *atom) {
    const Symbol *symbol = atom->kind == ATOM_SYMBOL ? symbol_find(atom->text) : NULL;
    if (symbol) {
        return text_equal(symbol->text, "↦") ? "->" : symbol->ascii;
    }
    const char *greek = atom->kind == ATOM_LETTER ? symbol_greek_name(atom->text) : NULL;
    return text_equal(atom->text, "ε") && atom->kind == ATOM_LETTER ? "eps" : greek ? greek : atom->text;
}

static void write_subscript(Buffer *output, const Atom *atom, Spelling spelling) {
    const char *subscript = atom->subscript;
    const bool is_number = subscript[strspn(subscript, "0123456789")] == '\0';
    // A variable's subscript is part of its name, which must not change with the format.
    if (is_number && (spelling == SPELL_UNICODE || atom->kind == ATOM_VARIABLE)) {
        for (; *subscript; subscript++) {
            buffer_add_character(output, 0x2080 + (uint32_t)(*subscript - '0'));
        }
        return;
    }
    buffer_add(output, is_number && atom->kind == ATOM_LETTER ? "" : "_");
    buffer_add(output, subscript);
}

void phrase_write_atom(Buffer *output, const Atom *atom, Spelling spelling) {
    buffer_add(output, spelling == SPELL_ASCII ? ascii_spelling(atom) : atom->text);
    const char *power =
        atom->superscript && atom->kind == ATOM_LETTER && spelling == SPELL_UNICODE ? atom->superscript : NULL;
    if (power && !power[strspn(power, "0123456789")]) {
        for (; *power; power++) { // ¹, ² and ³ stand apart from the other raised digits
            buffer_add_character(output, *power == '1' ? 0xB9U
                                                       : (*power == '2' || *power == '3' ? 0xB0U : 0x2070U) +
                                                             ((unsigned char)*power & 0xFU));
        }
    } else if (atom->superscript && atom->kind != ATOM_SYMBOL) {
        buffer_add(output, "^");
        buffer_add(output, atom->superscript);
    }
    if (atom->subscript) {
        write_subscript(output, atom, spelling);
    }
    if (atom->superscript && atom->kind == ATOM_SYMBOL) {
        buffer_add(output, *atom->superscript == '*' ? "" : "^");
        buffer_add(output, atom->superscript);
    }
    buffer_repeat(output, "'", atom->primes);
}

void phrase_write(Buffer *output, const Phrase *phrase, Spelling spelling) {
    for (size_t index = 0; index < phrase->count; index++) {
        if (index > 0 && phrase->items[index].spaced) {
            buffer_add(output, " ");
        }
        phrase_write_atom(output, &phrase->items[index], spelling);
    }
}

const char *phrase_text(Arena *arena, const Phrase *phrase, Spelling spelling) {
    Buffer text = {.arena = arena};
    phrase_write(&text, phrase, spelling);
    return buffer_text(&text);
}
