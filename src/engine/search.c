#include "engine/goal.h"

#include <string.h>

// The newest task runs next, except that every so often the oldest does. No branch can then starve another.
enum { TURN_LENGTH = 64 };

Search *search_create(TermStore *store, const Semantics *semantics) {
    Search *search = ARENA_NEW(store->arena, Search);
    search->evaluator = (Evaluator){.store = store, .semantics = semantics};
    search->scratch = arena_create_scratch(store->arena);
    for (size_t index = 0; index < semantics->judgements.count; index++) {
        const size_t arity = semantics->judgements.items[index]->arity;
        search->widest_judgement = arity > search->widest_judgement ? arity : search->widest_judgement;
    }
    return search;
}

Evaluator *search_evaluator(Search *search) {
    return &search->evaluator;
}

static size_t cell_count(const Search *search, const Rule *rule) {
    return rule->variables.count + (rule->premises.count ? rule->premises.count + search->widest_judgement : 0);
}

static const Term **pending_arguments(Task *task) {
    return task->cells + task->rule->variables.count + task->rule->premises.count;
}

static Task *allocate_task(Search *search, size_t cells) {
    Task *task = search->free_tasks[cells];
    if (!task) {
        return arena_take(search->scratch, sizeof(Task) + cells * sizeof(const Term *));
    }
    search->free_tasks[cells] = task->next_consumer;
    return task;
}

static void free_task(Search *search, Task *task) {
    const size_t cells = cell_count(search, task->rule);
    task->next_consumer = search->free_tasks[cells];
    search->free_tasks[cells] = task;
}

Task *task_start(Search *search, const Rule *rule, Goal *goal) {
    const size_t cells = cell_count(search, rule);
    Task *task = allocate_task(search, cells);
    *task = (Task){.rule = rule, .goal = goal};
    memset((void *)task->cells, 0, cells * sizeof(const Term *));
    if (evaluate_conclusion(&search->evaluator, rule, goal->arguments, task->cells)) {
        return task;
    }
    free_task(search, task);
    return NULL;
}

// Computes either the inputs or the outputs of a judgement, and leaves the other arguments as they are.
static bool compute_arguments(Search *search, const Task *task, const Constructor *form, const Pattern *const *patterns,
                              bool outputs, const Term **arguments) {
    for (size_t hole = 0; hole < form->arity; hole++) {
        if (constructor_is_output(form, hole) == outputs) {
            arguments[hole] = evaluate_pattern(&search->evaluator, patterns[hole], task->cells);
            if (!arguments[hole]) {
                return false;
            }
        } else if (!outputs) {
            arguments[hole] = NULL;
        }
    }
    return true;
}

bool task_advance(Search *search, Task *task) {
    const Rule *rule = task->rule;
    for (; task->step < rule->steps.count; task->step++) {
        const Step *step = &rule->steps.items[task->step];
        if (step->kind == STEP_PREMISE) {
            return compute_arguments(search, task, step->pattern->constructor, step->pattern->children, false,
                                     pending_arguments(task));
        }
        if (!evaluate_condition(&search->evaluator, step, task->cells)) {
            return false;
        }
    }
    return compute_arguments(search, task, task->goal->form, rule->arguments, true, task->cells);
}

static bool is_finished(const Task *task) {
    return task->step == task->rule->steps.count;
}

// The form of the premise that an unfinished task stands at.
static const Constructor *pending_form(const Task *task) {
    return task->rule->steps.items[task->step].pattern->constructor;
}

static bool same_arguments(const Constructor *form, const Term *const *left, const Term *const *right) {
    return memcmp((const void *)left, (const void *)right, form->arity * sizeof(const Term *)) == 0;
}

static void note_limit(Search *search) {
    if (search->evaluator.fault.kind == FAULT_LIMIT) {
        search->result.limit = search->evaluator.fault.limit;
    }
}

// Puts the tasks of the rules that apply on the agenda, the first rule on top.
static void expand(Search *search, Goal *goal) {
    const RuleList *rules = index_candidates(search->evaluator.semantics->indexes[goal->form->index], goal->arguments);
    limit_report(search->evaluator.store->limits, LIMIT_STEPS, ++search->steps);
    for (size_t index = rules->count; index-- > 0;) {
        Task *task = task_start(search, rules->items[index], goal);
        if (!task) {
            continue;
        }
        if (task->rule->guesses.count) {
            search->result.unsearched = task->rule;
        } else if (task_advance(search, task)) {
            VECTOR_PUSH(search->evaluator.store->arena, search->agenda, task);
            continue;
        }
        note_limit(search);
        free_task(search, task);
    }
}

