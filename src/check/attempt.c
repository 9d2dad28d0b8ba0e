// Holding one node against the rules, trusting nothing but what is written directly above it.
#include "check/examiner.h"

#include "term/map.h"

// A rule whose condition fails explains a node better than one whose premises are about something else.
enum { COST_NAME = 1, COST_BRANCH = 4, COST_OTHER = 6, COST_DEAD_END = 20, COST_NO_RULE = 1000 };
enum { MOST_GROUPINGS = 40, MOST_ANSWERS = 500, MOST_PREMISES = 64 };

typedef struct {
    Examiner *examiner;
    const Term *judgement;
    const TermList *premises;
    bool infers;
    const Term *values[RULE_MAX_VALUES];
    Attempt result;
} Trial;

bool attempt_lacks_value(const Fault *fault) {
    return fault->kind == FAULT_NO_ENTRY && map_base(fault->map) && term_kind(map_base(fault->map)) == KIND_NAME;
}

static Query query_for(const Examiner *examiner, const Term *judgement, size_t most_answers) {
    Query query = {.form = judgement->constructor,
                   .most_answers = most_answers,
                   .most_steps = CHECK_MOST_STEPS,
                   .arena = examiner->arena};
    for (size_t hole = 0; hole < judgement->count; hole++) {
        query.arguments[hole] = constructor_is_output(query.form, hole) ? NULL : judgement->children[hole];
    }
    return query;
}

Truth attempt_truth(Examiner *examiner, const Term *judgement) {
    Search *search = examiner->candidate->search;
    const Query query = query_for(examiner, judgement, MOST_ANSWERS);
    const Answers answers = search_run(search, &query);
    const bool is_complete =
        answers.limit == LIMIT_COUNT && !answers.unsearched && answers.answers.count < MOST_ANSWERS;
    Truth truth = {
        is_complete ? TRUTH_FAILS : TRUTH_UNKNOWN, answers.answers.count ? answers.answers.items[0] : NULL, {0}};
    for (size_t index = 0; index < answers.answers.count; index++) {
        if (same_arguments(examiner->arena, derivation_judgement(examiner->store, answers.answers.items[index]),
                           judgement, true)) {
            return (Truth){TRUTH_HOLDS, answers.answers.items[index], {0}};
        }
    }
    const Failure failure = is_complete && !truth.derivation ? search_explain(search, 1) : (Failure){0};
    for (size_t index = 0; index < failure.obstacles.count; index++) {
        truth.fault = failure.obstacles.items[index].fault.kind ? failure.obstacles.items[index].fault : truth.fault;
    }
    truth.kind = attempt_lacks_value(&truth.fault) ? TRUTH_UNKNOWN : truth.kind;
    return truth;
}

static void note(Trial *trial, DefectKind defect, unsigned cost, size_t premise, const Term *expected) {
    if (!trial->result.defect) {
        trial->result.defect = defect;
        trial->result.premise = premise;
        trial->result.expected = expected;
    }
    trial->result.cost += cost;
}

static bool block(Trial *trial, Fault fault) {
    trial->result.is_blocked = true;
    trial->result.fault = fault;
    trial->result.cost += COST_NAME + COST_NAME;
    return false;
}

// While names are being inferred, an unknown one may be anything.
static bool agrees(const Trial *trial, const Term *expected, const Term *written, bool outputs) {
    Examiner *examiner = trial->examiner;
    bool is_same = expected->constructor == written->constructor;
    for (size_t hole = 0; is_same && hole < expected->count; hole++) {
        const Term *left = expected->children[hole];
        const Term *right = written->children[hole];
        is_same = constructor_is_output(expected->constructor, hole) != outputs || !right ||
                  same_term(examiner->arena, left, right) || names_has_unknown(examiner, left) ||
                  names_has_unknown(examiner, right);
    }
    return is_same;
}

static bool is_free(const Trial *trial, size_t index) {
    return trial->premises->items[index] && index < MOST_PREMISES && !(trial->result.used >> index & 1U);
}

// Whether the two are about the same thing, whatever their states.
static bool has_same_subject(Arena *arena, const Term *left, const Term *right) {
    bool is_same = left->constructor == right->constructor;
    for (size_t hole = 0; is_same && hole < left->count; hole++) {
        const Term *part = left->children[hole];
        if (!constructor_is_output(left->constructor, hole) && term_kind(part) != KIND_MAP) {
            const Term *statement = derivation_statement_in(part);
            is_same = statement ? same_term(arena, statement, derivation_statement_in(right->children[hole]))
                                : same_term(arena, part, right->children[hole]);
        }
    }
    return is_same;
}

// Whether the premise belongs a level or two higher, above a node that was left out.
static bool is_higher_up(const Trial *trial, const Derivation *node, const Term *premise, size_t levels) {
    for (size_t index = 0; node && levels > 0 && index < node->premise_count; index++) {
        const Derivation *above = derivation_premise(node, index);
        if (same_arguments(trial->examiner->arena, derivation_judgement(trial->examiner->store, above), premise,
                           false) ||
            is_higher_up(trial, above, premise, levels - 1)) {
            return true;
        }
    }
    return false;
}

