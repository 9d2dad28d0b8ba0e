// Checking a tree in Hoare logic. Assertions count as the same when they are equivalent.
#include "check/examiner.h"

#include "base/text.h"
#include "meaning/hoare.h"

typedef struct {
    Examiner *examiner;
    Logic logic;
    Claim *claim;
    ClaimList premises; // those of its premises that are triples
} Judge;

static const Term *part_of(const Judge *judge, const Claim *claim, size_t hole) {
    return names_settle(judge->examiner, claim->judgement->children[hole]);
}

static const Term *statement_of(const Judge *judge, const Claim *claim) {
    return hoare_without_invariants(judge->examiner->store, part_of(judge, claim, TRIPLE_STATEMENT));
}

static const char *describe(const Judge *judge, const Term *term) {
    return names_describe(judge->examiner, term);
}

static void collect_conjuncts(Arena *arena, const Term *assertion, TermList *conjuncts) {
    if (term_is(assertion, FORM_AND)) {
        collect_conjuncts(arena, assertion->children[0], conjuncts);
        collect_conjuncts(arena, assertion->children[1], conjuncts);
    } else {
        VECTOR_PUSH(arena, *conjuncts, assertion);
    }
}

// Reordering or dropping conjuncts needs no prover.
static Obligation implies(const Judge *judge, const Term *premise, const Term *conclusion) {
    Examiner *examiner = judge->examiner;
    TermList given = {0};
    TermList wanted = {0};
    collect_conjuncts(examiner->arena, premise, &given);
    collect_conjuncts(examiner->arena, conclusion, &wanted);
    bool is_evident = true;
    for (size_t index = 0; index < wanted.count; index++) {
        is_evident &= term_list_find(&given, wanted.items[index]) != SIZE_MAX;
    }
    const Term *assertion = hoare_implies(&judge->logic, premise, conclusion);
    return is_evident || names_has_unknown(examiner, assertion)
               ? (Obligation){assertion, is_evident ? PROOF_PROVED : PROOF_OPEN, NULL}
               : prover_decide(examiner->options->prover, examiner->store, assertion);
}

static void remark_open(const Judge *judge, const Term *assertion) {
    const bool lacks_solver = judge->examiner->options->prover->lacks_solver;
    judge->claim->remark =
        remark_add(judge->examiner, GAP_UNDECIDED, judge->claim, "could not decide %s%s%s", describe(judge, assertion),
                   lacks_solver ? "; " : "", lacks_solver ? prover_advice : "");
}

// A slip in a premise that has its own remark is not counted again.
static bool is_excused(const Claim *premise) {
    return premise && premise->remark && remark_is_mistake(premise->remark);
}

static void require_valid(const Judge *judge, Obligation obligation, const Claim *premise) {
    if (judge->claim->remark || obligation.status == PROOF_PROVED || is_excused(premise)) {
        return;
    }
    if (obligation.status == PROOF_OPEN) {
        remark_open(judge, obligation.assertion);
    } else {
        judge->claim->remark =
            remark_add(judge->examiner, MISTAKE_WRONG_VALUE, judge->claim, "this needs %s, which is false in %s",
                       describe(judge, obligation.assertion), describe(judge, obligation.counterexample));
    }
}

