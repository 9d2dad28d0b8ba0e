// Every configuration that a small-step semantics can reach.
#ifndef HENCE_ENGINE_EXPLORE_H
#define HENCE_ENGINE_EXPLORE_H

#include "engine/run.h"

typedef struct {
    const Term *configuration;
    uint32_t parent;     // its predecessor on a shortest run from the start
    uint32_t first_edge; // its successors are the edges from here up to the next vertex's first
} Vertex;

// An outcome, and the nearest configuration that shows it.
typedef struct {
    Outcome outcome;
    const Term *final_state; // or NULL
    size_t vertex;
} Finding;

typedef struct {
    Problem problem;
    VECTOR(Vertex) vertices; // in breadth-first order
    VECTOR(uint32_t) edges;
    VECTOR(Finding) findings; // the distinct ends in the order of their states, then being stuck, then looping
    LimitKind limit;          // LIMIT_COUNT if the search is complete
} Exploration;

// The graph is kept in `arena`.
Exploration explore_run(Arena *arena, const Problem *problem, size_t most_configurations);
bool explore_finds(const Exploration *exploration, Outcome outcome);
// A shortest run to the finding. For a loop it goes on, once around a shortest cycle.
Run explore_witness(const Exploration *exploration, const Finding *finding);

static inline size_t explore_edge_end(const Exploration *exploration, size_t vertex) {
    return vertex + 1 < exploration->vertices.count ? exploration->vertices.items[vertex + 1].first_edge
                                                    : exploration->edges.count;
}

#endif
