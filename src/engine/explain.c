// From what a failed search left behind to a partial derivation and the reasons why it ends there.
#include "engine/goal.h"

enum { MOST_NEAR_RULES = 2 };

typedef VECTOR(Task *) TaskList;

// The earliest task that waits for a premise which has no derivation.
static Task *blocked_task(const Goal *goal) {
    Task *blocked = NULL;
    for (Task *task = goal->waiting; task; task = task->next_waiting) {
        blocked = task->awaited->answers ? blocked : task;
    }
    return blocked;
}

static const Term *goal_judgement(Search *search, const Goal *goal) {
    return term_make(search->evaluator.store, goal->form, goal->arguments, goal->form->arity);
}

static Obstacle obstacle_of(Search *search, Task *task) {
    TermStore *store = search->evaluator.store;
    const Rule *rule = task->rule;
    Obstacle obstacle = {.rule = rule};
    const Step *step = task->step < rule->steps.count ? &rule->steps.items[task->step] : NULL;
    if (step && step->kind == STEP_PREMISE && task_premises(task)[step->premise]) {
        // The failed match may have bound some outputs; they are shown as the rule writes them.
        const Term *arguments[SIGNATURE_MAX_HOLES];
        obstacle.derived = derivation_judgement(store, task_premises(task)[step->premise]);
        for (size_t hole = 0; hole < step->written->count; hole++) {
            arguments[hole] = constructor_is_output(step->written->constructor, hole)
                                  ? step->written->children[hole]
                                  : obstacle.derived->children[hole];
        }
        obstacle.needed = term_make(store, step->written->constructor, arguments, step->written->count);
        return obstacle;
    }
    task_advance(search, task);
    obstacle.fault = search->evaluator.fault;
    if (task->step < rule->steps.count && rule->steps.items[task->step].kind != STEP_PREMISE) {
        obstacle.condition = rule_instantiate(store, rule, task->cells, rule->steps.items[task->step].written);
    }
    return obstacle;
}

static void find_obstacles(Search *search, Goal *goal, Failure *failure) {
    Arena *arena = search->evaluator.store->arena;
    if (goal->failed) {
        VECTOR_PUSH(arena, failure->obstacles, obstacle_of(search, goal->failed));
        return;
    }
    const RuleList *rules = index_candidates(search->evaluator.semantics->indexes[goal->form->index], goal->arguments);
    for (size_t index = 0; index < rules->count; index++) {
        Task *task = rules->items[index]->guesses.count ? NULL : task_start(search, rules->items[index], goal);
        if (task && !task_advance(search, task)) {
            VECTOR_PUSH(arena, failure->obstacles, obstacle_of(search, task));
        }
    }
    // If no rule even matches, the few that are about the same construct show what it lacks.
    const bool is_near = failure->obstacles.count == 0 && rules->count <= MOST_NEAR_RULES;
    for (size_t index = 0; is_near && index < rules->count; index++) {
        VECTOR_PUSH(arena, failure->obstacles,
                    (Obstacle){.rule = rules->items[index], .shape = rules->items[index]->conclusion});
    }
}

static const Derivation *open_premise(Arena *arena, const Constructor *form, const Term *const *arguments) {
    const Term *inputs[SIGNATURE_MAX_HOLES] = {0};
    for (size_t hole = 0; hole < form->arity; hole++) {
        inputs[hole] = constructor_is_output(form, hole) ? NULL : arguments[hole];
    }
    return derivation_make(arena, NULL, form, inputs, form->arity, NULL, 0);
}

// An application whose outputs are not known, with the premises that it has so far.
static const Derivation *unfinished(Arena *arena, const Rule *rule, const Term *const *known,
                                    const Derivation *const *premises, size_t count) {
    const Constructor *form = rule->conclusion->constructor;
    const Term *values[RULE_MAX_VALUES] = {0};
    for (size_t slot = 0; slot < rule->variables.count; slot++) {
        values[slot] = slot < form->arity && constructor_is_output(form, slot) ? NULL : known[slot];
    }
    return derivation_make(arena, rule, form, values, rule->variables.count, premises, count);
}

static const Derivation *from_task(Arena *arena, Task *task, const Derivation *last) {
    const Derivation *premises[RULE_MAX_PREMISES + 1];
    size_t count = 0;
    for (size_t index = 0; index < task->rule->premises.count; index++) {
        premises[count] = task_premises(task)[index];
        count += premises[count] != NULL;
    }
    premises[count] = last;
    return unfinished(arena, task->rule, task->cells, premises, count + (last != NULL));
}

// The first nodes of a derivation, in reading order. The recursion is no deeper than `room`.
static const Derivation *beginning(Arena *arena, const Derivation *node, size_t room) {
    if (node->size <= room) {
        return node;
    }
    const Term *values[RULE_MAX_VALUES] = {0};
    for (size_t slot = 0; slot < node->shape->value_count; slot++) {
        values[slot] = derivation_value(node, slot);
    }
    if (room <= 1) {
        return open_premise(arena, node->shape->judgement, values);
    }
    const Derivation *premises[RULE_MAX_PREMISES];
    size_t count = 0;
    for (room--;
         count < node->premise_count && (count == 0 || premises[count - 1] == derivation_premise(node, count - 1));
         count++) {
        premises[count] = beginning(arena, derivation_premise(node, count), room);
        room -= premises[count]->size < room ? premises[count]->size : room;
    }
    return unfinished(arena, node->shape->rule, values, premises, count);
}

Failure search_explain(Search *search, size_t most_nodes) {
    Arena *arena = search->evaluator.store->arena;
    const bool is_cut_short = search->result.limit != LIMIT_COUNT;
    Failure failure = {0};
    TaskList path = {0};
    Table ancestors = {.arena = search->scratch}; // a goal's judgement gives its place on the path, from 1
    Goal *goal = search->root;
    for (;;) {
        size_t *earlier = table_number(&ancestors, goal_judgement(search, goal), 0);
        Task *blocked = blocked_task(goal);
        if (*earlier) {
            failure.cycle_length = path.count + 1 - *earlier;
        }
        if (*earlier || !blocked || (is_cut_short && path.count == most_nodes)) {
            break;
        }
        VECTOR_PUSH(search->scratch, path, blocked);
        *earlier = path.count;
        goal = blocked->awaited;
    }
    failure.goal = goal_judgement(search, goal);
    const bool is_stuck = !failure.cycle_length && !is_cut_short;
    if (is_stuck) {
        find_obstacles(search, goal, &failure);
    }
    const Derivation *node = is_stuck && goal->failed ? from_task(arena, goal->failed, NULL)
                                                      : open_premise(arena, goal->form, goal->arguments);
    while (path.count) {
        node = from_task(arena, VECTOR_POP(path), node);
    }
    failure.partial = is_cut_short && !failure.cycle_length ? beginning(arena, node, most_nodes) : node;
    return failure;
}