// `bridges` tells whether the rule of consequence would get from `written` to `expected`, or else the other way.
static void require_same(const Judge *judge, const char *what, const Term *written, const Term *expected, bool bridges,
                         const Claim *premise) {
    if (judge->claim->remark || is_excused(premise)) {
        return;
    }
    const Obligation needed = bridges ? implies(judge, written, expected) : implies(judge, expected, written);
    const Obligation converse = needed.status == PROOF_REFUTED ? needed
                                : bridges                      ? implies(judge, expected, written)
                                                               : implies(judge, written, expected);
    if (converse.status == PROOF_REFUTED) {
        const bool lacks_step = needed.status == PROOF_PROVED;
        judge->claim->remark =
            remark_add(judge->examiner, lacks_step ? MISTAKE_MISSING_PREMISE : MISTAKE_WRONG_VALUE, judge->claim,
                       "by the rule %s, %s should be %s, not %s. They differ in %s.%s", judge->claim->rule->name, what,
                       describe(judge, expected), describe(judge, written), describe(judge, converse.counterexample),
                       lacks_step ? arena_format(judge->examiner->arena, " A step by %s would close the gap.",
                                                 judge->logic.consequence->name)
                                  : "");
    } else if (needed.status == PROOF_OPEN || converse.status == PROOF_OPEN) {
        remark_open(judge, (needed.status == PROOF_OPEN ? needed : converse).assertion);
    }
}

static void check_axiom(const Judge *judge, const Term *pre, const Term *statement, const Term *post) {
    Claim *claim = judge->claim;
    const Term *expected = hoare_precondition(&judge->logic, statement, post);
    if (!expected) {
        remark_open(judge, claim->judgement);
        return;
    }
    require_same(judge, "the precondition", pre, expected, true, NULL);
    if (is_excused(claim) && pre != post && hoare_precondition(&judge->logic, statement, pre) == post) {
        Remark *remark = VECTOR_LAST(judge->examiner->result.remarks);
        remark->message =
            arena_format(judge->examiner->arena,
                         "%s The substitution goes the wrong way: it is made in the postcondition.", remark->message);
    }
}

static void check_premise(const Judge *judge, const Claim *premise, const Term *pre, const Term *post) {
    if (pre) {
        require_same(judge, "the premise's precondition", part_of(judge, premise, TRIPLE_PRE), pre, false, premise);
    }
    require_same(judge, "the premise's postcondition", part_of(judge, premise, TRIPLE_POST), post, true, premise);
}

// Whether the premises, in either order, are about the parts of the statement. They are left in the right order.
static bool order_premises(Judge *judge, const Term *statement) {
    Examiner *examiner = judge->examiner;
    Claim **premises = judge->premises.items;
    for (size_t turn = 0; turn < judge->premises.count; turn++) {
        const Term *first = statement_of(judge, premises[0]);
        const Term *last = statement_of(judge, VECTOR_LAST(judge->premises));
        const Term *built = term_is(statement, FORM_SEQUENCE) ? TERM_CORE(examiner->store, FORM_SEQUENCE, first, last)
                            : term_is(statement, FORM_IF)
                                ? TERM_CORE(examiner->store, FORM_IF, statement->children[0], first, last)
                                : TERM_CORE(examiner->store, FORM_WHILE, statement->children[0], first);
        if (same_term(examiner->arena, built, statement)) {
            return true;
        }
        Claim *front = premises[0];
        premises[0] = VECTOR_LAST(judge->premises);
        VECTOR_LAST(judge->premises) = front;
    }
    return false;
}

static void check_compound(Judge *judge, const Term *pre, const Term *statement, const Term *post) {
    TermStore *store = judge->examiner->store;
    Claim *claim = judge->claim;
    if (!order_premises(judge, statement)) {
        const bool is_seen = is_excused(judge->premises.items[0]) || is_excused(VECTOR_LAST(judge->premises));
        claim->remark = is_seen ? NULL
                                : remark_add(judge->examiner, MISTAKE_WRONG_STATEMENT, claim,
                                             "the premises of the rule %s must be about the parts of %s",
                                             claim->rule->name, describe(judge, statement));
        return;
    }
    const Claim *first = judge->premises.items[0];
    const Claim *last = VECTOR_LAST(judge->premises);
    if (term_is(statement, FORM_SEQUENCE)) {
        require_same(judge, "the precondition", pre, part_of(judge, first, TRIPLE_PRE), true, first);
        require_same(judge, "the first premise's postcondition", part_of(judge, first, TRIPLE_POST),
                     part_of(judge, last, TRIPLE_PRE), true, is_excused(first) ? first : last);
        require_same(judge, "the postcondition", post, part_of(judge, last, TRIPLE_POST), false, last);
        return;
    }
    const Term *otherwise = TERM_CORE(store, FORM_AND, TERM_CORE(store, FORM_NOT, statement->children[0]), pre);
    check_premise(judge, first, TERM_CORE(store, FORM_AND, statement->children[0], pre),
                  term_is(statement, FORM_IF) ? post : pre);
    if (term_is(statement, FORM_IF)) {
        check_premise(judge, last, otherwise, post);
    } else {
        require_same(judge, "the postcondition", post, otherwise, false, NULL);
    }
}