static Goal *make_goal(Search *search, const Constructor *form, const Term *const *arguments) {
    Goal *goal = search->free_goals[form->arity];
    if (goal) {
        search->free_goals[form->arity] = goal->link;
    } else {
        goal = arena_take(search->scratch, sizeof(Goal) + form->arity * sizeof(const Term *));
    }
    *goal = (Goal){.form = form};
    memcpy((void *)goal->arguments, (const void *)arguments, form->arity * sizeof(const Term *));
    return goal;
}

static void wait_for(Task *task, Goal *goal) {
    task->awaited = goal;
    task->next_consumer = goal->consumers;
    goal->consumers = task;
    task->next_waiting = task->goal->waiting;
    task->goal->waiting = task;
}

// Gives a task the answer to its premise. After a choice more answers may come, so a copy goes on instead.
static void resume(Search *search, Task *task, const Derivation *answer) {
    if (search->result.had_choice) {
        const size_t cells = cell_count(search, task->rule);
        task = memcpy(allocate_task(search, cells), task, sizeof(Task) + cells * sizeof(const Term *));
    } else {
        task->goal->waiting = NULL;
    }
    const Step *step = &task->rule->steps.items[task->step];
    task_premises(task)[step->premise] = answer;
    task->awaited = NULL;
    bool goes_on = true;
    for (size_t hole = 0; goes_on && hole < answer->shape->judgement->arity; hole++) {
        goes_on = !constructor_is_output(answer->shape->judgement, hole) ||
                  evaluate_match(&search->evaluator, step->pattern->children[hole], derivation_value(answer, hole),
                                 task->cells);
    }
    task->step += goes_on;
    if (goes_on && task_advance(search, task)) {
        VECTOR_PUSH(search->evaluator.store->arena, search->agenda, task);
        return;
    }
    note_limit(search);
    Task *loser = task;
    if (!task->goal->failed || task->goal->failed->step <= task->step) {
        loser = task->goal->failed;
        task->goal->failed = task;
    }
    if (loser) {
        free_task(search, loser);
    }
}

// Before any choice: every task on the agenda waits for one new goal.
// Brent's method finds a cycle: each goal is compared with the ancestor at the last depth that is a power of two.
static void descend(Search *search, Task *task) {
    Goal *parent = task->goal;
    Goal *goal = make_goal(search, pending_form(task), pending_arguments(task));
    wait_for(task, goal);
    while (search->agenda.count) {
        wait_for(VECTOR_POP(search->agenda), goal);
    }
    goal->depth = parent->depth + 1;
    goal->link = (parent->depth & (parent->depth - 1)) == 0 ? parent : parent->link;
    search->is_cyclic =
        goal->link->form == goal->form && same_arguments(goal->form, goal->link->arguments, goal->arguments);
    if (!search->is_cyclic) {
        expand(search, goal);
    }
}

// After a choice: the goal is looked up, and only a new one is expanded.
static void request(Search *search, Task *task) {
    const Constructor *form = pending_form(task);
    const Term *const *arguments = pending_arguments(task);
    uint64_t hash = 0;
    for (size_t hole = 0; hole < form->arity; hole++) {
        hash = table_mix(hash, (uintptr_t)arguments[hole]);
    }
    void **first = table_place(&search->goals, form, (size_t)hash);
    Goal *goal = *first;
    while (goal && !same_arguments(form, goal->arguments, arguments)) {
        goal = goal->link;
    }
    if (!goal) {
        goal = make_goal(search, form, arguments);
        goal->link = *first;
        *first = goal;
        expand(search, goal);
    }
    wait_for(task, goal);
    for (const Answer *answer = goal->answers; answer; answer = answer->next) {
        resume(search, task, answer->derivation);
    }
}

