// Trees written a judgement to a line: outlines with the premises indented, and numbered lines that cite each other.
#include "read/submission.h"

#include "base/text.h"
#include "base/unicode.h"

// That may part two displays of one sequence.
enum { MOST_PROSE_LINES = 8 };

typedef struct {
    size_t start, end; // of the whole line
    size_t indentation;
    Passage text; // without its indentation, number and citations
    const char *number;
    TextList citations;
    bool is_judgement, has_rule;
    bool is_short; // a name or dots
    bool leads_on; // it starts or ends with an arrow, as the lines of a sequence do
    bool starts_with_arrow;
    Drawn *node;
    bool is_cited;
} Line;

typedef VECTOR(Line) LineList;

static bool is_indentation(uint32_t character, const char *next) {
    const bool is_bullet =
        (character == '-' || character == '*' || character == '+' || character == 0x2022) && *next == ' ';
    const bool is_branch = (character == '|' && (*next == ' ' || (*next == '-' && next[1] == '-'))) ||
                           ((character == '+' || character == '`' || character == '\\') && *next == '-') ||
                           (character == '-' && strchr("- ", *next));
    return character == ' ' || is_bullet || is_branch || (character >= 0x2500 && character <= 0x257F);
}

// "(3)", "3." or "3)" at the start. Returns the tokens that it takes.
static size_t read_number(const TokenList *tokens, Line *line) {
    const size_t opens = text_is_among(tokens->items[0].text, "( [");
    if (tokens->count < opens + 4 || tokens->items[opens].kind != TOKEN_NUMBER ||
        !text_is_among(tokens->items[opens + 1].text, opens ? ") ]" : ") . :")) {
        return 0;
    }
    line->number = tokens->items[opens].text;
    return opens + 2;
}

// Numbers at the end of the line are citations if a word stands before them. Returns where they begin.
static size_t read_citations(Arena *arena, const TokenList *tokens, size_t arrow, Line *line) {
    size_t start = tokens->count - 1;
    while (start > arrow + 2 && (tokens->items[start - 1].kind == TOKEN_NUMBER ||
                                 text_is_among(tokens->items[start - 1].text, "( ) , . and & ∧ ]"))) {
        start--;
    }
    const Token *before = &tokens->items[start - 1];
    if (text_equal(before->text, "^")) {
        before = &tokens->items[start++];
    } else if (before->kind != TOKEN_WORD && !text_is_among(before->text, ": [")) {
        return tokens->count - 1;
    }
    for (size_t index = start; index + 1 < tokens->count; index++) {
        if (tokens->items[index].kind == TOKEN_NUMBER) {
            VECTOR_PUSH(arena, line->citations, tokens->items[index].text);
        }
    }
    return !line->citations.count                                  ? tokens->count - 1
           : text_is_among(before->text, "from on with using : [") ? start - 1
                                                                   : start;
}

// "by name" or "[name]" at the end, after a gap.
static bool names_rule(const TokenList *tokens, size_t arrow) {
    for (size_t index = arrow + 1; index + 2 < tokens->count; index++) {
        const Token *token = &tokens->items[index];
        const bool is_gap = token->start >= token[-1].end + 2;
        const bool is_bracketed = text_is_among(token->text, "[ (") && token[1].kind == TOKEN_WORD && token->spaced &&
                                  index > arrow + 1 && !text_is_among(token[2].text, "↦ → = , := :");
        if ((text_equal(token->text, "by") && (is_gap || tokens->count - index < 7)) || is_bracketed) {
            return true;
        }
    }
    return false;
}

