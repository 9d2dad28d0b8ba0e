// Placing a tree, and cutting it into pieces that fit. The geometry is that of bussproofs.
#include "layout/layouter.h"

#include <math.h>

// bussproofs sets at most five premises side by side. Nested fractions run out of TeX's grouping levels, and
// the renderers recurse over a piece, so a piece has a greatest depth whatever the page.
enum { MOST_SIDE_BY_SIDE = 5, MOST_LEVELS = 400, MOST_NESTED_LEVELS = 16, MOST_OUTLINE_LEVELS = 40 };
// The share of the line that a label may take, and of a slide that a piece may take beside its legend.
static const double label_share = 0.5, slide_share = 0.62;

typedef struct {
    Layouter *layouter;
    const Metrics *metrics;
    const Semantics *semantics;
    double width, height;
    size_t levels;
    const Abbreviation *widest_name;
} Fitter;

bool page_is_stacked(const Box *box) {
    return box->children.count > MOST_SIDE_BY_SIDE || (box->children.count && VECTOR_LAST(box->children)->row > 0);
}

static double half(const Metrics *metrics, double length) {
    return metrics->type.medium == MEDIUM_TEXT ? floor(length / 2) : length / 2;
}

// Sets the premises in their rows, each centred, from the origin. Returns the span that the bar must cover.
static void place_children(const Fitter *fitter, Box *box, double *span_start, double *span_end) {
    Box **children = box->children.items;
    double row_widths[RULE_MAX_PREMISES] = {0};
    double row_heights[RULE_MAX_PREMISES] = {0};
    for (size_t index = 0; index < box->children.count; index++) {
        Box *child = children[index];
        child->x = row_widths[child->row] +
                   (index && children[index - 1]->row == child->row ? fitter->metrics->separation : 0);
        row_widths[child->row] = child->x + child->width;
        row_heights[child->row] = fmax(row_heights[child->row], child->height);
        box->width = fmax(box->width, row_widths[child->row]);
        box->levels = child->levels + 1 > box->levels ? child->levels + 1 : box->levels;
    }
    for (size_t index = 0; index < box->children.count; index++) {
        Box *child = children[index];
        box->height += index == 0 || children[index - 1]->row != child->row ? row_heights[child->row] : 0;
        child->x += half(fitter->metrics, box->width - row_widths[child->row]);
        child->y = box->height - child->height;
    }
    *span_end = box->width;
    if (box->children.count && !page_is_stacked(box) && !fitter->layouter->options->bars_span_subtrees) {
        const Box *last = VECTOR_LAST(box->children);
        *span_start = children[0]->x + children[0]->text_x;
        *span_end = last->x + last->text_x + last->text_width;
    }
}

static void place(const Fitter *fitter, Box *box) {
    const Metrics *metrics = fitter->metrics;
    double start = 0;
    double end = 0;
    box->width = box->height = box->text_width = 0;
    box->levels = 1;
    place_children(fitter, box, &start, &end);
    for (size_t index = 0; index < box->lines.count; index++) {
        box->text_width = fmax(box->text_width, box->lines.items[index].width + 2 * metrics->overhang);
    }
    box->text_x = start + half(metrics, end - start - box->text_width);
    box->bar_x = fmin(start, box->text_x);
    box->bar_width = fmax(end, box->text_x + box->text_width) - box->bar_x;
    const double shift = fmax(0, -box->bar_x);
    for (size_t index = 0; index < box->children.count; index++) {
        box->children.items[index]->x += shift;
    }
    box->text_x += shift;
    box->bar_x += shift;
    const double label_width = box->label.phrase.count ? metrics->label_gap + box->label.width : 0;
    box->width = fmax(box->width + shift, box->bar_x + box->bar_width + label_width);
    const bool has_bar_space =
        box->kind == BOX_INFERENCE || (box->kind == BOX_GAP && metrics->type.medium != MEDIUM_TEXT);
    box->height += (has_bar_space ? metrics->bar_height : 0) + (double)box->lines.count * metrics->line_height;
}

static bool fits(const Fitter *fitter, const Box *box) {
    return box->levels <= fitter->levels &&
           (fitter->layouter->options->is_outline || (box->width <= fitter->width && box->height <= fitter->height));
}

static bool binds(const Rule *rule, size_t condition) {
    for (size_t index = 0; index < rule->steps.count; index++) {
        if (rule->steps.items[index].written == rule->conditions.items[condition]) {
            return rule->steps.items[index].kind == STEP_MATCH;
        }
    }
    return false;
}

