// The flags of blocks may name files, so here each body is simply derived.
#include "fuzz.h"

#include "handout/publish.h"

#include <string.h>

static void derive_blocks(Fuzz *fuzz, const Sheet *sheet) {
    const System *system = sheet->blocks.count ? fuzz_load(fuzz, "nielson") : NULL;
    for (size_t index = 0; system && index < sheet->blocks.count; index++) {
        SheetBlock *block = sheet->blocks.items[index];
        Source *body = ARENA_NEW(fuzz->arena, Source);
        *body = (Source){"body", block->body, strlen(block->body)};
        Exhibit exhibit = {.options = fuzz_options(fuzz), .lead = "Lead.", .is_question = index % 2};
        if (fuzz_derive(fuzz, system, system->semantics.items[0], body, &exhibit.document)) {
            VECTOR_PUSH(fuzz->arena, block->exhibits, exhibit);
        }
        diagnostic_add(&fuzz->diagnostics, SEVERITY_NOTE,
                       sheet_locate(block, (Span){body, body->length / 2, body->length}), "the middle");
    }
}

void fuzz_run(Fuzz *fuzz) {
    static const Format formats[] = {FORMAT_LATEX, FORMAT_BEAMER, FORMAT_HTML, FORMAT_MARKDOWN};
    const RenderOptions options = {.format = formats[fuzz->choice % COUNT_OF(formats)]};
    Sheet sheet;
    if (sheet_parse(&fuzz->diagnostics, fuzz->source, &sheet)) {
        derive_blocks(fuzz, &sheet);
        const Publication publication = {.diagnostics = &fuzz->diagnostics,
                                         .sheet = &sheet,
                                         .options = &options,
                                         .image_folder = "",
                                         .output = &(Output){.main.arena = fuzz->arena}};
        (options.format == FORMAT_HTML       ? publish_html
         : options.format == FORMAT_MARKDOWN ? publish_markdown
                                             : publish_latex)(&publication);
    }
    sheet_release(&sheet);
}
