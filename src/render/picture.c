// Pictures as files: SVG, and PNG and PDF through cairo. There may be one for each step of a reveal.
#include "render/svg.h"

#include "base/unicode.h"

#include <cairo-pdf.h>
#include <cairo.h>
#include <math.h>

// At scale 1 a point is three pixels, which fills a slide without blur. cairo stops at 32,767 pixels.
enum { PIXELS_PER_POINT = 3, MOST_PIXELS_ACROSS = 32767, MOST_PIXELS = 200000000, MOST_FRAMES = 1000 };

typedef struct {
    cairo_t *cairo;
    Palette palette;
    cairo_font_face_t *font; // or NULL to fill each glyph as a path
    bool has_missing_glyphs;
} Painter;

static void set_colour(cairo_t *cairo, unsigned colour) {
    cairo_set_source_rgb(cairo, (colour >> 16U) / 255.0, (colour >> 8U & 0xFFU) / 255.0, (colour & 0xFFU) / 255.0);
}

static void add_path_step(void *cairo, OutlineStep step, const int *points) {
    if (step == OUTLINE_CURVE) {
        cairo_curve_to(cairo, points[0], points[1], points[2], points[3], points[4], points[5]);
    } else {
        (step == OUTLINE_MOVE ? cairo_move_to : cairo_line_to)(cairo, points[0], points[1]);
    }
}

// A PDF holds each glyph once, in a font whose glyph numbers are places in font_glyphs.
static cairo_status_t define_glyph(cairo_scaled_font_t *font, unsigned long number, cairo_t *cairo,
                                   cairo_text_extents_t *extents) {
    (void)font;
    const GlyphRun run = {.glyphs = {&font_glyphs[number]}, .count = 1};
    cairo_scale(cairo, 1.0 / FONT_UNITS, -1.0 / FONT_UNITS);
    draw_outline(&run, add_path_step, cairo);
    cairo_fill(cairo);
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
    cairo_set_font_matrix(painter->cairo, &(cairo_matrix_t){.xx = run->size * run->stretch, .yy = run->size});
    cairo_show_glyphs(painter->cairo, glyphs, (int)run->count);
}