Phrase tree_conditions(const Layouter *layouter, const Rule *rule, const TermList *conditions) {
    Phrase phrase = {0};
    for (int binding = 0; binding < 2; binding++) {
        const size_t start = phrase.count;
        for (size_t index = 0; index < conditions->count; index++) {
            if (binds(rule, index) == binding) {
                const Phrase condition = naming_phrase(layouter, conditions->items[index], NULL);
                const bool is_first = phrase.count == start;
                phrase_add(layouter->arena, &phrase, is_first ? ATOM_TEXT : ATOM_SYMBOL,
                           !is_first ? ","
                           : binding ? "where"
                                     : "if",
                           is_first);
                phrase_append(layouter->arena, &phrase, &condition, true);
            }
        }
    }
    return phrase;
}

Phrase tree_mark_label(Arena *arena, const Mark *mark) {
    Phrase label = {0};
    if (*mark->label) {
        label = label_as_written(arena, mark->label);
    }
    if (mark->sign) {
        phrase_add(arena, &label, ATOM_SYMBOL, mark->sign, true);
        phrase_add(arena, &label, ATOM_NUMBER, arena_format(arena, "%zu", mark->number), false);
    }
    return label;
}

static Phrase name_label(const Fitter *fitter, const Box *box) {
    const Layouter *layouter = fitter->layouter;
    if (box->mark) {
        return tree_mark_label(layouter->arena, box->mark);
    }
    const bool is_shown = box->rule && (!box->node || !layouter->options->hides_rule_names);
    return is_shown ? label_of_rule(layouter->arena, fitter->semantics, box->rule) : (Phrase){0};
}

static void add_dots(const Fitter *fitter, Box *box) {
    Arena *arena = fitter->layouter->arena;
    Phrase dots = {0};
    phrase_add(arena, &dots, ATOM_SYMBOL, "⋮", false);
    if (box->omitted_rounds) {
        phrase_add(arena, &dots, ATOM_TEXT, arena_format(arena, "(%zu", box->omitted_rounds), true);
        phrase_add(arena, &dots, ATOM_TEXT, box->omitted_rounds == 1 ? "round)" : "rounds)", true);
    }
    wrap_phrase(&fitter->metrics->type, &dots, fitter->width, 0, &box->lines);
}

// Writes the conclusion and the label. What does not fit beside the bar goes under the conclusion.
static void write_box(const Fitter *fitter, Box *box, bool has_conditions_beside) {
    const Layouter *layouter = fitter->layouter;
    const Metrics *metrics = fitter->metrics;
    Phrase beside = name_label(fitter, box);
    Phrase below = {0};
    if (typeset_width(&metrics->small_type, &beside) > label_share * fitter->width) {
        below = beside;
        beside = (Phrase){0};
    }
    const Phrase conditions = tree_conditions(layouter, box->rule, &box->conditions);
    phrase_append(layouter->arena, has_conditions_beside ? &beside : &below, &conditions, true);
    box->label = (Line){beside, typeset_width(&metrics->small_type, &beside), 0};
    box->lines = (LineList){0};
    if (!box->judgement || box->kind == BOX_GAP) {
        add_dots(fitter, box);
    }
    // A formula with no bar has to leave room for the label of the bar below it.
    const Phrase parent_label = box->kind == BOX_LEAF && box->parent ? name_label(fitter, box->parent) : (Phrase){0};
    const double label_width =
        box->label.width + fmin(typeset_width(&metrics->small_type, &parent_label), label_share * fitter->width);
    const double room = layouter->options->is_outline
                            ? INFINITY
                            : fitter->width - 2 * metrics->overhang - metrics->label_gap - label_width;
    if (box->judgement) {
        const Phrase judgement = naming_phrase(layouter, box->judgement, NULL);
        wrap_phrase(&metrics->type, &judgement, has_conditions_beside && conditions.count ? INFINITY : room, 0,
                    &box->lines);
    }
    box->judgement_lines = box->lines.count;
    if (below.count) {
        wrap_phrase(&metrics->type, &below, room, 0, &box->lines);
    }
}

