#include "render/formats.h"

#include <math.h>

// In points. TeX cannot measure much beyond 16,000, so that is what having no width comes to.
static const double endless = 15000;
// Between margins of 20 mm, or for a fragment in LaTeX's own article and Beamer frame, less a little for safety.
static const double a4_width = 476, letter_width = 492, slide_width = 390, article_width = 339, frame_width = 300;
static const double a4_height = 700, letter_height = 650, slide_height = 205, article_height = 520;
static const double points_per_column = 5.25;

Detail render_detail(const RenderOptions *options) {
    switch (options->format) {
    case FORMAT_HTML:
    case FORMAT_MARKDOWN:
        return options->is_fragment ? DETAIL_PICTURE : DETAIL_COMPLETE;
    case FORMAT_LATEX:
        return options->is_fragment ? DETAIL_PICTURE : DETAIL_HANDOUT;
    case FORMAT_TEXT:
    case FORMAT_OUTLINE:
    case FORMAT_BEAMER:
        return options->is_fragment ? DETAIL_PICTURE : DETAIL_BRIEF;
    default:
        return DETAIL_PICTURE;
    }
}

static void size_in_points(const RenderOptions *options, LayoutOptions *layout) {
    const bool is_pasted = options->is_fragment && options->format == FORMAT_LATEX;
    const bool is_slide = options->paper == PAPER_SLIDE || options->format == FORMAT_BEAMER;
    const bool is_letter = options->paper == PAPER_LETTER;
    layout->width = is_slide    ? (is_pasted ? frame_width : slide_width)
                    : is_pasted ? article_width
                    : is_letter ? letter_width
                                : a4_width;
    layout->height = is_slide    ? slide_height - options->height_taken
                     : is_pasted ? article_height
                     : is_letter ? letter_height
                                 : a4_height;
    if (options->paper == PAPER_POINTS || options->paper == PAPER_COLUMNS) {
        const double asked = options->paper_width * (options->paper == PAPER_COLUMNS ? points_per_column : 1);
        // A picture has a margin, and TeX's widths differ slightly from ours.
        layout->width =
            fmin(options->format == FORMAT_BEAMER ? slide_width : endless, asked * 0.985 - RENDER_MARGIN * 2);
    } else if (options->paper == PAPER_NONE && options->format != FORMAT_BEAMER) {
        layout->width = layout->height = endless;
    }
}

static LayoutOptions choose_layout(const RenderOptions *options) {
    const Format format = options->format;
    const bool is_markdown = format == FORMAT_MARKDOWN;
    const bool is_tex = format == FORMAT_LATEX || format == FORMAT_BEAMER;
    LayoutOptions layout = options->layout;
    layout.size = 10;
    size_in_points(options, &layout);
    layout.medium = is_tex ? MEDIUM_TEX : MEDIUM_PICTURE;
    layout.bars_span_subtrees =
        is_tex ? options->package == PACKAGE_MATHPARTIR : is_markdown && options->trees == TREES_MATH;
    layout.is_slides =
        format == FORMAT_BEAMER || (format == FORMAT_PDF && options->paper == PAPER_SLIDE && !options->has_frames);
    layout.is_paged = layout.is_slides || (format == FORMAT_PDF && !options->has_frames);
    layout.shows_step_trees |= format == FORMAT_HTML && !options->is_fragment;
    layout.is_outline = format == FORMAT_OUTLINE;
    if (format == FORMAT_TEXT || layout.is_outline || (is_markdown && options->trees == TREES_TEXT)) {
        const bool fills_terminal = options->paper == PAPER_DEFAULT && !is_markdown;
        layout.medium = MEDIUM_TEXT;
        layout.spelling = layout.is_outline ? SPELL_ASCII : layout.spelling;
        layout.width = options->paper == PAPER_COLUMNS ? options->paper_width
                       : fills_terminal                ? (double)options->terminal_columns
                                                       : floor(layout.width / points_per_column);
        layout.width = options->paper == PAPER_NONE || layout.is_outline ? endless : layout.width;
        layout.height = endless;
    }
    return layout;
}

Buffer *render_attach(const Rendering *rendering, const char *suffix) {
    VECTOR_PUSH(rendering->arena, rendering->output->attachments, (Attachment){suffix, {.arena = rendering->arena}});
    return &VECTOR_LAST(rendering->output->attachments).contents;
}

const Page *render_lay_out(Diagnostics *diagnostics, const Document *document, const RenderOptions *options) {
    const LayoutOptions layout = choose_layout(options);
    return page_lay_out(diagnostics, document, &layout);
}

bool render_document(Diagnostics *diagnostics, const Document *document, const RenderOptions *options, Output *output) {
    const Page *page = render_lay_out(diagnostics, document, options);
    return page && render_page(&(Rendering){diagnostics->arena, diagnostics, page, options, output});
}

bool render_page(const Rendering *rendering) {
    switch (rendering->options->format) {
    case FORMAT_TEXT:
        text_render(rendering);
        return true;
    case FORMAT_OUTLINE:
        outline_render(rendering);
        return true;
    case FORMAT_LATEX:
    case FORMAT_BEAMER:
        latex_render(rendering);
        return true;
    case FORMAT_MARKDOWN:
        markdown_render(rendering);
        return true;
    case FORMAT_HTML:
        html_render(rendering);
        return true;
    default:
        return picture_render(rendering);
    }
}
