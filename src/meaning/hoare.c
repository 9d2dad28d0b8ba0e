#include "meaning/hoare.h"

#include "syntax/printer.h"

typedef struct {
    Diagnostics *diagnostics;
    const Logic *logic;
    TermStore *store;
    const Program *program;
    Table sizes;    // of assertions, written out
    size_t written; // the sum of those in the tree
} Builder;

bool hoare_logic(Evaluator *evaluator, Logic *logic) {
    *logic = (Logic){.evaluator = evaluator};
    const RuleList *rules = &evaluator->semantics->rules;
    for (size_t index = 0; index < rules->count; index++) {
        const Rule *rule = rules->items[index];
        const Term *statement = rule->conclusion->count == 3 ? rule->conclusion->children[TRIPLE_STATEMENT] : NULL;
        if (statement && statement->constructor->index < CORE_FORM_COUNT) {
            logic->rules[statement->constructor->index] = rule;
        } else if (statement && term_kind(statement) == KIND_METAVARIABLE && rule->conditions.count &&
                   term_child_count(rule->conditions.items[0])) {
            logic->consequence = rule;
            logic->implication = rule->conditions.items[0]->children[0]->constructor;
        }
    }
    bool is_whole = logic->consequence && logic->implication->arity == 2;
    for (size_t form = FORM_ASSIGN; form <= FORM_WHILE; form++) {
        is_whole &= logic->rules[form] != NULL;
    }
    return is_whole;
}

const Term *hoare_implies(const Logic *logic, const Term *premise, const Term *conclusion) {
    return TERM_MAKE(logic->evaluator->store, logic->implication, premise, conclusion);
}

// Gives the rule's metavariables the values that they have in an instance.
static void bind(const Rule *rule, const Term *pattern, const Term *term, const Term **values) {
    const size_t slot = term_list_find(&rule->variables, pattern);
    if (slot != SIZE_MAX) {
        values[slot] = term;
    }
    for (size_t index = 0; term && pattern->constructor == term->constructor && index < term_child_count(pattern);
         index++) {
        bind(rule, pattern->children[index], term->children[index], values);
    }
}

const Term *hoare_precondition(const Logic *logic, const Term *statement, const Term *post) {
    const Rule *rule = logic->rules[statement->constructor->index];
    const Term *values[RULE_MAX_VALUES] = {0};
    bind(rule, rule->conclusion->children[TRIPLE_STATEMENT], statement, values);
    bind(rule, rule->conclusion->children[TRIPLE_POST], post, values);
    return evaluate_term(logic->evaluator, rule_instantiate(logic->evaluator->store, rule, values,
                                                            rule->conclusion->children[TRIPLE_PRE]));
}

static bool has_invariant(const Term *statement) {
    return value_form_has(statement, "invariant");
}

const Term *hoare_without_invariants(TermStore *store, const Term *statement) {
    if (!sort_is(term_sort(statement), CORE_STM) || term_child_count(statement) == 0) {
        return statement;
    }
    const Term *children[SIGNATURE_MAX_HOLES] = {0};
    for (size_t index = 0; index < statement->count; index++) {
        children[index] = hoare_without_invariants(store, statement->children[index]);
    }
    return has_invariant(statement) ? TERM_CORE(store, FORM_WHILE, children[0], children[2])
                                    : term_make(store, statement->constructor, children, statement->count);
}

static size_t size_of(Builder *builder, const Term *term) {
    size_t size = table_get_number(&builder->sizes, term, 0);
    for (size_t index = 0, is_new = !size; is_new && index <= term_child_count(term); index++) {
        size += index < term_child_count(term) ? size_of(builder, term->children[index]) : 1;
        *table_number(&builder->sizes, term, 0) = size;
    }
    return size;
}

static const Term *pre_of(const Derivation *node) {
    return derivation_value(node, TRIPLE_PRE);
}

static const Term *statement_of(const Derivation *node) {
    return derivation_value(node, TRIPLE_STATEMENT);
}

// Each `if` doubles a weakest precondition, so their size has a limit. NULL past it.
static const Derivation *conclude(Builder *builder, const Rule *rule, const Term *const triple[3],
                                  const Derivation *first, const Derivation *second) {
    enum { SYMBOLS_PER_NODE = 10 };
    const Limits *limits = builder->store->limits;
    builder->written += triple[TRIPLE_PRE] ? size_of(builder, triple[TRIPLE_PRE]) : 0;
    const bool is_deep = !triple[TRIPLE_PRE] || triple[TRIPLE_PRE]->depth > limits->of[LIMIT_NESTING];
    if (is_deep || builder->written / SYMBOLS_PER_NODE > limits->of[LIMIT_NODES]) {
        diagnostic_add(builder->diagnostics, SEVERITY_LIMIT, program_span(builder->program->source),
                       "the assertions of this proof grow past %s",
                       limit_describe(builder->store->arena, limits, is_deep ? LIMIT_NESTING : LIMIT_NODES));
        return NULL;
    }
    const Term *values[RULE_MAX_VALUES] = {triple[0], triple[1], triple[2]};
    const Derivation *premises[] = {first, second};
    const size_t count = (size_t)(first != NULL) + (second != NULL);
    for (size_t index = 0; index < count && index < rule->premises.count; index++) {
        bind(rule, rule->premises.items[index], derivation_judgement(builder->store, premises[index]), values);
    }
    bind(rule, rule->conclusion, term_make(builder->store, rule->conclusion->constructor, triple, 3), values);
    return derivation_make(builder->store->arena, rule, rule->conclusion->constructor, values, rule->variables.count,
                           premises, count);
}