static void write_name(const Fitter *fitter, Box *reference, const Abbreviation *name) {
    Phrase phrase = {0};
    phrase_add_name(fitter->layouter->arena, &phrase, name, false);
    reference->lines = (LineList){0};
    wrap_phrase(&fitter->metrics->type, &phrase, INFINITY, 0, &reference->lines);
    place(fitter, reference);
}

// Replaces a premise by a name. Its number is not known yet, so it gets the room of the largest possible one.
static void cut(const Fitter *fitter, Box *box, size_t index) {
    Arena *arena = fitter->layouter->arena;
    Box *reference = ARENA_NEW(arena, Box);
    *reference = (Box){.kind = BOX_REFERENCE, .parent = box, .figure = ARENA_NEW(arena, Figure)};
    reference->figure->root = box->children.items[index];
    write_name(fitter, reference, fitter->widest_name);
    box->children.items[index] = reference;
}

// The premise to cut off next, or SIZE_MAX: the tallest if the tree is too tall, and otherwise the widest.
// That is a loop's next round before its body. An axiom goes only when nothing larger is left.
static size_t choose_cut(const Fitter *fitter, const Box *box, size_t *subtrees) {
    const bool is_too_wide = box->width > fitter->width && !fitter->layouter->options->is_outline;
    size_t best = SIZE_MAX;
    double best_size = 0;
    *subtrees = 0;
    for (size_t index = 0; index < box->children.count; index++) {
        const Box *child = box->children.items[index];
        if (child->kind == BOX_INFERENCE || child->kind == BOX_GAP) {
            const double size = is_too_wide ? child->width + (child->levels > 1 ? fitter->width : 0)
                                            : child->height + (double)child->levels;
            best = size >= best_size ? index : best;
            best_size = fmax(size, best_size);
            ++*subtrees;
        }
    }
    return best;
}

static void stack(const Fitter *fitter, Box *box) {
    const Metrics *metrics = fitter->metrics;
    const double room = fitter->width - metrics->label_gap - box->label.width;
    double used = 0;
    size_t row = 0;
    for (size_t index = 0; index < box->children.count; index++) {
        Box *child = box->children.items[index];
        if (index > 0 && used + metrics->separation + child->width > room) {
            row++;
            used = 0;
        }
        used += (used > 0 ? metrics->separation : 0) + child->width;
        child->row = row;
    }
    place(fitter, box);
}

// The premises fit already. The remedies come in the order in which an author would try them.
static void fit_box(const Fitter *fitter, Box *box) {
    const bool is_outline = fitter->layouter->options->is_outline;
    write_box(fitter, box, true);
    bool has_conditions_beside = box->conditions.count > 0;
    for (place(fitter, box);; place(fitter, box)) {
        size_t subtrees = 0;
        const size_t premise = choose_cut(fitter, box, &subtrees);
        if (fits(fitter, box) && (subtrees == 0 || is_outline || !page_is_stacked(box))) {
            return;
        }
        const bool is_crowded =
            box->label.width > label_share * fitter->width || box->text_width + box->label.width > fitter->width;
        if (has_conditions_beside && box->width > fitter->width && (is_crowded || subtrees <= 1)) {
            has_conditions_beside = false;
            write_box(fitter, box, false);
        } else if (subtrees) {
            cut(fitter, box, premise);
        } else {
            stack(fitter, box);
            return;
        }
    }
}

// Every box comes after its premises.
static BoxList bottom_up(Arena *arena, Box *root) {
    BoxList boxes = {0};
    VECTOR_PUSH(arena, boxes, root);
    for (size_t next = 0; next < boxes.count; next++) {
        const Box *box = boxes.items[next];
        for (size_t index = 0; index < box->children.count; index++) {
            VECTOR_PUSH(arena, boxes, box->children.items[index]);
        }
    }
    for (size_t low = 0, high = boxes.count - 1; low < high; low++, high--) {
        Box *swapped = boxes.items[low];
        boxes.items[low] = boxes.items[high];
        boxes.items[high] = swapped;
    }
    return boxes;
}

static Fitter make_fitter(Layouter *layouter, const Semantics *semantics) {
    const LayoutOptions *options = layouter->options;
    return (Fitter){.layouter = layouter,
                    .metrics = layouter->metrics,
                    .semantics = semantics,
                    .width = options->width,
                    .height =
                        options->height * (options->is_slides ? slide_share : 1) - layouter->metrics->block_gap * 2,
                    .levels = options->is_outline           ? MOST_OUTLINE_LEVELS
                              : options->bars_span_subtrees ? MOST_NESTED_LEVELS
                                                            : MOST_LEVELS};
}

