// From what was drawn to judgements: parting the premises, and putting named subtrees in their places.
#include "check/examiner.h"

#include "base/text.h"

// A subtree may be used several times, so a small file could stand for a vast tree.
enum { MOST_CLAIMS = 1000000, LONGEST_PREFIX = 7 };

typedef struct {
    Claim *claim;
    const Drawn *drawn;
    size_t depth;
} Pending;

typedef struct {
    Examiner *examiner;
    Arena *arena;
    VECTOR(Pending) pending;
    size_t count;
} Builder;

static bool is_parted(const Token *token) {
    return token->starts_line || token->start >= token[-1].end + 2;
}

// Whether a formula can end before this token. If not, the parser stopped short at some slip.
static bool may_follow(const Token *token) {
    if (token->kind != TOKEN_SYMBOL || text_is_among(token->text, ", . ; ⟨ ⋮ … ✓ □ ∎ ∧ « #")) {
        return token->kind != TOKEN_NUMBER || is_parted(token);
    }
    if (text_is_among(token->text, "[ {") && token[1].kind != TOKEN_END && !text_equal(token[-1].text, "}")) {
        return !text_is_among(token[2].text, "↦ → = : := /") && token[1].kind != TOKEN_NUMBER;
    }
    return text_is_among(token->text, "( {") || (is_parted(token) && !text_is_among(token->text, ") ] } ⟩ ↦ :="));
}

// In `... → s[x ↦ A⟦x + 1⟧s] = s[x ↦ 4]` the last form is the claim.
static const Term *read_equalities(Examiner *examiner, Passage text, const TokenList *tokens, size_t *position,
                                   const Term *result, const Sort *sort) {
    while (text_is_among(tokens->items[*position].text, "= ≡")) {
        size_t after = *position + 1;
        const Term *next = names_parse(examiner, text, tokens, &after, sort);
        if (!next) {
            break;
        }
        result = after == *position + 2 && tokens->items[*position + 1].kind == TOKEN_WORD ? result : next;
        *position = after;
    }
    return result;
}

// A starred arrow belongs to a starred judgement, where the rules have one.
static const Term *with_star(const Examiner *examiner, const Term *judgement) {
    const ConstructorList *forms = &examiner->candidate->semantics->judgements;
    for (size_t index = 0; index < forms->count && judgement->constructor == examiner->candidate->semantics->step;
         index++) {
        const Constructor *form = forms->items[index];
        if (form->arity == 2 && form->holes[0] == judgement->constructor->holes[0] &&
            strchr(form->notation->items.items[1].text, '*')) {
            return term_make(examiner->store, form, judgement->children, 2);
        }
    }
    return judgement;
}

static bool read_judgement(Examiner *examiner, Claim *claim, Passage text, const TokenList *tokens, size_t *position) {
    size_t end = *position;
    const size_t unknowns = examiner->unknowns.count;
    const Term *judgement = names_parse(examiner, text, tokens, &end, NULL);
    const size_t last = judgement ? judgement->count - 1 : 0;
    if (judgement && constructor_is_output(judgement->constructor, last) && judgement->children[last]) {
        const Term *arguments[SIGNATURE_MAX_HOLES];
        memcpy((void *)arguments, (const void *)judgement->children, judgement->count * sizeof(const Term *));
        arguments[last] =
            read_equalities(examiner, text, tokens, &end, arguments[last], judgement->constructor->holes[last]);
        judgement = term_make(examiner->store, judgement->constructor, arguments, judgement->count);
    }
    if (!judgement || !may_follow(&tokens->items[end])) {
        examiner->unknowns.count = unknowns;
        return false;
    }
    size_t arrow = passage_find_arrow(tokens, *position);
    arrow = text_equal(tokens->items[arrow].text, "⊢") ? passage_find_arrow(tokens, arrow + 1) : arrow;
    claim->steps = arrow < end ? passage_arrow_steps(&tokens->items[arrow]) : 1;
    claim->judgement = claim->steps == 1 ? judgement : with_star(examiner, judgement);
    claim->text = passage_between(text, tokens, *position, end);
    examiner->read_count++;
    *position = end;
    return true;
}

static Claim *add_claim(Builder *builder, Claim *parent) {
    Claim *claim = ARENA_NEW(builder->arena, Claim);
    claim->steps = 1;
    builder->count++;
    if (parent) {
        VECTOR_PUSH(builder->arena, parent->premises, claim);
    }
    return claim;
}

static void add_pending(Builder *builder, Claim *claim, const Drawn *drawn, size_t depth) {
    VECTOR_PUSH(builder->arena, builder->pending, (Pending){claim, drawn, depth + 1});
}

