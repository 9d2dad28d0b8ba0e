// The stages of the layout in their order: select, name, fit, place, deal out.
#include "layout/layouter.h"

#include "base/unicode.h"
#include "syntax/printer.h"

#include <math.h>
#include <string.h>

// A program longer than this, in ems, is listed with a line for each statement.
static const double longest_one_liner = 32;
enum { DEEPEST_INDENTATION = 8 };

static Metrics make_metrics(Arena *arena, const LayoutOptions *options) {
    if (options->medium == MEDIUM_TEXT) {
        const Typeface cells = {arena, MEDIUM_TEXT, options->spelling, 2};
        return (Metrics){.type = cells,
                         .small_type = cells,
                         .line_height = 1,
                         .row_height = 1,
                         .bar_height = 1,
                         .separation = 3,
                         .label_gap = 1,
                         .block_gap = 1};
    }
    const double size = options->size;
    return (Metrics){.type = {arena, options->medium, SPELL_UNICODE, size},
                     .small_type = {arena, options->medium, SPELL_UNICODE, 8},
                     .line_height = 1.2 * size,
                     .ascent = 0.85 * size,
                     .row_height = 1.2 * size + 3,
                     .bar_height = 4.4,
                     .overhang = 4,
                     .separation = 14.5,
                     .label_gap = 3,
                     .block_gap = 1.3 * size};
}

Phrase page_phrase(const Page *page, const Term *term) {
    const PrintStyle style = {.names = &page->names, .origin = page->origin};
    return printer_phrase(page->metrics.type.arena, term, &style);
}

// Whether the derivations need no further help. Rules are never abbreviated, so they do not count.
static bool everything_fits(Layouter *layouter) {
    for (size_t index = 0; index < layouter->selections.count; index++) {
        const Selection *selection = &layouter->selections.items[index];
        const Semantics *semantics = selection->part->semantics;
        if (selection->part->kind != PART_RUN) {
            continue;
        }
        if (selection->tree && !tree_fits(layouter, semantics, selection->tree)) {
            return false;
        }
        // The first configuration is tried alone, since it is often too long and the rest may be many.
        Selection start = *selection;
        for (start.moves.count = 1; selection->moves.count; start.moves.count = selection->moves.count) {
            GridDraft draft = sequence_draft(layouter, &start);
            if (!grid_fits(layouter, &draft)) {
                return false;
            }
            if (start.moves.count == selection->moves.count) {
                break;
            }
        }
        for (size_t move = 0; move < selection->moves.count; move++) {
            if (selection->moves.items[move].tree &&
                !tree_fits(layouter, semantics, selection->moves.items[move].tree)) {
                return false;
            }
        }
    }
    return true;
}

static void choose_names(Layouter *layouter) {
    const LayoutOptions *options = layouter->options;
    if (options->states != STATES_WHOLE &&
        (options->states != STATES_AUTO || options->is_outline || !everything_fits(layouter))) {
        naming_name_states(layouter);
    }
    if (!options->keeps_statements && (options->is_outline || !everything_fits(layouter))) {
        naming_name_statements(layouter);
    }
    naming_finish(layouter);
}

static void add_block(Layouter *layouter, const Part *part, Block block) {
    block.part = part;
    for (size_t index = 0; index < block.lines.count; index++) {
        block.width = fmax(block.width, block.lines.items[index].indent + block.lines.items[index].width);
        block.height += layouter->metrics->line_height;
    }
    VECTOR_PUSH(layouter->arena, layouter->page->blocks, block);
}

static void add_prose(Layouter *layouter, const Part *part, BlockKind kind, const Phrase *prose) {
    const Typeface *type = &layouter->metrics->type;
    Block block = {.kind = kind, .prose = wrap_split_atoms(type, prose, layouter->options->width * 0.9)};
    wrap_phrase(type, &block.prose, layouter->options->width, 0, &block.lines);
    add_block(layouter, part, block);
}