static bool is_new_answer(Search *search, const Goal *goal, const Term *const *arguments) {
    const Term *outputs[SIGNATURE_MAX_HOLES];
    size_t count = 0;
    for (size_t hole = 0; hole < goal->form->arity; hole++) {
        if (constructor_is_output(goal->form, hole)) {
            outputs[count++] = arguments[hole];
        }
    }
    const Term *key = count == 1 ? outputs[0] : term_make(search->evaluator.store, goal->form, outputs, count);
    return table_add(&search->known_answers, goal, (size_t)(uintptr_t)key);
}

static void answer_root(Search *search, const Derivation *node) {
    for (size_t hole = 0; hole < node->shape->judgement->arity; hole++) {
        if (search->query->arguments[hole] && search->query->arguments[hole] != derivation_value(node, hole)) {
            search->result.other = search->result.other ? search->result.other : node;
            return;
        }
    }
    VECTOR_PUSH(search->scratch, search->result.answers, node);
}

static void conclude(Search *search, Task *task) {
    Goal *goal = task->goal;
    const bool had_choice = search->result.had_choice;
    const Derivation *node = NULL;
    if (!had_choice || is_new_answer(search, goal, task->cells)) {
        node = derivation_of_shape(search->query->arena ? search->query->arena : search->scratch, task->rule->shape,
                                   (const void *const *)task->cells);
    }
    free_task(search, task);
    if (had_choice) {
        search->steps += goal->answers != NULL;
    }
    if (!node) {
        return;
    }
    if (had_choice) {
        Answer *answer = ARENA_NEW(search->scratch, Answer);
        *answer = (Answer){node, goal->answers};
        goal->answers = answer;
    }
    if (goal->failed) {
        free_task(search, goal->failed);
        goal->failed = NULL;
    }
    for (Task *consumer = goal->consumers, *next = NULL; consumer; consumer = next) {
        next = consumer->next_consumer;
        resume(search, consumer, node);
    }
    if (goal == search->root) {
        answer_root(search, node);
    } else if (!had_choice) {
        goal->link = search->free_goals[goal->form->arity];
        search->free_goals[goal->form->arity] = goal;
    }
}

// Several tasks are no choice yet if they all want the same premise.
static bool agenda_agrees(const Search *search) {
    Task *first = search->agenda.items[0];
    for (size_t index = 1; index < search->agenda.count; index++) {
        Task *other = search->agenda.items[index];
        if (is_finished(first) || is_finished(other) || pending_form(first) != pending_form(other) ||
            !same_arguments(pending_form(first), pending_arguments(first), pending_arguments(other))) {
            return false;
        }
    }
    return true;
}

static bool is_within_limits(Search *search) {
    if (search->steps > search->query->most_steps) {
        search->result.limit = LIMIT_STEPS;
    } else if (arena_size(search->scratch) / LIMIT_MEGABYTE >= search->evaluator.store->limits->of[LIMIT_MEMORY]) {
        search->result.limit = LIMIT_MEMORY;
    } else {
        return true;
    }
    return false;
}

static void reset(Search *search, const Query *query) {
    arena_reset(search->scratch);
    search->query = query;
    search->result = (Answers){.limit = LIMIT_COUNT};
    search->agenda.count = search->agenda_start = search->steps = 0;
    search->goals = search->known_answers = (Table){.arena = search->scratch};
    search->is_cyclic = false;
    search->evaluator.fault.kind = FAULT_NONE;
    memset((void *)search->free_tasks, 0, sizeof search->free_tasks);
    memset((void *)search->free_goals, 0, sizeof search->free_goals);
    search->root = make_goal(search, query->form, query->arguments);
    for (size_t hole = 0; hole < query->form->arity; hole++) {
        if (constructor_is_output(query->form, hole)) {
            search->root->arguments[hole] = NULL;
        }
    }
}

Answers search_run(Search *search, const Query *query) {
    reset(search, query);
    expand(search, search->root);
    for (size_t turn = 1; search->agenda.count > search->agenda_start &&
                          search->result.answers.count < query->most_answers && is_within_limits(search);
         turn++) {
        const bool has_choice = search->result.had_choice || !agenda_agrees(search);
        search->result.had_choice = has_choice;
        Task *task = has_choice && turn % TURN_LENGTH == 0 ? search->agenda.items[search->agenda_start++]
                                                           : VECTOR_POP(search->agenda);
        if (is_finished(task)) {
            conclude(search, task);
        } else if (has_choice) {
            request(search, task);
        } else {
            descend(search, task);
        }
    }
    return search->result;
}