// An implication among the premises or beside the bar must be true. False if the text is no assertion.
static bool check_assertion(const Judge *judge, Passage text) {
    Examiner *examiner = judge->examiner;
    const TokenList tokens = passage_tokens(examiner->arena, text);
    size_t end = text_is_among(tokens.items[0].text, "⊨ ⊢");
    const Term *assertion = names_settle(
        examiner, names_parse(examiner, text, &tokens, &end, signature_sort(examiner->store->signature, CORE_BEXP)));
    const bool is_read = assertion && end + 1 == tokens.count;
    if (is_read && assertion->constructor == judge->logic.implication) {
        require_valid(judge, implies(judge, assertion->children[0], assertion->children[1]), NULL);
    }
    return is_read;
}

// False if some premise is dots or cannot be read.
static bool find_premises(Judge *judge) {
    Claim *claim = judge->claim;
    bool are_whole = !claim->has_dots;
    for (size_t index = 0; index < claim->premises.count; index++) {
        Claim *premise = claim->premises.items[index];
        if (premise->judgement) {
            VECTOR_PUSH(judge->examiner->arena, judge->premises, premise);
        } else if (premise->is_dots || !check_assertion(judge, premise->text)) {
            are_whole = false;
            remark_add(judge->examiner, premise->is_dots ? GAP_NOT_SHOWN : GAP_UNREADABLE, premise,
                       premise->is_dots ? "this part of the proof is not shown"
                                        : "could not read this as a triple or an implication");
        }
    }
    return are_whole;
}

static void check_triple(Judge *judge) {
    Examiner *examiner = judge->examiner;
    Claim *claim = judge->claim;
    const Term *pre = part_of(judge, claim, TRIPLE_PRE);
    const Term *post = part_of(judge, claim, TRIPLE_POST);
    const Term *statement = statement_of(judge, claim);
    if (!find_premises(judge)) {
        return;
    }
    const size_t count = judge->premises.count;
    const Claim *only = count == 1 ? judge->premises.items[0] : NULL;
    const Rule *own =
        statement->constructor->index < CORE_FORM_COUNT ? judge->logic.rules[statement->constructor->index] : NULL;
    const bool is_consequence =
        only && (same_term(examiner->arena, statement_of(judge, only), statement) || (own && own->premises.count == 0));
    claim->rule = is_consequence ? judge->logic.consequence : own;
    if (!claim->rule || !pre || claim->is_malformed || claim->has_dots || (count == 0 && claim->rule->premises.count)) {
        claim->remark = remark_add(examiner, claim->is_malformed ? GAP_UNREADABLE : GAP_NOT_SHOWN, claim,
                                   claim->is_malformed ? "could not read how this tree fits together"
                                                       : "the proof of this triple is not shown");
    } else if (count != claim->rule->premises.count) {
        claim->remark =
            remark_add(examiner, count < claim->rule->premises.count ? MISTAKE_MISSING_PREMISE : MISTAKE_EXTRA_PREMISE,
                       claim, "the rule %s has %zu triples above its bar, not %zu", claim->rule->name,
                       claim->rule->premises.count, count);
    } else if (is_consequence && !same_term(examiner->arena, statement_of(judge, only), statement)) {
        claim->remark = is_excused(only)
                            ? NULL
                            : remark_add(examiner, MISTAKE_WRONG_STATEMENT, claim,
                                         "the rule %s keeps the statement, but this one changes", claim->rule->name);
    } else if (is_consequence) {
        require_valid(judge, implies(judge, pre, part_of(judge, only, TRIPLE_PRE)), only);
        require_valid(judge, implies(judge, part_of(judge, only, TRIPLE_POST), post), only);
    } else {
        (count ? check_compound(judge, pre, statement, post) : check_axiom(judge, pre, statement, post));
    }
    for (size_t index = 0; index < claim->conditions.count; index++) {
        check_assertion(judge, claim->conditions.items[index]);
    }
    claim->is_right = !claim->remark;
    if (claim->is_right) {
        remark_check_label(examiner, claim, NULL);
    }
}

