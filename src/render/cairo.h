// cairo, loaded when a picture needs it. With the libraries that it brings, it takes longer to load than a small
// derivation takes to draw.
#ifndef HENCE_RENDER_CAIRO_H
#define HENCE_RENDER_CAIRO_H

#include "base/arena.h"
#include "base/library.h"

#include <cairo-pdf.h>
#include <cairo.h>

// clang-format off
#define CAIRO_FUNCTIONS(X) \
    X(create) X(curve_to) X(destroy) X(fill) X(font_face_destroy) X(image_surface_create) X(line_to) X(move_to) \
    X(paint) X(pdf_surface_create_for_stream) X(pdf_surface_set_metadata) X(rectangle) X(restore) X(save) X(scale) \
    X(select_font_face) X(set_font_face) X(set_font_matrix) X(set_font_size) X(set_source_rgb) X(show_glyphs) \
    X(status_to_string) X(surface_destroy) X(surface_finish) X(surface_show_page) X(surface_status) \
    X(surface_write_to_png_stream) X(text_path) X(translate) X(user_font_face_create) \
    X(user_font_face_set_render_glyph_func)
// clang-format on

#define CAIRO_MEMBER(name) __typeof__(cairo_##name) *(name);
#define CAIRO_ENTRY(name) {"cairo_" #name, (void *)&cairo->name},

typedef struct {
    CAIRO_FUNCTIONS(CAIRO_MEMBER)
} Cairo;

// NULL, or what went wrong.
static inline const char *cairo_load(Cairo *cairo) {
    const LibraryFunction functions[] = {CAIRO_FUNCTIONS(CAIRO_ENTRY)};
    return library_load(HENCE_CAIRO_LIBRARY, functions, COUNT_OF(functions));
}

#endif
