// LaTeX articles, Beamer slides, and fragments of either.
#include "render/latex.h"

#include "base/resource.h"
#include "base/text.h"
#include "base/unicode.h"
#include "render/template.h"

#include <math.h>

#define DEFINITION "\\providecommand{"

// In points: the margin of an article, what the measured width leaves spare, and the width of A4 paper.
static const double margin = 57, spare = 1.016, a4_paper = 597.5;

static bool uses(const char *text, const char *command, size_t length) {
    for (text = strchr(text, '\\'); text; text = strchr(text + 1, '\\')) {
        if (strncmp(text, command, length) == 0 &&
            (text[length] == '_' || !unicode_is_letter((unsigned char)text[length]))) {
            return true;
        }
    }
    return false;
}

// A definition may use those above it in the file, so they are considered from the last to the first.
void latex_macros(Buffer *output, const char *body) {
    const Source *style = resource_find("hence.tex");
    const char *kept = "";
    for (size_t end = style->length, start = end; start-- > 0;) {
        if (!text_starts_with(style->text + start, DEFINITION)) {
            continue;
        }
        const char *command = style->text + start + strlen(DEFINITION);
        const size_t length = strcspn(command, "}");
        if (!body || uses(body, command, length) || uses(kept, command, length)) {
            kept = arena_format(output->arena, "%.*s%s", (int)(end - start), style->text + start, kept);
        }
        end = start;
    }
    buffer_add(output, kept);
}

const char *latex_escaped(Latex *latex, const char *text) {
    Buffer buffer = {.arena = latex->output->arena};
    Latex writer = *latex;
    writer.output = &buffer;
    latex_text(&writer, text ? text : "");
    latex->has_foreign = writer.has_foreign;
    return buffer_text(&buffer);
}

static void write_listing(Latex *latex, const LineList *lines) {
    buffer_add(latex->output, "\\begin{flushleft}");
    for (size_t index = 0; index < lines->count; index++) {
        const Line *line = &lines->items[index];
        buffer_add(latex->output, index ? " \\\\\n  " : "\n  ");
        if (line->indent > 0) {
            buffer_format(latex->output, "\\hspace*{%.0fpt}", floor(line->indent));
        }
        buffer_add(latex->output, "$");
        latex_math(latex, &line->phrase);
        buffer_add(latex->output, "$");
    }
    buffer_add(latex->output, "\n\\end{flushleft}\n");
}

void latex_block(Latex *latex, const Block *block) {
    Buffer *output = latex->output;
    if (block->kind == BLOCK_FIGURE) {
        latex_figure(latex, block->figure);
    } else if (block->kind == BLOCK_GRID) {
        latex_grid(latex, &block->grid);
    } else if (block->kind == BLOCK_LISTING) {
        write_listing(latex, &block->lines);
    } else {
        buffer_add(output, block->kind == BLOCK_HEADING ? "\\subsection*{" : "\\noindent ");
        latex_prose(latex, &block->prose);
        buffer_add(output, block->kind == BLOCK_HEADING ? "}\n" : "\n");
    }
}

static void write_article(Latex *latex) {
    const BlockList *blocks = &latex->page->blocks;
    for (size_t index = 0; index < blocks->count; index++) {
        // A display belongs to the paragraph before it.
        const Block *block = &blocks->items[index];
        const bool joins = index == 0 || (block->kind == BLOCK_GRID && block[-1].kind != BLOCK_FIGURE);
        buffer_add(latex->output, joins ? "" : "\n");
        latex_block(latex, block);
    }
}

// A heading becomes the title of the frames that follow it.
static void write_frames(Latex *latex) {
    const Page *page = latex->page;
    const Phrase *heading = NULL;
    for (size_t index = 0; index < page->blocks.count; index++) {
        const Block *block = &page->blocks.items[index];
        heading = block->kind == BLOCK_HEADING ? &block->prose : heading;
        if (block->starts_page) {
            buffer_add(latex->output, index ? "\\end{frame}\n\n\\begin{frame}{" : "\\begin{frame}{");
            if (heading) {
                latex_prose(latex, heading);
            } else {
                latex_text(latex, page->document->title);
            }
            buffer_add(latex->output, "}\\hslide\n");
            latex->overlay = 0;
        }
        if (block->kind != BLOCK_HEADING) {
            latex_block(latex, block);
            buffer_add(latex->output, "\n");
        }
    }
    buffer_add(latex->output, page->blocks.count ? "\\end{frame}\n" : "");
}

