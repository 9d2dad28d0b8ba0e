// Trees drawn in plain text, with bars of dashes.
#include "read/submission.h"

#include "base/text.h"
#include "base/unicode.h"

enum { SHORTEST_BAR = 3, SHORTEST_DOUBLE_BAR = 6, LABEL_GAP = 3 };

// A bar, or words with at most one space between them.
typedef struct Piece {
    size_t start, end;  // bytes of the prose
    size_t left, right; // columns
    bool is_bar, is_label;
    struct Piece *owner; // the bar whose conclusion it is a part of
    Drawn *node;         // of a bar
    bool is_premise;     // of a bar whose node stands on another
    size_t top;          // of a bar: where the first line of its tree starts
} Piece;

typedef VECTOR(Piece) Line;

typedef struct {
    Submission *submission;
    Arena *arena;
    Passage prose;
    VECTOR(Line) lines;
} Page;

static bool is_bar_character(uint32_t character) {
    return character == '-' || character == '=' || character == '_' || character == 0x2500 || character == 0x2501 ||
           character == 0x2550 || character == 0x203E || character == 0x23AF || character == 0x2212 ||
           (character >= 0x2013 && character <= 0x2015);
}

// How many bar characters start here. Dashes that end in `>` are an arrow, and those after ├ a branch.
static size_t bar_length(const char *text, const char **end) {
    size_t length = 0;
    const char *next = text;
    for (*end = text; is_bar_character(unicode_next(&next)); *end = next) {
        length++;
    }
    return length >= (*text == '=' ? SHORTEST_DOUBLE_BAR : SHORTEST_BAR) && **end != '>' ? length : 0;
}

static Line split_line(const Page *page, const char **reader) {
    Line line = {0};
    const char *text = page->prose.text;
    size_t spaces = LABEL_GAP;
    for (size_t column = 0; **reader != '\n';) {
        const size_t start = (size_t)(*reader - text);
        const char *end = NULL;
        Piece *last = line.count ? &VECTOR_LAST(line) : NULL;
        const size_t bar = spaces > 0 || (last && strchr("])", text[start - 1])) ? bar_length(*reader, &end) : 0;
        const uint32_t character = bar ? '-' : unicode_next(reader);
        const size_t width = bar ? bar : unicode_width(character);
        *reader = bar ? end : *reader;
        if (character == ' ' || character == '\t') {
            spaces++;
        } else if (!bar && last && !last->is_bar && spaces < (last->is_label ? LABEL_GAP : 2)) {
            last->end = (size_t)(*reader - text);
            last->right = column + width;
            spaces = 0;
        } else {
            const bool is_label =
                !bar && last && last->is_bar && (spaces <= LABEL_GAP + 1 || strchr("[(", (int)(character % 128)));
            VECTOR_PUSH(page->arena, line,
                        (Piece){start, (size_t)(*reader - text), column, column + width, bar > 0, is_label, NULL, NULL,
                                false, start});
            spaces = 0;
        }
        column += width;
    }
    ++*reader;
    return line;
}

static bool overlap(const Piece *piece, const Piece *bar) {
    return piece->left < bar->right && bar->left < piece->right;
}

static bool has_bar_over(const Line *line, const Piece *bar) {
    for (size_t index = 0; index < line->count; index++) {
        if (line->items[index].is_bar && overlap(&line->items[index], bar)) {
            return true;
        }
    }
    return false;
}

// A caption such as "T1 =" or "Step 2:" may touch the conclusion from the left of the bar.
static void cut_caption(const Page *page, Piece *piece, const Piece *bar) {
    const char *text = page->prose.text;
    const char *reader = text + piece->start;
    for (size_t column = piece->left; column < bar->left && reader < text + piece->end;) {
        const uint32_t character = unicode_next(&reader);
        column += unicode_width(character);
        if (strchr("=:", (int)(character % 128)) && character < 128 && *reader == ' ') {
            piece->start = (size_t)(reader - text) + 1;
            piece->left = column + 1;
            return;
        }
        if (character == '<' || character == '(' || character == 0x27E8) {
            return;
        }
    }
}

static void append_piece(const Page *page, PassageWriter *writer, const Piece *piece, const char *separator) {
    passage_write(writer, writer->text.length ? separator : "", page->prose.origins[piece->start]);
    passage_append(writer, passage_slice(page->prose, piece->start, piece->end));
}

// Under the root there is no bar to show where the conclusion ends, so the text must.
static bool goes_on(const Page *page, const PassageWriter *conclusion, const Piece *next) {
    const TokenList tokens = passage_tokens(page->arena, passage_of(conclusion));
    const TokenList more = passage_tokens(page->arena, passage_slice(page->prose, next->start, next->end));
    int depth = 0;
    for (size_t index = 0; index < tokens.count; index++) {
        depth +=
            text_is_among(tokens.items[index].text, "( [ ⟨ {") - text_is_among(tokens.items[index].text, ") ] ⟩ }");
    }
    const bool is_unfinished = depth > 0 || passage_find_arrow(&tokens, 0) + 2 >= tokens.count;
    return is_unfinished || passage_find_arrow(&more, 0) == 0 || text_equal(more.items[0].text, "if") ||
           more.items[0].kind == TOKEN_NUMBER ||
           (more.count > 3 && text_equal(more.items[0].text, "[") && text_is_among(more.items[2].text, "↦ → /")) ||
           (more.count == 3 && text_equal(more.items[0].text, "["));
}

