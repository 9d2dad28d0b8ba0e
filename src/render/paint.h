// PNG and PDF, through cairo.
#ifndef HENCE_RENDER_PAINT_H
#define HENCE_RENDER_PAINT_H

#include "render/draw.h"

// False, with a diagnostic, if it cannot be drawn.
bool paint_write_file(const Rendering *rendering, const Scene *scene, Buffer *output);

#endif
