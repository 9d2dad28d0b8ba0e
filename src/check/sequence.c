// Checking a sequence of small steps.
#include "check/examiner.h"

// How far to look for a configuration that a single arrow cannot reach.
enum { MOST_SKIPPED = 12, MOST_REACHED = 50000 };

typedef struct {
    size_t distance; // SIZE_MAX if it was not found
    bool is_complete;
    Fault fault;
} Reach;

static Problem problem_of(const Examiner *examiner) {
    Problem problem = run_problem_of_judgement(examiner->candidate->search, NULL);
    problem.most_steps = CHECK_MOST_STEPS;
    const Semantics *semantics = examiner->candidate->semantics;
    problem.start = semantics->starts.count ? &VECTOR_LAST(semantics->starts) : NULL;
    return problem;
}

static Truth step_truth(Examiner *examiner, const Term *from, const Term *to) {
    return attempt_truth(examiner, TERM_MAKE(examiner->store, examiner->candidate->semantics->step, from, to));
}

// Breadth first, for at most `most` steps. With `is_exact`, only that very distance counts.
static Reach find_distance(Examiner *examiner, const Term *from, const Term *to, size_t most, bool is_exact) {
    const Problem problem = problem_of(examiner);
    Table seen = {.arena = examiner->arena};
    TermList queue = {0};
    Reach reach = {SIZE_MAX, true, {0}};
    VECTOR_PUSH(examiner->arena, queue, from);
    for (size_t distance = 0, next = 0; next < queue.count && reach.is_complete; distance++) {
        for (const size_t end = queue.count; next < end; next++) {
            if ((!is_exact || distance == most) && same_term(examiner->arena, queue.items[next], to)) {
                reach.distance = distance;
                return reach;
            }
            const Answers steps = distance < most ? run_steps(&problem, queue.items[next], NULL, SIZE_MAX, NULL)
                                                  : (Answers){.limit = LIMIT_COUNT};
            for (size_t index = 0; index < steps.answers.count; index++) {
                const Term *successor = derivation_value(steps.answers.items[index], 1);
                if (table_add(&seen, successor, is_exact ? distance : 0)) {
                    VECTOR_PUSH(examiner->arena, queue, successor);
                }
            }
            const Fault fault = distance < most && steps.answers.count == 0
                                    ? step_truth(examiner, queue.items[next], to).fault
                                    : (Fault){0};
            reach.fault = attempt_lacks_value(&fault) ? fault : reach.fault;
            reach.is_complete &= steps.limit == LIMIT_COUNT && queue.count < MOST_REACHED && !reach.fault.kind;
        }
    }
    return reach;
}

static const Term *axiom_of(const Examiner *examiner, const Derivation *step) {
    while (step->premise_count && derivation_premise(step, 0)->shape->judgement == step->shape->judgement) {
        step = derivation_premise(step, 0);
    }
    return derivation_judgement(examiner->store, step);
}

// Where the run gets to, going by its first choices: the first configuration like `to`, or else the last one.
static const Term *nearest_to(Examiner *examiner, const Term *from, const Term *to, size_t steps) {
    const Problem problem = problem_of(examiner);
    const Term *alike = NULL;
    for (size_t done = 0; done < steps && done < MOST_REACHED; done++) {
        const Answers answers = run_steps(&problem, from, NULL, 1, NULL);
        if (answers.answers.count == 0) {
            break;
        }
        from = derivation_value(answers.answers.items[0], 1);
        alike = steps == PASSAGE_ANY_STEPS &&
                        same_term(examiner->arena, derivation_statement_in(from), derivation_statement_in(to))
                    ? from
                    : alike;
    }
    return alike ? alike : from;
}

