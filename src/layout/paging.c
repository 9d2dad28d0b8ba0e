// Dealing blocks out to pages. A slide takes as much as fits together with a legend of its own.
#include "layout/layouter.h"

#include <stdlib.h>

enum { FEWEST_LINES_APART = 3, LINES_AFTER_HEADING = 6 };

typedef struct {
    Layouter *layouter;
    Arena *scratch;
    BlockList dealt;
    double used;      // of the current page's height
    Table explained;  // names that some legend has had
    IndexList wanted; // names that the current slide shows
    const Part *part; // of the last block
} Dealer;

static void put(Dealer *dealer, Block block) {
    const double height = block.height + dealer->layouter->metrics->block_gap;
    block.starts_page = dealer->used == 0 || dealer->used + height > dealer->layouter->options->height;
    dealer->used = (block.starts_page ? 0 : dealer->used) + height;
    dealer->part = block.part;
    VECTOR_PUSH(dealer->layouter->arena, dealer->dealt, block);
}

static size_t count_lines(const Block *block) {
    return block->kind == BLOCK_GRID ? block->grid.rows.count : block->lines.count;
}

static Block slice(const Block *block, size_t start, size_t count) {
    Block piece = *block;
    piece.height = block->height / (double)count_lines(block) * (double)count;
    if (block->kind == BLOCK_GRID) {
        piece.grid.rows.items += start;
        piece.grid.rows.count = count;
        return piece;
    }
    piece.lines.items += start;
    piece.lines.count = count;
    piece.prose = (Phrase){.items = piece.lines.items[0].phrase.items};
    for (size_t line = 0; line < count; line++) {
        piece.prose.count += piece.lines.items[line].phrase.count;
    }
    return piece;
}

static void add_names(const Dealer *dealer, IndexList *names, const Phrase *phrase, bool only_new) {
    for (size_t index = 0; index < phrase->count; index++) {
        const Abbreviation *name = phrase->items[index].name;
        bool is_wanted = name && name->term && !(only_new && table_get(&dealer->explained, name, 0));
        for (size_t known = 0; is_wanted && known < names->count; known++) {
            is_wanted = names->items[known] != name->index;
        }
        if (is_wanted) {
            VECTOR_PUSH(dealer->layouter->arena, *names, name->index);
        }
    }
}

static void add_names_in_box(const Dealer *dealer, IndexList *names, const Box *box) {
    add_names(dealer, names, &box->label.phrase, false);
    for (size_t index = 0; index < box->lines.count; index++) {
        add_names(dealer, names, &box->lines.items[index].phrase, false);
    }
    for (size_t index = 0; index < box->children.count; index++) {
        add_names_in_box(dealer, names, box->children.items[index]);
    }
}

static int compare_indexes(const void *left, const void *right) {
    return (*(const size_t *)left > *(const size_t *)right) - (*(const size_t *)left < *(const size_t *)right);
}

// The slide's names with the block's, and those in their definitions that no legend has had yet.
static IndexList names_with(const Dealer *dealer, const Block *block) {
    IndexList names = {0};
    if (!dealer->layouter->options->is_slides || block->grid.kind == GRID_LEGEND) {
        return names;
    }
    for (size_t index = 0; index < dealer->wanted.count; index++) {
        VECTOR_PUSH(dealer->layouter->arena, names, dealer->wanted.items[index]);
    }
    if (block->figure) {
        add_names_in_box(dealer, &names, block->figure->root);
    }
    for (size_t row = 0; row < block->grid.rows.count; row++) {
        for (size_t column = 0; column < block->grid.columns.count; column++) {
            add_names(dealer, &names, &block->grid.rows.items[row].cells[column].phrase, false);
        }
    }
    for (size_t index = 0; index < names.count; index++) {
        add_names(dealer, &names, &dealer->layouter->page->definitions.items[names.items[index]].meaning, true);
    }
    if (names.count) {
        qsort(names.items, names.count, sizeof(size_t), compare_indexes);
    }
    return names;
}

