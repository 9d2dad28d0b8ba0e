#include "layout/typeset.h"

#include "base/text.h"
#include "base/unicode.h"

// Lengths in ems, as in TeX's Computer Modern.
static const double thin_space = 3.0 / 18, medium_space = 4.0 / 18, thick_space = 5.0 / 18, word_space = 1.0 / 3;
static const double script_scale = 0.72, script_space = 0.05, superscript_rise = 0.38;
static const double subscript_drop = 0.15, lower_subscript_drop = 0.25;

typedef struct {
    const Typeface *type;
    GlyphSink *sink;
    void *context;
    GlyphRun run;
} Pen;

static bool is_relation(const Atom *atom) {
    return atom->symbol_class == CLASS_RELATION || atom->symbol_class == CLASS_ARROW;
}

bool typeset_needs_space(const Atom *before, const Atom *atom) {
    if (!atom->spaced || phrase_is_prose(before) || phrase_is_prose(atom)) {
        return atom->spaced;
    }
    const bool is_spaced_by_tex = is_relation(before) || is_relation(atom) || before->symbol_class == CLASS_BINARY ||
                                  atom->symbol_class == CLASS_BINARY || text_equal(before->text, ",");
    return !is_spaced_by_tex;
}

static double stretch_at(double size) {
    return size >= 10 ? 1 : size >= 9 ? 1.028 : size >= 8 ? 1.063 : size >= 7 ? 1.12 : 1.18;
}

double typeset_gap(const Typeface *type, const Atom *before, const Atom *atom) {
    if (type->medium == MEDIUM_TEXT) {
        return atom->spaced;
    }
    double gap = typeset_needs_space(before, atom) ? word_space : 0;
    if (phrase_is_prose(before) || phrase_is_prose(atom)) {
        return gap * type->size * stretch_at(type->size);
    }
    if (before->symbol_class == CLASS_PUNCTUATION) {
        gap += thin_space;
    } else if (is_relation(before) || is_relation(atom)) {
        gap += thick_space;
    } else if (before->symbol_class == CLASS_BINARY || atom->symbol_class == CLASS_BINARY) {
        gap += medium_space;
    }
    return gap * type->size * stretch_at(type->size);
}

static void flush(Pen *pen) {
    if (pen->sink && (pen->run.count || pen->run.missing)) {
        pen->sink(pen->context, &pen->run);
    }
    pen->run.x += pen->run.width;
    pen->run.width = 0;
    pen->run.count = pen->run.missing = 0;
}

// The letter or sign that mathematics uses for a character of an atom.
static uint32_t styled(AtomKind kind, uint32_t character) {
    static const uint32_t script_letters[26] = {['B' - 'A'] = 0x212C, ['E' - 'A'] = 0x2130, ['F' - 'A'] = 0x2131,
                                                ['H' - 'A'] = 0x210B, ['I' - 'A'] = 0x2110, ['L' - 'A'] = 0x2112,
                                                ['M' - 'A'] = 0x2133, ['R' - 'A'] = 0x211B};
    const bool is_capital = character >= 'A' && character <= 'Z';
    if (kind == ATOM_MEANING && is_capital) {
        return script_letters[character - 'A'] ? script_letters[character - 'A'] : 0x1D49C + character - 'A';
    }
    if (kind == ATOM_LETTER && (is_capital || (character >= 'a' && character <= 'z'))) {
        return character == 'h' ? 0x210E : is_capital ? 0x1D434 + character - 'A' : 0x1D44E + character - 'a';
    }
    if (kind == ATOM_SYMBOL) {
        return character == '-'      ? 0x2212
               : character == '*'    ? 0xD7
               : character == 0x2717 ? 0xD7
               : character == 0x2016 ? 0x2225
                                     : character;
    }
    return character;
}

// An estimate that errs on the wide side. TeX has a Cyrillic font, and shows the code of anything else.
static double missing_width(Medium medium, uint32_t character) {
    if (character >= 0x400 && character <= 0x45F) {
        char bytes[UNICODE_MAX_BYTES + 1] = {0};
        unicode_encode(character, bytes);
        return character < 0x430 || strstr("жмтфшщыю", bytes) ? 1.1 : 0.66;
    }
    return medium == MEDIUM_TEX ? 3.7 : unicode_width(character) == 1 ? 0.75 : (double)unicode_width(character) / 2;
}