// The written premise that stands for the expected one: the same, else about the same thing, else in its place.
static size_t choose_premise(const Trial *trial, const Term *expected, size_t place) {
    Examiner *examiner = trial->examiner;
    const TermList *premises = trial->premises;
    const bool is_in_place =
        place < premises->count && is_free(trial, place) && premises->count == trial->result.rule->premises.count;
    if (is_in_place && (agrees(trial, expected, premises->items[place], false) ||
                        has_same_subject(examiner->arena, expected, premises->items[place]))) {
        return place;
    }
    for (size_t turn = 0; turn < 2 * premises->count; turn++) {
        const size_t index = turn % premises->count;
        if (is_free(trial, index) &&
            (turn < premises->count ? agrees(trial, expected, premises->items[index], false)
                                    : has_same_subject(examiner->arena, expected, premises->items[index]))) {
            return index;
        }
    }
    return is_in_place && !is_higher_up(trial, attempt_truth(examiner, expected).derivation, premises->items[place], 2)
               ? place
               : SIZE_MAX;
}

static bool has_blank(const TermList *premises) {
    return term_list_find(premises, NULL) != SIZE_MAX;
}

// What a premise that is not there, or whose result is not given, would have to say.
static const Term *derive_answer(Trial *trial, const Term *expected) {
    const Truth truth =
        names_has_unknown(trial->examiner, expected) ? (Truth){0} : attempt_truth(trial->examiner, expected);
    if (!truth.derivation) {
        block(trial, truth.fault);
    }
    return truth.derivation ? derivation_judgement(trial->examiner->store, truth.derivation) : NULL;
}

static bool take_premise(Trial *trial, const Step *step) {
    Examiner *examiner = trial->examiner;
    const Constructor *form = step->pattern->constructor;
    const Term *inputs[SIGNATURE_MAX_HOLES] = {0};
    for (size_t hole = 0; hole < form->arity; hole++) {
        if (!constructor_is_output(form, hole) &&
            !(inputs[hole] = evaluate_pattern(examiner->evaluator, step->pattern->children[hole], trial->values))) {
            return block(trial, examiner->evaluator->fault);
        }
    }
    const Term *expected = term_make(examiner->store, form, inputs, form->arity);
    const size_t index = choose_premise(trial, expected, step->premise);
    const Term *answer = index == SIZE_MAX ? NULL : trial->premises->items[index];
    if (answer) {
        trial->result.used |= UINT64_C(1) << index;
        if (!agrees(trial, expected, answer, false)) {
            note(trial, DEFECT_PREMISE, COST_OTHER, index, expected);
        } else if (trial->infers) {
            names_infer(examiner, expected, answer);
        }
    } else if (!has_blank(trial->premises)) {
        note(trial, DEFECT_MISSING, COST_OTHER, 0, expected);
    }
    if (!answer || answer->constructor != form ||
        term_list_find(&(TermList){.items = (const Term **)answer->children, .count = answer->count}, NULL) !=
            SIZE_MAX) {
        answer = derive_answer(trial, expected);
    }
    for (size_t hole = 0; answer && hole < form->arity; hole++) {
        const Pattern *pattern = step->pattern->children[hole];
        if (constructor_is_output(form, hole) && constructor_computes(answer->children[hole]->constructor)) {
            return block(trial, (Fault){0});
        }
        if (constructor_is_output(form, hole) &&
            !evaluate_match(examiner->evaluator, pattern, answer->children[hole], trial->values)) {
            note(trial, DEFECT_ANSWER, pattern->kind == PATTERN_CONSTANT ? COST_BRANCH : COST_DEAD_END, index, answer);
            if (pattern->kind != PATTERN_CONSTANT) {
                return false;
            }
        }
    }
    return answer != NULL;
}

static bool test_condition(Trial *trial, const Step *step) {
    Examiner *examiner = trial->examiner;
    if (evaluate_condition(examiner->evaluator, step, trial->values)) {
        return true;
    }
    if (examiner->evaluator->fault.kind != FAULT_NONE) {
        block(trial, examiner->evaluator->fault);
    } else {
        note(trial, DEFECT_CONDITION, step->kind == STEP_TEST ? COST_BRANCH : COST_DEAD_END, 0,
             rule_instantiate(examiner->store, trial->result.rule, trial->values, step->written));
    }
    return step->kind == STEP_TEST;
}

// A metavariable that must be guessed takes its value from the premises as they are written.
static void guess_from(Trial *trial, const Term *pattern, const Term *written) {
    const Rule *rule = trial->result.rule;
    if (pattern && written && term_list_find(&rule->guesses, pattern) != SIZE_MAX &&
        sort_includes(term_sort(pattern), term_sort(written))) {
        const Term **value = &trial->values[term_list_find(&rule->variables, pattern)];
        *value = *value ? *value : written;
    } else if (pattern && written && pattern->constructor == written->constructor && term_kind(pattern) != KIND_MAP) {
        for (size_t index = 0; index < term_child_count(pattern); index++) {
            guess_from(trial, pattern->children[index], written->children[index]);
        }
    }
}

