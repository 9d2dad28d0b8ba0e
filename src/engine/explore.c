#include "engine/explore.h"

#include "engine/direct.h"

#include <stdlib.h>

#define NO_VERTEX UINT32_MAX

typedef struct {
    Arena *arena;
    Exploration *graph;
    SparseArray numbers; // by the serial of a configuration: its vertex plus one
    Table outcomes;
    size_t most_configurations;
    bool leads_back; // some edge does, as one on a cycle must
} Explorer;

static uint32_t vertex_of(Explorer *explorer, const Term *configuration, uint32_t parent) {
    Exploration *graph = explorer->graph;
    uint32_t *number = sparse_place(explorer->arena, &explorer->numbers, configuration->serial);
    if (!*number && graph->vertices.count == explorer->most_configurations) {
        graph->limit = LIMIT_CONFIGURATIONS;
        return NO_VERTEX;
    }
    if (!*number) {
        VECTOR_PUSH(explorer->arena, graph->vertices, (Vertex){configuration, parent, 0});
        *number = (uint32_t)graph->vertices.count;
    }
    return *number - 1;
}

static void note(Explorer *explorer, const Term *key, Finding finding) {
    if (table_add(&explorer->outcomes, key, finding.outcome)) {
        VECTOR_PUSH(explorer->arena, explorer->graph->findings, finding);
    }
}

static void expand(Explorer *explorer, size_t vertex) {
    Exploration *graph = explorer->graph;
    const Term *configuration = graph->vertices.items[vertex].configuration;
    graph->vertices.items[vertex].first_edge = (uint32_t)graph->edges.count;
    Run end = {0};
    if (run_check_end(&graph->problem, configuration, &end)) {
        note(explorer, end.final_state ? end.final_state : configuration,
             (Finding){end.outcome, end.final_state, vertex});
        return;
    }
    // Once the search has been cut short, what is left is only looked over for final configurations.
    if (graph->limit != LIMIT_COUNT && graph->limit != LIMIT_DIGITS) {
        return;
    }
    const TermList *direct = direct_successors(graph->problem.search, configuration);
    const Answers steps =
        direct ? (Answers){.limit = LIMIT_COUNT} : run_steps(&graph->problem, configuration, NULL, SIZE_MAX, NULL);
    const size_t count = direct ? direct->count : steps.answers.count;
    if (steps.limit != LIMIT_COUNT) {
        graph->limit = steps.limit;
    } else if (arena_size(explorer->arena) / LIMIT_MEGABYTE >=
               search_evaluator(graph->problem.search)->store->limits->of[LIMIT_MEMORY]) {
        graph->limit = LIMIT_MEMORY;
    } else if (count == 0) {
        note(explorer, graph->problem.first, (Finding){OUTCOME_STUCK, NULL, vertex});
    }
    for (size_t index = 0; index < count; index++) {
        const uint32_t successor =
            vertex_of(explorer, direct ? direct->items[index] : derivation_value(steps.answers.items[index], 1),
                      (uint32_t)vertex);
        if (successor != NO_VERTEX) {
            VECTOR_PUSH(explorer->arena, graph->edges, successor);
            explorer->leads_back |= successor <= vertex;
        }
    }
}

// The state of Tarjan's search for strongly connected components, with its recursion as a path.
typedef struct {
    const Exploration *graph;
    uint32_t *order, *low, *next_edge; // `order` is 0 before the visit, and NO_VERTEX once the component is known
    uint32_t *path, *open;
    size_t path_length, open_count;
    uint32_t visited, nearest;
} Components;

static void enter(Components *search, uint32_t vertex) {
    search->order[vertex] = search->low[vertex] = ++search->visited;
    search->next_edge[vertex] = search->graph->vertices.items[vertex].first_edge;
    search->path[search->path_length++] = search->open[search->open_count++] = vertex;
}

static void leave(Components *search) {
    const uint32_t vertex = search->path[--search->path_length];
    if (search->low[vertex] < search->order[vertex]) {
        uint32_t *parent_low = &search->low[search->path[search->path_length - 1]];
        *parent_low = search->low[vertex] < *parent_low ? search->low[vertex] : *parent_low;
        return;
    }
    const bool is_cycle = search->open[search->open_count - 1] != vertex;
    for (uint32_t member = NO_VERTEX; member != vertex;) {
        member = search->open[--search->open_count];
        search->order[member] = NO_VERTEX;
        search->nearest = is_cycle && member < search->nearest ? member : search->nearest;
    }
}

