// Phrases and text in LaTeX. Nothing that a user wrote can become a command.
#include "render/latex.h"

#include "base/text.h"
#include "base/unicode.h"

static bool is_plain(const Latex *latex) {
    return latex->package == PACKAGE_FRACTIONS;
}

// The accented letters that all three engines know. Those left out are missing from pdfTeX's T1 encoding.
static bool is_latin(uint32_t character, const char *bytes) {
    return (character >= 0xC0 && character <= 0x17E && unicode_is_letter(character) && !strstr("ĦħĸĿŀŉŦŧ", bytes)) ||
           (character >= 0x218 && character <= 0x21B);
}

// The place of a Russian or Ukrainian letter in the AMS Cyrillic font, or 0.
static int cyrillic_slot(uint32_t character) {
    static const unsigned char capitals[32] = {65, 66, 86, 71, 68, 69, 17, 90, 73, 18, 75, 76, 77, 78, 79, 80,
                                               82, 83, 84, 85, 70, 72, 67, 81, 88, 87, 95, 89, 94, 3,  16, 23};
    int slot = 0;
    if (character >= 0x410 && character <= 0x44F) {
        slot = capitals[(character - 0x410) % 32];
    } else if (character >= 0x400 && character <= 0x45F) {
        const uint32_t letter = character & 0xFU;
        slot = letter == 1 ? 19 : letter == 4 ? 5 : letter == 6 ? 4 : 0;
    }
    return slot && character >= 0x430 ? slot + (slot < 32 ? 8 : 32) : slot;
}

static void write_foreign(Latex *latex, uint32_t character, const char *bytes) {
    // Every engine knows the usual punctuation too.
    if (is_plain(latex) || is_latin(character, bytes) || strstr("‘’“”„«»–—§¶©®°€£¡¿†•·±÷µ²³¼½¾", bytes)) {
        buffer_add(latex->output, bytes);
    } else if (cyrillic_slot(character)) {
        buffer_format(latex->output, "\\hcyrillic{%s}{%d}", bytes, cyrillic_slot(character));
    } else {
        buffer_format(latex->output, "\\hchar{%s}{%04X}", bytes, (unsigned)character);
        latex->has_foreign = true;
    }
}

void latex_text(Latex *latex, const char *text) {
    Buffer *output = latex->output;
    while (*text) {
        char bytes[UNICODE_MAX_BYTES + 1] = {0};
        const uint32_t character = unicode_next(&text);
        unicode_encode(character, bytes);
        const Symbol *symbol = character >= 0x80 || strchr("<>|", (int)character) ? symbol_find(bytes) : NULL;
        if (symbol) {
            buffer_format(output, "\\(%s\\)",
                          text_equal(bytes, "|")              ? "|"
                          : symbol->macro && !is_plain(latex) ? symbol->macro
                                                              : symbol->latex);
        } else if (symbol_greek_name(bytes)) {
            buffer_format(output, "\\(\\%s\\)", symbol_greek_name(bytes));
        } else if (character >= 0x2080 && character <= 0x2089) {
            buffer_format(output, "\\(_%u\\)", (unsigned)(character & 0xFU));
        } else if (character >= 0x80) {
            write_foreign(latex, character, bytes);
        } else if (strchr("#$%&_{}", (int)character)) {
            buffer_format(output, "\\%s", bytes);
        } else if (strchr("\\^~", (int)character)) {
            buffer_add(output, character == '^'   ? "\\textasciicircum{}"
                               : character == '~' ? "\\textasciitilde{}"
                                                  : "\\textbackslash{}");
        } else {
            // Empty braces keep -- from becoming a dash.
            buffer_add(output, character < ' ' ? " " : character == '-' && *text == '-' ? "-{}" : bytes);
        }
    }
}

void latex_source_math(Latex *latex, const char *tex) {
    for (bool is_escaped = false; *tex;) {
        char bytes[UNICODE_MAX_BYTES + 1] = {0};
        const uint32_t character = unicode_next(&tex);
        unicode_encode(character, bytes);
        const Symbol *symbol = character >= 0x80 ? symbol_find(bytes) : NULL;
        if (symbol) {
            buffer_format(latex->output, "\\ensuremath{%s}", symbol->latex);
        } else if (character >= 0x80) {
            buffer_format(latex->output, "\\text{%s}", latex_escaped(latex, bytes));
        } else {
            buffer_format(latex->output, !is_escaped && strchr("%#", *bytes) ? "\\%s" : "%s", bytes);
        }
        is_escaped = !is_escaped && character == '\\';
    }
}

static bool is_simple_word(const char *text) {
    for (; *text; text++) {
        if ((unsigned char)*text >= 0x80 ||
            !(unicode_is_letter((unsigned char)*text) || unicode_is_digit((unsigned char)*text))) {
            return false;
        }
    }
    return true;
}

// `commands` holds hence's macro, the plain command, and the text command for a word that maths cannot set.
static void write_word(Latex *latex, const char *text, const char *const commands[3]) {
    buffer_format(latex->output, "\\%s{", is_simple_word(text) ? commands[is_plain(latex)] : commands[2]);
    latex_text(latex, text);
    buffer_add(latex->output, "}");
}