static void paint_glyphs(void *context, const GlyphRun *run, double baseline) {
    Painter *painter = context;
    cairo_t *cairo = painter->cairo;
    if (painter->font && run->count) {
        show_glyphs(painter, run, baseline);
        return;
    }
    cairo_save(cairo);
    cairo_translate(cairo, run->x, baseline);
    if (run->missing) {
        char bytes[UNICODE_MAX_BYTES + 1] = {0};
        unicode_encode(run->missing, bytes);
        cairo_select_font_face(cairo, "serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
        cairo_set_font_size(cairo, run->size);
        cairo_move_to(cairo, 0, 0);
        cairo_text_path(cairo, bytes);
        painter->has_missing_glyphs = true;
    }
    cairo_scale(cairo, run->size * run->stretch / FONT_UNITS, -run->size / FONT_UNITS);
    draw_outline(run, add_path_step, cairo);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

static void paint_bar(void *context, double x, double y, double width) {
    const Painter *painter = context;
    cairo_rectangle(painter->cairo, x, y, width, draw_bar_thickness);
    cairo_fill(painter->cairo);
}

static void open_group(void *context, const Group *group) {
    const Painter *painter = context;
    cairo_save(painter->cairo);
    cairo_translate(painter->cairo, group->x, group->y);
    if (group->kind == GROUP_LABEL || group->is_mistake) {
        set_colour(painter->cairo, group->is_mistake ? painter->palette.mistake : painter->palette.label);
    }
}

static void close_group(void *context) {
    cairo_restore(((const Painter *)context)->cairo);
}

static void paint(const Rendering *rendering, cairo_surface_t *surface, const Scene *scene, double scale,
                  cairo_font_face_t *font) {
    Painter painter = {cairo_create(surface), draw_palette(rendering->options->theme), font, false};
    cairo_set_font_face(painter.cairo, font);
    if (!rendering->options->is_transparent) {
        set_colour(painter.cairo, painter.palette.paper);
        cairo_paint(painter.cairo);
    }
    cairo_scale(painter.cairo, scale, scale);
    set_colour(painter.cairo, painter.palette.ink);
    draw_paint(&(Canvas){&painter, paint_glyphs, paint_bar, open_group, close_group}, scene);
    cairo_destroy(painter.cairo);
    if (painter.has_missing_glyphs) {
        svg_note_missing_glyphs(rendering->diagnostics);
    }
}

static cairo_status_t append(void *output, const unsigned char *bytes, unsigned length) {
    buffer_add_bytes(output, (const char *)bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

static bool finish(const Rendering *rendering, cairo_surface_t *surface, cairo_status_t status) {
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return !status || diagnostic_fail(rendering->diagnostics, NO_SPAN, "cannot draw the picture: %s",
                                      cairo_status_to_string(status));
}

static bool write_png(const Rendering *rendering, const Scene *scene, Buffer *output) {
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
    cairo_surface_t *surface = cairo_image_surface_create(
        rendering->options->is_transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24, (int)width, (int)height);
    paint(rendering, surface, scene, scale, NULL);
    return finish(rendering, surface, cairo_surface_write_to_png_stream(surface, append, output));
}

// What fits on one page is cropped. Otherwise all pages have the size of the largest.
static bool write_pdf(const Rendering *rendering, const Scene *whole, Buffer *output) {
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
        cairo_pdf_surface_create_for_stream(append, output, whole->width * scale, height * scale);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, whole->page->document->title);
    cairo_font_face_t *font = cairo_user_font_face_create();
    cairo_user_font_face_set_render_glyph_func(font, define_glyph);
    for (size_t index = 0; index < pages.count; index++) {
        paint(rendering, surface, &pages.items[index], scale, font);
        cairo_surface_show_page(surface);
    }
    cairo_font_face_destroy(font);
    return finish(rendering, surface, CAIRO_STATUS_SUCCESS);
}

static bool write_picture(const Rendering *rendering, const Scene *scene, Buffer *output) {
    if (rendering->options->format == FORMAT_SVG) {
        svg_write_file(rendering, scene, output);
        return true;
    }
    return (rendering->options->format == FORMAT_PNG ? write_png : write_pdf)(rendering, scene, output);
}

static size_t count_frames(const Page *page) {
    size_t count = page->nodes.count ? page->nodes.count : 1;
    for (size_t index = 0; index < page->blocks.count; index++) {
        const Grid *grid = &page->blocks.items[index].grid;
        count = grid->rows.count && VECTOR_LAST(grid->rows).order >= count ? VECTOR_LAST(grid->rows).order + 1 : count;
    }
    return count;
}

bool picture_render(const Rendering *rendering) {
    const Page *page = rendering->page;
    Scene scene = draw_scene(rendering, page->blocks.items, page->blocks.count);
    if (!rendering->options->has_frames) {
        return write_picture(rendering, &scene, &rendering->output->main);
    }
    const size_t count = count_frames(page);
    if (count > MOST_FRAMES) {
        return diagnostic_fail(rendering->diagnostics, NO_SPAN,
                               "--frames would write %zu files, and %d is the most; draw a part with "
                               "--rounds, --depth or --subtree",
                               count, MOST_FRAMES);
    }
    const Format format = rendering->options->format;
    const char *extension = format == FORMAT_SVG ? "svg" : format == FORMAT_PNG ? "png" : "pdf";
    bool is_written = true;
    for (scene.revealed = 1; is_written && scene.revealed <= count; scene.revealed++) {
        const char *suffix = arena_format(rendering->arena, "-%0*zu.%s",
                                          count > 999  ? 4
                                          : count > 99 ? 3
                                                       : 2,
                                          scene.revealed, extension);
        is_written = write_picture(rendering, &scene, render_attach(rendering, suffix));
    }
    return is_written;
}
