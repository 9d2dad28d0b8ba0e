#include "render/paint.h"

#include "base/unicode.h"
#include "render/cairo.h"
#include "render/svg.h"

#include <math.h>

// At scale 1 a point is three pixels, which fills a slide without blur. cairo stops at 32,767 pixels.
enum { PIXELS_PER_POINT = 3, MOST_PIXELS_ACROSS = 32767, MOST_PIXELS = 200000000 };

typedef struct {
    const Cairo *cairo;
    cairo_t *pen;
    Palette palette;
    cairo_font_face_t *font; // or NULL to fill each glyph as a path
    bool has_missing_glyphs;
} Painter;

static void set_colour(const Painter *painter, unsigned colour) {
    painter->cairo->set_source_rgb(painter->pen, (colour >> 16U) / 255.0, (colour >> 8U & 0xFFU) / 255.0,
                                   (colour & 0xFFU) / 255.0);
}

static void add_path_step(void *context, OutlineStep step, const int *points) {
    const Painter *painter = context;
    if (step == OUTLINE_CURVE) {
        painter->cairo->curve_to(painter->pen, points[0], points[1], points[2], points[3], points[4], points[5]);
    } else {
        (step == OUTLINE_MOVE ? painter->cairo->move_to : painter->cairo->line_to)(painter->pen, points[0], points[1]);
    }
}

// A PDF holds each glyph once, in a font whose glyph numbers are places in font_glyphs.
// This is given no context, so it must look the functions up again.
static cairo_status_t define_glyph(cairo_scaled_font_t *font, unsigned long number, cairo_t *pen,
                                   cairo_text_extents_t *extents) {
    (void)font;
    Cairo cairo;
    if (cairo_load(&cairo)) {
        return CAIRO_STATUS_USER_FONT_ERROR;
    }
    const GlyphRun run = {.glyphs = {&font_glyphs[number]}, .count = 1};
    cairo.scale(pen, 1.0 / FONT_UNITS, -1.0 / FONT_UNITS);
    draw_outline(&run, add_path_step, &(Painter){.cairo = &cairo, .pen = pen});
    cairo.fill(pen);
    extents->x_advance = (double)font_glyphs[number].advance / FONT_UNITS;
    return CAIRO_STATUS_SUCCESS;
}

static void show_glyphs(const Painter *painter, const GlyphRun *run, double baseline) {
    cairo_glyph_t glyphs[TYPESET_MAX_GLYPHS];
    double x = run->x;
    for (size_t index = 0; index < run->count; index++) {
        glyphs[index] = (cairo_glyph_t){(unsigned long)(run->glyphs[index] - font_glyphs), x, baseline};
        x += run->glyphs[index]->advance * run->size * run->stretch / FONT_UNITS;
    }
    painter->cairo->set_font_matrix(painter->pen, &(cairo_matrix_t){.xx = run->size * run->stretch, .yy = run->size});
    painter->cairo->show_glyphs(painter->pen, glyphs, (int)run->count);
}

