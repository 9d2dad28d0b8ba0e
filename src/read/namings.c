// Definitions: "s1 = ...", "let W be ...", "σ(x) = 5", and tables of values.
#include "read/submission.h"

#include "base/table.h"
#include "base/text.h"
#include "base/unicode.h"

enum { LONGEST_DEFINITION = 100000 }; // in tokens

#define DEFINING_SIGNS "= ≡ ≜ := ≝ be is denote denotes abbreviate abbreviates"

typedef struct {
    Submission *submission;
    Passage text;
    TokenList tokens;
    size_t offset; // of the text in the prose; SIZE_MAX if it is the prose
} Finder;

// What names a state or statement rather than a variable: a capital, or a usual letter with a number or primes.
static bool is_like_name(const char *word) {
    const char *rest = word;
    const uint32_t first = unicode_next(&rest);
    const bool is_usual = first == 's' || first == 'c' || first == 'b' || (first >= 0x391 && first <= 0x3C9);
    return (first >= 'A' && first <= 'Z') ||
           (is_usual && (!*rest || !unicode_is_letter((unsigned char)*rest % 128) || *rest == '_' ||
                         (unsigned char)*rest >= 0x80)) ||
           text_starts_with(word, "sigma") || text_starts_with(word, "env") || text_starts_with(word, "sto");
}

// Where the text of a definition must end at the latest: at the next one, or with its paragraph.
static size_t find_end(const Finder *finder, size_t start) {
    const Token *tokens = finder->tokens.items;
    size_t depth = 0;
    size_t end = start + 1;
    for (; tokens[end].kind != TOKEN_END && end < start + LONGEST_DEFINITION; end++) {
        const Token *token = &tokens[end];
        depth += text_is_among(token[-1].text, "( [ {");
        depth -= depth > 0 && text_is_among(token[-1].text, ") ] }");
        const bool is_parted =
            token->starts_line || token->start >= token[-1].end + 2 || text_is_among(token[-1].text, "; , and let");
        const bool is_operand = text_is_among(token[-1].text, "if while until not ¬ ∧ ∨ then do else");
        if (depth == 0 && is_parted && !is_operand && token->kind == TOKEN_WORD &&
            text_is_among(token[1].text, "= ≡ ≜") && is_like_name(token->text) &&
            !(text_is_among(token[-1].text, "; and") && token[2].kind == TOKEN_NUMBER)) {
            break;
        }
        if (token->starts_line && passage_contains(passage_slice(finder->text, token[-1].end, token->start), "\n\n")) {
            break;
        }
    }
    return end;
}

static void add(const Finder *finder, const Token *name, const char *key, Passage text) {
    Submission *submission = finder->submission;
    VECTOR_PUSH(submission->arena, submission->namings,
                (Naming){passage_name(submission->arena, name->text), key,
                         passage_slice(finder->text, name->start, name->end), text,
                         finder->offset == SIZE_MAX ? name->start : finder->offset});
}

static void add_from(const Finder *finder, const Token *name, const char *key, const Token *first) {
    if (first->kind != TOKEN_END) {
        const size_t end = key ? (size_t)(first - finder->tokens.items) + 1 + text_equal(first->text, "-")
                               : find_end(finder, (size_t)(first - finder->tokens.items));
        add(finder, name, key, passage_slice(finder->text, first->start, finder->tokens.items[end - 1].end));
    }
}

// In "s[x ↦ 1] = s'" the name comes second.
static void add_reversed(const Finder *finder, size_t sign) {
    const Token *tokens = finder->tokens.items;
    size_t start = sign;
    for (size_t depth = 0; start > 0 && (depth > 0 || text_is_among(tokens[start - 1].text, "] }")); start--) {
        depth += text_is_among(tokens[start - 1].text, "] }");
        depth -= text_is_among(tokens[start - 1].text, "[ {");
    }
    start -= start > 0 && tokens[start - 1].kind == TOKEN_WORD && is_like_name(tokens[start - 1].text) &&
             !tokens[start].starts_line;
    add(finder, &tokens[sign + 1], NULL, passage_slice(finder->text, tokens[start].start, tokens[sign - 1].end));
}

static bool is_value(const Token *token) {
    return token->kind == TOKEN_NUMBER || (text_equal(token->text, "-") && token[1].kind == TOKEN_NUMBER);
}

