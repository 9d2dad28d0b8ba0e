// Putting a defect into words, with its likely cause where one reproduces the student's answer.
#include "check/examiner.h"

#include "rules/label.h"
#include "syntax/printer.h"
#include "term/map.h"
#include "term/variables.h"

enum { MOST_REMEMBERED_STATES = 30 };

static bool is_container(const Term *term) {
    return term_kind(term) == KIND_JUDGEMENT ||
           (term_kind(term) == KIND_FORM && term_sort(term)->bit >= UINT64_C(1) << (unsigned)CORE_SORT_COUNT);
}

bool diagnose_difference(Arena *arena, const Term **expected, const Term **written) {
    if (same_term(arena, *expected, *written)) {
        return false;
    }
    if (!*expected || !*written || (*expected)->constructor != (*written)->constructor || !is_container(*expected)) {
        return true;
    }
    for (size_t hole = 0; hole < (*expected)->count; hole++) {
        const Term *left = (*expected)->children[hole];
        const Term *right = (*written)->children[hole];
        if (left && right && diagnose_difference(arena, &left, &right)) {
            *expected = left;
            *written = right;
            return true;
        }
    }
    return false;
}

// The state that a judgement or configuration starts in, or NULL.
static const Term *state_in(const Term *term) {
    if (!term || !is_container(term)) {
        return term && term_kind(term) == KIND_MAP && sort_is(term_sort(term), CORE_STATE) ? term : NULL;
    }
    const Term *state = NULL;
    for (size_t hole = 0; !state && hole < term->count; hole++) {
        state = constructor_is_output(term->constructor, hole) ? NULL : state_in(term->children[hole]);
    }
    return state;
}

void diagnose_note_state(Examiner *examiner, const Term *judgement) {
    const Term *state = state_in(judgement);
    if (state && (examiner->earlier_states.count == 0 || VECTOR_LAST(examiner->earlier_states) != state)) {
        VECTOR_PUSH(examiner->arena, examiner->earlier_states, state);
    }
}

static const char *label_of(const Examiner *examiner, const Rule *rule) {
    const Phrase label = label_of_rule(examiner->arena, examiner->candidate->semantics, rule);
    return phrase_text(examiner->arena, &label, SPELL_UNICODE);
}

// The first key whose values differ, or NULL if only the bases do.
static const Term *differing_key(Arena *arena, const Term *expected, const Term *written) {
    for (size_t index = 0; index < map_count(expected) + map_count(written); index++) {
        const Term *key =
            index < map_count(expected) ? map_key(expected, index) : map_key(written, index - map_count(expected));
        if (!same_term(arena, map_get(expected, key), map_get(written, key))) {
            return key;
        }
    }
    return NULL;
}

static const char *describe_states(const Examiner *examiner, const Term *expected, const Term *written) {
    Arena *arena = examiner->arena;
    const Term *key = differing_key(arena, expected, written);
    const char *name = key ? names_describe(examiner, key) : NULL;
    if (!key) {
        return arena_format(arena, "the state should be %s here, not %s", printer_text(arena, expected),
                            printer_text(arena, written));
    }
    if (!map_get(expected, key) || !map_get(written, key)) {
        return map_get(expected, key) ? arena_format(arena, "%s should be %s here, but is missing from the state", name,
                                                     names_describe(examiner, map_get(expected, key)))
                                      : arena_format(arena, "%s should not be set to %s here", name,
                                                     names_describe(examiner, map_get(written, key)));
    }
    return arena_format(arena, "%s should be %s here, not %s", name, names_describe(examiner, map_get(expected, key)),
                        names_describe(examiner, map_get(written, key)));
}

