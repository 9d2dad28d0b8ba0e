// The report of `hence check`: the student's own derivations, as written, with the remarks marked on them.
// No rule and no computed value goes into it except through a remark, so the level of hints holds in every format.
#include "report/report.h"

#include "base/text.h"
#include "report/prose.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_LABEL = 24 };

const char report_unreadable[] = "no derivation was found. hence-derivation(5) lists the ways to write one";

typedef struct {
    Arena *arena;
    Document *document;
    int hints;
    Table remarks; // a claim gives the number of its gravest remark
    const Checked *checked;
} Marker;

const char *report_checked(Arena *arena, const Checked *checked) {
    size_t mistakes = 0;
    for (size_t index = 0; index < checked->remarks.count; index++) {
        mistakes += remark_is_mistake(checked->remarks.items[index]);
    }
    const char *count = mistakes ? arena_format(arena, ", %s", prose_count(arena, mistakes, "mistake")) : "";
    return arena_format(arena, "%s%s, score %d%% (%s, %s)", check_verdict_name(checked->verdict), count,
                        (int)(checked->score * 100 + 1e-9), checked->candidate->system->name,
                        checked->candidate->semantics->name);
}

static const Term *text_term(const Marker *marker, Passage passage) {
    TermStore *store = marker->document->store;
    const char *text = passage_text(marker->arena, passage);
    return term_make_name(store, store->signature->text, *text ? text : "?");
}

static const char *sign_of(const Remark *remark) {
    return remark_is_mistake(remark) ? "✗" : "?";
}

static void add_mark(const Marker *marker, const void *place, const Claim *claim) {
    Mark *mark = ARENA_NEW(marker->arena, Mark);
    const size_t number = table_get_number(&marker->remarks, claim, 0);
    const Remark *remark = number ? marker->checked->remarks.items[number - 1] : NULL;
    const char *label = passage_text(marker->arena, claim->label);
    label += text_starts_with(label, "by ") ? strlen("by ") : 0;
    label += strspn(label, ".,; ");
    *mark = (Mark){.label = strlen(label) <= LONGEST_LABEL && !strchr(label, '\n') ? label : "",
                   .number = number,
                   .remark = "",
                   .has_bar = claim->has_bar || claim->premises.count};
    if (remark) {
        mark->is_mistake = remark_is_mistake(remark);
        mark->sign = sign_of(remark);
        mark->remark = remark_text(remark, marker->hints);
    }
    mark->count = claim->has_dots || claim->steps == PASSAGE_ANY_STEPS ? "*"
                  : claim->steps != 1 ? arena_format(marker->arena, "%zu", claim->steps)
                                      : NULL;
    *table_place(&marker->document->marks, place, 0) = mark;
}

static const Derivation *draw_tree(const Marker *marker, const Claim *root) {
    VECTOR(const Claim *) claims = {0};
    Table drawn = {.arena = marker->arena};
    VECTOR_PUSH(marker->arena, claims, root);
    for (size_t next = 0; next < claims.count; next++) {
        const Claim *claim = claims.items[next];
        for (size_t index = 0; index < claim->premises.count && index < RULE_MAX_PREMISES; index++) {
            VECTOR_PUSH(marker->arena, claims, claim->premises.items[index]);
        }
    }
    const Derivation *node = NULL;
    while (claims.count) {
        const Claim *claim = VECTOR_POP(claims);
        const Derivation *premises[RULE_MAX_PREMISES];
        size_t count = 0;
        for (; count < claim->premises.count && count < RULE_MAX_PREMISES; count++) {
            premises[count] = table_get(&drawn, claim->premises.items[count], 0);
        }
        const Term *text = text_term(marker, claim->text);
        node = derivation_make(marker->arena, NULL, marker->document->store->signature->text_judgement, &text, 1,
                               premises, count);
        *table_place(&drawn, claim, 0) = (void *)node;
        add_mark(marker, node, claim);
    }
    return node;
}

