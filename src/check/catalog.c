// Finding definitions and subtrees by name, and telling derivations from other figures.
#include "check/examiner.h"

#include "base/text.h"

#include <stdlib.h>

typedef VECTOR(const Drawn *) DrawnNodes;

static int compare_entries(const void *first, const void *second) {
    const CatalogEntry *left = first;
    const CatalogEntry *right = second;
    const int order = strcmp(left->name, right->name);
    return order ? order : (left->offset > right->offset) - (left->offset < right->offset);
}

static void sort_entries(CatalogList *list) {
    if (list->count) {
        qsort(list->items, list->count, sizeof(CatalogEntry), compare_entries);
    }
}

// The first entry whose name is not before `name`, or with `is_past` the first that is after it.
static size_t find_bound(const CatalogList *list, const char *name, bool is_past) {
    size_t low = 0;
    for (size_t high = list->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (strcmp(list->items[middle].name, name) < is_past) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static CatalogList entries_named(const CatalogList *list, const char *name) {
    const size_t first = find_bound(list, name, false);
    return (CatalogList){.items = first < list->count ? list->items + first : NULL,
                         .count = find_bound(list, name, true) - first};
}

static bool in_same_section(const Submission *submission, size_t first, size_t second) {
    for (size_t index = 0; index < submission->sections.count; index++) {
        if ((submission->sections.items[index] <= first) != (submission->sections.items[index] <= second)) {
            return false;
        }
    }
    return true;
}

static DrawnNodes nodes_of(Arena *arena, const Drawn *root) {
    DrawnNodes nodes = {0};
    Table seen = {.arena = arena};
    VECTOR_PUSH(arena, nodes, root);
    for (size_t next = 0; next < nodes.count; next++) {
        const Drawn *node = nodes.items[next];
        for (size_t index = 0; index < node->premises.count; index++) {
            if (table_add(&seen, node->premises.items[index], 0)) {
                VECTOR_PUSH(arena, nodes, node->premises.items[index]);
            }
        }
    }
    return nodes;
}

static void add_mentions(Catalog *catalog, const DrawnTree *tree, Passage text) {
    Arena *arena = catalog->submission->arena;
    const TokenList tokens = passage_tokens(arena, text);
    for (const Token *token = tokens.items; token->kind != TOKEN_END; token++) {
        const char *name = token->kind == TOKEN_WORD ? passage_name(arena, token->text) : NULL;
        if (name &&
            (entries_named(&catalog->namings, name).count > 1 || entries_named(&catalog->trees, name).count > 1)) {
            VECTOR_PUSH(arena, catalog->mentions, (CatalogEntry){name, tree->offset, tree});
        }
    }
}

// Whether some derivation in the section uses the name before `limit`, so that this author defines things afterwards.
static bool is_used_before(const Catalog *catalog, const char *name, size_t limit, size_t offset) {
    const Submission *submission = catalog->submission;
    const CatalogList uses = entries_named(&catalog->mentions, name);
    bool found = false;
    for (size_t index = 0; index < uses.count && uses.items[index].offset < limit && !found; index++) {
        found = in_same_section(submission, uses.items[index].offset, offset);
    }
    for (size_t index = 0; index < submission->chains.count && !found; index++) {
        const Chain *chain = &submission->chains.items[index];
        found = chain->offset < limit && in_same_section(submission, chain->offset, offset);
    }
    return found;
}

// Those of the same section come first, the nearest on the side where this author puts definitions leading.
CatalogList catalog_find(const Catalog *catalog, const CatalogList *list, const char *name, size_t offset) {
    const Submission *submission = catalog->submission;
    const CatalogList all = entries_named(list, name);
    if (all.count < 2) {
        return all;
    }
    size_t split = 0;
    size_t first_here = SIZE_MAX;
    for (size_t index = all.count; index-- > 0;) {
        split += all.items[index].offset <= offset;
        first_here =
            in_same_section(submission, all.items[index].offset, offset) ? all.items[index].offset : first_here;
    }
    const bool looks_ahead = first_here != SIZE_MAX && is_used_before(catalog, name, first_here, offset);
    CatalogList ordered = {0};
    for (int turn = 0; turn < 4; turn++) {
        const bool is_ahead = turn < 2 ? looks_ahead == (turn == 0) : turn == 3;
        for (size_t step = 0; step < (is_ahead ? all.count - split : split); step++) {
            const CatalogEntry entry = all.items[is_ahead ? split + step : split - 1 - step];
            if (in_same_section(submission, entry.offset, offset) == (turn < 2)) {
                VECTOR_PUSH(submission->arena, ordered, entry);
            }
        }
    }
    return ordered;
}

bool catalog_is_reference(const TokenList *tokens, size_t index) {
    const Token *token = &tokens->items[index];
    if (token->kind != TOKEN_WORD) {
        return passage_is_mark(tokens, index) &&
               (token[2].kind == TOKEN_END || token[2].starts_line || token[2].start >= token[1].end + 2);
    }
    const bool opens = index == 0 || token[-1].kind != TOKEN_SYMBOL || text_is_among(token[-1].text, ", ( ⋮ … ] ⟩ }");
    const bool closes = token[1].kind != TOKEN_SYMBOL || text_is_among(token[1].text, ", ) ⋮ … ⟨") ||
                        token[1].start >= token->end + 2 || token[1].starts_line;
    return opens && closes && (index == 0 || !text_equal(token[-1].text, ",") || !text_is_among(token[1].text, ") ⟩"));
}

const char *catalog_key(Arena *arena, const Token *first, const Token *end) {
    Buffer key = {.arena = arena};
    for (; first < end; first++) {
        buffer_add(&key, first->text);
        buffer_add(&key, " ");
    }
    return buffer_text(&key);
}

// A leaf refers to a tree by its name, or by repeating its conclusion.
static void find_pieces(Catalog *catalog, const DrawnTree *tree, const Drawn *leaf) {
    Arena *arena = catalog->submission->arena;
    const TokenList tokens = passage_tokens(arena, leaf->text);
    for (size_t index = 0; index + 1 < tokens.count; index++) {
        const CatalogList named =
            catalog_is_reference(&tokens, index)
                ? catalog_find(catalog, &catalog->trees, passage_name(arena, tokens.items[index].text), tree->offset)
                : (CatalogList){0};
        if (named.count && named.items[0].entry != tree) {
            table_add(&catalog->pieces, named.items[0].entry, 0);
        }
        const Token *token = &tokens.items[index];
        const bool may_start = index == 0 || token->starts_line || token->start >= token[-1].end + 2 ||
                               text_is_among(token->text, "⟨ < (");
        for (size_t end = index + 3; may_start && catalog->roots.count > 1 && end < tokens.count; end++) {
            const Token *after = &tokens.items[end];
            const bool may_end = after->kind == TOKEN_END || after->spaced || text_is_among(after->text, ", ⟨");
            const CatalogList same = may_end && end - index < 200
                                         ? entries_named(&catalog->roots, catalog_key(arena, token, after))
                                         : (CatalogList){0};
            if (same.count && same.items[0].entry != tree) {
                table_add(&catalog->pieces, same.items[0].entry, 0);
            }
        }
    }
}

// A word that is given a number, as in x ↦ 1, or is assigned to, is a program's variable.
static void find_variables(Catalog *catalog, Passage text) {
    Arena *arena = catalog->submission->arena;
    const TokenList tokens = passage_tokens(arena, text);
    for (const Token *token = tokens.items; token->kind != TOKEN_END; token++) {
        const bool has_value = text_is_among(token[1].text, "↦ → = :") &&
                               (token[2].kind == TOKEN_NUMBER || text_equal(token[2].text, "-"));
        if (token->kind == TOKEN_WORD && strlen(token->text) < 4 && (has_value || text_equal(token[1].text, ":="))) {
            VECTOR_PUSH(arena, catalog->variables, (CatalogEntry){.name = passage_name(arena, token->text)});
        }
    }
}

Catalog catalog_make(const Submission *submission) {
    Arena *arena = submission->arena;
    Catalog catalog = {.submission = submission, .pieces = {.arena = arena}};
    for (size_t index = 0; index < submission->namings.count; index++) {
        const Naming *naming = &submission->namings.items[index];
        VECTOR_PUSH(arena, catalog.namings, (CatalogEntry){naming->name, naming->offset, naming});
    }
    for (const DrawnTree *tree = submission->trees.items;
         tree && tree < submission->trees.items + submission->trees.count; tree++) {
        for (size_t index = 0; index < tree->names.count; index++) {
            VECTOR_PUSH(arena, catalog.trees, (CatalogEntry){tree->names.items[index], tree->offset, tree});
        }
        const TokenList tokens = passage_tokens(arena, tree->root->text);
        VECTOR_PUSH(arena, catalog.roots,
                    (CatalogEntry){catalog_key(arena, tokens.items, &VECTOR_LAST(tokens)), tree->offset, tree});
    }
    sort_entries(&catalog.namings);
    sort_entries(&catalog.trees);
    sort_entries(&catalog.roots);
    for (size_t tree = 0; tree < submission->trees.count; tree++) {
        const DrawnNodes nodes = nodes_of(arena, submission->trees.items[tree].root);
        for (size_t index = 0; index < nodes.count; index++) {
            add_mentions(&catalog, &submission->trees.items[tree], nodes.items[index]->text);
        }
    }
    sort_entries(&catalog.mentions);
    for (const DrawnTree *tree = submission->trees.items;
         tree && tree < submission->trees.items + submission->trees.count; tree++) {
        const DrawnNodes nodes = nodes_of(arena, tree->root);
        find_variables(&catalog, tree->root->text);
        for (size_t index = 1; index < nodes.count; index++) {
            const Drawn *node = nodes.items[index];
            const bool is_leaf = node->premises.count == 0 || passage_tokens(arena, node->text).count == 2;
            if (is_leaf && !(node->has_bar && node->label.length)) {
                find_pieces(&catalog, tree, nodes.items[index]);
            }
        }
    }
    find_variables(&catalog, passage_of(&submission->prose));
    sort_entries(&catalog.variables);
    return catalog;
}

static bool is_like_metavariable(const char *name) {
    const char *rest = name + (text_starts_with(name, "γ") ? strlen("γ") : *name && strchr("SCcBbaenvtD", *name));
    return rest > name && !rest[strspn(rest, "0123456789'")];
}

// Whether a definition gives the name a value of its own, as a variable's assignment or a rule's "where" does not.
static bool is_defined(const Catalog *catalog, const char *name, bool as_state) {
    const CatalogList entries = entries_named(&catalog->namings, name);
    bool found = false;
    for (size_t index = 0; index < entries.count && !found; index++) {
        const Naming *naming = entries.items[index].entry;
        const bool is_state = naming->key || passage_contains(naming->text, "[") || passage_contains(naming->text, "{");
        found = !passage_contains(naming->text, "⟦") && (is_state || !as_state);
    }
    return found;
}

static bool is_under_heading_of_rules(const Submission *submission, size_t offset) {
    enum { HEADING_LENGTH = 24 };
    size_t start = SIZE_MAX;
    for (size_t index = 0; index < submission->sections.count; index++) {
        const size_t section = submission->sections.items[index];
        start = section <= offset && (start == SIZE_MAX || section > start) ? section : start;
    }
    const Passage prose = passage_of(&submission->prose);
    return start < prose.length &&
           passage_contains(
               passage_slice(prose, start,
                             start + HEADING_LENGTH < prose.length ? start + HEADING_LENGTH : prose.length),
               "Rules");
}

// A rule is one bar, with metavariables where a derivation has numbers, states and the author's own names.
SchemaKind catalog_schema_kind(const Catalog *catalog, const DrawnTree *tree) {
    Arena *arena = catalog->submission->arena;
    const DrawnNodes nodes = nodes_of(arena, tree->root);
    bool has_metavariable = false;
    bool has_number = false;
    bool has_state = false;
    for (size_t index = 1; index < nodes.count; index++) {
        if (nodes.items[index]->premises.count) {
            return SCHEMA_NONE;
        }
    }
    for (size_t index = 0; index < 2 * nodes.count; index++) {
        const TokenList tokens =
            passage_tokens(arena, index % 2 ? nodes.items[index / 2]->label : nodes.items[index / 2]->text);
        for (const Token *token = tokens.items; token->kind != TOKEN_END; token++) {
            const char *name = token->kind == TOKEN_WORD ? passage_name(arena, token->text) : "";
            const bool is_free = is_like_metavariable(name) && !is_defined(catalog, name, false) &&
                                 !entries_named(&catalog->variables, name).count;
            if (is_free && token > tokens.items && text_is_among(token[-1].text, "⟦ while if unless until") &&
                text_is_among(token[1].text, "⟧ do then ,")) {
                return SCHEMA_CERTAIN;
            }
            has_metavariable |= index % 2 == 0 && is_free;
            has_number |= index % 2 == 0 && token->kind == TOKEN_NUMBER;
            has_state |= index % 2 == 0 && ((*name && is_defined(catalog, name, true)) ||
                                            (text_is_among(token->text, "[ {") && text_is_among(token[1].text, "] }")));
        }
    }
    if (has_metavariable && !has_number && !has_state) {
        return SCHEMA_CERTAIN;
    }
    const bool is_general = !has_number && (has_metavariable || !has_state);
    return is_general || is_under_heading_of_rules(catalog->submission, tree->offset) ? SCHEMA_LIKELY : SCHEMA_NONE;
}
