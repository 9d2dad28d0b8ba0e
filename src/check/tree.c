// Checking a tree, so that one slip is one mistake.
#include "check/examiner.h"

#include <string.h>

typedef struct {
    Claim *claim;
    bool is_leaving;
} Event;

typedef VECTOR(Event) Tour;

// Each claim is entered before its premises and left after them.
static Tour tour_of(Arena *arena, Claim *root) {
    Tour tour = {0};
    Tour pending = {0};
    VECTOR_PUSH(arena, pending, (Event){root, false});
    while (pending.count) {
        const Event event = VECTOR_POP(pending);
        VECTOR_PUSH(arena, tour, event);
        if (!event.is_leaving) {
            VECTOR_PUSH(arena, pending, (Event){event.claim, true});
            for (size_t index = event.claim->premises.count; index-- > 0;) {
                VECTOR_PUSH(arena, pending, (Event){event.claim->premises.items[index], false});
            }
        }
    }
    return tour;
}

typedef enum { AS_WRITTEN, WITH_PREMISES_CORRECTED, WITH_STATES_CORRECTED } Version;

static const Term *version_of(Examiner *examiner, const Claim *claim, Version version) {
    const Term *judgement = names_settle(examiner, claim->judgement);
    if (version == WITH_PREMISES_CORRECTED) {
        return claim->corrected ? claim->corrected : judgement;
    }
    return version == AS_WRITTEN ? judgement : same_replace(examiner->store, judgement, &examiner->corrections);
}

static TermList premises_of(Examiner *examiner, const Claim *claim, Version version) {
    TermList premises = {0};
    for (size_t index = 0; index < claim->premises.count && !claim->has_dots; index++) {
        const Term *premise = version_of(examiner, claim->premises.items[index], version);
        VECTOR_PUSH(examiner->arena, premises, premise);
    }
    return premises;
}

static Attempt attempt(Examiner *examiner, const Claim *claim, const Term *judgement, Version version, bool infers) {
    const TermList premises = premises_of(examiner, claim, version);
    const char *name = NULL;
    return attempt_best(examiner, judgement, &premises,
                        remark_named_rule(examiner->arena, examiner->candidate->semantics, claim->label, &name),
                        infers);
}

static const Term *with_inputs_of(TermStore *store, const Term *judgement, const Term *inputs) {
    const Term *arguments[SIGNATURE_MAX_HOLES];
    for (size_t hole = 0; hole < judgement->count; hole++) {
        arguments[hole] = (constructor_is_output(judgement->constructor, hole) ? judgement : inputs)->children[hole];
    }
    return term_make(store, judgement->constructor, arguments, judgement->count);
}

// The claim's inputs are wrong. If it is right once they are mended, its own rule only saw the same slip.
static void excuse(Examiner *examiner, Claim *claim, const Term *expected) {
    const Term *judgement = version_of(examiner, claim, AS_WRITTEN);
    if (!claim->remark || judgement->constructor != expected->constructor) {
        return;
    }
    const Term *mended = with_inputs_of(examiner->store, judgement, expected);
    const Attempt again = attempt(examiner, claim, mended, AS_WRITTEN, false);
    if (!again.defect && !again.is_blocked) {
        remark_withdraw(examiner, claim->remark);
        claim->remark = NULL;
        claim->corrected = mended;
        claim->rule = again.rule;
        for (size_t index = 0; index < claim->premises.count; index++) {
            claim->premises.items[index]->is_extra = false;
        }
    }
}

static void remember_correction(Examiner *examiner, Claim *claim, const Term *expected, const Term *written) {
    claim->corrected = expected;
    if (expected && diagnose_difference(examiner->arena, &expected, &written) && written &&
        term_kind(written) == KIND_MAP) {
        *table_place(&examiner->corrections, written, 0) = (void *)expected;
    }
}

