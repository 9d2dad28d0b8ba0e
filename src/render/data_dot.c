#include "render/data.h"

#include "syntax/printer.h"

// Graphviz takes minutes over more, and nobody can read the result.
enum { MOST_VERTICES = 2000 };

void data_dot_label(Buffer *output, const char *text) {
    buffer_add(output, "label=\"");
    for (; *text; text++) {
        buffer_add(output, *text == '"' || *text == '\\' ? "\\" : "");
        buffer_add_bytes(output, *text == '&' ? "&amp;" : text, *text == '&' ? 5 : 1);
    }
    buffer_add(output, "\"");
}

// An edge is labelled with the axiom that does the step's work.
static void write_edges(Buffer *output, const Exploration *exploration, size_t vertex) {
    const Vertex *vertices = exploration->vertices.items;
    for (size_t edge = vertices[vertex].first_edge; edge < explore_edge_end(exploration, vertex); edge++) {
        const size_t target = exploration->edges.items[edge];
        const Answers steps =
            run_steps(&exploration->problem, vertices[vertex].configuration, vertices[target].configuration, 1, NULL);
        const Derivation *axiom = steps.answers.count ? steps.answers.items[0] : NULL;
        while (axiom && axiom->premise_count &&
               derivation_premise(axiom, 0)->shape->judgement == axiom->shape->judgement) {
            axiom = derivation_premise(axiom, 0);
        }
        buffer_format(output, "  c%zu -> c%zu [", vertex, target);
        data_dot_label(output, axiom ? axiom->shape->rule->name : "");
        buffer_add(output, "];\n");
    }
}

bool data_dot(Buffer *output, Diagnostics *diagnostics, const Exploration *exploration) {
    if (exploration->vertices.count > MOST_VERTICES) {
        return diagnostic_fail(diagnostics, NO_SPAN,
                               "this graph has %zu configurations, and DOT is written for at most %d; "
                               "--max-configurations draws its beginning",
                               exploration->vertices.count, MOST_VERTICES);
    }
    buffer_add(output, "// Final configurations have a double border. Those with no step are red, or dashed if the "
                       "search was cut short.\n"
                       "digraph configurations {\n  node [shape=box, style=rounded];\n  edge [fontsize=10];\n");
    for (size_t vertex = 0; vertex < exploration->vertices.count; vertex++) {
        const Vertex *own = &exploration->vertices.items[vertex];
        Run end = {0};
        buffer_format(output, "  c%zu [", vertex);
        data_dot_label(output, printer_text(output->arena, own->configuration));
        if (run_check_end(&exploration->problem, own->configuration, &end)) {
            buffer_add(output, ", peripheries=2");
        } else if (own->first_edge == explore_edge_end(exploration, vertex)) {
            buffer_add(output, exploration->limit == LIMIT_COUNT ? ", color=red, shape=octagon, style=solid"
                                                                 : ", style=dashed");
        }
        buffer_add(output, vertex == 0 ? ", penwidth=2];\n" : "];\n");
        write_edges(output, exploration, vertex);
    }
    buffer_add(output, "}\n");
    return true;
}
