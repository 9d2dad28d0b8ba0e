// The report of --semantics hoare: the proof tree, its obligations, and the annotated program.
#include "report/meaning.h"

#include "report/formula.h"
#include "report/prose.h"

typedef struct {
    Document *document;
    Tabulation *table;
    const Term *asserted; // on the line before, or NULL
    size_t indentation;
} Annotator;

static Phrase *add_line(Annotator *annotator) {
    annotator->asserted = NULL;
    return formula_row(annotator->document, annotator->table, annotator->indentation);
}

// Two assertions in a row are an obligation.
static void add_assertion(Annotator *annotator, const Term *assertion) {
    if (assertion != annotator->asserted) {
        formula_add(annotator->document->store->arena, add_line(annotator), annotator->asserted ? "⇒ {%t}" : "{%t}",
                    assertion);
    }
    annotator->asserted = assertion;
}

static void add_annotated(Document *document, const Logic *logic, const Derivation *root) {
    Arena *arena = document->store->arena;
    Annotator annotator = {document, formula_table(document, "l"), NULL, 0};
    DerivationWalk walk = derivation_walk(arena, root);
    for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
        const Rule *rule = visit->node->shape->rule;
        const Term *statement = derivation_value(visit->node, TRIPLE_STATEMENT);
        const bool is_if = rule == logic->rules[FORM_IF];
        const bool has_body = is_if || rule == logic->rules[FORM_WHILE];
        const Derivation *parent = walk.path.count > 1 ? walk.path.items[walk.path.count - 2].node : NULL;
        if (walk.leaving) {
            annotator.indentation -= has_body;
            annotator.asserted = has_body ? NULL : annotator.asserted;
            add_assertion(&annotator, derivation_value(visit->node, TRIPLE_POST));
            continue;
        }
        if (parent && parent->shape->rule == logic->rules[FORM_IF] && derivation_premise(parent, 0) != visit->node) {
            annotator.indentation--;
            formula_add(arena, add_line(&annotator), "else");
            annotator.indentation++;
        }
        add_assertion(&annotator, derivation_value(visit->node, TRIPLE_PRE));
        if (has_body || visit->node->premise_count == 0) {
            formula_add(arena, add_line(&annotator),
                        is_if      ? "if %t then"
                        : has_body ? "while %t do"
                                   : "%t",
                        has_body ? statement->children[0] : statement);
            annotator.indentation += has_body;
        }
    }
}

static void add_obligations(Document *document, const Proof *proof) {
    Arena *arena = document->store->arena;
    Tabulation *table = formula_table(document, "rls");
    for (size_t index = 0; index < proof->obligations.count; index++) {
        const Obligation *obligation = &proof->obligations.items[index];
        Phrase *cells = formula_row(document, table, 0);
        formula_add(arena, &cells[0], "(%z)", index + 1);
        formula_add(arena, &cells[1], "%t", obligation->assertion);
        prose_add(arena, &cells[2], "%s", prover_status_name(obligation->status));
    }
}

static Phrase tell(Arena *arena, const Prover *prover, const Proof *proof) {
    Phrase summary = {0};
    size_t first = 0;
    while (first < proof->obligations.count && proof->obligations.items[first].status != proof->status) {
        first++;
    }
    if (proof->status == PROOF_PROVED) {
        prose_add(arena, &summary,
                  proof->obligations.count ? "Proved: z3 has shown every obligation." : "Proved by the rules alone.");
    } else if (proof->status == PROOF_REFUTED) {
        prose_add(arena, &summary, "Refuted: obligation (%z) is false in the state %T.", first + 1,
                  proof->obligations.items[first].counterexample);
    } else {
        prose_add(arena, &summary, "Open: no counterexample to obligation (%z) was found, and %s.", first + 1,
                  prover->lacks_solver ? prover_advice : "z3 did not prove it");
    }
    return summary;
}

Document report_proof(const Subject *subject, const Logic *logic, const Prover *prover, const Proof *proof) {
    Document document = report_begin_view(subject, "Proof tree", "Hoare logic, partial correctness");
    const PartKind lead = subject->detail >= DETAIL_HANDOUT ? PART_HEADING : PART_PARAGRAPH;
    document.summary = tell(document.store->arena, prover, proof);
    prose_push(&document,
               (Part){.kind = PART_RUN, .semantics = subject->semantics, .run = &proof->run, .omits_conditions = true});
    report_add_legend(subject, &document);
    if (subject->detail == DETAIL_PICTURE) {
        return document;
    }
    prose_part(&document, lead, lead == PART_HEADING ? "Annotated program" : "With its assertions, the program is");
    add_annotated(&document, logic, proof->run.roots.items[0]);
    if (proof->obligations.count) {
        prose_part(&document, lead, lead == PART_HEADING ? "Obligations" : "The rule of consequence needs");
        add_obligations(&document, proof);
    }
    report_end_view(subject, &document);
    report_add_rules_used(subject, &document);
    return document;
}
