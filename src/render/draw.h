// Walking placed blocks to paint them. SVG and cairo differ only in their canvas.
#ifndef HENCE_RENDER_DRAW_H
#define HENCE_RENDER_DRAW_H

#include "render/formats.h"

typedef enum { GROUP_BOX, GROUP_JUDGEMENT, GROUP_LABEL, GROUP_OUTPUT, GROUP_NAME, GROUP_CAPTION, GROUP_CELL } GroupKind;

// What is painted inside a group is placed from the group's origin.
typedef struct {
    GroupKind kind;
    double x, y;
    double width, height; // where they are known
    const Box *box;
    const Abbreviation *name; // what a name is, or what a cell of a legend defines
    bool is_mistake;
} Group;

typedef struct {
    void *context;
    void (*glyphs)(void *context, const GlyphRun *run, double baseline);
    void (*bar)(void *context, double x, double y, double width);
    void (*open)(void *context, const Group *group);
    void (*close)(void *context);
} Canvas;

// Blocks that are set below each other in one picture. Lengths are in points, the margin included.
typedef struct {
    const Page *page;
    const Block *blocks;
    size_t count;
    double width, height;
    size_t revealed; // only nodes and steps counted below this are painted
} Scene;

typedef struct {
    unsigned ink, label, paper, mistake; // 0xRRGGBB
} Palette;

static const double draw_bar_thickness = 0.4;

Scene draw_scene(const Rendering *rendering, const Block *blocks, size_t count);
void draw_paint(const Canvas *canvas, const Scene *scene);
// The rows from `first` up to `end`.
void draw_rows(const Canvas *canvas, const Scene *scene, const Grid *grid, size_t first, size_t end, double x,
               double y);
Palette draw_palette(Theme theme);

// Calls back for each step of a run's outlines, with points in font units from the run's start.
typedef void OutlineSink(void *context, OutlineStep step, const int *points);
void draw_outline(const GlyphRun *run, OutlineSink *sink, void *context);

#endif
