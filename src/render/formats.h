// The renderer of each format. They all take a finished page.
#ifndef HENCE_RENDER_FORMATS_H
#define HENCE_RENDER_FORMATS_H

#include "render/render.h"

enum { RENDER_MARGIN = 4 }; // around a picture, in points

// What every renderer works with.
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Page *page;
    const RenderOptions *options;
    Output *output;
} Rendering;

// In the format of the options. False after a diagnostic.
bool render_page(const Rendering *rendering);
void text_render(const Rendering *rendering);
// A figure, grid or listing in character cells.
void text_write_block(Buffer *output, const Page *page, const Block *block);
void outline_render(const Rendering *rendering);
void latex_render(const Rendering *rendering);
void markdown_render(const Rendering *rendering);
void html_render(const Rendering *rendering);
bool picture_render(const Rendering *rendering);

Buffer *render_attach(const Rendering *rendering, const char *suffix);

#endif
