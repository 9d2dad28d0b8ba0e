// The widths and outlines of Latin Modern, which are built into the program.
#ifndef HENCE_LAYOUT_FONT_H
#define HENCE_LAYOUT_FONT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FONT_UNITS = 1000 }; // to the em

typedef enum { FACE_ROMAN, FACE_BOLD, FACE_ITALIC, FACE_MATH, FACE_COUNT } Face;

// An outline is a row of steps, each followed by the x and y of its points: three for a curve, else one.
typedef enum { OUTLINE_END, OUTLINE_MOVE, OUTLINE_LINE, OUTLINE_CURVE } OutlineStep;

typedef struct {
    uint32_t key;
    uint32_t outline; // where it starts in font_outlines
    int16_t advance;
    int16_t overhang; // how far its ink reaches beyond the advance
} Glyph;

// Generated at build time, in the order of the keys.
extern const Glyph font_glyphs[];
extern const size_t font_glyph_count;
extern const int16_t font_outlines[];

static inline uint32_t font_key(Face face, uint32_t character) {
    return (uint32_t)face << 24U | character;
}

// The character in that face or, failing that, in another. NULL if Latin Modern lacks it.
const Glyph *font_glyph(Face face, uint32_t character);

#endif