// Takes the label, and the side conditions in it.
static void add_label(Builder *builder, Claim *claim, Passage label) {
    const TokenList tokens = passage_tokens(builder->arena, label);
    size_t end = 0;
    while (end + 1 < tokens.count &&
           !(text_is_among(tokens.items[end].text, "if since because as where") && end + 4 < tokens.count &&
             (end == 0 || !text_is_among(tokens.items[end - 1].text, "[ ( by")) &&
             !text_is_among(tokens.items[end + 1].text, "^ - tt ff true false"))) {
        end++;
    }
    if (end + 1 < tokens.count) {
        VECTOR_PUSH(builder->arena, claim->conditions, passage_between(label, &tokens, end + 1, tokens.count - 1));
    }
    claim->label = claim->label.length ? claim->label : passage_between(label, &tokens, 0, end);
}

static const DrawnTree *find_piece(const Builder *builder, const CatalogList *list, const char *name) {
    const Examiner *examiner = builder->examiner;
    const CatalogList found = catalog_find(examiner->catalog, list, name, examiner->offset);
    for (size_t index = 0; index < found.count; index++) {
        if (table_get(&examiner->catalog->pieces, found.items[index].entry, 0)) {
            return found.items[index].entry;
        }
    }
    return NULL;
}

// Up to the next gap, or to the next judgement's bracket.
static size_t end_of_item(const TokenList *tokens, size_t start) {
    size_t end = start + 1;
    for (int depth = 0; end + 1 < tokens->count; end++) {
        const Token *token = &tokens->items[end];
        depth += text_is_among(token[-1].text, "( [ ⟦") - text_is_among(token[-1].text, ") ] ⟧");
        const bool is_joined = token[-1].kind == TOKEN_SYMBOL
                                   ? !text_is_among(token[-1].text, ") ] ⟩ } ⟧ >")
                                   : token->kind == TOKEN_SYMBOL && !text_is_among(token->text, "⟨ < ( ⋮");
        if ((text_equal(token->text, "⟨") && passage_find_arrow(tokens, start) + 1 != end) ||
            (depth <= 0 && is_parted(token) && !is_joined && passage_find_arrow(tokens, end) != end)) {
            break;
        }
    }
    return end;
}

// Text with no bar over it: judgements, names of subtrees, dots and side conditions, parted by anything.
static void read_leaves(Builder *builder, Claim *parent, const Drawn *drawn, size_t depth) {
    Examiner *examiner = builder->examiner;
    const Passage text = drawn->text;
    const TokenList tokens = passage_tokens(builder->arena, text);
    for (size_t position = 0; position + 1 < tokens.count;) {
        const size_t start = position;
        const Token *token = &tokens.items[start];
        const bool is_marked = passage_is_mark(&tokens, start + 1);
        const DrawnTree *piece =
            catalog_is_reference(&tokens, start + is_marked)
                ? find_piece(builder, &examiner->catalog->trees, passage_name(builder->arena, token[is_marked].text))
                : NULL;
        Claim read = {0};
        if (text_is_among(token->text, ", ; . ∧ and")) {
            position++;
        } else if (!piece && read_judgement(examiner, &read, text, &tokens, &position)) {
            Claim *claim = memcpy(add_claim(builder, parent), &read, sizeof read);
            piece = find_piece(builder, &examiner->catalog->roots,
                               catalog_key(builder->arena, token, &tokens.items[position]));
            if (piece) {
                add_pending(builder, claim, piece->root, depth);
            }
        } else if (piece) {
            add_pending(builder, add_claim(builder, parent), piece->root, depth);
            position += is_marked ? 3 : 1;
        } else {
            position = passage_is_dots(token) ? start + 1 : end_of_item(&tokens, start);
            const Passage item = passage_between(text, &tokens, start, position);
            const bool is_name =
                (is_marked && position == start + 3 && tokens.count == 4) ||
                (position == start + 1 && token->kind == TOKEN_WORD &&
                 strlen(passage_name(builder->arena, token->text)) <= 3 &&
                 ((token->text[0] >= 'A' && token->text[0] <= 'Z') || (unsigned char)token->text[0] >= 0x80));
            if (passage_is_dots(token) || is_name || passage_has_arrow(builder->arena, item) ||
                passage_contains(item, "⟨") || passage_contains(item, ":=")) {
                Claim *claim = add_claim(builder, parent);
                claim->text = item;
                claim->is_dots = passage_is_dots(token) || is_name;
            } else if (text_is_among(token->text, "[ (") && position - start < 8 && parent->premises.count &&
                       !passage_contains(item, "=")) {
                add_label(builder, VECTOR_LAST(parent->premises), item);
            } else {
                VECTOR_PUSH(builder->arena, parent->conditions, item);
            }
        }
    }
}

