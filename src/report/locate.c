#include "report/locate.h"

// Which part of the parent's statement the premise is about, going by the rule. SIZE_MAX if it is none of them.
static size_t part_by_rule(const Derivation *parent, size_t index) {
    const Rule *rule = parent->shape->rule;
    const Term *whole = derivation_statement_in(rule->conclusion);
    const Term *part = index < rule->premises.count ? derivation_statement_in(rule->premises.items[index]) : NULL;
    for (size_t hole = 0; whole && hole < term_child_count(whole); hole++) {
        if (whole->children[hole] == part) {
            return hole;
        }
    }
    return SIZE_MAX;
}

Span locate_premise(const Program *program, const Derivation *parent, Span parent_span, size_t index) {
    const Term *whole = derivation_statement(parent);
    const Term *statement = derivation_statement(derivation_premise(parent, index));
    if (!statement || statement == whole) {
        return parent_span;
    }
    // Equal parts, as in `skip; skip`, are told apart by passing over those that come first.
    const size_t part = whole ? part_by_rule(parent, index) : SIZE_MAX;
    Span rest = parent_span;
    for (size_t hole = 0; whole && part < term_child_count(whole) && hole < part; hole++) {
        const Span earlier = program_find(program, whole->children[hole], rest);
        rest.start = earlier.source ? earlier.end : rest.start;
    }
    const Span found = program_find(program, statement, part == SIZE_MAX ? program_span(program->source) : rest);
    return found.source ? found : parent_span;
}

Span locate_step(const Program *program, const Derivation *step, Span previous) {
    const Term *statement = derivation_statement(step);
    for (; step->premise_count; step = derivation_premise(step, 0)) {
        const Term *inner = derivation_statement(derivation_premise(step, 0));
        statement = inner ? inner : statement;
    }
    const Span within = program_find(program, statement, previous);
    const bool repeats = within.source && within.start == previous.start && term_is(statement, FORM_ASSIGN);
    const Span after = {program->source, repeats ? previous.end : previous.start, program->source->length};
    Span found = program_find(program, statement, after);
    found = found.source ? found : program_find(program, statement, program_span(program->source));
    return found.source ? found : previous;
}

Span locate_failure(const Program *program, const Run *run) {
    const Derivation *node = run->failure.partial;
    if (!node || !derivation_statement(node)) {
        return NO_SPAN;
    }
    if (run->is_sequence) {
        Span span = NO_SPAN;
        for (size_t index = 0; index < run->roots.count; index++) {
            span = locate_step(program, run->roots.items[index], span);
        }
        return locate_step(program, node, span);
    }
    Span span = program_find(program, derivation_statement(node), program_span(program->source));
    while (span.source && node->premise_count) {
        const size_t last = node->premise_count - 1U;
        span = locate_premise(program, node, span, last);
        node = derivation_premise(node, last);
    }
    return span;
}