// Returns the italic correction of the last glyph, in ems.
static double set_text(Pen *pen, const char *text, AtomKind kind, Face face) {
    GlyphRun *run = &pen->run;
    const double em = run->size * run->stretch;
    double correction = 0;
    while (*text) {
        const uint32_t character = styled(kind, unicode_next(&text));
        const Glyph *glyph = font_glyph(face, character);
        // Digits are runs of their own, since pictures define each distinct run once.
        if (!glyph || run->count == TYPESET_MAX_GLYPHS || kind == ATOM_NUMBER) {
            flush(pen);
        }
        if (!glyph) {
            run->missing = character;
            run->width = missing_width(pen->type->medium, character) * em;
            flush(pen);
            continue;
        }
        run->glyphs[run->count++] = glyph;
        run->width += glyph->advance * em / FONT_UNITS;
        correction = (double)glyph->overhang / FONT_UNITS;
    }
    flush(pen);
    return correction;
}

static double set_script(const Pen *base, const char *text, double x, double rise) {
    const double size = base->run.size * script_scale;
    Pen pen = *base;
    pen.run = (GlyphRun){.x = x, .rise = rise * base->run.size, .size = size, .stretch = stretch_at(size)};
    const bool is_star = text_equal(text, "*");
    set_text(&pen, is_star ? "∗" : text, unicode_is_digit((unsigned char)*text) ? ATOM_NUMBER : ATOM_CONSTANT,
             FACE_ROMAN);
    return pen.run.x + script_space * base->run.size;
}

static double count_cells(const Typeface *type, const Atom *atom) {
    if (!atom->subscript && !atom->superscript && type->spelling == SPELL_UNICODE) {
        return (double)(unicode_text_width(atom->text) + atom->primes);
    }
    char usual[64];
    Buffer text = {type->arena, usual, 0, sizeof usual};
    phrase_write_atom(&text, atom, type->spelling);
    return (double)unicode_text_width(buffer_text(&text));
}

double typeset_atom(const Typeface *type, const Atom *atom, double x, GlyphSink *sink, void *context) {
    if (type->medium == MEDIUM_TEXT) {
        return count_cells(type, atom);
    }
    // A letter of several characters, such as env, is a word in italics.
    const char *rest = atom->text;
    unicode_next(&rest);
    const AtomKind kind = atom->kind == ATOM_LETTER && *rest ? ATOM_VARIABLE : (AtomKind)atom->kind;
    const Face face = kind == ATOM_KEYWORD    ? FACE_BOLD
                      : kind == ATOM_VARIABLE ? FACE_ITALIC
                      : kind == ATOM_SYMBOL   ? FACE_MATH
                                              : FACE_ROMAN;
    Pen pen = {type, sink, context, {.x = x, .size = type->size, .stretch = stretch_at(type->size)}};
    const double slant = kind == ATOM_VARIABLE ? 0.05 : kind == ATOM_LETTER ? 0.02 : 0;
    const double correction = (set_text(&pen, atom->text, kind, face) + slant) * type->size;
    const double base_end = pen.run.x;
    pen.run.x += correction;
    for (size_t prime = 0; prime < atom->primes; prime++) {
        set_text(&pen, "′", ATOM_SYMBOL, FACE_MATH);
    }
    double end = atom->superscript ? set_script(&pen, atom->superscript, pen.run.x, superscript_rise) : pen.run.x;
    if (atom->subscript) {
        const double drop = atom->superscript || atom->primes ? lower_subscript_drop : subscript_drop;
        const double lower_end = set_script(&pen, atom->subscript, base_end, -drop);
        end = lower_end > end ? lower_end : end;
    }
    return end - x;
}

double typeset_width(const Typeface *type, const Phrase *phrase) {
    double width = 0;
    for (size_t index = 0; index < phrase->count; index++) {
        const Atom *atom = &phrase->items[index];
        width += (index ? typeset_gap(type, atom - 1, atom) : 0) + typeset_atom(type, atom, 0, NULL, NULL);
    }
    return width;
}
