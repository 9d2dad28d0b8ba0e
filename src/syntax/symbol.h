// Every symbol that hence knows, with its spellings for reading and for each kind of output.
#ifndef HENCE_SYNTAX_SYMBOL_H
#define HENCE_SYNTAX_SYMBOL_H

#include <stdbool.h>
#include <stddef.h>

// The classes by which TeX spaces a formula. An arrow is a relation that leads to outputs.
typedef enum {
    CLASS_ORDINARY,
    CLASS_BINARY,
    CLASS_RELATION,
    CLASS_ARROW,
    CLASS_OPEN,
    CLASS_CLOSE,
    CLASS_PUNCTUATION
} SymbolClass;

typedef struct {
    const char *text; // the spelling that tokens and notations carry
    SymbolClass symbol_class;
    const char *ascii;
    const char *latex;
    const char *macro;  // hence's redefinable LaTeX macro for it, or NULL
    const char *others; // further spellings that are read, parted by spaces
} Symbol;

// NULL for a symbol that is not in the table.
const Symbol *symbol_find(const char *text);
// The symbol with the longest spelling that starts `text`, or NULL. A TeX name such as \to is a spelling too.
const Symbol *symbol_match(const char *text, size_t *length);

// Whether a token is an arrow, whatever its scripts.
bool symbol_is_arrow(const char *text);

// Greek letters and their names: "σ" and "sigma". NULL when there is none.
const char *symbol_greek_name(const char *letter);
const char *symbol_greek_letter(const char *name);

#endif