// Whether the assignment, done in an earlier state, gives the student's value.
static const char *blame_old_state(Examiner *examiner, const Term *axiom, const Term *start, const Term *value) {
    Arena *arena = examiner->arena;
    const Term *assignment = derivation_statement_in(axiom);
    const Variables read = variables_of(arena, assignment->children[1]);
    const TermList *earlier = &examiner->earlier_states;
    for (size_t index = earlier->count; index-- > 0 && index + MOST_REMEMBERED_STATES >= earlier->count;) {
        const Term *old = earlier->items[index];
        const Term *stale = NULL;
        for (size_t variable = read.free.count; variable-- > 0;) {
            const Term *name = read.free.items[variable];
            stale =
                map_get(old, name) && map_get(start, name) && map_get(old, name) != map_get(start, name) ? name : stale;
        }
        Table swap = {.arena = arena};
        *table_place(&swap, start, 0) = (void *)old;
        const Derivation *then =
            stale ? attempt_truth(examiner, same_replace(examiner->store, axiom, &swap)).derivation : NULL;
        const Term *result = then ? state_in(derivation_value(then, then->shape->judgement->arity - 1)) : NULL;
        if (result && map_get(result, assignment->children[0]) == value) {
            return arena_format(
                arena, " You get %s with the old value of %s (%s), but this assignment starts in %s, where %s is %s.",
                names_describe(examiner, value), term_text(stale), names_describe(examiner, map_get(old, stale)),
                names_describe(examiner, start), term_text(stale), names_describe(examiner, map_get(start, stale)));
        }
    }
    return "";
}

static const char *blame_assignment(Examiner *examiner, const Term *axiom, const Term *expected, const Term *written) {
    const Term *start = state_in(axiom);
    const Term *target = derivation_statement_in(axiom)->children[0];
    const Term *changed = differing_key(examiner->arena, start, written);
    if (!changed) {
        return " The assignment has been left undone.";
    }
    if (changed != target && map_get(written, changed) == map_get(expected, target)) {
        return arena_format(examiner->arena, " You updated %s, but the assignment is to %s.", term_text(changed),
                            term_text(target));
    }
    const Term *value = map_get(written, target);
    return value && value != map_get(expected, target) ? blame_old_state(examiner, axiom, start, value) : "";
}

static const Term *run_statement(Examiner *examiner, const Term *judgement, const Term *statement, const Term *state) {
    Table swap = {.arena = examiner->arena};
    *table_place(&swap, derivation_statement_in(judgement), 0) = (void *)statement;
    *table_place(&swap, state_in(judgement), 0) = (void *)state;
    const Derivation *run = attempt_truth(examiner, same_replace(examiner->store, judgement, &swap)).derivation;
    return run ? state_in(derivation_value(run, run->shape->judgement->arity - 1)) : NULL;
}

// For a big step whose premises are not shown.
static const char *blame_control(Examiner *examiner, const Term *judgement, const Term *expected, const Term *written) {
    Arena *arena = examiner->arena;
    const Term *statement = derivation_statement_in(judgement);
    const Term *start = state_in(judgement);
    if (term_is(statement, FORM_WHILE)) {
        if (same_term(arena, run_statement(examiner, judgement, statement->children[1], expected), written)) {
            return " That is one round too many.";
        }
        return same_term(arena, run_statement(examiner, judgement, statement->children[1], written), expected)
                   ? " That is one round too few."
                   : "";
    }
    for (size_t branch = 1; term_is(statement, FORM_IF) && branch <= 2; branch++) {
        if (same_term(arena, run_statement(examiner, judgement, statement->children[branch], start), written)) {
            return " That is what the other branch gives.";
        }
    }
    const bool is_dropped =
        term_is(statement, FORM_SEQUENCE) &&
        same_term(arena, run_statement(examiner, judgement, statement->children[0], start), written);
    return is_dropped ? " That is the state after the first statement alone." : "";
}

static bool is_other_branch(Arena *arena, const Term *conditional, const Term *written) {
    while (written && conditional && term_is(conditional, FORM_IF)) {
        if (same_term(arena, conditional->children[1], written) ||
            same_term(arena, conditional->children[2], written)) {
            return true;
        }
        const Term *branch = conditional->children[1];
        if (term_is(branch, FORM_SEQUENCE) && term_is(written, FORM_SEQUENCE) &&
            same_term(arena, branch->children[0], written->children[0])) {
            return true;
        }
        written = term_is(written, FORM_SEQUENCE) ? written->children[0] : NULL;
    }
    return false;
}

