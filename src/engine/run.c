#include "engine/run.h"

#include "engine/direct.h"

// Of a run that reaches a limit, this much of the beginning is kept.
enum { BEGINNING_NODES = 14, BEGINNING_STEPS = 20 };
// However few steps a sequence is allowed, the tree of each may have this many nodes.
enum { FEWEST_NODES_PER_STEP = 100000 };
enum { SHORT_SEARCH_STEPS = 2000 };

static TermStore *store_of(const Problem *problem) {
    return search_evaluator(problem->search)->store;
}

Problem run_problem_of_judgement(Search *search, const Term *judgement) {
    const Evaluator *evaluator = search_evaluator(search);
    return (Problem){.search = search,
                     .semantics = evaluator->semantics,
                     .first = judgement,
                     .most_steps = evaluator->store->limits->of[LIMIT_STEPS]};
}

bool run_prepare(Problem *problem, Search *search, const Term *program, const Term *state) {
    *problem = run_problem_of_judgement(search, NULL);
    problem->program = program;
    search_evaluator(search)->fault.kind = FAULT_NONE;
    for (size_t index = 0; index < problem->semantics->starts.count && !problem->start; index++) {
        const Start *start = &problem->semantics->starts.items[index];
        problem->state = start->state_sort ? state : NULL;
        if (evaluate_equation(search_evaluator(search), start->equation, (const Term *[]){program, problem->state},
                              &problem->first)) {
            problem->start = start;
        }
    }
    return problem->first != NULL;
}

bool run_check_end(const Problem *problem, const Term *configuration, Run *run) {
    for (size_t index = 0; problem->start && index < problem->start->endings.count; index++) {
        const Ending *ending = &problem->start->endings.items[index];
        const Term *const arguments[] = {problem->program, problem->state, configuration};
        if (evaluate_equation(search_evaluator(problem->search), ending->equation, arguments, &run->final_state)) {
            run->outcome = ending->is_error ? OUTCOME_ERROR : OUTCOME_TERMINATES;
            return true;
        }
    }
    return false;
}

void run_add_step(const Problem *problem, Run *run, const Derivation *step) {
    VECTOR_PUSH(store_of(problem)->arena, run->roots, step);
    run->node_count += step->size;
    run->last = NULL;
    for (size_t hole = step->shape->judgement->arity; hole-- > 0;) {
        run->last = constructor_is_output(step->shape->judgement, hole) ? derivation_value(step, hole) : run->last;
    }
}

void run_fail(const Problem *problem, Run *run, const Answers *answers) {
    run->failure = search_explain(problem->search, BEGINNING_NODES);
    run->limit = answers->limit;
    run->unsearched = answers->unsearched;
    const bool is_undecided =
        answers->unsearched || (answers->limit != LIMIT_COUNT && (answers->had_choice || !run->failure.cycle_length));
    // A step whose own derivation never ends is a step that does not exist.
    run->outcome = is_undecided                                     ? OUTCOME_LIMIT
                   : run->failure.cycle_length && !run->is_sequence ? OUTCOME_LOOPS
                                                                    : OUTCOME_STUCK;
}

// The search starts, and a derivation that turns out long and without choices is left to the direct machine.
static Answers find_trees(Search *search, const Query *query) {
    bool is_open = query->most_steps > SHORT_SEARCH_STEPS;
    for (size_t hole = 0; hole < query->form->arity; hole++) {
        is_open &= !constructor_is_output(query->form, hole) || !query->arguments[hole];
    }
    Query attempt = *query;
    attempt.most_steps = SHORT_SEARCH_STEPS;
    Answers answers = search_run(search, is_open ? &attempt : query);
    if (!is_open || answers.limit != LIMIT_STEPS) {
        return answers;
    }
    attempt.most_steps = query->most_steps;
    attempt.arena = arena_create_scratch(query->arena);
    const Derivation *tree = answers.had_choice ? NULL : direct_derive(search, &attempt);
    if (!tree) {
        arena_reset(attempt.arena);
        return search_run(search, query);
    }
    answers = (Answers){.limit = LIMIT_COUNT};
    VECTOR_PUSH(query->arena, answers.answers, tree);
    return answers;
}