// A conclusion may have a caption or dots before it, and a label after it.
static void read_conclusion(Builder *builder, Claim *claim, const Drawn *drawn) {
    const TokenList tokens = passage_tokens(builder->arena, drawn->text);
    claim->text = drawn->text;
    claim->has_bar = true;
    claim->is_malformed = drawn->is_malformed;
    claim->judgement = NULL;
    claim->is_dots = tokens.count == 2 && passage_is_dots(tokens.items);
    add_label(builder, claim, drawn->label);
    for (size_t start = 0; start < LONGEST_PREFIX && start + 1 < tokens.count; start++) {
        size_t position = start;
        const bool may_start = start == 0 || passage_is_dots(tokens.items) ||
                               (start <= 3 && text_is_among(tokens.items[start - 1].text, ": = ≡ )"));
        if (may_start && read_judgement(builder->examiner, claim, drawn->text, &tokens, &position)) {
            claim->has_dots = start > 0 && passage_is_dots(tokens.items);
            add_label(builder, claim, passage_between(drawn->text, &tokens, position, tokens.count - 1));
            return;
        }
    }
}

static bool is_bare(const Builder *builder, const Drawn *drawn) {
    const bool is_word = passage_tokens(builder->arena, drawn->text).count == 2;
    if (drawn->premises.count == 1 && is_word) { // a subtree's name under dots
        const TokenList above = passage_tokens(builder->arena, drawn->premises.items[0]->text);
        return above.count == 2 && passage_is_dots(above.items);
    }
    return drawn->premises.count == 0 && (!drawn->has_bar || is_word);
}

// `T1` over a bar, with T1's own conclusion under it, is T1.
static void merge_repetitions(Examiner *examiner, const ClaimList *claims) {
    for (size_t index = claims->count; index-- > 0;) {
        Claim *claim = claims->items[index];
        const Claim *only = claim->premises.count == 1 ? claim->premises.items[0] : NULL;
        if (only && only->judgement && claim->judgement && only->has_bar && only->text.origins != claim->text.origins &&
            claim->label.length == 0 && same_term(examiner->arena, only->judgement, claim->judgement)) {
            *claim = *only;
        }
    }
}

Claim *claims_of_tree(Examiner *examiner, const DrawnTree *tree) {
    Builder builder = {.examiner = examiner, .arena = examiner->arena};
    Claim *root = add_claim(&builder, NULL);
    ClaimList inner = {0};
    Table depths = {.arena = builder.arena};
    add_pending(&builder, root, tree->root, 0);
    root->is_line = tree->is_line;
    for (size_t next = 0; next < builder.pending.count; next++) {
        const Pending item = builder.pending.items[next];
        // A subtree that comes back ever deeper contains itself.
        size_t *uses = table_number(&depths, item.drawn, 0);
        const bool is_circular = ++*uses > 1 && item.depth > depths.count;
        read_conclusion(&builder, item.claim, item.drawn);
        VECTOR_PUSH(builder.arena, inner, item.claim);
        if (is_circular || builder.count > MOST_CLAIMS) {
            remark_add(examiner, is_circular ? MISTAKE_BAD_DEFINITION : GAP_UNDECIDED, item.claim,
                       is_circular ? "this subtree contains itself" : "this tree is too large to check");
            break;
        }
        for (size_t index = 0; index < item.drawn->premises.count; index++) {
            const Drawn *premise = item.drawn->premises.items[index];
            if (is_bare(&builder, premise)) {
                read_leaves(&builder, item.claim, premise, item.depth);
            } else {
                add_pending(&builder, add_claim(&builder, item.claim), premise, item.depth);
            }
        }
    }
    merge_repetitions(examiner, &inner);
    return root;
}

ClaimList claims_of_chain(Examiner *examiner, const Chain *chain) {
    Builder builder = {.examiner = examiner, .arena = examiner->arena};
    const Sort *sort = examiner->candidate->semantics->step->holes[0];
    ClaimList claims = {0};
    for (size_t index = 0; index < chain->links.count; index++) {
        const Link *link = &chain->links.items[index];
        const TokenList tokens = passage_tokens(builder.arena, link->text);
        Claim *claim = add_claim(&builder, NULL);
        size_t end = 0;
        const Term *configuration = names_parse(examiner, link->text, &tokens, &end, sort);
        configuration =
            configuration ? read_equalities(examiner, link->text, &tokens, &end, configuration, sort) : NULL;
        size_t line_end = configuration && may_follow(&tokens.items[end]) ? end : 1;
        while (line_end + 1 < tokens.count && !tokens.items[line_end].starts_line) {
            line_end++;
        }
        *claim = (Claim){.text = passage_between(link->text, &tokens, 0, line_end),
                         .label = link->label,
                         .steps = link->steps,
                         .has_dots = link->follows_dots};
        if (configuration && may_follow(&tokens.items[end])) {
            claim->judgement = configuration;
            claim->text = passage_between(link->text, &tokens, 0, end);
            add_label(&builder, claim, passage_between(link->text, &tokens, end, line_end));
            examiner->read_count++;
        }
        VECTOR_PUSH(builder.arena, claims, claim);
    }
    if (chain->trails_off) {
        Claim *dots = add_claim(&builder, NULL);
        *dots = (Claim){.text = VECTOR_LAST(claims)->text, .is_dots = true, .steps = 1};
        VECTOR_PUSH(builder.arena, claims, dots);
    }
    return claims;
}
