// Reading a submission: TeX first, and then what plain text can hold.
#include "read/submission.h"

#include "base/text.h"
#include "read/tex.h"

#include <stdlib.h>

Drawn *submission_add_node(Submission *submission, Passage text, Passage label, bool has_bar) {
    Drawn *node = ARENA_NEW(submission->arena, Drawn);
    *node = (Drawn){.text = passage_trim(text), .label = passage_trim(label), .has_bar = has_bar};
    return node;
}

void submission_add_tree(Submission *submission, Drawn *root, size_t offset) {
    VECTOR_PUSH(submission->arena, submission->trees, (DrawnTree){.root = root, .offset = offset});
}

void submission_blank(Submission *submission, size_t start, size_t end) {
    for (char *byte = submission->prose.text.bytes + start; start < end; start++, byte++) {
        *byte = *byte == '\n' ? '\n' : ' ';
    }
}

static bool is_tex(const Source *source) {
    static const char *const signs[] = {"\\documentclass", "\\begin{document}", "\\AxiomC", "\\infer",
                                        "\\begin{prooftree}"};
    const char *extension = strrchr(source->name, '.');
    if (extension && text_is_among_ignoring_case(extension, ".tex .ltx .latex .md .markdown")) {
        return !text_is_among_ignoring_case(extension, ".md .markdown");
    }
    bool found = false;
    for (size_t index = 0; index < COUNT_OF(signs); index++) {
        found |= strstr(source->text, signs[index]) != NULL;
    }
    return found || (strstr(source->text, "\\langle") && !strstr(source->text, "```") && !strchr(source->text, '$'));
}

static void add_name(Submission *submission, DrawnTree *tree, const TokenList *tokens, size_t index) {
    const Token *word = &tokens->items[index];
    if (word->kind == TOKEN_WORD || passage_is_mark(tokens, index)) {
        VECTOR_PUSH(submission->arena, tree->names, passage_name(submission->arena, word->text));
    }
}

// A tree may be named before it ("T1 =", "Tree A:"), after it ("= T1"), or in its root's label.
static void name_tree(Submission *submission, DrawnTree *tree) {
    enum { REACH = 60, LABEL_REACH = 120 };
    Arena *arena = submission->arena;
    const Passage prose = passage_of(&submission->prose);
    size_t start = tree->offset;
    for (size_t seen = 0; start > 0 && seen < REACH && prose.text[start - 1] != '\t'; start--) {
        seen += !strchr(" \n", prose.text[start - 1]);
    }
    const TokenList before = passage_tokens(arena, passage_slice(prose, start, tree->offset));
    size_t last = before.count - 1;
    while (last > 0 && text_is_among(before.items[last - 1].text,
                                     "= : ≡ := ) ] is be the following derivation tree subtree as follows .")) {
        last--;
    }
    if (last > 0) {
        add_name(submission, tree, &before, last - 1);
    }
    const Passage after = passage_slice(
        prose, tree->offset, tree->offset + LABEL_REACH < prose.length ? tree->offset + LABEL_REACH : prose.length);
    if (after.length && after.text[0] == '\t') {
        size_t taken = 0;
        const Passage label = tex_trailing_label(arena, after, &taken);
        tree->root->label = tree->root->label.length ? tree->root->label : passage_copy(arena, label);
        const TokenList following = passage_tokens(arena, after);
        if (following.count > 2 && text_is_among(following.items[0].text, "= ( ≡")) {
            add_name(submission, tree, &following, 1);
        }
    }
    const TokenList label = passage_tokens(arena, tree->root->label);
    for (size_t index = 0; index < label.count; index++) {
        add_name(submission, tree, &label, index);
    }
}

static void find_headings(Submission *submission) {
    const char *text = buffer_text(&submission->prose.text);
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        const char *start = line + strspn(line, " ");
        const char *word = arena_copy_text(submission->arena, start, strcspn(start, " \n"));
        // In an outline, # also starts the captions of steps.
        if ((*start == '#' && !text_starts_with(start, "# Step")) ||
            text_is_among_ignoring_case(word, "exercise question problem task aufgabe exercice")) {
            VECTOR_PUSH(submission->arena, submission->sections, (size_t)(line - text));
        }
    }
}

static int compare_trees(const void *left, const void *right) {
    const size_t first = ((const DrawnTree *)left)->offset;
    const size_t second = ((const DrawnTree *)right)->offset;
    return (first > second) - (first < second);
}

const Submission *submission_read(Diagnostics *diagnostics, const Source *source, const ReadingOptions *options) {
    Arena *arena = diagnostics->arena;
    Submission *submission = ARENA_NEW(arena, Submission);
    *submission = (Submission){.arena = arena, .prose.text.arena = arena};
    TexList written = {0};
    TexList expanded = {0};
    if (options->preamble) {
        const char *document = strstr(options->preamble->text, "\\begin{document}");
        tex_scan(arena,
                 (Span){options->preamble, 0,
                        document ? (size_t)(document - options->preamble->text) : options->preamble->length},
                 &written);
    }
    if (is_tex(source)) {
        tex_scan(arena, (Span){source, 0, source->length}, &written);
    } else {
        tex_scan_markdown(arena, source, &written);
    }
    if (!tex_expand(diagnostics, options, &written, &expanded)) {
        return NULL;
    }
    Flattener flattener = {.submission = submission, .arena = arena, .last_overlay = 1};
    TexSink sink = {&submission->prose, NULL};
    tex_flatten(&flattener, &sink, (TexRange){expanded.items, expanded.count ? expanded.items + expanded.count : NULL});
    tex_tree_finish(&flattener, &sink);
    if (flattener.is_too_deep) {
        diagnostic_add(diagnostics, SEVERITY_LIMIT, (Span){source, 0, 0},
                       "groups are nested more deeply here than TeX itself allows");
        return NULL;
    }
    passage_write(&submission->prose, "\n", (Origin){source, source->length});
    submission_read_bars(submission);
    submission_read_lines(submission);
    for (size_t index = 0; index < submission->trees.count; index++) {
        name_tree(submission, &submission->trees.items[index]);
    }
    if (submission->trees.count) {
        qsort(submission->trees.items, submission->trees.count, sizeof(DrawnTree), compare_trees);
    }
    find_headings(submission);
    submission_read_chains(submission);
    submission_read_namings(submission);
    return submission;
}