// The vertex nearest to the start that lies on a cycle, or NO_VERTEX.
static uint32_t nearest_on_cycle(Arena *arena, const Exploration *graph) {
    const size_t count = graph->vertices.count;
    uint32_t *space = ARENA_ARRAY(arena, uint32_t, 5 * count);
    Components search = {graph, space, space + count, space + 2 * count, space + 3 * count, space + 4 * count, 0,
                         0,     0,     NO_VERTEX};
    enter(&search, 0);
    while (search.path_length) {
        const uint32_t vertex = search.path[search.path_length - 1];
        if (search.next_edge[vertex] == explore_edge_end(graph, vertex)) {
            leave(&search);
            continue;
        }
        const uint32_t successor = graph->edges.items[search.next_edge[vertex]++];
        if (successor == vertex && vertex < search.nearest) {
            search.nearest = vertex;
        }
        if (!search.order[successor]) {
            enter(&search, successor);
        } else if (search.order[successor] < search.low[vertex]) {
            search.low[vertex] = search.order[successor];
        }
    }
    return search.nearest;
}

static int compare_findings(const void *first, const void *second) {
    const Finding *left = first;
    const Finding *right = second;
    if (left->outcome != right->outcome) {
        return left->outcome < right->outcome ? -1 : 1;
    }
    const int order = term_compare(left->final_state, right->final_state);
    return order ? order : (left->vertex > right->vertex) - (left->vertex < right->vertex);
}

Exploration explore_run(Arena *arena, const Problem *problem, size_t most_configurations) {
    Exploration graph = {.problem = *problem, .limit = LIMIT_COUNT};
    Explorer explorer = {.arena = arena,
                         .graph = &graph,

                         .outcomes.arena = arena,
                         .most_configurations = most_configurations < NO_VERTEX ? most_configurations : NO_VERTEX};
    vertex_of(&explorer, problem->first, NO_VERTEX);
    for (size_t vertex = 0; vertex < graph.vertices.count; vertex++) {
        expand(&explorer, vertex);
        limit_report(search_evaluator(problem->search)->store->limits, LIMIT_CONFIGURATIONS, vertex);
    }
    const uint32_t on_cycle = explorer.leads_back ? nearest_on_cycle(arena, &graph) : NO_VERTEX;
    if (on_cycle != NO_VERTEX) {
        VECTOR_PUSH(arena, graph.findings, (Finding){OUTCOME_LOOPS, NULL, on_cycle});
    }
    if (graph.findings.count) {
        qsort(graph.findings.items, graph.findings.count, sizeof(Finding), compare_findings);
    }
    return graph;
}

bool explore_finds(const Exploration *exploration, Outcome outcome) {
    for (size_t index = 0; index < exploration->findings.count; index++) {
        if (exploration->findings.items[index].outcome == outcome) {
            return true;
        }
    }
    return false;
}

// Adds the vertices of a shortest cycle through `vertex`, from last to first.
static void add_cycle(Arena *arena, const Exploration *graph, uint32_t vertex, IndexList *path) {
    uint32_t *queue = ARENA_ARRAY(arena, uint32_t, graph->vertices.count + 1);
    uint32_t *before = ARENA_ARRAY(arena, uint32_t, graph->vertices.count); // plus one
    size_t length = 0;
    queue[length++] = vertex;
    for (size_t next = 0; !before[vertex]; next++) {
        for (size_t edge = graph->vertices.items[queue[next]].first_edge; edge < explore_edge_end(graph, queue[next]);
             edge++) {
            const uint32_t successor = graph->edges.items[edge];
            if (!before[successor]) {
                before[successor] = queue[next] + 1;
                queue[length++] = successor;
            }
        }
    }
    uint32_t member = vertex;
    do {
        VECTOR_PUSH(arena, *path, member);
        member = before[member] - 1;
    } while (member != vertex);
}

Run explore_witness(const Exploration *exploration, const Finding *finding) {
    const Problem *problem = &exploration->problem;
    Arena *arena = search_evaluator(problem->search)->store->arena;
    IndexList path = {0};
    if (finding->outcome == OUTCOME_LOOPS) {
        add_cycle(arena, exploration, (uint32_t)finding->vertex, &path);
    }
    const size_t cycle_length = path.count;
    for (size_t vertex = finding->vertex; vertex != 0; vertex = exploration->vertices.items[vertex].parent) {
        VECTOR_PUSH(arena, path, vertex);
    }
    Run run = {.outcome = finding->outcome,
               .is_sequence = true,
               .first = problem->first,
               .last = problem->first,
               .final_state = finding->final_state,
               .cycle_start = path.count - cycle_length,
               .limit = LIMIT_COUNT};
    while (path.count) {
        const Term *next = exploration->vertices.items[VECTOR_POP(path)].configuration;
        const Answers steps = run_steps(problem, run.last, next, 1, arena);
        if (steps.answers.count == 0) { // a step that was found before can only be missed for lack of memory
            run_fail(problem, &run, &steps);
            return run;
        }
        run_add_step(problem, &run, steps.answers.items[0]);
    }
    if (finding->outcome == OUTCOME_STUCK) {
        const Answers none = run_steps(problem, run.last, NULL, 1, arena);
        run_fail(problem, &run, &none);
    }
    return run;
}
