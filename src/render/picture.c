// Pictures as files. There may be one for each step of a reveal.
#include "render/paint.h"
#include "render/svg.h"

enum { MOST_FRAMES = 1000 };

static bool write_picture(const Rendering *rendering, const Scene *scene, Buffer *output) {
    if (rendering->options->format == FORMAT_SVG) {
        svg_write_file(rendering, scene, output);
        return true;
    }
    return paint_write_file(rendering, scene, output);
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
