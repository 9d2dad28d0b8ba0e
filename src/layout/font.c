#include "layout/font.h"

static const Glyph *find(uint32_t key) {
    size_t low = 0;
    for (size_t high = font_glyph_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (font_glyphs[middle].key < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < font_glyph_count && font_glyphs[low].key == key ? &font_glyphs[low] : NULL;
}

const Glyph *font_glyph(Face face, uint32_t character) {
    if (character >= 0x3B1 && character <= 0x3C9) { // small Greek letters are always italic
        return find(font_key(FACE_MATH, 0x1D6FC + character - 0x3B1));
    }
    const Glyph *glyph = find(font_key(face, character));
    return glyph ? glyph : find(font_key(face == FACE_MATH ? FACE_ROMAN : FACE_MATH, character));
}