// "s0: x = 1, y = 2", or "s0 with x = 1 and y = 2".
static void add_listed(const Finder *finder, const Token *name, const Token *entry) {
    while (entry->kind == TOKEN_WORD && text_is_among(entry[1].text, "= ↦") && is_value(entry + 2)) {
        add_from(finder, name, entry->text, entry + 2);
        entry += 3 + text_equal(entry[2].text, "-");
        entry += text_is_among(entry->text, ", and ∧");
    }
}

// `W := while ...` defines W, but `x := x + 1` is a statement.
static bool is_assignment(const Token *word) {
    const Token *first = word + 2;
    while (text_equal(first->text, "(")) {
        first++;
    }
    const bool is_arithmetic = first->kind == TOKEN_NUMBER || text_equal(first->text, "-");
    const bool is_other = first->kind == TOKEN_END || lexer_is_reserved(first->text) ||
                          text_is_among(first->text, "[ { ¬") || text_is_among(first[1].text, ":= [ { < ≤ > ≥ ≠");
    return text_equal(word[1].text, ":=") && !is_other && (is_arithmetic || !is_like_name(word->text));
}

static void look_at(const Finder *finder, size_t index) {
    const Token *word = &finder->tokens.items[index];
    const size_t left = finder->tokens.count - index;
    if (left > 3 && is_assignment(word)) {
        return;
    }
    if (left > 3 && text_is_among(word[1].text, DEFINING_SIGNS)) {
        const Token *first = word + 2;
        while (text_is_among(first->text, "the a state statement program loop body guard condition initial") &&
               first[1].kind != TOKEN_END && !text_is_among(first[1].text, ":= = ← < ≤ > ≥ ≠ + - *")) {
            first++;
        }
        add_from(finder, word, NULL, first);
        add_listed(finder, word, first + text_is_among(first->text, "with where"));
    } else if (!is_like_name(word->text)) {
        return;
    } else if (left > 6 && text_equal(word[1].text, "(") && word[2].kind == TOKEN_WORD &&
               text_equal(word[3].text, ")") && text_equal(word[4].text, "=") && is_value(word + 5)) {
        add_from(finder, word, word[2].text, word + 5);
    } else if (left > 4 && word[1].kind == TOKEN_WORD && !word[1].starts_line && text_equal(word[2].text, "=") &&
               is_value(word + 3)) {
        add_from(finder, word, word[1].text, word + 3);
    } else if (left > 4 && text_is_among(word[1].text, ": with where |") && word[2].kind == TOKEN_WORD &&
               is_value(word + 4)) {
        add_listed(finder, word, word + 2);
    } else if (left > 3 && (word->starts_line || (index > 0 && text_equal(word[-1].text, "|")))) { // a row of a table
        const Token *first = word + 1 + text_is_among(word[1].text, ": |");
        const bool continues_list = index > 0 && text_equal(word[-1].text, ":") && text_equal(word[1].text, ":") &&
                                    !text_is_among(first->text, "[ { ∅") &&
                                    !text_is_among(first[first->kind != TOKEN_END].text, "= ↦ [ :=");
        if (!continues_list && first->spaced && (first > word + 1 || first->start >= word->end + 2) &&
            !first->starts_line) {
            add_from(finder, word, NULL, first);
        }
    }
}

typedef VECTOR(const Token *) Cells;

// The words and numbers of a line that has nothing else but bars. Returns the token after it.
static size_t read_row(const Finder *finder, size_t index, Cells *cells) {
    const Token *tokens = finder->tokens.items;
    bool is_plain = true;
    *cells = (Cells){0};
    do {
        const Token *token = &tokens[index];
        if (token->kind == TOKEN_WORD || is_value(token)) {
            VECTOR_PUSH(finder->submission->arena, *cells, token);
            index += token->kind == TOKEN_SYMBOL;
        } else {
            is_plain &= text_is_among(token->text, "| ‖ - : + ? ⊥");
            if (text_is_among(token->text, "? ⊥") ||
                (text_equal(token->text, "-") && token->spaced && token[1].spaced)) {
                VECTOR_PUSH(finder->submission->arena, *cells, token); // no value
            }
        }
    } while (tokens[++index].kind != TOKEN_END && !tokens[index].starts_line);
    cells->count = is_plain ? cells->count : 0;
    return index;
}