// A claim with nothing, or dots, in place of its premises can only be true or false.
static void check_by_running(Examiner *examiner, Claim *claim, const Term *judgement, const Attempt *best) {
    const Truth truth = attempt_truth(examiner, judgement);
    const bool is_step = claim->is_line && judgement->constructor == examiner->candidate->semantics->step;
    const bool is_corrected =
        truth.kind == TRUTH_FAILS && examiner->corrections.count &&
        attempt_truth(examiner, version_of(examiner, claim, WITH_STATES_CORRECTED)).kind == TRUTH_HOLDS;
    const bool is_axiom = best->rule && best->rule->premises.count == 0 && !best->is_blocked &&
                          claim->premises.count == 0 && !claim->has_dots &&
                          !(best->defect == DEFECT_CONDITION && best->conclusion &&
                            !same_term(examiner->arena, best->conclusion, judgement));
    if (truth.kind == TRUTH_HOLDS && is_step) {
        claim->is_right = true;
        claim->rule = truth.derivation->shape->rule;
    } else if (truth.kind == TRUTH_HOLDS || is_corrected) {
        claim->remark = remark_add(examiner, GAP_NOT_SHOWN, claim, "this holds, but its derivation is not shown");
    } else if (truth.kind == TRUTH_UNKNOWN || (!is_axiom && !truth.derivation && truth.fault.kind)) {
        remark_fault(examiner, claim, &truth.fault);
    } else if (is_axiom) {
        claim->remark = diagnose_defect(examiner, claim, judgement, &(TermList){0}, best);
    } else if (truth.derivation) {
        const Term *expected = derivation_judgement(examiner->store, truth.derivation);
        claim->remark = diagnose_result(examiner, claim, NULL, expected, expected, judgement);
    } else {
        claim->remark = remark_add(examiner, MISTAKE_WRONG_STATEMENT, claim,
                                   "no derivation exists for this judgement, whatever its result");
    }
    if (truth.kind == TRUTH_FAILS && !is_corrected && truth.derivation) {
        remember_correction(examiner, claim, derivation_judgement(examiner->store, truth.derivation), judgement);
    }
}

// A side condition that is written out must be true.
static void check_conditions(Examiner *examiner, Claim *claim) {
    for (size_t index = 0; index < claim->conditions.count && !claim->remark; index++) {
        const Passage text = claim->conditions.items[index];
        const TokenList tokens = passage_tokens(examiner->arena, text);
        const size_t unknowns = examiner->unknowns.count;
        size_t end = 0;
        const Term *condition =
            names_parse(examiner, text, &tokens, &end, signature_sort(examiner->store->signature, CORE_BOOL));
        examiner->unknowns.count = unknowns;
        const bool is_arithmetic = condition && term_is(condition, META_COMPARE) &&
                                   term_kind(names_settle(examiner, condition->children[0])) != KIND_MAP &&
                                   !sort_is(term_sort(condition->children[0]), CORE_AEXP) &&
                                   !sort_is(term_sort(condition->children[0]), CORE_VAR) &&
                                   (sort_is(term_sort(condition->children[0]), CORE_INT) ||
                                    sort_is(term_sort(condition->children[0]), CORE_BOOL));
        if (is_arithmetic && end + 1 == tokens.count && term_is(names_settle(examiner, condition), FORM_FALSE) &&
            examiner->corrections.count == 0) {
            Remark *remark = remark_add(examiner, MISTAKE_WRONG_VALUE, claim, "the side condition %s is false",
                                        passage_text(examiner->arena, text));
            remark->span = passage_span(text);
            claim->remark = remark;
            claim->is_right = false;
        }
    }
}

// Whether a premise that has its own remark is the missing one, with a slip in what it is about.
static bool has_garbled_premise(Examiner *examiner, const Claim *claim, const Term *expected) {
    for (size_t index = 0; index < claim->premises.count && expected; index++) {
        const Claim *premise = claim->premises.items[index];
        const Term *judgement = version_of(examiner, premise, AS_WRITTEN);
        if (premise->remark && remark_is_mistake(premise->remark) && judgement &&
            judgement->constructor == expected->constructor) {
            const Attempt again =
                attempt(examiner, premise, with_inputs_of(examiner->store, judgement, expected), AS_WRITTEN, false);
            if (!again.defect && !again.is_blocked) {
                return true;
            }
        }
    }
    return false;
}