static Remark *diagnose_statement(Examiner *examiner, const Claim *claim, const char *by, const Term *axiom,
                                  const Term *expected, const Term *written) {
    Arena *arena = examiner->arena;
    const Term *wanted = derivation_statement_in(expected);
    const Term *found = derivation_statement_in(written);
    if (is_other_branch(arena, derivation_statement_in(axiom), found)) {
        return remark_add(examiner, MISTAKE_WRONG_BRANCH, claim, "this takes the wrong branch%s: what remains is %s",
                          by, names_describe(examiner, wanted ? wanted : expected));
    }
    const Term *part = wanted;
    while (found && part && term_is(part, FORM_SEQUENCE) && !same_term(arena, part, found)) {
        part = part->children[0];
    }
    const bool is_dropped = wanted && (!found || same_term(arena, part, found));
    return remark_add(examiner, MISTAKE_WRONG_STATEMENT, claim, "this should be %s%s, not %s.%s",
                      names_describe(examiner, expected), by, names_describe(examiner, written),
                      is_dropped         ? " The rest of the program has been dropped."
                      : !wanted && found ? " Nothing remains to be run, so the result is a bare state."
                                         : "");
}

Remark *diagnose_result(Examiner *examiner, const Claim *claim, const Rule *rule, const Term *axiom,
                        const Term *expected, const Term *written) {
    Arena *arena = examiner->arena;
    const char *by = rule ? arena_format(arena, ", by %s", label_of(examiner, rule)) : "";
    diagnose_difference(arena, &expected, &written);
    if (term_kind(expected) != KIND_MAP || expected->constructor != written->constructor) {
        const bool is_syntax =
            derivation_statement_in(expected) || derivation_statement_in(written) || term_kind(expected) == KIND_MAP;
        const Term *left = expected;
        const Term *right = written;
        // In `x := 4 + 1` against `x := 6`, it is the value that is wrong.
        while (left->constructor == right->constructor && term_kind(left) == KIND_FORM && left->count) {
            size_t hole = 0;
            while (hole + 1 < left->count && same_term(arena, left->children[hole], right->children[hole])) {
                hole++;
            }
            left = left->children[hole];
            right = right->children[hole];
        }
        const bool is_reduction =
            axiom && derivation_statement_in(axiom) != derivation_statement_in(expected) &&
            term_kind(left) == KIND_NUMBER && term_kind(right) == KIND_NUMBER && rule && rule->premises.count &&
            !term_is(derivation_statement_in(axiom) ? derivation_statement_in(axiom) : left, FORM_WHILE) &&
            examiner->candidate->semantics->judgements.count > 2;
        return is_syntax && !is_reduction
                   ? diagnose_statement(examiner, claim, by, axiom, expected, written)
                   : remark_add(examiner, MISTAKE_WRONG_VALUE, claim, "this should be %s%s, not %s",
                                names_describe(examiner, expected), by, names_describe(examiner, written));
    }
    const Term *statement =
        axiom && state_in(axiom) && sort_is(term_sort(expected), CORE_STATE) ? derivation_statement_in(axiom) : NULL;
    const bool is_assignment = statement && term_is(statement, FORM_ASSIGN);
    const bool is_passed_on = rule && rule->premises.count && !is_assignment && !examiner->candidate->semantics->step;
    const char *cause =
        is_assignment  ? blame_assignment(examiner, axiom, expected, written)
        : is_passed_on ? arena_format(arena, " The premises end in %s.", names_describe(examiner, expected))
        : statement && !examiner->candidate->semantics->step ? blame_control(examiner, axiom, expected, written)
                                                             : "";
    const bool keeps_state = rule && axiom && !is_assignment && same_term(arena, state_in(axiom), expected);
    return remark_add(examiner, is_passed_on || keeps_state ? MISTAKE_WRONG_STATE : MISTAKE_WRONG_VALUE, claim,
                      "%s%s.%s", describe_states(examiner, expected, written), by, cause);
}