static void add_derivation(const Marker *marker) {
    const Signature *signature = marker->document->store->signature;
    const ClaimList *steps = &marker->checked->steps;
    Semantics *semantics = ARENA_NEW(marker->arena, Semantics);
    Run *run = ARENA_NEW(marker->arena, Run);
    semantics->step = signature->text_step;
    run->is_sequence = steps->count > 0;
    run->first = run->last = text_term(marker, run->is_sequence ? steps->items[0]->text : marker->checked->root->text);
    if (run->is_sequence) {
        add_mark(marker, run, steps->items[0]);
    } else {
        const Derivation *tree = draw_tree(marker, marker->checked->root);
        VECTOR_PUSH(marker->arena, run->roots, tree);
    }
    for (size_t index = 1; index < steps->count; index++) {
        const Claim *claim = steps->items[index];
        const Term *ends[] = {run->last, claim->is_dots ? term_make_name(marker->document->store, signature->text, "…")
                                                        : text_term(marker, claim->text)};
        const Derivation *step = derivation_make(marker->arena, NULL, signature->text_step, ends, 2, NULL, 0);
        VECTOR_PUSH(marker->arena, run->roots, step);
        add_mark(marker, step, claim);
        run->last = ends[1];
    }
    prose_push(marker->document, (Part){.kind = PART_RUN, .semantics = semantics, .run = run});
}

static int compare_namings(const void *first, const void *second) {
    const Naming *left = *(const Naming *const *)first;
    const Naming *right = *(const Naming *const *)second;
    return left->offset != right->offset ? (left->offset > right->offset ? 1 : -1) : strcmp(left->name, right->name);
}

// They come in the author's order, not in that of their use.
static void add_definitions(const Marker *marker) {
    const size_t count = marker->checked->definitions.count;
    const Naming **namings = ARENA_ARRAY(marker->arena, const Naming *, count + 1);
    for (size_t index = 0; index < count; index++) {
        namings[index] = marker->checked->definitions.items[index];
    }
    qsort((void *)namings, count, sizeof(const Naming *), compare_namings);
    Part part = {.kind = PART_EQUATIONS};
    Table seen = {.arena = marker->arena};
    for (size_t index = 0; index < count; index++) {
        const Naming *naming = namings[index];
        const Equation equation = {text_term(marker, naming->written_name), text_term(marker, naming->text), NULL};
        if (table_add(&seen, equation.left, 0)) {
            VECTOR_PUSH(marker->arena, part.equations, equation);
        }
    }
    if (part.equations.count) {
        prose_part(marker->document, PART_PARAGRAPH, "where");
        prose_push(marker->document, part);
    }
}

void report_add_checked(Document *document, const Checked *checked, int hints) {
    Arena *arena = document->store->arena;
    Marker marker = {arena, document, hints, {.arena = arena}, checked};
    prose_part(document, PART_PARAGRAPH, "The derivation at line %z is %s.",
               source_position(checked->span.source, checked->span.start).line, report_checked(arena, checked));
    for (size_t index = checked->remarks.count; index-- > 0;) {
        const Remark *remark = checked->remarks.items[index];
        size_t *number = remark->claim ? table_number(&marker.remarks, remark->claim, 0) : NULL;
        if (number && (!*number || remark_is_mistake(remark))) {
            *number = index + 1;
        }
    }
    add_derivation(&marker);
    add_definitions(&marker);
    for (size_t index = 0; index < checked->remarks.count; index++) {
        const Remark *remark = checked->remarks.items[index];
        Phrase sign = {0};
        phrase_add(arena, &sign, ATOM_SYMBOL, sign_of(remark), false);
        phrase_add(arena, &sign, ATOM_NUMBER, arena_format(arena, "%zu", index + 1), false);
        prose_part(document, PART_PARAGRAPH, "%p Line %z: %s", &sign,
                   source_position(remark->span.source, remark->span.start).line, remark_text(remark, hints));
    }
}

Document report_blank(Arena *arena, const Limits *limits, const char *title) {
    return (Document){
        .store = term_store_create(arena, signature_create(arena), limits), .title = title, .marks = {.arena = arena}};
}

Document report_marking(Arena *arena, const Limits *limits, const Marking *marking, const char *title, int hints) {
    Document document = report_blank(arena, limits, title);
    document.subtitle = arena_format(arena, "Verdict: %s", check_verdict_name(marking->verdict));
    prose_add(arena, &document.summary, "%s.", document.subtitle);
    if (marking->derivations.count == 0) {
        prose_part(&document, PART_PARAGRAPH, "In this file %s.", report_unreadable);
    }
    for (size_t index = 0; index < marking->derivations.count; index++) {
        if (marking->derivations.count > 1) {
            prose_part(&document, PART_HEADING, "Derivation %z", index + 1);
        }
        report_add_checked(&document, &marking->derivations.items[index], hints);
    }
    return document;
}
