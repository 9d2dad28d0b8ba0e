// The direct paths must find just what the search finds, in every built-in system and with rules of other shapes.
#include "support.h"

#include "engine/direct.h"
#include "engine/stepper.h"

// More than a subject needs to get a plan of its own, so that both kinds of plan are run.
enum { REPEATS = 8, MOST_STEPS = 100000, MOST_CONFIGURATIONS = 300 };

typedef struct {
    size_t trees, steps, refusals;
} Tally;

static void assert_same_tree(Bench *bench, const Derivation *found, const Derivation *expected) {
    DerivationWalk own = derivation_walk(bench->arena, found);
    DerivationWalk other = derivation_walk(bench->arena, expected);
    bool is_same = true;
    for (const DerivationVisit *visit; is_same && (visit = derivation_walk_next(&own));) {
        const Derivation *node = derivation_walk_next(&other)->node;
        is_same = visit->node->shape->rule == node->shape->rule && visit->node->size == node->size &&
                  visit->node->shape->value_count == node->shape->value_count;
        for (size_t slot = 0; is_same && slot < node->shape->value_count; slot++) {
            is_same = derivation_value(visit->node, slot) == derivation_value(node, slot);
        }
    }
    ck_assert_msg(is_same, "%s, not %s", bench_rules(bench, found), bench_rules(bench, expected));
}

static void compare_trees(Bench *bench, Search *search, Query query, Tally *tally) {
    query.most_answers = 1;
    query.most_steps = MOST_STEPS;
    query.arena = bench->arena;
    const Answers answers = search_run(search, &query);
    const Derivation *expected = answers.answers.count ? answers.answers.items[0] : NULL;
    const Derivation *found = direct_derive(search, &query);
    if (found) {
        ck_assert(expected && !answers.unsearched);
        assert_same_tree(bench, found, expected);
    } else {
        ck_assert(!expected || answers.had_choice || answers.unsearched);
    }
    tally->trees += found != NULL;
    tally->refusals += found == NULL;
}

static bool lists_the_steps(const TermList *found, const DerivationList *steps) {
    bool is_same = found->count == steps->count;
    for (size_t index = 0; is_same && index < steps->count; index++) {
        is_same = term_list_find(found, derivation_value(steps->items[index], 1)) != SIZE_MAX;
    }
    return is_same;
}

static void compare_steps(Bench *bench, const Problem *problem, Planner *planner, Tally *tally) {
    TermList reached = {0};
    Arena *scratch = planner->specialiser.scratch;
    VECTOR_PUSH(bench->arena, reached, problem->first);
    for (size_t next = 0; next < reached.count && next < MOST_CONFIGURATIONS; next++) {
        const Term *from = reached.items[next];
        compare_trees(bench, problem->search, (Query){.form = problem->semantics->step, .arguments = {from}}, tally);
        TermList planned = {0};
        TermList loose = {0};
        const bool has_planned = stepper_follow_plan(planner, from, &planned);
        const bool has_loose = stepper_follow_rules(search_evaluator(problem->search), scratch, from, &loose);
        const DerivationList steps = run_steps(problem, from, NULL, SIZE_MAX, NULL).answers;
        if ((has_planned && !lists_the_steps(&planned, &steps)) || (has_loose && !lists_the_steps(&loose, &steps))) {
            ck_abort_msg("from %s", printer_text(bench->arena, from));
        }
        for (size_t index = 0; index < steps.count; index++) {
            stepper_add(bench->arena, &reached, derivation_value(steps.items[index], 1));
        }
        tally->steps += has_planned && has_loose;
    }
}

static void compare(Bench *bench, Search *search, const char *program, Random *random, Tally *tally) {
    const Term *term = bench_parse(bench, program);
    ck_assert_msg(term, "%s", bench_messages(bench));
    Planner *planner = plan_create_planner(search_evaluator(search));
    for (int round = 0; round < REPEATS; round++) {
        Problem problem;
        ck_assert(run_prepare(&problem, search, term, bench_state(bench, bench_random_state(bench, random))));
        if (term_kind(problem.first) == KIND_JUDGEMENT) {
            Query query = {.form = problem.first->constructor};
            memcpy((void *)query.arguments, (const void *)problem.first->children,
                   query.form->arity * sizeof(const Term *));
            compare_trees(bench, search, query, tally);
        } else {
            compare_steps(bench, &problem, planner, tally);
        }
    }
}

static Search *open_search(const Bench *bench, const char *semantics) {
    return search_create(bench->system->store, system_semantics(bench->system, semantics));
}