static const char *describe_paper(const Rendering *rendering) {
    const Page *page = rendering->page;
    const Paper paper = rendering->options->paper;
    if (paper == PAPER_DEFAULT || paper == PAPER_A4 || paper == PAPER_LETTER) {
        return paper == PAPER_LETTER ? "letterpaper, margin=20mm" : "a4paper, margin=20mm";
    }
    double width = page->options.width;
    double height = 845;
    if (paper == PAPER_NONE) {
        width = 0;
        for (size_t index = 0; index < page->blocks.count; index++) {
            const Block *block = &page->blocks.items[index];
            width = fmax(width, block->kind == BLOCK_PARAGRAPH ? fmin(block->width, a4_paper) : block->width);
            height = fmax(height, block->kind == BLOCK_FIGURE ? block->height * spare + 4 * margin : 0);
        }
        width = fmax(width, a4_paper - 2 * margin);
    }
    width = ceil(width * spare + 2 * RENDER_MARGIN);
    return arena_format(rendering->arena,
                        "paperwidth=%.0fpt, paperheight=%.0fpt, textwidth=%.0fpt, hcentering, vmargin=20mm",
                        fmax(a4_paper, width + 2 * margin), height, width);
}

const char *latex_package_name(Package package) {
    static const char *const packages[] = {"bussproofs", "ebproof", "mathpartir"};
    return packages[package];
}

// A fragment cannot end the frame that it is pasted into.
static void warn_of_height(const Rendering *rendering) {
    const Page *page = rendering->page;
    double height = 0;
    for (size_t index = 0; index < page->blocks.count; index++) {
        height += page->blocks.items[index].height + (index ? page->metrics.block_gap : 0);
    }
    if (height > page->options.height) {
        diagnostic_add(rendering->diagnostics, SEVERITY_WARNING, NO_SPAN,
                       "this is too tall for one slide; --to beamer --fragment deals it out to frames, and --rounds or "
                       "--depth shows less");
    }
}

void latex_render(const Rendering *rendering) {
    const RenderOptions *options = rendering->options;
    const Page *page = rendering->page;
    const bool is_slides = options->format == FORMAT_BEAMER;
    Buffer body = {.arena = rendering->arena};
    Latex latex = {.output = &body, .page = page, .package = options->package, .reveals = options->reveals};
    if (is_slides) {
        write_frames(&latex);
    } else {
        buffer_add(&body, options->is_fragment ? "\\hbegin\n" : "");
        write_article(&latex);
        buffer_add(&body, options->is_fragment ? "\\hend\n" : "");
        if (options->is_fragment && options->paper == PAPER_SLIDE) {
            warn_of_height(rendering);
        }
    }
    const char *subtitle = latex_escaped(&latex, page->document->subtitle);
    const char *title = latex_escaped(&latex, page->document->title);
    Buffer macros = {.arena = rendering->arena};
    latex_macros(&macros, arena_format(rendering->arena, "%s%s%s", title, subtitle, buffer_text(&body)));
    const TemplateField fields[] = {
        {"package", latex_package_name(options->package)},
        {"paper", describe_paper(rendering)},
        {"macros", buffer_text(&macros)},
        {"title", title},
        {"subtitle", subtitle},
        {"body", buffer_text(&body)},
        {"width", arena_format(rendering->arena, "%.0fpt", ceil(fmin(page->width, page->options.width) * spare))},
        {0}};
    template_fill(&rendering->output->main,
                  options->is_fragment ? "fragment.tex"
                  : is_slides          ? "slides.tex"
                                       : "article.tex",
                  fields);
    latex_warn_of_foreign(&latex, rendering->diagnostics);
}

void latex_warn_of_foreign(const Latex *latex, Diagnostics *diagnostics) {
    if (latex->has_foreign) {
        diagnostic_add(
            diagnostics, SEVERITY_WARNING, NO_SPAN,
            "TeX's fonts lack some of these characters, which will show as their codes; with xelatex or lualatex, "
            "define \\hforeign to select a font that has them");
    }
}