static bool make_guesses(Trial *trial, bool in_reverse) {
    const Rule *rule = trial->result.rule;
    const TermList *premises = trial->premises;
    for (size_t index = 0; index < rule->premises.count && index < premises->count; index++) {
        guess_from(trial, rule->premises.items[index],
                   premises->items[in_reverse ? premises->count - 1 - index : index]);
    }
    for (size_t index = 0; index < rule->guesses.count; index++) {
        if (!trial->values[term_list_find(&rule->variables, rule->guesses.items[index])]) {
            if (premises->count && !has_blank(premises)) {
                note(trial, DEFECT_MISSING, COST_DEAD_END, 0,
                     rule_instantiate(trial->examiner->store, rule, trial->values, rule->premises.items[0]));
            }
            return block(trial, (Fault){0});
        }
    }
    return true;
}

static void conclude(Trial *trial) {
    Examiner *examiner = trial->examiner;
    const Rule *rule = trial->result.rule;
    const Term *arguments[SIGNATURE_MAX_HOLES];
    for (size_t hole = 0; hole < trial->judgement->count; hole++) {
        const bool is_output = constructor_is_output(trial->judgement->constructor, hole);
        arguments[hole] = is_output ? evaluate_pattern(examiner->evaluator, rule->arguments[hole], trial->values)
                                    : trial->judgement->children[hole];
        if (!arguments[hole]) {
            block(trial, examiner->evaluator->fault);
            return;
        }
    }
    trial->result.conclusion =
        term_make(examiner->store, trial->judgement->constructor, arguments, trial->judgement->count);
    if (!agrees(trial, trial->result.conclusion, trial->judgement, true)) {
        note(trial, DEFECT_OUTPUT, COST_OTHER, 0, trial->result.conclusion);
    } else if (trial->infers) {
        names_infer(examiner, trial->result.conclusion, trial->judgement);
    }
}

static Attempt try_rule(Trial trial, const Rule *rule, bool in_reverse) {
    const Query goal = query_for(trial.examiner, trial.judgement, 1);
    trial.result = (Attempt){.rule = rule};
    if (!evaluate_conclusion(trial.examiner->evaluator, rule, goal.arguments, trial.values)) {
        return (Attempt){.cost = COST_NO_RULE, .defect = DEFECT_NO_RULE};
    }
    bool goes_on = make_guesses(&trial, in_reverse);
    for (const Step *step = rule->steps.items; goes_on && step && step < rule->steps.items + rule->steps.count;
         step++) {
        goes_on = step->kind == STEP_PREMISE ? take_premise(&trial, step) : test_condition(&trial, step);
    }
    // What stands where a premise is missing is part of the same slip.
    const bool lacks_premise = trial.result.defect == DEFECT_MISSING || has_blank(trial.premises);
    for (size_t index = 0;
         !lacks_premise && (goes_on || rule->premises.count < trial.premises->count) && index < trial.premises->count;
         index++) {
        if (trial.premises->items[index] && (index >= MOST_PREMISES || is_free(&trial, index))) {
            note(&trial, DEFECT_EXTRA, COST_OTHER, index, NULL);
        }
    }
    if (goes_on) {
        conclude(&trial);
    }
    return trial.result;
}

Attempt attempt_best(Examiner *examiner, const Term *judgement, const TermList *premises, const Rule *named,
                     bool infers) {
    Attempt best = {.cost = COST_NO_RULE, .defect = DEFECT_NO_RULE};
    Trial best_trial = {0};
    Trial trial = {.examiner = examiner, .judgement = judgement, .premises = premises};
    const RuleIndex *index = examiner->candidate->semantics->indexes[judgement->constructor->index];
    for (size_t grouping = 2; trial.judgement && grouping < MOST_GROUPINGS && best.cost > COST_NAME; grouping++) {
        const RuleList *rules = index_candidates(index, trial.judgement->children);
        for (size_t turn = 0; turn < 2 * rules->count; turn++) {
            const Rule *rule = rules->items[turn / 2];
            Attempt attempt = turn % 2 && !rule->guesses.count ? best : try_rule(trial, rule, turn % 2);
            attempt.cost += attempt.rule == named ? 0 : COST_NAME;
            if (attempt.cost < best.cost) {
                best = attempt;
                best_trial = trial;
            }
        }
        trial.judgement = premises->count ? same_regrouped(examiner->store, judgement, grouping) : NULL;
    }
    if (infers && best.rule && best.defect != DEFECT_CONDITION) {
        best_trial.infers = true;
        try_rule(best_trial, best.rule, false);
    }
    return best;
}