static Passage take_conclusion(const Page *page, size_t row, Piece *bar) {
    PassageWriter conclusion = {.text.arena = page->arena};
    size_t end = row + 1;
    while (end < page->lines.count && page->lines.items[end].count && !has_bar_over(&page->lines.items[end], bar)) {
        end++;
    }
    const bool is_root = end == page->lines.count || page->lines.items[end].count == 0;
    for (size_t below = row + 1; below < end; below++) {
        const Line *line = &page->lines.items[below];
        const char *separator = "\n";
        for (Piece *piece = line->items; piece < line->items + line->count; piece++) {
            if (piece->is_bar || piece->is_label || piece->owner || !overlap(piece, bar)) {
                continue;
            }
            if (below > row + 1 && is_root && *separator == '\n' && !goes_on(page, &conclusion, piece)) {
                return passage_of(&conclusion);
            }
            cut_caption(page, piece, bar);
            piece->owner = bar;
            append_piece(page, &conclusion, piece, separator);
            separator = " ";
        }
    }
    return passage_of(&conclusion);
}

// Formulas without bars may fill several lines above a bar.
static Drawn *take_leaves(const Page *page, size_t row, Piece *first, Piece *bar, bool is_alone) {
    PassageWriter text = {.text.arena = page->arena};
    size_t top = row;
    for (bool is_plain = is_alone; is_plain && top > 0; top -= is_plain) {
        const Line *line = &page->lines.items[top - 1];
        size_t inside = 0;
        for (const Piece *piece = line->items; piece && piece < line->items + line->count; piece++) {
            is_plain &= !overlap(piece, bar) || (!piece->is_bar && !piece->is_label && !piece->owner &&
                                                 piece->left + 1 >= bar->left && piece->right <= bar->right + 1);
            inside += overlap(piece, bar);
        }
        is_plain &= inside > 0;
    }
    for (; top <= row; top++) {
        const Line *line = &page->lines.items[top];
        const char *separator = "\n";
        for (Piece *piece = top == row ? first : line->items;
             piece < line->items + line->count && (top < row || (!piece->owner && overlap(piece, bar))); piece++) {
            if (overlap(piece, bar) && !piece->is_bar && !piece->is_label) {
                append_piece(page, &text, piece, separator);
                separator = "  ";
                piece->is_premise = true;
            }
        }
    }
    return submission_add_node(page->submission, passage_of(&text), (Passage){0}, false);
}

static void take_premises(const Page *page, size_t row, Piece *bar) {
    const Line *line = &page->lines.items[row];
    bool is_alone = true;
    for (size_t index = 0; index < line->count; index++) {
        is_alone &= !line->items[index].owner || !overlap(&line->items[index], bar);
    }
    for (Piece *piece = line->items; piece && piece < line->items + line->count; piece++) {
        if (piece->is_bar || piece->is_label || piece->is_premise || !overlap(piece, bar) ||
            (piece->owner && piece->owner->is_premise)) {
            continue;
        }
        Drawn *premise = piece->owner ? piece->owner->node : take_leaves(page, row, piece, bar, is_alone);
        if (piece->owner) {
            piece->owner->is_premise = true;
            bar->top = piece->owner->top < bar->top ? piece->owner->top : bar->top;
        } else if (!strchr("=:", page->prose.text[piece->end - 1]) && piece->start < bar->top) {
            bar->top = piece->start; // or the name of a subtree would be taken for this tree's own
        }
        if (premise) {
            VECTOR_PUSH(page->arena, bar->node->premises, premise);
        }
    }
}

// Dashes under a heading or across a table have neither a judgement below them nor a name beside them.
static void read_bar(const Page *page, size_t row, Piece *bar, const Piece *label) {
    const Passage conclusion = take_conclusion(page, row, bar);
    if (!passage_has_arrow(page->arena, conclusion) && !passage_contains(conclusion, "{") &&
        !(label && conclusion.length && label->end - label->start > 1)) {
        return;
    }
    const Passage name =
        label ? passage_copy(page->arena, passage_slice(page->prose, label->start, label->end)) : (Passage){0};
    bar->node = submission_add_node(page->submission, conclusion, name, true);
    if (row > 0) {
        take_premises(page, row - 1, bar);
    }
}

// What was read leaves the prose. Words above a bar stay, since they may be a heading or a definition.
static void remove_trees(const Page *page, const Line *line) {
    for (Piece *piece = line->items; piece && piece < line->items + line->count; piece++) {
        Piece *bar = piece->is_bar ? piece : piece->is_label ? piece - 1 : piece->owner;
        if (piece->owner && bar->node && !bar->is_premise) {
            const bool has_caption =
                piece > line->items || (piece->start > 1 && strchr("=:", page->prose.text[piece->start - 2]));
            submission_add_tree(page->submission, bar->node, has_caption ? piece->start : bar->top);
            bar->is_premise = true;
        }
        if ((bar && bar->node) ||
            (piece->is_premise && !piece->is_bar &&
             passage_has_arrow(page->arena, passage_slice(page->prose, piece->start, piece->end)))) {
            submission_blank(page->submission, piece->start, piece->end);
        }
    }
}

void submission_read_bars(Submission *submission) {
    buffer_text(&submission->prose.text);
    Page page = {submission, submission->arena, passage_of(&submission->prose), {0}};
    for (const char *reader = page.prose.text; reader < page.prose.text + page.prose.length;) {
        const Line line = split_line(&page, &reader);
        VECTOR_PUSH(page.arena, page.lines, line);
    }
    for (size_t row = 0; row < page.lines.count; row++) {
        const Line *line = &page.lines.items[row];
        for (size_t index = 0; index < line->count; index++) {
            if (line->items[index].is_bar) {
                read_bar(&page, row, &line->items[index],
                         index + 1 < line->count && line->items[index + 1].is_label ? &line->items[index + 1] : NULL);
            }
        }
    }
    for (size_t row = 0; row < page.lines.count; row++) {
        remove_trees(&page, &page.lines.items[row]);
    }
}