static void add_listing(Layouter *layouter, const Part *part) {
    const Typeface *type = &layouter->metrics->type;
    Phrase program = printer_phrase(layouter->arena, part->program->term, NULL);
    if (typeset_width(type, &program) > fmin(layouter->options->width, longest_one_liner * type->size)) {
        program = printer_phrase(layouter->arena, part->program->term, &(PrintStyle){.is_listing = true});
    }
    Block block = {.kind = BLOCK_LISTING};
    for (size_t start = 0, end = 1; start < program.count; start = end++) {
        while (end < program.count && !program.items[end].new_line) {
            end++;
        }
        const double depth = fmin(DEEPEST_INDENTATION, fmax(0, program.items[start].new_line - 1));
        const double indent = fmin(depth * type->size, layouter->options->width / 3);
        size_t line = block.lines.count;
        wrap_phrase(type, &(Phrase){.items = program.items + start, .count = end - start},
                    layouter->options->width - indent, 2 * type->size, &block.lines);
        for (; line < block.lines.count; line++) {
            block.lines.items[line].indent += indent;
        }
    }
    add_block(layouter, part, block);
}

static void add_figures(Layouter *layouter, const Part *part, const FigureList *figures, bool belong_to_step) {
    for (size_t index = 0; index < figures->count; index++) {
        const Figure *figure = figures->items[index];
        add_block(layouter, part,
                  (Block){.kind = BLOCK_FIGURE,
                          .figure = figure,
                          .width = figure->caption_width + figure->root->width,
                          .height = figure->root->height,
                          .belongs_to_step = belong_to_step});
    }
}

static Phrase step_caption(Arena *arena, size_t number) {
    Phrase caption = {0};
    phrase_add(arena, &caption, ATOM_TEXT, arena_format(arena, "Step %zu:", number), false);
    return caption;
}

static void add_sequence(Layouter *layouter, const Selection *selection) {
    const Part *part = selection->part;
    GridDraft draft = sequence_draft(layouter, selection);
    for (size_t index = 0; index < selection->moves.count; index++) {
        const Move *move = &selection->moves.items[index];
        const Phrase caption = step_caption(layouter->arena, move->number);
        if (move->tree) {
            draft.grid.rows.items[index].trees = tree_fit(layouter, part->semantics, move->tree, &caption);
        }
    }
    add_block(layouter, part, grid_place(layouter, &draft));
    for (size_t index = 0; index < selection->moves.count; index++) {
        add_figures(layouter, part, &draft.grid.rows.items[index].trees, true);
    }
}

static void add_equations(Layouter *layouter, const Part *part) {
    GridDraft draft = {.grid.kind = GRID_EQUATIONS};
    grid_add_column(layouter, &draft, (Column){.is_right_aligned = true});
    grid_add_column(layouter, &draft, (Column){.gap = GAP_RELATION});
    for (size_t index = 0; index < part->equations.count; index++) {
        const Equation *equation = &part->equations.items[index];
        Phrase *cells = grid_add_row(layouter, &draft, (Row){0});
        // The equations of a rule file are shown as they are written.
        const PrintStyle style = {.names = equation->conditions ? NULL : &layouter->page->names,
                                  .spelt = equation->right};
        const Phrase right = printer_phrase(layouter->arena, equation->right, &style);
        cells[0] = printer_phrase(layouter->arena, equation->left, &style);
        phrase_add(layouter->arena, &cells[1], ATOM_SYMBOL, "=", false);
        const bool is_comparison = term_is(equation->right, META_COMPARE);
        if (is_comparison) {
            phrase_add(layouter->arena, &cells[1], ATOM_SYMBOL, "(", true);
        }
        phrase_append(layouter->arena, &cells[1], &right, !is_comparison);
        cells[1].items[1].penalty = 0;
        if (is_comparison) {
            phrase_add(layouter->arena, &cells[1], ATOM_SYMBOL, ")", false);
        }
        if (equation->conditions) {
            const Phrase conditions =
                tree_conditions(layouter, equation->conditions, &equation->conditions->conditions);
            phrase_append(layouter->arena, &cells[1], &conditions, true);
        }
    }
    add_block(layouter, part, grid_place(layouter, &draft));
}

static void add_legend(Layouter *layouter, const Part *part) {
    IndexList names = {0};
    for (size_t index = 0; index < layouter->page->definitions.count && !layouter->options->is_slides; index++) {
        VECTOR_PUSH(layouter->arena, names, index);
    }
    if (names.count && !layouter->options->is_outline) {
        Phrase lead = {0};
        phrase_add(layouter->arena, &lead, ATOM_TEXT, "where", false);
        add_prose(layouter, part, BLOCK_PARAGRAPH, &lead);
    }
    legend_add(layouter, part, &names, &layouter->page->blocks);
}