// The legend is laid out only to be measured, so it is made in scratch memory.
static bool fits(const Dealer *dealer, const Block *block) {
    Layouter trial = *dealer->layouter;
    Metrics metrics = *trial.metrics;
    const Layouter *layouter = &trial;
    arena_reset(dealer->scratch);
    trial.arena = metrics.type.arena = metrics.small_type.arena = dealer->scratch;
    trial.metrics = &metrics;
    const IndexList names = names_with(dealer, block);
    BlockList legend = {0};
    legend_add(layouter, block->part, &names, &legend);
    double needed = block->height + layouter->metrics->block_gap;
    for (size_t index = 0; index < legend.count; index++) {
        needed += legend.items[index].height + layouter->metrics->block_gap;
    }
    return dealer->used + needed <= layouter->options->height;
}

static void put_lines(Dealer *dealer, const Block *block);

static void put_legend(Dealer *dealer) {
    const IndexList names = dealer->wanted;
    BlockList legend = {0};
    dealer->wanted = (IndexList){0};
    legend_add(dealer->layouter, dealer->part, &names, &legend);
    for (size_t index = 0; index < names.count; index++) {
        table_add(&dealer->explained, dealer->layouter->page->definitions.items[names.items[index]].name, 0);
    }
    for (size_t index = 0; index < legend.count; index++) {
        put_lines(dealer, &legend.items[index]);
    }
}

static void turn_page(Dealer *dealer) {
    put_legend(dealer);
    dealer->used = 0;
}

static void put_with_names(Dealer *dealer, const Block *block) {
    dealer->wanted = names_with(dealer, block);
    put(dealer, *block);
}

// How many lines from `start` on fit on this page, without parting a row from its continuation.
static size_t count_fitting(const Dealer *dealer, const Block *block, size_t start) {
    size_t whole = 0;
    size_t count = 0;
    while (start + count < count_lines(block)) {
        const Block piece = slice(block, start, count + 1);
        if (!fits(dealer, &piece)) {
            break;
        }
        count++;
        const bool is_parted =
            start + count < block->grid.rows.count && block->grid.rows.items[start + count].continues;
        whole = is_parted ? whole : count;
    }
    return whole || dealer->used > 0 ? whole : count;
}

static void put_lines(Dealer *dealer, const Block *block) {
    for (size_t done = 0; done < count_lines(block);) {
        const size_t left = count_lines(block) - done;
        const size_t fewest = left < FEWEST_LINES_APART ? left : FEWEST_LINES_APART;
        const size_t count = count_fitting(dealer, block, done);
        if (count < fewest && dealer->used > 0) {
            turn_page(dealer);
            continue;
        }
        // Where even a new page is too small, it is the legend that runs over.
        const Block piece = slice(block, done, count ? count : fewest);
        put_with_names(dealer, &piece);
        done += count_lines(&piece);
        if (done < count_lines(block)) {
            turn_page(dealer);
        }
    }
}

void paging_deal(Layouter *layouter) {
    const BlockList *blocks = &layouter->page->blocks;
    Dealer dealer = {.layouter = layouter, .scratch = layouter->scratch, .explained = {.arena = layouter->arena}};
    for (const Block *block = blocks->items; block && block < blocks->items + blocks->count; block++) {
        if (block->kind == BLOCK_HEADING) {
            const double needed = LINES_AFTER_HEADING * layouter->metrics->row_height;
            if (layouter->options->is_slides || dealer.used + needed > layouter->options->height) {
                turn_page(&dealer);
            }
            put(&dealer, *block);
        } else if (block->kind == BLOCK_FIGURE) {
            if (!fits(&dealer, block) && dealer.dealt.count && VECTOR_LAST(dealer.dealt).kind != BLOCK_HEADING) {
                turn_page(&dealer);
            }
            put_with_names(&dealer, block);
        } else {
            if (block->kind != BLOCK_GRID) {
                put_legend(&dealer);
            }
            put_lines(&dealer, block);
        }
    }
    put_legend(&dealer);
    layouter->page->blocks = dealer.dealt;
}