static size_t check_many_steps(Examiner *examiner, Claim *claim, const Term *from, const Term *to) {
    const bool is_counted = claim->steps != PASSAGE_ANY_STEPS && !claim->has_dots;
    const Reach reach = find_distance(examiner, from, to, is_counted ? claim->steps : SIZE_MAX, is_counted);
    const Reach any =
        is_counted && reach.distance == SIZE_MAX ? find_distance(examiner, from, to, SIZE_MAX, false) : reach;
    if (reach.distance != SIZE_MAX) {
        claim->is_right = !claim->has_dots;
        if (claim->has_dots) {
            remark_add(examiner, GAP_NOT_SHOWN, claim,
                       "the run does get here, but the steps under the dots are not shown");
        }
        return reach.distance;
    }
    if (!reach.is_complete) {
        remark_fault(examiner, claim, &reach.fault);
    } else if (any.distance != SIZE_MAX) {
        claim->remark = remark_add(examiner, MISTAKE_SKIPPED_STEP, claim, "this takes %zu steps, not %zu", any.distance,
                                   claim->steps);
    } else {
        claim->corrected = nearest_to(examiner, from, to, is_counted ? claim->steps : PASSAGE_ANY_STEPS);
        claim->remark = diagnose_result(examiner, claim, NULL, NULL, claim->corrected, to);
    }
    return any.distance == SIZE_MAX ? 1 : any.distance;
}

size_t examine_steps(Examiner *examiner, Claim *claim, const Term *from, const Term *to) {
    if (names_has_unknown(examiner, from) || names_has_unknown(examiner, to)) {
        remark_fault(examiner, claim, &(Fault){0});
        return 1;
    }
    if (claim->steps != 1 || claim->has_dots) {
        return check_many_steps(examiner, claim, from, to);
    }
    const Truth truth = step_truth(examiner, from, to);
    const size_t distance =
        truth.kind == TRUTH_FAILS ? find_distance(examiner, from, to, MOST_SKIPPED, false).distance : SIZE_MAX;
    const Term *expected = truth.derivation ? derivation_value(truth.derivation, 1) : NULL;
    if (truth.kind == TRUTH_HOLDS) {
        claim->is_right = true;
        claim->rule = truth.derivation->shape->rule;
        remark_check_label(examiner, claim, truth.derivation);
    } else if (truth.kind == TRUTH_UNKNOWN || truth.fault.kind) {
        remark_fault(examiner, claim, &truth.fault);
    } else if (!expected) {
        claim->remark = remark_add(examiner, MISTAKE_WRONG_STATEMENT, claim, "no rule takes a step from %s",
                                   names_describe(examiner, from));
    } else if (distance != SIZE_MAX && distance > 1 &&
               !same_term(examiner->arena, derivation_statement_in(expected),
                          derivation_statement_in(to) ? derivation_statement_in(to) : from)) {
        claim->remark = remark_add(examiner, MISTAKE_SKIPPED_STEP, claim,
                                   "this arrow takes %zu steps in one; the next configuration is %s", distance,
                                   names_describe(examiner, expected));
        claim->corrected = expected;
        return distance;
    } else {
        claim->corrected = expected;
        claim->remark = diagnose_result(examiner, claim, truth.derivation->shape->rule,
                                        axiom_of(examiner, truth.derivation), expected, to);
    }
    return 1;
}

// A name that is never defined must be what the step from the configuration before it gives.
static void infer(Examiner *examiner, const Term *from, const Claim *claim) {
    const Term *to = names_settle(examiner, claim->judgement);
    if (from && to && names_has_unknown(examiner, to) && !names_has_unknown(examiner, from)) {
        const bool is_single = claim->steps == 1 && !claim->has_dots;
        const Term *expected = nearest_to(examiner, from, to, claim->has_dots ? PASSAGE_ANY_STEPS : claim->steps);
        if (is_single || claim->steps != PASSAGE_ANY_STEPS || !derivation_statement_in(to)) {
            names_infer(examiner, expected, to);
        }
    }
}

// Whether the step is right from where the one before should have led, or with wrong states mended.
static bool follows_correction(Examiner *examiner, const Claim *before, const Claim *claim, const Term *from,
                               const Term *to) {
    if (examiner->corrections.count == 0 && !before->corrected) {
        return false;
    }
    const Term *starts[] = {before->corrected ? before->corrected : from,
                            same_replace(examiner->store, from, &examiner->corrections)};
    const Term *ends[] = {to, same_replace(examiner->store, to, &examiner->corrections)};
    for (size_t index = 0; index < 4; index++) {
        const bool is_changed = starts[index / 2] != from || ends[index % 2] != to;
        const bool is_counted = claim->steps != PASSAGE_ANY_STEPS;
        if (is_changed &&
            find_distance(examiner, starts[index / 2], ends[index % 2], claim->steps, is_counted).distance !=
                SIZE_MAX) {
            return true;
        }
    }
    return false;
}