static void add_part(Layouter *layouter, const Selection *selection) {
    const Part *part = selection->part;
    if (part->kind == PART_HEADING || part->kind == PART_PARAGRAPH) {
        add_prose(layouter, part, part->kind == PART_HEADING ? BLOCK_HEADING : BLOCK_PARAGRAPH, &part->prose);
    } else if (part->kind == PART_PROGRAM) {
        add_listing(layouter, part);
    } else if (part->kind == PART_EQUATIONS) {
        add_equations(layouter, part);
    } else if (part->kind == PART_TABLE) {
        const BlockList blocks = tabulate(layouter, part->table);
        for (size_t index = 0; index < blocks.count; index++) {
            add_block(layouter, part, blocks.items[index]);
        }
    } else if (part->kind == PART_LEGEND) {
        add_legend(layouter, part);
    } else if (selection->moves.count) {
        add_sequence(layouter, selection);
    }
    if (selection->tree) {
        const Phrase caption = step_caption(layouter->arena, selection->moves.count ? part->run->roots.count + 1 : 0);
        const FigureList figures =
            tree_fit(layouter, part->semantics, selection->tree, selection->moves.count ? &caption : NULL);
        add_figures(layouter, part, &figures, false);
    }
}

static Layouter make_layouter(Diagnostics *diagnostics, const Document *document, const LayoutOptions *options) {
    Arena *arena = diagnostics->arena;
    Page *page = ARENA_NEW(arena, Page);
    *page = (Page){
        .document = document, .options = *options, .metrics = make_metrics(arena, options), .names = {.arena = arena}};
    return (Layouter){.arena = arena,
                      .diagnostics = diagnostics,
                      .store = document->store,
                      .page = page,
                      .options = &page->options,
                      .metrics = &page->metrics,
                      .scratch = arena_create_scratch(arena),
                      .stem_of_sort = {.arena = arena}};
}

static const Page *lay_out(Layouter *layouter, const Derivation *chosen) {
    Page *page = layouter->page;
    if (!select_parts(layouter, chosen)) {
        return NULL;
    }
    choose_names(layouter);
    for (size_t index = 0; index < layouter->selections.count; index++) {
        add_part(layouter, &layouter->selections.items[index]);
    }
    if (page->options.is_paged) {
        paging_deal(layouter);
    }
    for (size_t index = 0; index < page->blocks.count; index++) {
        page->width = fmax(page->width, page->blocks.items[index].width);
    }
    return page;
}

// The root of the piece that has this name, such as T2, T_2 or T₂, on the whole page.
static const Derivation *find_piece(const Page *page, const char *name) {
    size_t number = 0;
    for (const char *rest = name; *rest && number < SIZE_MAX / 10;) {
        const uint32_t character = unicode_next(&rest);
        number = unicode_is_digit(character) || (character >= 0x2080 && character <= 0x2089)
                     ? number * 10 + (character & 0xFU)
                     : 0;
    }
    for (size_t index = 0; index < page->blocks.count; index++) {
        const Figure *figure = page->blocks.items[index].figure;
        if (figure && figure->name && figure->name->index == number) {
            return figure->root->node;
        }
    }
    return NULL;
}

const Page *page_lay_out(Diagnostics *diagnostics, const Document *document, const LayoutOptions *options) {
    Layouter layouter = make_layouter(diagnostics, document, options);
    const char *subtree = options->subtree;
    if (!subtree) {
        return lay_out(&layouter, NULL);
    }
    const Derivation *chosen = NULL;
    if (unicode_is_digit((unsigned char)*subtree)) {
        chosen = select_by_path(&layouter, subtree);
    } else {
        Layouter whole = make_layouter(diagnostics, document, options);
        if (lay_out(&whole, NULL) && !(chosen = find_piece(whole.page, subtree))) {
            diagnostic_fail(diagnostics, NO_SPAN,
                            "--subtree %s: no piece has this name at this width; a path such as 2.1 "
                            "chooses the first premise of the root's second premise",
                            subtree);
        }
    }
    return chosen ? lay_out(&layouter, chosen) : NULL;
}