static void write_styled(Latex *latex, const char *text, AtomKind kind) {
    static const char *const commands[][3] = {
        [ATOM_SYMBOL] = {"text", "text", "text"},       [ATOM_KEYWORD] = {"hkw", "mathbf", "textbf"},
        [ATOM_VARIABLE] = {"hvar", "mathit", "textit"}, [ATOM_LETTER] = {"mathit", "mathit", "textit"},
        [ATOM_MEANING] = {"hsem", "mathcal", "text"},   [ATOM_CONSTANT] = {"hconst", "mathrm", "text"},
        [ATOM_RULE] = {"hname", "text", "hname"},
    };
    if (symbol_greek_name(text) && kind != ATOM_RULE) {
        buffer_format(latex->output, "\\%s", text_equal(text, "ε") ? "varepsilon" : symbol_greek_name(text));
    } else if (kind == ATOM_NUMBER || (kind == ATOM_LETTER && !text[1] && text[0] != '_')) {
        buffer_add(latex->output, text);
    } else {
        write_word(latex, text, kind == ATOM_RULE && is_plain(latex) ? commands[ATOM_SYMBOL] : commands[kind]);
    }
}

static void write_script(Latex *latex, const Atom *atom, const char *mark, const char *script) {
    if (!script) {
        return;
    }
    const bool is_number = !script[strspn(script, "0123456789*")];
    const bool is_braced = !is_number || strlen(script) != 1;
    buffer_format(latex->output, "%s%s", mark, is_braced ? "{" : "");
    write_styled(latex, script, is_number ? ATOM_NUMBER : atom->kind == ATOM_RULE ? ATOM_RULE : ATOM_CONSTANT);
    buffer_add(latex->output, is_braced ? "}" : "");
}

static void write_atom(Latex *latex, const Atom *atom) {
    const Symbol *symbol = atom->kind == ATOM_SYMBOL ? symbol_find(atom->text) : NULL;
    if (symbol) {
        const bool is_tight = atom->symbol_class != symbol->symbol_class;
        buffer_format(latex->output, is_tight ? "{%s}" : "%s",
                      symbol->macro && !is_plain(latex) ? symbol->macro : symbol->latex);
    } else {
        write_styled(latex, atom->text, (AtomKind)atom->kind);
    }
    buffer_repeat(latex->output, "'", atom->primes);
    write_script(latex, atom, "^", atom->superscript);
    write_script(latex, atom, "_", atom->subscript);
}

static bool ends_in_command(const Buffer *output) {
    size_t end = output->length;
    while (end > 0 && (unsigned char)output->bytes[end - 1] < 0x80 && output->bytes[end - 1] != '_' &&
           unicode_is_letter((unsigned char)output->bytes[end - 1])) {
        end--;
    }
    return end > 0 && end < output->length && output->bytes[end - 1] == '\\';
}

static size_t run_length(const Atom *atoms, size_t count) {
    size_t length = 1;
    while (length < count && phrase_is_prose(&atoms[length]) == phrase_is_prose(&atoms[0])) {
        length++;
    }
    return length;
}

static void write_formula(Latex *latex, const Atom *atoms, size_t count, bool may_break) {
    Buffer *output = latex->output;
    for (size_t index = 0; index < count; index++) {
        const Atom *atom = &atoms[index];
        if (index > 0) {
            const bool needs_space = typeset_needs_space(atom - 1, atom);
            buffer_add(output, needs_space ? "\\ " : "");
            buffer_add(output, may_break && atom->penalty ? "\\allowbreak" : "");
            const bool is_parted =
                (atom->spaced && !needs_space) || (ends_in_command(output) && atom->symbol_class != CLASS_PUNCTUATION);
            buffer_add(output, is_parted ? " " : "");
        }
        write_atom(latex, atom);
    }
}

static void write_words(Latex *latex, const Atom *atoms, size_t count) {
    for (size_t index = 0; index < count; index++) {
        const bool is_code = atoms[index].kind == ATOM_CODE;
        buffer_add(latex->output, index == 0             ? ""
                                  : atoms[index].spaced  ? " "
                                  : atoms[index].penalty ? "\\allowbreak{}"
                                                         : "");
        buffer_add(latex->output, is_code ? "\\texttt{" : "");
        latex_text(latex, atoms[index].text);
        buffer_add(latex->output, is_code ? "}" : "");
    }
}

void latex_math(Latex *latex, const Phrase *phrase) {
    // After \\, a square bracket would be read as an option.
    buffer_add(latex->output, phrase->count && text_equal(phrase->items[0].text, "[") ? "{}" : "");
    for (size_t start = 0, length = 0; start < phrase->count; start += length) {
        const Atom *atoms = &phrase->items[start];
        length = run_length(atoms, phrase->count - start);
        if (phrase_is_prose(atoms)) {
            buffer_add(latex->output, start > 0 && atoms->spaced ? "\\text{ " : "\\text{");
            write_words(latex, atoms, length);
            buffer_add(latex->output, start + length < phrase->count && atoms[length].spaced ? " }" : "}");
        } else {
            write_formula(latex, atoms, length, false);
        }
    }
}

void latex_prose(Latex *latex, const Phrase *phrase) {
    for (size_t start = 0, length = 0; start < phrase->count; start += length) {
        Atom *atoms = &phrase->items[start];
        length = run_length(atoms, phrase->count - start);
        buffer_add(latex->output, start > 0 && atoms->spaced ? " " : "");
        if (phrase_is_prose(atoms)) {
            write_words(latex, atoms, length);
            continue;
        }
        const Phrase formula = {.items = atoms, .count = length};
        buffer_add(latex->output, "$");
        write_formula(latex, atoms, length,
                      typeset_width(&latex->page->metrics.type, &formula) > latex->page->options.width / 2);
        buffer_add(latex->output, "$");
    }
}
