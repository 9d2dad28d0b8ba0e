#include "rules/rule.h"

const Term *rule_instantiate(TermStore *store, const Rule *rule, const Term *const *values, const Term *written) {
    if (written && term_kind(written) == KIND_METAVARIABLE) {
        const size_t slot = term_list_find(&rule->variables, written);
        return slot != SIZE_MAX && values[slot] ? values[slot] : written;
    }
    if (!written || term_child_count(written) == 0 || term_kind(written) == KIND_MAP) {
        return written;
    }
    const Term *children[SIGNATURE_MAX_HOLES];
    for (size_t index = 0; index < written->count; index++) {
        children[index] = rule_instantiate(store, rule, values, written->children[index]);
    }
    return term_make(store, written->constructor, children, written->count);
}

const Term *rule_instantiate_at(TermStore *store, const Derivation *node, const Term *written) {
    const Term *values[RULE_MAX_VALUES] = {0};
    for (size_t slot = 0; slot < node->shape->value_count; slot++) {
        values[slot] = derivation_value(node, slot);
    }
    return rule_instantiate(store, node->shape->rule, values, written);
}