// `if b then S1 else S2; S3` with a premise about `S2; S3`, or the same with a loop.
static void explain_grouping(Examiner *examiner, const Term *judgement, const TermList *premises) {
    const Term *statement = derivation_statement_in(judgement);
    const Term *head = statement && term_is(statement, FORM_SEQUENCE) ? statement->children[0] : NULL;
    if (!head || (!term_is(head, FORM_IF) && !term_is(head, FORM_WHILE))) {
        return;
    }
    const Term *misread =
        TERM_CORE(examiner->store, FORM_SEQUENCE, head->children[head->count - 1], statement->children[1]);
    const Term *first = premises->count ? derivation_statement_in(premises->items[0]) : NULL;
    if (first && same_term(examiner->arena, first, misread)) {
        Remark *remark = VECTOR_LAST(examiner->result.remarks);
        remark->message = arena_format(
            examiner->arena, "%s%s Without brackets a %s is one statement, so %s comes after the whole %s.",
            remark->message, remark->message[strlen(remark->message) - 1] == '.' ? "" : ".",
            term_is(head, FORM_IF) ? "branch" : "body", names_describe(examiner, statement->children[1]),
            term_is(head, FORM_IF) ? "if" : "loop");
    }
}

static void report_defect(Examiner *examiner, Claim *claim, const Term *judgement, const Attempt *best) {
    if (best->defect == DEFECT_MISSING && has_garbled_premise(examiner, claim, best->expected)) {
        return;
    }
    const TermList premises = premises_of(examiner, claim, AS_WRITTEN);
    claim->remark = diagnose_defect(examiner, claim, judgement, &premises, best);
    if (claim->remark) {
        explain_grouping(examiner, judgement, &premises);
    }
    if (best->defect == DEFECT_PREMISE) {
        excuse(examiner, claim->premises.items[best->premise], best->expected);
    } else if (best->defect == DEFECT_OUTPUT) {
        remember_correction(examiner, claim, best->conclusion, judgement);
    }
    for (size_t index = 0; index < claim->premises.count && best->defect == DEFECT_EXTRA; index++) {
        claim->premises.items[index]->is_extra = index >= 64 || !(best->used >> index & 1U);
    }
}

static bool has_premise(const Claim *claim, bool is_dots) {
    for (size_t index = 0; index < claim->premises.count; index++) {
        const Claim *premise = claim->premises.items[index];
        if (!premise->judgement && premise->is_dots == is_dots) {
            return true;
        }
    }
    return false;
}

static bool involves_unknown(Examiner *examiner, const Claim *claim) {
    bool found = names_has_unknown(examiner, version_of(examiner, claim, AS_WRITTEN));
    for (size_t index = 0; index < claim->premises.count; index++) {
        found |= names_has_unknown(examiner, version_of(examiner, claim->premises.items[index], AS_WRITTEN));
    }
    return found;
}

static void check_application(Examiner *examiner, Claim *claim, const Term *judgement) {
    Attempt best = attempt(examiner, claim, judgement, AS_WRITTEN, false);
    // A slip that has been reported further up may be all that is wrong here.
    for (Version version = WITH_PREMISES_CORRECTED; best.defect && version <= WITH_STATES_CORRECTED; version++) {
        const Attempt again = attempt(
            examiner, claim, version == WITH_STATES_CORRECTED ? version_of(examiner, claim, version) : judgement,
            version, false);
        best = again.defect || again.is_blocked ? best : again;
    }
    const bool has_dots = claim->has_dots || has_premise(claim, true);
    const bool is_unknown = involves_unknown(examiner, claim);
    claim->rule = best.rule;
    if (has_premise(claim, false)) {
        return; // its premise has the remark
    }
    const bool is_merely_blocked = best.is_blocked && !best.defect && !has_dots && claim->premises.count > 0;
    if (is_merely_blocked || (is_unknown && (!best.defect || best.defect == DEFECT_NO_RULE || best.is_blocked ||
                                             claim->premises.count == 0))) {
        remark_fault(examiner, claim, &best.fault);
    } else if (has_dots && !best.defect && !best.is_blocked && !claim->has_dots) {
        claim->remark = remark_add(examiner, GAP_NOT_SHOWN, claim, "this holds, but not all of its premises are shown");
    } else if (has_dots || (claim->premises.count == 0 && (best.defect || best.is_blocked))) {
        check_by_running(examiner, claim, judgement, &best);
    } else if (best.defect) {
        report_defect(examiner, claim, judgement, &best);
    } else {
        claim->is_right = true;
        remark_check_label(examiner, claim, NULL);
        check_conditions(examiner, claim);
    }
}

