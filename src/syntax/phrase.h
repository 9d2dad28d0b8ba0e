// A formula as a row of styled atoms. The printer makes phrases, the layout measures and breaks them, and each
// format has only to draw atoms.
#ifndef HENCE_SYNTAX_PHRASE_H
#define HENCE_SYNTAX_PHRASE_H

#include "base/buffer.h"
#include "syntax/symbol.h"
#include "term/term.h"

typedef enum {
    ATOM_SYMBOL,
    ATOM_KEYWORD,
    ATOM_VARIABLE,
    ATOM_NUMBER,
    ATOM_LETTER,   // a metavariable, or the name of a state or subtree
    ATOM_MEANING,  // the script letters of a semantic function
    ATOM_CONSTANT, // upright: an instruction or a helper function
    ATOM_RULE,     // a rule's name
    ATOM_TEXT,     // a word of prose
    ATOM_CODE,     // something to type, such as a flag
} AtomKind;

// A short name that stands for a term or a subtree.
typedef struct {
    const char *stem, *subscript;
    const Term *term; // NULL for a subtree
    size_t index;     // among the names of its kind in the document
} Abbreviation;

typedef struct {
    const char *text;
    const char *subscript, *superscript; // or NULL
    const Abbreviation *name;            // what it abbreviates, or NULL
    uint8_t kind;                        // an AtomKind
    uint8_t symbol_class;                // a SymbolClass
    uint8_t primes;
    uint8_t new_line; // in a listing: 1 + the indentation of the line that it starts
    uint16_t penalty; // the cost of a line break before it, or 0 if none is allowed
    bool spaced;      // plain text has a space before it
    bool is_output;   // it belongs to the result of a judgement
} Atom;

typedef VECTOR(Atom) Phrase;

typedef enum { SPELL_UNICODE, SPELL_ASCII } Spelling;

static inline bool phrase_is_prose(const Atom *atom) {
    return atom->kind == ATOM_TEXT || atom->kind == ATOM_CODE;
}

void phrase_add(Arena *arena, Phrase *phrase, AtomKind kind, const char *text, bool spaced);
void phrase_add_name(Arena *arena, Phrase *phrase, const Abbreviation *name, bool spaced);
void phrase_append(Arena *arena, Phrase *phrase, const Phrase *more, bool spaced);
// The atom for a symbol, with the scripts of an arrow such as "→_1" or "⇒*" split off.
Atom phrase_symbol(Arena *arena, const char *text);

void phrase_write_atom(Buffer *output, const Atom *atom, Spelling spelling);
void phrase_write(Buffer *output, const Phrase *phrase, Spelling spelling);
const char *phrase_text(Arena *arena, const Phrase *phrase, Spelling spelling);

#endif