static size_t check_step(Examiner *examiner, const Claim *before, Claim *claim) {
    const Term *from = names_settle(examiner, before->judgement);
    infer(examiner, from, claim);
    const Term *to = names_settle(examiner, claim->judgement);
    if (!from || !to) {
        return 1;
    }
    const size_t covered = examine_steps(examiner, claim, from, to);
    const Term *expected = claim->corrected;
    if (claim->remark && follows_correction(examiner, before, claim, from, to)) {
        remark_withdraw(examiner, claim->remark);
        claim->corrected = NULL;
        claim->is_right = true;
    } else if (expected && claim->remark && claim->remark->kind != MISTAKE_SKIPPED_STEP &&
               diagnose_difference(examiner->arena, &expected, &to) && to && term_kind(to) == KIND_MAP) {
        *table_place(&examiner->corrections, to, 0) = (void *)expected;
    }
    diagnose_note_state(examiner, from);
    return covered;
}

// An exercise's sequence must end, be stuck, or come back to where it has been. Returns the steps that it lacks.
static size_t check_end(Examiner *examiner, const Claim *last) {
    const ClaimList *claims = &examiner->result.steps;
    Problem problem = problem_of(examiner);
    problem.first = names_settle(examiner, last->judgement);
    problem.start = NULL;
    if (!problem.first || names_has_unknown(examiner, problem.first)) {
        return 0;
    }
    for (size_t index = 0; claims->items[index] != last; index++) {
        if (same_term(examiner->arena, names_settle(examiner, claims->items[index]->judgement), problem.first)) {
            return 0;
        }
    }
    if (run_steps(&problem, problem.first, NULL, 1, NULL).answers.count == 0) {
        return 0;
    }
    if (!VECTOR_LAST(*claims)->is_dots && !examiner->result.meets_goal) {
        remark_add(examiner, NOTE_GOES_ON, last, "the run goes on from here, so this is not a whole sequence");
        return 0;
    }
    remark_add(examiner, GAP_UNFINISHED, last, "the sequence stops here, but the run goes on");
    return run_derive(&problem).roots.count;
}

void examine_sequence(Examiner *examiner) {
    const ClaimList *claims = &examiner->result.steps;
    Claim *first = claims->items[0];
    const Term *goal = goal_adopt(examiner, first->judgement);
    goal_check(examiner, first, goal, names_settle(examiner, first->judgement));
    first->corrected = examiner->result.meets_goal ? NULL : goal;
    size_t needed = 0;
    size_t earned = 0;
    const Claim *last = first;
    for (size_t index = 0; index < claims->count && !claims->items[index]->is_dots; index++) {
        Claim *claim = claims->items[index];
        if (!claim->judgement) {
            remark_add(examiner, GAP_UNREADABLE, claim, "could not read this configuration; %s",
                       remark_reading_advice(examiner));
        }
        const size_t covered = index ? check_step(examiner, last, claim) : 0;
        needed += covered;
        earned += claim->is_right ? covered : 0;
        last = claim;
    }
    needed += check_end(examiner, last);
    // Wandering off for many steps must not outweigh the run that was asked for.
    Problem problem = problem_of(examiner);
    problem.first = examiner->result.meets_goal ? goal : names_settle(examiner, first->judgement);
    problem.start = NULL;
    const bool is_flawed = examiner->result.remarks.count > 0;
    const bool is_excerpt = is_flawed && VECTOR_LAST(examiner->result.remarks)->kind == NOTE_GOES_ON;
    const bool has_model = is_flawed && !is_excerpt && problem.first && !names_has_unknown(examiner, problem.first);
    const Run model = has_model ? run_derive(&problem) : (Run){0};
    const double share = needed ? (double)earned / (double)needed : 0;
    const double total = (double)(model.roots.count ? model.roots.count : needed ? needed : 1);
    const double most = ((double)earned < total ? (double)earned : total - 1) / total;
    examiner->result.score = !is_flawed ? 1 : model.roots.count && needed > earned + 1 && share < most ? share : most;
}