// A table has the variables along one side and the states along the other. Each row or column defines a state.
static void add_table(const Finder *finder, const Cells *head, const Cells *rows, size_t count) {
    Arena *arena = finder->submission->arena;
    const size_t width = rows[0].count - 1;
    const Token *const *titles = head->items + head->count - width;
    const bool states_down = is_like_name(rows[0].items[0]->text);
    for (size_t state = 0; state < (states_down ? count : width); state++) {
        const Token *name = states_down ? rows[state].items[0] : titles[state];
        PassageWriter text = {.text.arena = arena};
        passage_write(&text, "[", finder->text.origins[name->start]);
        for (size_t entry = 0; entry < (states_down ? width : count); entry++) {
            const Token *value = states_down ? rows[state].items[entry + 1] : rows[entry].items[state + 1];
            if (is_value(value)) {
                passage_write(&text,
                              arena_format(arena, "%s%s ↦ %s%s", text.text.length > 1 ? ", " : "",
                                           (states_down ? titles[entry] : rows[entry].items[0])->text, value->text,
                                           value->kind == TOKEN_SYMBOL ? value[1].text : ""),
                              finder->text.origins[value->start]);
            }
        }
        passage_write(&text, "]", finder->text.origins[name->start]);
        add(finder, name, NULL, passage_of(&text));
    }
}

static void find_tables(const Finder *finder) {
    Cells head = {0};
    VECTOR(Cells) rows = {0};
    for (size_t index = 0; index < finder->tokens.count;) {
        Cells cells = {0};
        const bool is_end = finder->tokens.items[index].kind == TOKEN_END;
        index = is_end ? index + 1 : read_row(finder, index, &cells);
        bool is_values = cells.count > 1 && cells.items[0]->kind == TOKEN_WORD && head.count + 1 >= cells.count &&
                         head.count <= cells.count && (rows.count == 0 || cells.count == rows.items[0].count);
        for (size_t cell = 1; cell < cells.count; cell++) {
            is_values &= cells.items[cell]->kind != TOKEN_WORD;
        }
        if (is_values) {
            VECTOR_PUSH(finder->submission->arena, rows, cells);
        } else if (rows.count) {
            add_table(finder, &head, rows.items, rows.count);
            rows.count = 0;
            head = cells;
        } else if (cells.count && cells.items[0]->kind == TOKEN_WORD) {
            head = cells;
        }
    }
}

static void find_in(Submission *submission, Passage text, size_t offset) {
    const Finder finder = {submission, text, passage_tokens(submission->arena, text), offset};
    size_t depth = 0;
    for (size_t index = 0; index + 1 < finder.tokens.count; index++) {
        const Token *token = &finder.tokens.items[index];
        depth += text_is_among(token->text, "[ { ⟨");
        depth -= depth > 0 && text_is_among(token->text, "] } ⟩");
        depth = token->starts_line && token->kind == TOKEN_WORD && is_like_name(token->text) &&
                        text_equal(token[1].text, "=")
                    ? 0
                    : depth;
        const bool is_in_guard =
            index > 0 && text_is_among(token[-1].text, "if while until ¬") && text_equal(token[1].text, "=");
        if (depth == 0 && token->kind == TOKEN_WORD && !lexer_is_reserved(token->text) && !is_in_guard) {
            look_at(&finder, index);
        } else if (depth == 0 && index > 0 && text_is_among(token->text, "= ≡") &&
                   text_is_among(token[-1].text, "] }") && token[1].kind == TOKEN_WORD && is_like_name(token[1].text) &&
                   !text_is_among(token[2].text, "[ { =")) {
            add_reversed(&finder, index);
        }
    }
    if (offset == SIZE_MAX) {
        find_tables(&finder);
    }
}

void submission_read_namings(Submission *submission) {
    find_in(submission, passage_of(&submission->prose), SIZE_MAX);
    Table seen = {.arena = submission->arena}; // numbered lines may cite each other in a circle
    for (size_t index = 0; index < submission->trees.count; index++) {
        const DrawnTree *tree = &submission->trees.items[index];
        VECTOR(const Drawn *) pending = {0};
        VECTOR_PUSH(submission->arena, pending, tree->root);
        while (pending.count) {
            const Drawn *node = VECTOR_POP(pending);
            for (size_t part = 0; part < 2; part++) {
                const Passage text = part ? node->label : node->text;
                if (passage_contains(text, "=")) {
                    find_in(submission, text, tree->offset);
                }
            }
            for (size_t premise = 0; premise < node->premises.count; premise++) {
                if (table_add(&seen, node->premises.items[premise], 0)) {
                    VECTOR_PUSH(submission->arena, pending, node->premises.items[premise]);
                }
            }
        }
    }
}