static Remark *diagnose_premise(Examiner *examiner, const Claim *premise, const Attempt *attempt, const Term *written) {
    const Term *expected = attempt->expected;
    diagnose_difference(examiner->arena, &expected, &written);
    const char *label = label_of(examiner, attempt->rule);
    if (term_kind(expected) == KIND_MAP && expected->constructor == written->constructor) {
        return remark_add(examiner, MISTAKE_WRONG_STATE, premise,
                          "as a premise of %s, this should start in %s, not in %s: %s", label,
                          names_describe(examiner, expected), names_describe(examiner, written),
                          describe_states(examiner, expected, written));
    }
    return remark_add(examiner, MISTAKE_WRONG_STATEMENT, premise, "as a premise of %s, this should be about %s, not %s",
                      label, names_describe(examiner, expected), names_describe(examiner, written));
}

static const char *blame_round(const Term *judgement, const Rule *rule) {
    const Term *statement = derivation_statement_in(judgement);
    if (statement && term_is(statement, FORM_WHILE)) {
        bool repeats = false;
        for (size_t index = 0; index < rule->premises.count; index++) {
            repeats |= derivation_statement_in(rule->premises.items[index]) != NULL;
        }
        return repeats ? " The loop has ended, so this is one round too many."
                       : " The loop goes on, so this is a round too few.";
    }
    return statement && term_is(statement, FORM_IF) ? " The branches are swapped." : "";
}

Remark *diagnose_defect(Examiner *examiner, const Claim *claim, const Term *judgement, const TermList *premises,
                        const Attempt *attempt) {
    const char *label = attempt->rule ? label_of(examiner, attempt->rule) : NULL;
    const Term *expected = attempt->expected;
    const Term *written = attempt->defect == DEFECT_PREMISE ? premises->items[attempt->premise] : judgement;
    // A wrong definition shows wherever its name is used.
    const bool is_comparison = attempt->defect == DEFECT_PREMISE || attempt->defect == DEFECT_OUTPUT;
    if (is_comparison && diagnose_difference(examiner->arena, &expected, &written) && written &&
        table_get(&examiner->names, written, 0) &&
        !table_add(&examiner->reported, written, (size_t)(uintptr_t)expected)) {
        return NULL;
    }
    switch (attempt->defect) {
    case DEFECT_CONDITION:
        return remark_add(examiner, MISTAKE_WRONG_BRANCH, claim,
                          "%s does not apply here: it needs %s, which is false.%s", label,
                          names_describe(examiner, attempt->expected), blame_round(judgement, attempt->rule));
    case DEFECT_ANSWER:
        return remark_add(examiner, MISTAKE_WRONG_BRANCH, claim, "%s does not apply here, since %s.%s", label,
                          names_describe(examiner, attempt->expected), blame_round(judgement, attempt->rule));
    case DEFECT_PREMISE:
        return diagnose_premise(examiner, claim->premises.items[attempt->premise], attempt,
                                premises->items[attempt->premise]);
    case DEFECT_MISSING:
        return remark_add(examiner, MISTAKE_MISSING_PREMISE, claim, "%s needs the premise %s, which is not there",
                          label, names_describe(examiner, attempt->expected));
    case DEFECT_EXTRA:
        return remark_add(examiner, MISTAKE_EXTRA_PREMISE, claim->premises.items[attempt->premise],
                          "%s has no use for this premise", label);
    case DEFECT_OUTPUT:
        return diagnose_result(examiner, claim, attempt->rule, judgement, attempt->expected, judgement);
    default:
        return remark_add(examiner, MISTAKE_WRONG_STATEMENT, claim, "no rule concludes a judgement of this form");
    }
}