START_TEST(built_in_systems_run_alike) {
    Bench *lister = bench_open("nielson");
    const TextList names = system_built_in_names(lister->arena);
    const char *semantics = (const char *[]){"ns", "sos", "am"}[_i];
    for (size_t index = 0; index < names.count; index++) {
        Bench *bench = bench_open(names.items[index]);
        if (system_semantics(bench->system, semantics)) {
            const bool has_more = strcmp(names.items[index], "nielson") == 0 && _i < 2;
            Search *search = open_search(bench, semantics);
            Random random = {index};
            Tally tally = {0};
            for (int round = 0; round < 12; round++) {
                const unsigned features =
                    WITH_DIVISION | (has_more ? WITH_EXTENSIONS | (round % 2 ? WITH_CHOICE : 0) : 0);
                compare(bench, search, bench_random_program(bench, &random, features), &random, &tally);
            }
            ck_assert_msg(tally.trees > 20 && (_i == 0 || tally.steps > 20), "%s", names.items[index]);
        }
        bench_close(bench);
    }
    bench_close(lister);
}
END_TEST

#define ODD_RULES \
    "extends nielson\n" \
    "sort Row Γ = list of Int separated by ,\n" \
    "statement even x\nstatement drop x\nstatement guess\nstatement twice x y\nstatement fib x\n" \
    "function fibonacci(n) : Int\n" \
    "  fibonacci(n) = n   if n < 2\n" \
    "  fibonacci(n) = fibonacci(n - 1) + fibonacci(n - 2)\n" \
    "function upto(n) : Row\n" \
    "  upto(n) = ε   if n < 1\n" \
    "  upto(n) = upto(n - 1), n\n" \
    "semantics sos\n" \
    "  ---- even   if s(x) % 2 = 0\n  ⟨even x, s⟩ ⇒ s\n\n" \
    "  ---- drop\n  ⟨drop x, s⟩ ⇒ s[x ↦ n]\n  where upto(s(x) + 1) = Γ, n, m\n\n" \
    "  ---- guess   for some n\n  ⟨guess, s⟩ ⇒ ⟨skip; skip, s⟩\n\n" \
    "  ---- same\n  ⟨twice x x, s⟩ ⇒ s ∖ x\n\n" \
    "  ---- fib\n  ⟨fib x, s⟩ ⇒ s[x ↦ fibonacci(s(x) + 3) + fibonacci(15)]\n"

// `trees` and `steps` say whether the direct paths must have served at all, and `refusals` whether one had to give up.
static const struct {
    const char *rules, *semantics, *program;
    Tally some;
} shapes[] = {
    {"nielson", "sos", "(x := x + 1; y := x) par (x := 2 or y := z) par protect z := 1; z := x end", {1, 1, 1}},
    {"nielson", "sos", "protect while x < 3 do x := x + 1 end", {1, 0, 1}},
    {"nielson", "sos", "begin var x := y; var w := 2; y := x * w end; w := 1", {1, 1, 1}},
    {"nielson", "ns", "for w := x to 9 do repeat y := y + w until y > w", {1, 0, 1}},
    {"nielson", "ns", "x := 4611686018427387904 * (x + 9); x := x * x / (y + 9)", {1, 0, 0}},
    {"nielson", "ns", "x := w", {0, 0, 1}},
    {"scope-static", "ns", "begin proc p is if x < 9 then (x := x + 1; call p) else skip; call p end", {1, 0, 0}},
    {"scope-dynamic", "ns", "begin proc p is x := y; begin var y := 7; call p end end", {1, 0, 0}},
    {ODD_RULES, "sos", "fib z; (even x par drop y)", {1, 1, 1}},
    {ODD_RULES, "sos", "y := y + 5; drop y; drop y", {1, 1, 0}},
    {ODD_RULES, "sos", "twice x x; twice y z", {1, 1, 1}},
    {ODD_RULES, "sos", "guess", {0, 0, 1}},
};

START_TEST(other_shapes_run_alike) {
    Bench *bench = bench_open(shapes[_i].rules);
    ck_assert_msg(bench->system, "%s", bench_messages(bench));
    Random random = {(uint64_t)_i};
    Tally tally = {0};
    compare(bench, open_search(bench, shapes[_i].semantics), shapes[_i].program, &random, &tally);
    ck_assert_uint_eq(tally.trees > 0, shapes[_i].some.trees);
    ck_assert_uint_eq(tally.steps > 0, shapes[_i].some.steps);
    ck_assert_uint_ge(tally.refusals, shapes[_i].some.refusals);
    bench_close(bench);
}
END_TEST

void add_direct_tests(TCase *tests) {
    tcase_add_loop_test(tests, built_in_systems_run_alike, 0, 3);
    ADD_TABLE_TEST(tests, other_shapes_run_alike, shapes);
}