static Line read_line(const Submission *submission, size_t start, size_t end) {
    Arena *arena = submission->arena;
    const Passage prose = passage_of(&submission->prose);
    Line line = {.start = start, .end = end};
    const char *reader = prose.text + start;
    for (const char *next = reader; reader < prose.text + end; reader = next, line.indentation++) {
        const uint32_t character = unicode_next(&next);
        if (!is_indentation(character, next)) {
            break;
        }
    }
    const Passage text = passage_slice(prose, (size_t)(reader - prose.text), end);
    const TokenList tokens = passage_tokens(arena, text);
    const size_t first = read_number(&tokens, &line);
    size_t arrow = passage_find_arrow(&tokens, first);
    const bool has_arrow = arrow + 1 < tokens.count;
    const bool has_turnstile = text_equal(tokens.items[arrow].text, "⊢");
    line.leads_on = has_arrow && !has_turnstile &&
                    (arrow == first || passage_skip_remark(&tokens, arrow + 1) + 1 == tokens.count ||
                     passage_find_arrow(&tokens, arrow + 1) + 1 < tokens.count);
    line.starts_with_arrow = line.leads_on && arrow == first;
    arrow = has_arrow ? arrow : first;
    line.has_rule =
        tokens.count > first + 3 && names_rule(&tokens, arrow) && (has_arrow || passage_contains(text, "  by "));
    const bool is_prose = tokens.items[first].kind == TOKEN_WORD && !has_turnstile && has_arrow &&
                          text_is_among(tokens.items[arrow - (arrow > 0)].text, "⟩ >");
    line.is_judgement =
        !line.leads_on && !is_prose && (has_arrow || line.has_rule) && !text_is_among(tokens.items[0].text, "# let");
    line.is_short = tokens.count == 2 ||
                    (tokens.count > 2 && !has_arrow && (passage_contains(text, "⟦") || passage_contains(text, "[[")));
    const size_t last =
        line.number && line.is_judgement ? read_citations(arena, &tokens, arrow, &line) : tokens.count - 1;
    line.text = passage_slice(text, tokens.items[first].start, last > 0 ? tokens.items[last - 1].end : 0);
    return line;
}

static Drawn *take(Submission *submission, Line *line) {
    line->node =
        submission_add_node(submission, passage_copy(submission->arena, line->text), (Passage){0}, line->is_judgement);
    submission_blank(submission, line->start, line->end);
    return line->node;
}

// A judgement that goes on a numbered derivation belongs to it, and may have its citations in a sentence before it.
static void continue_numbered(const Submission *submission, Line *first, const Line *end) {
    const Line *before = NULL;
    for (Line *line = first; line < end; line++) {
        if (!line->number || !line->is_judgement) {
            continue;
        }
        const bool goes_on = before && before->has_rule && !line->citations.count;
        const bool has_sentence = goes_on && !line->has_rule && line - 1 != before;
        const TokenList sentence = passage_tokens(submission->arena, has_sentence ? line[-1].text : (Passage){0});
        for (size_t index = 1; index + 1 < sentence.count; index++) {
            const Token *token = &sentence.items[index];
            if (token->kind == TOKEN_NUMBER && text_equal(token[-1].text, "(") && text_equal(token[1].text, ")")) {
                VECTOR_PUSH(submission->arena, line->citations, token->text);
            }
        }
        line->has_rule |= goes_on;
        before = line;
    }
}

// Each block of numbered lines in which some line cites another.
static void read_numbered(Submission *submission, Line *first, Line *end) {
    continue_numbered(submission, first, end);
    for (Line *line = first; line < end; line++) {
        for (size_t index = 0; index < line->citations.count; index++) {
            Line *cited = first;
            while (cited < end &&
                   !(cited != line && cited->number && text_equal(cited->number, line->citations.items[index]))) {
                cited++;
            }
            Drawn *node = line->node ? line->node : take(submission, line);
            if (cited == end) {
                node->is_malformed = true;
                continue;
            }
            Drawn *premise = cited->node ? cited->node : take(submission, cited);
            cited->is_cited = true;
            VECTOR_PUSH(submission->arena, node->premises, premise);
        }
    }
    for (Line *line = first; line < end; line++) {
        if (line->node && !line->is_cited) {
            submission_add_tree(submission, line->node, line->start);
        }
    }
}

