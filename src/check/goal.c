// The exercise that a derivation should answer, and the names that it leaves undefined.
#include "check/examiner.h"

#include "syntax/printer.h"
#include "term/map.h"

#include <string.h>

// The unknown state that the first judgement or configuration starts from, or NULL.
static const Term *initial_base(const Term *term) {
    if (term && term_kind(term) == KIND_MAP) {
        return sort_is(term_sort(term), CORE_STATE) && map_base(term) && term_kind(map_base(term)) == KIND_NAME
                   ? map_base(term)
                   : NULL;
    }
    const Term *base = NULL;
    for (size_t hole = 0; term && !base && term_kind(term) != KIND_CONS && hole < term_child_count(term); hole++) {
        base = constructor_is_output(term->constructor, hole) ? NULL : initial_base(term->children[hole]);
    }
    return base;
}

const Term *goal_adopt(Examiner *examiner, const Term *first) {
    const Candidate *candidate = examiner->candidate;
    const Term *base = examiner->free_base = initial_base(first);
    if (base && candidate->state && sort_is(term_sort(candidate->state), CORE_STATE)) {
        *table_place(&examiner->bindings, base, 0) = (void *)candidate->state;
        table_add(&examiner->described, base, 0);
        examiner->free_base = initial_base(candidate->state);
        examiner->generation++;
    }
    Problem problem;
    const Term *state = candidate->state ? candidate->state
                                         : map_make_empty(examiner->store,
                                                          signature_sort(examiner->store->signature, CORE_STATE), NULL);
    if (!first || !candidate->program || !run_prepare(&problem, candidate->search, candidate->program, state)) {
        return NULL;
    }
    // A tree in small steps is that of the first step.
    const Constructor *step = candidate->semantics->step;
    const Term *goal =
        step && first->constructor == step ? TERM_MAKE(examiner->store, step, problem.first, NULL) : problem.first;
    const Term *statement = derivation_statement_in(first);
    if (statement && statement->constructor == term_sort(statement)->unknown) {
        table_add(&examiner->described, statement, 0); // it is the exercise's own program
    }
    names_infer(examiner, derivation_statement_in(goal), statement);
    return goal;
}

void goal_check(Examiner *examiner, const Claim *claim, const Term *goal, const Term *first) {
    Checked *result = &examiner->result;
    if (!goal || !first) {
        return;
    }
    const Term *statement = derivation_statement_in(goal);
    const bool is_same = term_kind(goal) == KIND_JUDGEMENT ? same_arguments(examiner->arena, goal, first, false)
                                                           : same_term(examiner->arena, goal, first);
    const bool has_same_code = !statement && goal->count && first->constructor == goal->constructor &&
                               same_term(examiner->arena, goal->children[0], first->children[0]);
    result->is_about_program =
        statement ? same_term(examiner->arena, statement, derivation_statement_in(first)) : has_same_code;
    result->meets_goal = examiner->candidate->state ? is_same : result->is_about_program;
    if (!result->meets_goal) {
        const Term *wanted = goal;
        diagnose_difference(examiner->arena, &wanted, &first);
        remark_add(examiner, MISTAKE_WRONG_GOAL, claim, "the exercise asks about %s, not %s",
                   printer_text(examiner->arena, wanted), printer_text(examiner->arena, first));
    } else if (first->constructor == examiner->candidate->semantics->step) {
        Problem problem = run_problem_of_judgement(examiner->candidate->search, NULL);
        if (first->children[1] && run_steps(&problem, first->children[1], NULL, 1, NULL).answers.count) {
            remark_add(examiner, GAP_UNFINISHED, claim, "this is the first step, but the run goes on");
            result->is_first_step = true;
        }
    }
}

void goal_report_unknowns(Examiner *examiner) {
    Arena *arena = examiner->arena;
    if (examiner->unknowns.count == 0) {
        return;
    }
    // The parser also tries readings that it gives up, so only names that stand in some claim count.
    ClaimList claims = {0};
    TermList judgements = {0};
    TermList names = {0};
    for (size_t index = 0; index < examiner->result.steps.count + (examiner->result.root != NULL); index++) {
        VECTOR_PUSH(arena, claims, examiner->result.root ? examiner->result.root : examiner->result.steps.items[index]);
    }
    for (size_t next = 0; next < claims.count; next++) {
        const Claim *claim = claims.items[next];
        VECTOR_PUSH(arena, judgements, claim->judgement);
        for (size_t index = 0; index < claim->premises.count; index++) {
            VECTOR_PUSH(arena, claims, claim->premises.items[index]);
        }
    }
    const Term *all = term_make(examiner->store, examiner->store->signature->keys, judgements.items, judgements.count);
    term_collect(arena, all, KIND_NAME, &names);
    term_collect(arena, all, KIND_MAP, &names);
    Table pending = {.arena = arena};
    for (size_t index = 0; index < names.count; index++) {
        const Term *term = names.items[index];
        const Term *name = term_kind(term) == KIND_MAP ? map_base(term) : term_sort(term)->unknown ? term : NULL;
        if (name) {
            table_add(&pending, name, 0);
        }
    }
    for (const Unknown *unknown = examiner->unknowns.items;
         unknown < examiner->unknowns.items + examiner->unknowns.count; unknown++) {
        const Term *name = unknown->name;
        const Term *meaning = names_settle(examiner, table_get(&examiner->bindings, name, 0));
        const bool is_environment = strncmp(term_text(name), "env", 3) == 0;
        if (!table_get(&pending, name, 0) || !table_add(&pending, name, 1) || name == examiner->free_base ||
            table_get(&examiner->described, name, 0) || is_environment) {
            continue;
        }
        Remark *remark =
            meaning
                ? remark_add(examiner, examiner->options->allows_inferred ? NOTE_INFERRED_NAME : GAP_UNDEFINED_NAME,
                             NULL, "%s is never defined; it must be %s", term_text(name), printer_text(arena, meaning))
                : remark_add(examiner, GAP_UNDEFINED_NAME, NULL, "%s is never defined", term_text(name));
        remark->span = unknown->span;
    }
}
