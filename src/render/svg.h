// SVG with glyphs as outlines. Each distinct run of glyphs is defined once and then used.
#ifndef HENCE_RENDER_SVG_H
#define HENCE_RENDER_SVG_H

#include "render/draw.h"
#include "render/xml.h"

typedef struct {
    Xml *xml;
    bool is_interactive; // with the classes and data that the explorer needs, and colours left to its style sheet
    Palette palette;
    const char *prefix; // of the definitions' ids
    Table numbers;      // of the definitions, from 1
    VECTOR(GlyphRun) definitions;
    VECTOR(bool) groups; // whether each open group was written
    bool has_missing_glyphs;
} Svg;

Canvas svg_canvas(Svg *svg);
// Opens an <svg> element that shows so many points.
void svg_open(Svg *svg, double width, double height);
void svg_write_definitions(Svg *svg);

// A whole file, with a title and a description.
void svg_write_file(const Rendering *rendering, const Scene *scene, Buffer *output);
// A line for those who cannot see the block.
const char *svg_describe_block(Arena *arena, const Block *block);
// Tells the user, once, that some characters are left to the viewer's fonts.
void svg_note_missing_glyphs(Diagnostics *diagnostics);

#endif