// Returns the line after the outline.
static Line *read_outline(Submission *submission, Line *root, Line *end) {
    Line *last = root + 1;
    while (last < end && last->indentation > root->indentation && !last->node &&
           (last->is_judgement || last->is_short)) {
        last++;
    }
    const Line *next = last;
    while (next + 1 < end && next < last + MOST_PROSE_LINES && !next->leads_on && !next->is_judgement) {
        next++;
    }
    const bool starts_sequence =
        next < end && last == root + 1 && next->leads_on && (next == last || next->starts_with_arrow);
    if (last == root + 1 && (!root->has_rule || starts_sequence)) {
        return last;
    }
    VECTOR(Line *) path = {0};
    for (Line *line = root; line < last; line++) {
        while (path.count > 1 && VECTOR_LAST(path)->indentation >= line->indentation) {
            path.count--;
        }
        Drawn *node = take(submission, line);
        if (path.count) {
            VECTOR_PUSH(submission->arena, VECTOR_LAST(path)->node->premises, node);
        }
        VECTOR_PUSH(submission->arena, path, line);
    }
    submission_add_tree(submission, root->node, root->start);
    VECTOR_LAST(submission->trees).is_line = last == root + 1;
    return last;
}

// Whether the next line starts where this one ends, so that the two are steps of a sequence.
static bool leads_to(const Submission *submission, const Line *line, const Line *next) {
    const TokenList first = passage_tokens(submission->arena, line->text);
    const TokenList second = passage_tokens(submission->arena, next->text);
    const size_t start = passage_find_arrow(&first, 0) + 1;
    const size_t length = passage_find_arrow(&second, 0);
    bool is_same = line->is_judgement && next->is_judgement && line->indentation == next->indentation && length > 2 &&
                   start + length < first.count;
    for (size_t index = 0; is_same && index < length; index++) {
        is_same = text_equal(first.items[start + index].text, second.items[index].text);
    }
    return is_same;
}

// A row of a table that holds a configuration or an arrow loses its bars, and the number in its first cell.
static void open_table_row(Submission *submission, size_t start, size_t end) {
    const Passage row = passage_trim(passage_slice(passage_of(&submission->prose), start, end));
    if (row.length < 2 || row.text[0] != '|' || row.text[row.length - 1] != '|') {
        return;
    }
    const size_t offset = (size_t)(row.text - submission->prose.text.bytes);
    const TokenList tokens = passage_tokens(submission->arena, row);
    if (passage_find_arrow(&tokens, 0) + 1 == tokens.count &&
        !(passage_contains(row, ",") && (passage_contains(row, "⟨") || passage_contains(row, "<")))) {
        return;
    }
    int depth = 0;
    for (const Token *token = tokens.items; token->kind != TOKEN_END; token++) {
        depth += text_is_among(token->text, "[ {") - text_is_among(token->text, "] }");
        const bool is_count =
            token == tokens.items + 1 && token->kind == TOKEN_NUMBER && text_equal(token[1].text, "|");
        if (is_count || (depth == 0 && text_equal(token->text, "|"))) {
            submission_blank(submission, offset + token->start, offset + token->end);
        }
    }
}

void submission_read_lines(Submission *submission) {
    const char *text = buffer_text(&submission->prose.text);
    LineList lines = {0};
    for (size_t start = 0, end = 0; text[start]; start = end + 1) {
        end = start + strcspn(text + start, "\n");
        open_table_row(submission, start, end);
        const Line line = read_line(submission, start, end);
        VECTOR_PUSH(submission->arena, lines, line);
    }
    Line *end = lines.items + lines.count;
    for (Line *first = lines.items, *last = NULL; first < end; first = last) {
        for (last = first + 1; last < end && !(last->number && text_equal(last->number, "1"));) {
            last++;
        }
        read_numbered(submission, first, last);
    }
    // The numbers of a sequence's lines are no part of it.
    for (const Line *line = lines.items; line < end; line++) {
        if (line->number && !line->node && line->text.length &&
            (line->leads_on || (line + 1 < end && line[1].starts_with_arrow && line[1].number))) {
            submission_blank(submission, line->start, (size_t)(line->text.text - text));
        }
    }
    for (Line *line = lines.items; line < end;) {
        const bool may_be_step = line->is_judgement && !line->node;
        const bool is_step =
            may_be_step && ((line + 1 < end && leads_to(submission, line, line + 1)) ||
                            (line > lines.items && !line[-1].node && leads_to(submission, line - 1, line)));
        line = may_be_step && !is_step ? read_outline(submission, line, end) : line + 1;
    }
}