static bool place_whole(const Fitter *fitter, const BoxList *boxes) {
    for (size_t index = 0; index < boxes->count; index++) {
        Box *box = boxes->items[index];
        write_box(fitter, box, true);
        place(fitter, box);
        const bool is_broken = box->lines.count > 1U + (box->kind == BOX_GAP) || (box->node && page_is_stacked(box));
        if (!fits(fitter, box) || (is_broken && !fitter->layouter->options->is_outline)) {
            return false;
        }
    }
    return true;
}

bool tree_fits(Layouter *layouter, const Semantics *semantics, Box *root) {
    const Fitter fitter = make_fitter(layouter, semantics);
    const BoxList boxes = bottom_up(layouter->arena, root);
    return place_whole(&fitter, &boxes);
}

static void set_caption(const Fitter *fitter, Figure *figure, const Phrase *caption) {
    figure->caption = (Line){*caption, typeset_width(&fitter->metrics->type, caption), 0};
    figure->caption_width = figure->caption.width + ceil(fitter->metrics->type.size / 2);
}

static void name_figure(const Fitter *fitter, Figure *figure, const Abbreviation *name) {
    Phrase caption = {0};
    phrase_add_name(fitter->layouter->arena, &caption, name, false);
    phrase_add(fitter->layouter->arena, &caption, ATOM_SYMBOL, "=", true);
    figure->name = name;
    set_caption(fitter, figure, &caption);
}

static const Abbreviation *make_subtree_name(Layouter *layouter, size_t number) {
    if (!layouter->subtree_stem) {
        layouter->subtree_stem = naming_choose_stem(layouter, "T");
    }
    Abbreviation *name = ARENA_NEW(layouter->arena, Abbreviation);
    *name = (Abbreviation){layouter->subtree_stem, arena_format(layouter->arena, "%zu", number), NULL, number};
    return name;
}

// Tells the boxes of a piece where they are drawn, and notes its references from right to left.
static void claim(Arena *arena, Figure *figure, Box *box, BoxList *references) {
    if (box->kind == BOX_REFERENCE) {
        VECTOR_PUSH(arena, *references, box);
        return;
    }
    box->figure = figure;
    for (size_t index = box->children.count; index-- > 0;) {
        claim(arena, figure, box->children.items[index], references);
    }
}

// Numbers the pieces in reading order: each comes before the pieces that it names.
static FigureList collect_figures(const Fitter *fitter, Figure *first) {
    Layouter *layouter = fitter->layouter;
    FigureList figures = {0};
    BoxList references = {0};
    for (Figure *figure = first; figure;) {
        VECTOR_PUSH(layouter->arena, figures, figure);
        claim(layouter->arena, figure, figure->root, &references);
        Box *reference = references.count ? VECTOR_POP(references) : NULL;
        figure = reference ? reference->figure : NULL;
        if (reference) {
            name_figure(fitter, figure, make_subtree_name(layouter, ++layouter->subtree_count));
            write_name(fitter, reference, figure->name);
        }
    }
    for (size_t index = 0; index < figures.count && figures.count > 1; index++) {
        const BoxList boxes = bottom_up(layouter->arena, figures.items[index]->root);
        for (size_t box = 0; box < boxes.count; box++) {
            place(fitter, boxes.items[box]);
        }
    }
    return figures;
}

FigureList tree_fit(Layouter *layouter, const Semantics *semantics, Box *root, const Phrase *caption) {
    Fitter fitter = make_fitter(layouter, semantics);
    const BoxList boxes = bottom_up(layouter->arena, root);
    Figure *first = ARENA_NEW(layouter->arena, Figure);
    first->root = root;
    if (caption) {
        set_caption(&fitter, first, caption);
    }
    fitter.width -= first->caption_width;
    if (place_whole(&fitter, &boxes)) {
        return collect_figures(&fitter, first);
    }
    Figure widest = {0};
    fitter.widest_name = make_subtree_name(layouter, layouter->subtree_count + boxes.count);
    if (root->node) {
        name_figure(&fitter, &widest, fitter.widest_name);
    }
    fitter.width = layouter->options->width - fmax(first->caption_width, widest.caption_width);
    for (size_t index = 0; index < boxes.count; index++) {
        fit_box(&fitter, boxes.items[index]);
    }
    return collect_figures(&fitter, first);
}
