// Sequences: configurations with arrows between them, wherever the lines and displays break.
#include "read/submission.h"

#include "base/text.h"
#include "syntax/symbol.h"

typedef struct {
    Submission *submission;
    Passage prose;
    TokenList tokens;
    Chain chain;
    const char *opener; // of the chain's configurations, or NULL if they have none
    bool is_displayed;  // some arrow of the chain starts or ends a line, or has a label
} Scanner;

// The next arrow outside square and curly brackets. A bracket left open ends with its line, or else a single
// slip would hide all the arrows after it.
static size_t next_arrow(const Scanner *scanner, size_t index) {
    for (size_t depth = 0; index + 1 < scanner->tokens.count; index++) {
        const Token *token = &scanner->tokens.items[index];
        const bool follows_configuration = index > 0 && text_equal(token[-1].text, "⟩");
        if (token->kind != TOKEN_SYMBOL) {
            continue;
        }
        if (symbol_is_arrow(token->text) &&
            (depth == 0 || follows_configuration || (token->starts_line && token[-1].kind != TOKEN_WORD))) {
            break;
        }
        if (depth == 0 && text_equal(token->text, "↦") &&
            (follows_configuration || (token->starts_line && text_equal(token[1].text, "⟨")))) {
            break;
        }
        depth += text_is_among(token->text, "[ { «");
        depth -= depth > 0 && text_is_among(token->text, "] } »");
        depth = text_is_among(token->text, "⟩") ? 0 : depth;
    }
    return index;
}

// Where the bracket that the token at `close` closes was opened, or SIZE_MAX. `has_comma` is of its own level.
static size_t find_opener(const Scanner *scanner, size_t from, size_t close, bool *has_comma) {
    const Token *tokens = scanner->tokens.items;
    const bool is_ascii = text_equal(tokens[close].text, ">");
    size_t depth = 0;
    *has_comma = false;
    for (size_t index = close; index-- > from;) {
        const Token *token = &tokens[index];
        const bool opens_ascii = text_equal(token->text, "<") && *has_comma &&
                                 (index == from || token->starts_line || (token->spaced && !token[1].spaced));
        if (depth == 0 && (is_ascii ? opens_ascii : text_is_among(token->text, "( ⟨"))) {
            return index;
        }
        *has_comma |= depth == 0 && text_equal(token->text, ",");
        depth += text_is_among(token->text, ") ⟩ ] }");
        depth -= depth > 0 && text_is_among(token->text, "( ⟨ [ {");
    }
    return SIZE_MAX;
}

// The start of the last configuration from `from` on that stands just before the arrow, or SIZE_MAX.
static size_t find_configuration(const Scanner *scanner, size_t from, size_t arrow) {
    const Token *tokens = scanner->tokens.items;
    // When the arrow starts a line, the configuration may have a remark after it.
    size_t lowest = arrow;
    while (tokens[arrow].starts_line && lowest > from + 1 && (lowest == arrow || !tokens[lowest].starts_line)) {
        lowest--;
    }
    for (size_t close = arrow; close-- > from && close + 1 >= lowest;) {
        bool has_comma = false;
        const size_t open =
            text_is_among(tokens[close].text, "⟩ > )") ? find_opener(scanner, from, close, &has_comma) : SIZE_MAX;
        const bool is_remark =
            open != SIZE_MAX && open > from && text_equal(tokens[open].text, "(") && scanner->chain.links.count &&
            !tokens[open].starts_line &&
            !(scanner->opener && text_equal(scanner->opener, "(") && close + 1 == arrow && !tokens[arrow].starts_line);
        // A definition between two displays does not start the second.
        if (open != SIZE_MAX && open > from + 2 && scanner->chain.links.count && tokens[arrow].starts_line &&
            text_equal(tokens[open - 1].text, "=") && text_starts_with(tokens[open - 2].text, "γ")) {
            break;
        }
        if (open != SIZE_MAX && has_comma && !is_remark) {
            return open;
        }
    }
    return SIZE_MAX;
}

static void end_chain(Scanner *scanner) {
    if (scanner->chain.links.count > 2 || (scanner->chain.links.count == 2 && scanner->is_displayed) ||
        (scanner->chain.links.count && scanner->chain.trails_off)) {
        VECTOR_PUSH(scanner->submission->arena, scanner->submission->chains, scanner->chain);
    }
    scanner->chain = (Chain){0};
    scanner->is_displayed = false;
}

// Whether the configuration has the statement that the last sequence ended in. Even a lone step then belongs to it.
static bool goes_on_from_last(const Scanner *scanner, size_t first) {
    const Submission *submission = scanner->submission;
    if (submission->chains.count == 0) {
        return false;
    }
    const TokenList last = passage_tokens(submission->arena, VECTOR_LAST(VECTOR_LAST(submission->chains).links).text);
    const Token *own = &scanner->tokens.items[first];
    for (const Token *token = last.items; token->kind != TOKEN_END && text_equal(token->text, own->text);
         token++, own++) {
        if (text_equal(token->text, ",")) {
            return true;
        }
    }
    return false;
}

static void start_chain(Scanner *scanner, size_t first, size_t arrow) {
    const Token *token = &scanner->tokens.items[first];
    end_chain(scanner);
    scanner->is_displayed = token->starts_line && goes_on_from_last(scanner, first);
    scanner->chain.offset = token->start;
    scanner->opener = text_is_among(token->text, "⟨ < (") ? token->text : NULL;
    VECTOR_PUSH(scanner->submission->arena, scanner->chain.links,
                (Link){.text = passage_between(scanner->prose, &scanner->tokens, first, arrow)});
}