static void check_claim(Examiner *examiner, Claim *claim) {
    const Term *judgement = version_of(examiner, claim, AS_WRITTEN);
    if (!judgement || claim->is_malformed) {
        if (!claim->is_dots) {
            remark_add(
                examiner, GAP_UNREADABLE, claim,
                judgement ? "could not read how this tree fits together: its commands have too few or too many premises"
                          : "could not read this judgement; %s",
                remark_reading_advice(examiner));
        }
        return;
    }
    if (term_list_find(&(TermList){.items = (const Term **)judgement->children, .count = judgement->count}, NULL) !=
        SIZE_MAX) {
        remark_add(examiner, GAP_NOT_SHOWN, claim, "this judgement has no result");
    } else if (claim->steps != 1 && examiner->candidate->semantics->step) {
        examine_steps(examiner, claim, judgement->children[0], judgement->children[1]);
    } else {
        check_application(examiner, claim, judgement);
    }
    diagnose_note_state(examiner, judgement);
}

// Each needed application of a rule can be earned once, and only by a node that the tree has a use for.
static double score(Examiner *examiner, const Tour *tour, const Term *goal) {
    const Derivation *model =
        goal && !names_has_unknown(examiner, goal) ? attempt_truth(examiner, goal).derivation : NULL;
    Table needed = {.arena = examiner->arena};
    DerivationWalk walk = derivation_walk(examiner->arena, model);
    for (const DerivationVisit *visit = NULL;
         model && walk.entered <= CHECK_MOST_STEPS && (visit = derivation_walk_next(&walk));) {
        *table_number(&needed, visit->node->shape->rule, 0) += !walk.leaving;
    }
    size_t earned = 0;
    size_t written = 0;
    size_t unused = 0;
    for (const Event *event = tour->items; event < tour->items + tour->count; event++) {
        const Claim *claim = event->claim;
        unused = event->is_leaving ? unused - claim->is_extra : unused + claim->is_extra;
        size_t *left = model && claim->rule ? table_number(&needed, claim->rule, 0) : NULL;
        if (!event->is_leaving && !unused) {
            const bool earns = claim->is_right && (!model || (left && *left > 0));
            earned += earns;
            written++;
            if (earns && left) {
                --*left;
            }
        }
    }
    const double total = (double)(model ? model->size : written);
    return (double)earned < total ? (double)earned / total : (total - 1) / total;
}

void examine_tree(Examiner *examiner) {
    Claim *root = examiner->result.root;
    const Tour tour = tour_of(examiner->arena, root);
    const Term *goal = goal_adopt(examiner, root->judgement);
    for (size_t index = 0; index < tour.count; index++) {
        const Claim *claim = tour.items[index].claim;
        if (claim->judgement && claim->steps == 1 && involves_unknown(examiner, claim)) {
            attempt(examiner, claim, version_of(examiner, claim, AS_WRITTEN), AS_WRITTEN, true);
        }
    }
    diagnose_note_state(examiner, version_of(examiner, root, AS_WRITTEN));
    for (size_t index = 0; index < tour.count; index++) {
        if (tour.items[index].is_leaving) {
            check_claim(examiner, tour.items[index].claim);
        }
    }
    const Term *judgement = version_of(examiner, root, AS_WRITTEN);
    goal_check(examiner, root, goal, judgement);
    if (goal && judgement && !examiner->result.meets_goal) {
        excuse(examiner, root, goal);
    }
    examiner->result.score =
        examiner->result.remarks.count
            ? score(examiner, &tour,
                    examiner->result.meets_goal && goal->constructor == root->judgement->constructor ? goal : judgement)
            : 1;
}