static size_t count_statements(const Term *statement) {
    size_t count = sort_is(term_sort(statement), CORE_STM);
    for (size_t index = 0; count && index < term_child_count(statement); index++) {
        count += count_statements(statement->children[index]);
    }
    return count;
}

static void check_goal(Judge *judge, Claim *root) {
    Examiner *examiner = judge->examiner;
    const Candidate *candidate = examiner->candidate;
    const Term *wanted[] = {candidate->pre,
                            candidate->program ? hoare_without_invariants(examiner->store, candidate->program) : NULL,
                            candidate->post};
    examiner->result.meets_goal = true;
    for (size_t hole = 0; hole < COUNT_OF(wanted) && examiner->result.meets_goal; hole++) {
        const Term *written = hole == TRIPLE_STATEMENT ? statement_of(judge, root) : part_of(judge, root, hole);
        if (!wanted[hole] || !written || same_term(examiner->arena, wanted[hole], written)) {
            continue;
        }
        const ProofStatus there =
            hole == TRIPLE_STATEMENT ? PROOF_REFUTED : implies(judge, written, wanted[hole]).status;
        const ProofStatus back =
            hole == TRIPLE_STATEMENT ? PROOF_REFUTED : implies(judge, wanted[hole], written).status;
        examiner->result.meets_goal = there == PROOF_PROVED && back == PROOF_PROVED;
        if (!examiner->result.meets_goal) {
            remark_add(examiner, there == PROOF_REFUTED || back == PROOF_REFUTED ? MISTAKE_WRONG_GOAL : GAP_UNDECIDED,
                       root, "the exercise asks about %s, not %s", describe(judge, wanted[hole]),
                       describe(judge, written));
        }
    }
}

// The rule of consequence earns nothing, since it can be repeated at will, but a wrong use of it costs.
void examine_triples(Examiner *examiner) {
    Judge judge = {.examiner = examiner};
    Claim *root = examiner->result.root;
    hoare_logic(examiner->evaluator, &judge.logic);
    ClaimList claims = {0};
    VECTOR_PUSH(examiner->arena, claims, root);
    for (size_t next = 0; next < claims.count; next++) {
        const Claim *claim = claims.items[next];
        for (size_t index = 0; index < claim->premises.count; index++) {
            VECTOR_PUSH(examiner->arena, claims, claim->premises.items[index]);
        }
    }
    double earned = 0;
    while (claims.count) {
        judge.claim = VECTOR_POP(claims);
        judge.premises = (ClaimList){0};
        if (judge.claim->judgement) {
            check_triple(&judge);
            earned += judge.claim->rule == judge.logic.consequence ? judge.claim->is_right - 1 : judge.claim->is_right;
        }
    }
    if (!root->judgement) {
        remark_add(examiner, GAP_UNREADABLE, root, "could not read this triple; look for a stray or missing bracket");
        return;
    }
    check_goal(&judge, root);
    const double needed = (double)count_statements(statement_of(&judge, root));
    examiner->result.score = earned <= 0 ? 0 : (earned < needed ? earned : needed - 1) / needed;
}
