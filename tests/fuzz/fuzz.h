// What the fuzz targets share. Each defines fuzz_run, and is linked with fuzz.c.
#ifndef HENCE_FUZZ_H
#define HENCE_FUZZ_H

#include "render/render.h"

typedef struct {
    Arena *arena;
    Diagnostics diagnostics;
    const Limits *limits;
    const Source *source;
    size_t choice; // varies the system, the format and the options with the input
} Fuzz;

void fuzz_run(Fuzz *fuzz);

const System *fuzz_load(Fuzz *fuzz, const char *name);
RenderOptions fuzz_options(const Fuzz *fuzz);
void fuzz_render(Fuzz *fuzz, const Document *document);
// Derives the text as a program, in a fixed state. False if it cannot be started.
bool fuzz_derive(Fuzz *fuzz, const System *system, const Semantics *semantics, const Source *text, Document *document);

#endif