static void paint_glyphs(void *context, const GlyphRun *run, double baseline) {
    Painter *painter = context;
    const Cairo *cairo = painter->cairo;
    cairo_t *pen = painter->pen;
    if (painter->font && run->count) {
        show_glyphs(painter, run, baseline);
        return;
    }
    cairo->save(pen);
    cairo->translate(pen, run->x, baseline);
    if (run->missing) {
        char bytes[UNICODE_MAX_BYTES + 1] = {0};
        unicode_encode(run->missing, bytes);
        cairo->select_font_face(pen, "serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
        cairo->set_font_size(pen, run->size);
        cairo->move_to(pen, 0, 0);
        cairo->text_path(pen, bytes);
        painter->has_missing_glyphs = true;
    }
    cairo->scale(pen, run->size * run->stretch / FONT_UNITS, -run->size / FONT_UNITS);
    draw_outline(run, add_path_step, painter);
    cairo->fill(pen);
    cairo->restore(pen);
}

static void paint_bar(void *context, double x, double y, double width) {
    const Painter *painter = context;
    painter->cairo->rectangle(painter->pen, x, y, width, draw_bar_thickness);
    painter->cairo->fill(painter->pen);
}

static void open_group(void *context, const Group *group) {
    const Painter *painter = context;
    painter->cairo->save(painter->pen);
    painter->cairo->translate(painter->pen, group->x, group->y);
    if (group->kind == GROUP_LABEL || group->is_mistake) {
        set_colour(painter, group->is_mistake ? painter->palette.mistake : painter->palette.label);
    }
}

static void close_group(void *context) {
    const Painter *painter = context;
    painter->cairo->restore(painter->pen);
}

static void paint(const Cairo *cairo, const Rendering *rendering, cairo_surface_t *surface, const Scene *scene,
                  double scale, cairo_font_face_t *font) {
    Painter painter = {cairo, cairo->create(surface), draw_palette(rendering->options->theme), font, false};
    cairo->set_font_face(painter.pen, font);
    if (!rendering->options->is_transparent) {
        set_colour(&painter, painter.palette.paper);
        cairo->paint(painter.pen);
    }
    cairo->scale(painter.pen, scale, scale);
    set_colour(&painter, painter.palette.ink);
    draw_paint(&(Canvas){&painter, paint_glyphs, paint_bar, open_group, close_group}, scene);
    cairo->destroy(painter.pen);
    if (painter.has_missing_glyphs) {
        svg_note_missing_glyphs(rendering->diagnostics);
    }
}

static cairo_status_t append(void *output, const unsigned char *bytes, unsigned length) {
    buffer_add_bytes(output, (const char *)bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

static bool finish(const Cairo *cairo, const Rendering *rendering, cairo_surface_t *surface, cairo_status_t status) {
    cairo->surface_finish(surface);
    status = status ? status : cairo->surface_status(surface);
    cairo->surface_destroy(surface);
    return !status || diagnostic_fail(rendering->diagnostics, NO_SPAN, "cannot draw the picture: %s",
                                      cairo->status_to_string(status));
}

static bool write_png(const Cairo *cairo, const Rendering *rendering, const Scene *scene, Buffer *output) {
    const double scale = rendering->options->scale * PIXELS_PER_POINT;
    const double width = ceil(scene->width * scale);
    const double height = ceil(scene->height * scale);
    if (fmax(width, height) > MOST_PIXELS_ACROSS || width * height > MOST_PIXELS) {
        return diagnostic_fail(
            rendering->diagnostics, NO_SPAN,
            "the picture would be %.0f by %.0f pixels, too large for a PNG; lower --scale, draw a part "
            "with --rounds, --depth or --subtree, or write a PDF",
            width, height);
    }
    cairo_surface_t *surface = cairo->image_surface_create(
        rendering->options->is_transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24, (int)width, (int)height);
    paint(cairo, rendering, surface, scene, scale, NULL);
    return finish(cairo, rendering, surface, cairo->surface_write_to_png_stream(surface, append, output));
}

// What fits on one page is cropped. Otherwise all pages have the size of the largest.
static bool write_pdf(const Cairo *cairo, const Rendering *rendering, const Scene *whole, Buffer *output) {
    VECTOR(Scene) pages = {0};
    double height = whole->count ? 0 : whole->height;
    for (size_t start = 0, end = 1; start < whole->count; start = end++) {
        while (end < whole->count && !whole->blocks[end].starts_page) {
            end++;
        }
        VECTOR_PUSH(rendering->arena, pages, draw_scene(rendering, whole->blocks + start, end - start));
        VECTOR_LAST(pages).width = whole->width;
        VECTOR_LAST(pages).revealed = whole->revealed;
        height = fmax(height, VECTOR_LAST(pages).height);
    }
    const double scale = rendering->options->scale;
    cairo_surface_t *surface =
        cairo->pdf_surface_create_for_stream(append, output, whole->width * scale, height * scale);
    cairo->pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, whole->page->document->title);
    cairo_font_face_t *font = cairo->user_font_face_create();
    cairo->user_font_face_set_render_glyph_func(font, define_glyph);
    for (size_t index = 0; index < pages.count; index++) {
        paint(cairo, rendering, surface, &pages.items[index], scale, font);
        cairo->surface_show_page(surface);
    }
    cairo->font_face_destroy(font);
    return finish(cairo, rendering, surface, CAIRO_STATUS_SUCCESS);
}

bool paint_write_file(const Rendering *rendering, const Scene *scene, Buffer *output) {
    Cairo cairo;
    const char *failure = cairo_load(&cairo);
    if (failure) {
        return diagnostic_fail(rendering->diagnostics, NO_SPAN,
                               "PNG and PDF pictures need the library cairo (on Debian, libcairo2): %s", failure);
    }
    return (rendering->options->format == FORMAT_PNG ? write_png : write_pdf)(&cairo, rendering, scene, output);
}