// Reads the arrow's count and label into the link, and returns the token after them.
static size_t read_arrow(const Scanner *scanner, size_t arrow, Link *link) {
    const Token *tokens = scanner->tokens.items;
    size_t next = arrow + 1;
    link->steps = passage_arrow_steps(&tokens[arrow]);
    next += text_equal(tokens[next].text, "^") && tokens[next + 1].kind != TOKEN_END ? 2 : 0;
    next += tokens[next].text[0] == '_';
    const bool is_bracketed = text_equal(tokens[next].text, "[") && !tokens[next].spaced &&
                              tokens[next + 1].kind == TOKEN_WORD && !text_is_among(tokens[next + 2].text, "↦ → = :");
    if (text_equal(tokens[next].text, "«") || is_bracketed) {
        size_t close = next;
        while (tokens[close].kind != TOKEN_END && !text_equal(tokens[close].text, is_bracketed ? "]" : "»")) {
            close++;
        }
        link->label = passage_between(scanner->prose, &scanner->tokens, next + 1, close);
        next = close + (tokens[close].kind != TOKEN_END);
    } else {
        const size_t after = passage_skip_remark(&scanner->tokens, next);
        const bool is_bracketed_remark = after > next + 2 && tokens[next].kind == TOKEN_SYMBOL;
        link->label =
            passage_between(scanner->prose, &scanner->tokens, next + is_bracketed_remark, after - is_bracketed_remark);
        next = after;
    }
    return next;
}

static bool repeats(const Scanner *scanner, size_t first, size_t again, size_t arrow) {
    bool is_same = again - first >= arrow - again;
    for (size_t index = 0; is_same && again + index < arrow; index++) {
        is_same = text_equal(scanner->tokens.items[first + index].text, scanner->tokens.items[again + index].text);
    }
    return is_same;
}

static size_t line_start(const Scanner *scanner, size_t from, size_t arrow) {
    size_t start = arrow - (arrow > from);
    while (start > from && !scanner->tokens.items[start].starts_line) {
        start--;
    }
    return start;
}

// A configuration without brackets is a line with a comma in it, after prose or after a final state.
static size_t find_bare_configuration(const Scanner *scanner, size_t from, size_t arrow) {
    const size_t start = line_start(scanner, from, arrow);
    const Passage line = passage_between(scanner->prose, &scanner->tokens, start, arrow);
    if (start + 1 == arrow && text_starts_with(scanner->tokens.items[start].text, "γ") &&
        (scanner->chain.links.count == 0 || start > from)) {
        return start; // a name for one
    }
    const bool is_new = scanner->chain.links.count == 0 || (!scanner->opener && start > from);
    return is_new && passage_contains(line, ",") && (passage_contains(line, ":=") || passage_contains(line, "skip"))
               ? start
               : SIZE_MAX;
}

void submission_read_chains(Submission *submission) {
    Scanner scanner = {.submission = submission, .prose = passage_of(&submission->prose)};
    scanner.tokens = passage_tokens(submission->arena, scanner.prose);
    const Token *tokens = scanner.tokens.items;
    Link link = {0};
    for (size_t from = 0;;) {
        const size_t arrow = next_arrow(&scanner, from);
        const bool is_last = tokens[arrow].kind == TOKEN_END;
        size_t start = is_last ? SIZE_MAX : find_configuration(&scanner, from, arrow);
        start = start == SIZE_MAX && !is_last ? find_bare_configuration(&scanner, from, arrow) : start;
        const bool is_open = scanner.chain.links.count > 0;
        const bool starts_anew =
            start != SIZE_MAX &&
            (!is_open || (start > from && !repeats(&scanner, from, start, arrow) && !passage_is_dots(&tokens[from])));
        const size_t first =
            is_open && passage_is_dots(&tokens[from]) && start != SIZE_MAX && start <= from + 2 ? start : from;
        const bool had_dots = link.follows_dots;
        if (is_open && passage_is_dots(&tokens[first])) {
            scanner.chain.trails_off = true;
        } else if (is_open && first < arrow) {
            link.text = passage_between(scanner.prose, &scanner.tokens, first, starts_anew ? start : arrow);
            link.follows_dots = had_dots || first > from;
            scanner.chain.trails_off = false;
            VECTOR_PUSH(submission->arena, scanner.chain.links, link);
        }
        if (is_last) {
            break;
        }
        // After a final state, or in prose, an arrow leads nowhere unless a configuration stands before it.
        const bool is_in_prose =
            start == SIZE_MAX && !tokens[arrow].starts_line && line_start(&scanner, from, arrow) > from;
        if (starts_anew || (is_open && passage_is_dots(&tokens[first]) && start != SIZE_MAX)) {
            start_chain(&scanner, start, arrow);
        } else if (is_in_prose && !passage_is_dots(&tokens[arrow - 1])) {
            end_chain(&scanner);
        }
        link = (Link){.follows_dots = scanner.chain.trails_off || (arrow > 0 && passage_is_dots(&tokens[arrow - 1]))};
        from = read_arrow(&scanner, arrow, &link);
        scanner.is_displayed |= tokens[arrow].starts_line || tokens[from].starts_line || link.label.length;
    }
    end_chain(&scanner);
}
