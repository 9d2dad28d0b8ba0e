// Dealing blocks out to pages. On slides, each tree or stretch of a sequence is followed by its own legend.
#include "layout/layouter.h"

#include <math.h>
#include <stdlib.h>

// A stretch of a sequence leaves the rest of its slide to the legend.
static const double sequence_share = 0.68;

typedef struct {
    Layouter *layouter;
    BlockList dealt;
    double used;       // of the current page's height
    Table explained;   // names that some legend has had
    IndexList wanted;  // names that the next legend needs
    size_t generation; // tags the names that are in `wanted`
} Dealer;

static void put(Dealer *dealer, Block block) {
    const double height = block.height + dealer->layouter->metrics->block_gap;
    block.starts_page =
        dealer->dealt.count == 0 || dealer->used == 0 || dealer->used + height > dealer->layouter->options->height;
    dealer->used = (block.starts_page ? 0 : dealer->used) + height;
    VECTOR_PUSH(dealer->layouter->arena, dealer->dealt, block);
}

static size_t count_lines(const Block *block) {
    return block->kind == BLOCK_GRID ? block->grid.rows.count : block->lines.count;
}

// Puts as many lines from `start` on as fit in this share of a page, and returns them.
static Block put_lines(Dealer *dealer, const Block *block, size_t start, double share) {
    const Layouter *layouter = dealer->layouter;
    const double pitch = block->height / (double)count_lines(block);
    const double whole = layouter->options->height * share - layouter->metrics->block_gap;
    const double left = (double)(count_lines(block) - start) * pitch;
    const double room = whole - dealer->used >= fmin(left, 3 * pitch) ? whole - dealer->used : whole;
    size_t count = (size_t)fmax(1, fmin(room, left + pitch / 2) / pitch);
    dealer->used = room == whole ? 0 : dealer->used;
    Block piece = *block;
    if (block->kind == BLOCK_GRID) {
        piece.grid.rows.items += start;
        size_t even = count;
        while (even > 0 && start + even < block->grid.rows.count && piece.grid.rows.items[even].continues) {
            even--;
        }
        piece.grid.rows.count = count = even ? even : count;
    } else {
        piece.lines.items += start;
        piece.lines.count = count;
        piece.prose = (Phrase){.items = piece.lines.items[0].phrase.items};
        for (size_t line = 0; line < count; line++) {
            piece.prose.count += piece.lines.items[line].phrase.count;
        }
    }
    piece.height = (double)count * pitch;
    put(dealer, piece);
    return piece;
}

static void put_all_lines(Dealer *dealer, const Block *block) {
    for (size_t done = 0; done < count_lines(block);) {
        const Block piece = put_lines(dealer, block, done, 1);
        done += count_lines(&piece);
    }
}

static void want_names(Dealer *dealer, const Phrase *phrase, bool only_new) {
    for (size_t index = 0; index < phrase->count; index++) {
        const Abbreviation *name = phrase->items[index].name;
        if (name && name->term && (table_add(&dealer->explained, name, 0) || !only_new) &&
            table_add(&dealer->explained, name, dealer->generation)) {
            VECTOR_PUSH(dealer->layouter->arena, dealer->wanted, name->index);
        }
    }
}

static void want_names_in_box(Dealer *dealer, const Box *box) {
    want_names(dealer, &box->label.phrase, false);
    for (size_t index = 0; index < box->lines.count; index++) {
        want_names(dealer, &box->lines.items[index].phrase, false);
    }
    for (size_t index = 0; index < box->children.count; index++) {
        want_names_in_box(dealer, box->children.items[index]);
    }
}

static int compare_indexes(const void *left, const void *right) {
    return (*(const size_t *)left > *(const size_t *)right) - (*(const size_t *)left < *(const size_t *)right);
}

// The names that the block shows, and those in their definitions that no legend has had yet.
static void put_own_legend(Dealer *dealer, const Block *block) {
    dealer->wanted.count = 0;
    dealer->generation++;
    if (block->figure) {
        want_names_in_box(dealer, block->figure->root);
    }
    for (size_t row = 0; row < block->grid.rows.count; row++) {
        for (size_t column = 0; column < block->grid.columns.count; column++) {
            want_names(dealer, &block->grid.rows.items[row].cells[column].phrase, false);
        }
    }
    for (size_t index = 0; index < dealer->wanted.count; index++) {
        want_names(dealer, &dealer->layouter->page->definitions.items[dealer->wanted.items[index]].meaning, true);
    }
    if (dealer->wanted.count == 0) {
        return;
    }
    qsort(dealer->wanted.items, dealer->wanted.count, sizeof(size_t), compare_indexes);
    BlockList legend = {0};
    legend_add(dealer->layouter, block->part, &dealer->wanted, &legend);
    for (size_t index = 0; index < legend.count; index++) {
        put_all_lines(dealer, &legend.items[index]);
    }
    dealer->used = 0;
}

void paging_deal(Layouter *layouter) {
    const bool is_slides = layouter->options->is_slides;
    const BlockList *blocks = &layouter->page->blocks;
    Dealer dealer = {.layouter = layouter, .explained = {.arena = layouter->arena}};
    for (size_t index = 0; index < blocks->count; index++) {
        const Block *block = &blocks->items[index];
        if (block->kind == BLOCK_HEADING) {
            const bool is_near_end = dealer.used + 6 * layouter->metrics->row_height > layouter->options->height;
            dealer.used = is_slides || is_near_end ? 0 : dealer.used;
            put(&dealer, *block);
        } else if (block->kind == BLOCK_FIGURE) {
            put(&dealer, *block);
            if (is_slides) {
                put_own_legend(&dealer, block);
            }
        } else if (block->kind == BLOCK_GRID && is_slides) {
            for (size_t done = 0; done < count_lines(block);) {
                const Block piece =
                    put_lines(&dealer, block, done, layouter->page->definitions.count ? sequence_share : 1);
                put_own_legend(&dealer, &piece);
                done += count_lines(&piece);
            }
        } else {
            put_all_lines(&dealer, block);
        }
    }
    layouter->page->blocks = dealer.dealt;
}