static RunList derive_trees(const Problem *problem, size_t most_answers, LimitKind *limit) {
    Arena *arena = store_of(problem)->arena;
    Query query = {.form = problem->first->constructor,
                   .most_answers = most_answers,
                   .most_steps = problem->most_steps,
                   .arena = arena};
    for (size_t hole = 0; hole < query.form->arity; hole++) {
        query.arguments[hole] = problem->first->children[hole];
    }
    const Answers answers = find_trees(problem->search, &query);
    const Run blank = {.first = problem->first, .limit = LIMIT_COUNT, .had_choice = answers.had_choice};
    RunList runs = {0};
    *limit = answers.limit;
    for (size_t index = 0; index < answers.answers.count; index++) {
        Run run = blank;
        run_add_step(problem, &run, answers.answers.items[index]);
        if (run.last) {
            run_check_end(problem, run.last, &run);
        }
        // Outputs that differ only in what the final state hides, such as a store's spare locations, are one outcome.
        bool is_new = true;
        const bool hides = run.final_state && run.final_state != run.last;
        for (size_t earlier = 0; hides && is_new && earlier < runs.count; earlier++) {
            is_new = runs.items[earlier].final_state != run.final_state || runs.items[earlier].outcome != run.outcome;
        }
        if (is_new) {
            VECTOR_PUSH(arena, runs, run);
        }
    }
    if (runs.count == 0) {
        Run run = blank;
        run.has_other_output = answers.other && answers.limit == LIMIT_COUNT && !answers.unsearched;
        run.outcome = OUTCOME_STUCK;
        if (!run.has_other_output) {
            run_fail(problem, &run, &answers);
        }
        run_add_step(problem, &run, run.has_other_output ? answers.other : run.failure.partial);
        VECTOR_PUSH(arena, runs, run);
    }
    return runs;
}

RunList run_derive_all(const Problem *problem, LimitKind *limit) {
    return derive_trees(problem, SIZE_MAX, limit);
}

Answers run_steps(const Problem *problem, const Term *from, const Term *to, size_t most_answers, Arena *arena) {
    const size_t most_steps = problem->most_steps > FEWEST_NODES_PER_STEP ? problem->most_steps : FEWEST_NODES_PER_STEP;
    const Query query = {problem->semantics->step, {from, to}, most_answers, most_steps, arena};
    return search_run(problem->search, &query);
}

static void keep_beginning(const Problem *problem, Run *run) {
    const size_t count = run->roots.count < BEGINNING_STEPS ? run->roots.count : BEGINNING_STEPS;
    run->roots.count = run->node_count = 0;
    for (size_t index = 0; index < count; index++) {
        run_add_step(problem, run, run->roots.items[index]);
    }
}

static Run derive_sequence(const Problem *problem) {
    Arena *arena = store_of(problem)->arena;
    Run run = {.is_sequence = true, .first = problem->first, .last = problem->first, .limit = LIMIT_COUNT};
    SparseArray visits = {0}; // by the serial of a configuration
    ++*sparse_place(arena, &visits, run.first->serial);
    while (!run_check_end(problem, run.last, &run)) {
        // A second answer is asked for only to learn whether there is a choice.
        const Answers answers = run_steps(problem, run.last, NULL, run.had_choice ? 1 : 2, arena);
        if (answers.answers.count == 0) {
            run_fail(problem, &run, &answers);
            break;
        }
        if (run.roots.count == problem->most_steps) {
            run.outcome = OUTCOME_LIMIT;
            run.limit = LIMIT_STEPS;
            break;
        }
        limit_report(store_of(problem)->limits, LIMIT_STEPS, run.roots.count);
        run.had_choice |= answers.answers.count > 1;
        run_add_step(problem, &run, answers.answers.items[0]);
        if (++*sparse_place(arena, &visits, run.last->serial) > 1) {
            run.outcome = OUTCOME_LOOPS;
            while (derivation_value(run.roots.items[run.cycle_start], 0) != run.last) {
                run.cycle_start++;
            }
            break;
        }
    }
    if (run.outcome == OUTCOME_LIMIT) {
        keep_beginning(problem, &run);
    }
    return run;
}

Run run_derive(const Problem *problem) {
    LimitKind limit = LIMIT_COUNT;
    return term_kind(problem->first) == KIND_JUDGEMENT ? derive_trees(problem, 1, &limit).items[0]
                                                       : derive_sequence(problem);
}

const char *run_outcome_name(Outcome outcome) {
    static const char *const names[] = {[OUTCOME_TERMINATES] = "terminates",
                                        [OUTCOME_ERROR] = "error",
                                        [OUTCOME_STUCK] = "stuck",
                                        [OUTCOME_LOOPS] = "loops",
                                        [OUTCOME_LIMIT] = "limit"};
    return names[outcome];
}