// Adds the rule of consequence, unless the node says this already. A NULL `pre` is as good as any.
static const Derivation *adapt(Builder *builder, const Term *pre, const Derivation *node, const Term *post) {
    if (!node || ((!pre || pre == pre_of(node)) && post == derivation_value(node, TRIPLE_POST))) {
        return node;
    }
    const Derivation *inner = node->shape->rule == builder->logic->consequence ? derivation_premise(node, 0) : node;
    return conclude(builder, builder->logic->consequence,
                    (const Term *[]){pre ? pre : pre_of(node), statement_of(node), post}, inner, NULL);
}

static const Derivation *prove(Builder *builder, const Term *pre, const Term *statement, const Term *post);

static const Derivation *prove_if(Builder *builder, const Term *pre, const Term *statement, const Term *post) {
    TermStore *store = builder->store;
    const Term *tests[] = {statement->children[0], TERM_CORE(store, FORM_NOT, statement->children[0])};
    const Derivation *branches[2];
    for (size_t side = 0; side < 2; side++) {
        branches[side] = prove(builder, pre ? TERM_CORE(store, FORM_AND, tests[side], pre) : NULL,
                               statement->children[1 + side], post);
        if (!branches[side]) {
            return NULL;
        }
    }
    pre = pre ? pre
              : TERM_CORE(store, FORM_AND, hoare_implies(builder->logic, tests[0], pre_of(branches[0])),
                          hoare_implies(builder->logic, tests[1], pre_of(branches[1])));
    for (size_t side = 0; side < 2; side++) {
        if (!(branches[side] = adapt(builder, TERM_CORE(store, FORM_AND, tests[side], pre), branches[side], post))) {
            return NULL;
        }
    }
    const Term *plain = TERM_CORE(store, FORM_IF, tests[0], statement_of(branches[0]), statement_of(branches[1]));
    return conclude(builder, builder->logic->rules[FORM_IF], (const Term *[]){pre, plain, post}, branches[0],
                    branches[1]);
}

static const Derivation *prove_loop(Builder *builder, const Term *statement) {
    TermStore *store = builder->store;
    const Term *guard = statement->children[0];
    if (!has_invariant(statement)) {
        diagnostic_fail(builder->diagnostics,
                        program_find(builder->program, statement, program_span(builder->program->source)),
                        "this loop needs an invariant: write 'while %s invariant I do ...', with an assertion for I",
                        printer_text(store->arena, guard));
        return NULL;
    }
    const Term *invariant = statement->children[1];
    const Derivation *body =
        prove(builder, TERM_CORE(store, FORM_AND, guard, invariant), statement->children[2], invariant);
    const Term *after = TERM_CORE(store, FORM_AND, TERM_CORE(store, FORM_NOT, guard), invariant);
    return body ? conclude(builder, builder->logic->rules[FORM_WHILE],
                           (const Term *[]){invariant, TERM_CORE(store, FORM_WHILE, guard, statement_of(body)), after},
                           body, NULL)
                : NULL;
}

// With no `pre`, the weakest is taken. A given one is handed up the tree as far as the rules allow.
static const Derivation *prove(Builder *builder, const Term *pre, const Term *statement, const Term *post) {
    const Logic *logic = builder->logic;
    if (term_is(statement, FORM_SEQUENCE)) {
        const Derivation *second = prove(builder, NULL, statement->children[1], post);
        const Derivation *first = second ? prove(builder, pre, statement->children[0], pre_of(second)) : NULL;
        return first ? conclude(builder, logic->rules[FORM_SEQUENCE],
                                (const Term *[]){
                                    pre_of(first),
                                    TERM_CORE(builder->store, FORM_SEQUENCE, statement_of(first), statement_of(second)),
                                    post},
                                first, second)
                     : NULL;
    }
    if (term_is(statement, FORM_IF)) {
        return prove_if(builder, pre, statement, post);
    }
    const bool is_axiom = term_is(statement, FORM_ASSIGN) || term_is(statement, FORM_SKIP);
    return adapt(builder, pre,
                 is_axiom ? conclude(builder, logic->rules[statement->constructor->index],
                                     (const Term *[]){hoare_precondition(logic, statement, post), statement, post},
                                     NULL, NULL)
                          : prove_loop(builder, statement),
                 post);
}

bool hoare_prove(Diagnostics *diagnostics, const Logic *logic, Prover *prover, const Program *program, const Term *pre,
                 const Term *post, Proof *proof) {
    TermStore *store = logic->evaluator->store;
    Builder builder = {
        .diagnostics = diagnostics, .logic = logic, .store = store, .program = program, .sizes.arena = store->arena};
    const Derivation *root = prove(&builder, pre, program->term, post);
    if (!root) {
        return false;
    }
    *proof =
        (Proof){.run = {.first = derivation_judgement(store, root), .node_count = root->size, .limit = LIMIT_COUNT}};
    VECTOR_PUSH(store->arena, proof->run.roots, root);
    Table listed = {.arena = store->arena};
    DerivationWalk walk = derivation_walk(store->arena, root);
    for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
        if (visit->node->shape->rule != logic->consequence) {
            continue;
        }
        // In the order of the program: preconditions on the way up, and postconditions on the way down.
        const Derivation *inner = derivation_premise(visit->node, 0);
        const Term *from = walk.leaving ? derivation_value(inner, TRIPLE_POST) : pre_of(visit->node);
        const Term *to = walk.leaving ? derivation_value(visit->node, TRIPLE_POST) : pre_of(inner);
        if (from != to && table_add(&listed, hoare_implies(logic, from, to), 0)) {
            const Obligation obligation = prover_decide(prover, store, hoare_implies(logic, from, to));
            VECTOR_PUSH(store->arena, proof->obligations, obligation);
            proof->status = obligation.status > proof->status ? obligation.status : proof->status;
        }
    }
    return true;
}
