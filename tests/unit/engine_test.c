#include "support.h"

#include "engine/equivalence.h"
#include "engine/explore.h"

#define FACTORIAL "y := 1; while not (x = 1) do (y := y * x; x := x - 1)"
#define SCOPES \
    "begin var x := 0; proc p is x := x * 2; proc q is call p; begin var x := 5; proc p is x := x + 1; call q; y := " \
    "x end end"
#define RECURSION \
    "begin proc p is y := 100; begin proc p is if x = 0 then skip else (x := x - 1; y := y + 1; call p); call p end " \
    "end"

// The rules of a sequence are those of its steps, parted by commas. NULL is not checked.
static const struct {
    const char *system, *semantics, *program, *state;
    Outcome outcome;
    const char *final, *rules;
} runs[] = {
    {"nielson", "ns", FACTORIAL, "x=2", OUTCOME_TERMINATES, "[x ↦ 1, y ↦ 2]",
     "ass ass ass comp while^ff while^tt comp"},
    {"nielson", "sos", FACTORIAL, "x=2", OUTCOME_TERMINATES, "[x ↦ 1, y ↦ 2]",
     "ass comp^2, while, if^tt, ass comp^2 comp^1, ass comp^2, while, if^ff, skip"},
    {"nielson", "ns", FACTORIAL, "x=25", OUTCOME_TERMINATES, "[x ↦ 1, y ↦ 15511210043330985984000000]", NULL},
    {"imperial", "ns", "if x < 0 then x := -x + 1", "x=-1", OUTCOME_TERMINATES, "[x ↦ 2]", "VAR NEG NUM OP ASS COND^T"},
    {"imperial", "sos", "(skip; skip); skip", "", OUTCOME_TERMINATES, "[]", "SKIP COMP^T COMP^I, SKIP COMP^T, SKIP"},
    {"rennes", "ns", "while x < 1 do x := 1", "x=0", OUTCOME_TERMINATES, "[x ↦ 1]", "ASSIG WHI2 WHI1"},
    {"rennes", "sos", "x := 1; x := 2", "", OUTCOME_TERMINATES, "[x ↦ 2]", "ASSIG SEQ2, SEQ1, ASSIG"},
    {"rennes", "sos", "skip", "", OUTCOME_TERMINATES, "[]", ""},
    {"winskel", "ns", "if not x = 1 and true then skip", "x=1", OUTCOME_TERMINATES, "[x ↦ 1]",
     "var num rel not true and skip if-f"},
    {"cornell", "sos", "x := x + x", "x=1", OUTCOME_TERMINATES, "[x ↦ 2]",
     "Var LOp Assgn1, Var ROp Assgn1, Op Assgn1, Assgn"},
    {"eth", "sos", "(skip; skip); skip", "", OUTCOME_TERMINATES, "[]", "Skip Seq1 Seq2, Skip Seq1, Skip"},
    {"direct-while", "sos", "while x < 1 do x := 1", "x=0", OUTCOME_TERMINATES, "[x ↦ 1]",
     "while^tt, ass comp^2, while^ff"},
    {"nielson", "ns", "x := 2; x := x + y; skip", "", OUTCOME_STUCK, NULL, "ass ? comp comp"},
    {"nielson", "ns", "y := x", "s[z ↦ 1]", OUTCOME_STUCK, NULL, "?"},
    {"winskel", "ns", "x := 1 / 0", "", OUTCOME_STUCK, NULL, "num num op asgn"},
    {"nielson", "sos", "x := 1; abort; x := 2", "", OUTCOME_STUCK, NULL, "ass comp^2"},
    {"nielson", "ns", "while true do x := 1 - x", "x=0", OUTCOME_LOOPS, NULL, "ass ass ? while^tt while^tt"},
    {"winskel", "ns", "while true do skip", "", OUTCOME_LOOPS, NULL, "true skip ? wh-t"},
    {"nielson", "sos", "while true do skip", "", OUTCOME_LOOPS, NULL, "while, if^tt, skip comp^2"},
    {"nielson", "ns", "(while true do skip) or (while true do skip; skip)", "", OUTCOME_LOOPS, NULL, NULL},
    {"nielson", "ns", "(while true do x := x + 1) or x := 7", "x=0", OUTCOME_TERMINATES, "[x ↦ 7]", "ass or^2"},
    {"nielson", "ns", "(while true do x := x * x) or x := 7", "x=2", OUTCOME_TERMINATES, "[x ↦ 7]", "ass or^2"},
    {"nielson", "ns", "(x := 0 or x := 1); if x = 0 then abort", "", OUTCOME_TERMINATES, "[x ↦ 1]",
     "ass or^2 skip if^ff comp"},
    {"nielson", "ns", "for i := 1 to 60 do (x := x + 1 or skip); abort", "x=0", OUTCOME_STUCK, NULL, NULL},
    {"nielson", "ns", "for i := 1 to n do (y := y * i; n := 0)", "n=3, y=1", OUTCOME_TERMINATES,
     "[i ↦ 3, n ↦ 0, y ↦ 6]", NULL},
    {"nielson", "ns", "begin var x := 1; var t := x; y := t end", "x=5", OUTCOME_TERMINATES, "[x ↦ 5, y ↦ 1]",
     "none var var ass block"},
    {"nielson", "sos", "protect x := 1; x := 2 end", "", OUTCOME_TERMINATES, "[x ↦ 2]",
     "ass comp^2 ass last more protect"},
    {"nielson", "sos", "protect while true do skip end", "", OUTCOME_STUCK, NULL, ""},
    {"abort-error", "ns", "while true do (abort; skip)", "", OUTCOME_ERROR, NULL, "abort comp^err while^err"},
    {"abort-error", "sos", "protect skip; abort end par skip", "", OUTCOME_ERROR, NULL, NULL},
    {"reynolds", "ns", "newvar x := 1 in (y := x; fail)", "x=0", OUTCOME_ERROR, "[x ↦ 0, y ↦ 1]",
     "ass fail comp newvar^fail"},
    {"reynolds", "sos", "newvar x := 1 in (x := 2; y := x; fail)", "x=0", OUTCOME_ERROR, "[x ↦ 0, y ↦ 2]", NULL},
    {"scope-dynamic", "ns", SCOPES, "x=9", OUTCOME_TERMINATES, "[x ↦ 9, y ↦ 6]", NULL},
    {"scope-mixed", "ns", SCOPES, "x=9", OUTCOME_TERMINATES, "[x ↦ 9, y ↦ 10]", NULL},
    {"scope-static", "ns", SCOPES, "x=9", OUTCOME_TERMINATES, "[x ↦ 9, y ↦ 5]", NULL},
    {"scope-mixed", "ns", RECURSION, "x=3, y=0", OUTCOME_TERMINATES, "[x ↦ 0, y ↦ 3]", NULL},
    {"scope-mixed-nonrec", "ns", RECURSION, "x=3, y=0", OUTCOME_TERMINATES, "[x ↦ 2, y ↦ 100]", NULL},
    {"scope-static-nonrec", "ns", RECURSION, "x=3, y=0", OUTCOME_TERMINATES, "[x ↦ 2, y ↦ 100]", NULL},
    {"scope-static", "ns", "begin proc p(x, y) is r := x - y; call p(y, x) end", "x=1, y=5", OUTCOME_TERMINATES,
     "[r ↦ 4, x ↦ 1, y ↦ 5]", NULL},
    {"scope-dynamic", "ns", "begin proc p is call p; call p end", "", OUTCOME_LOOPS, NULL, NULL},
    {"nielson", "am", "x := x - 1", "x=3", OUTCOME_TERMINATES, "[x ↦ 2]", "PUSH, FETCH, SUB, STORE"},
    {"am-addressed", "am", "y := x", "x=3", OUTCOME_TERMINATES, "[x ↦ 3, y ↦ 3]", "GET, PUT"},
};

START_TEST(runs_follow_the_rules) {
    Bench *bench = bench_open(runs[_i].system);
    const Run run = bench_run(bench, runs[_i].semantics, runs[_i].program, runs[_i].state);
    Buffer rules = {.arena = bench->arena};
    for (size_t index = 0; index < run.roots.count; index++) {
        buffer_format(&rules, "%s%s", index ? ", " : "", bench_rules(bench, run.roots.items[index]));
    }
    ck_assert_str_eq(run_outcome_name(run.outcome), run_outcome_name(runs[_i].outcome));
    ck_assert_pstr_eq(run.final_state ? printer_text(bench->arena, run.final_state) : NULL, runs[_i].final);
    ck_assert_pstr_eq(runs[_i].rules ? buffer_text(&rules) : NULL, runs[_i].rules);
    bench_close(bench);
}
END_TEST

// The factorial of 3 has 11 rule applications, or 12 steps.
START_TEST(steps_have_a_limit) {
    Bench *bench = bench_open("nielson");
    const char *semantics = _i ? "sos" : "ns";
    bench->limits.of[LIMIT_STEPS] = _i ? 12 : 11;
    ck_assert_int_eq(bench_run(bench, semantics, FACTORIAL, "x=3").outcome, OUTCOME_TERMINATES);
    bench->limits.of[LIMIT_STEPS]--;
    ck_assert_int_eq(bench_run(bench, semantics, FACTORIAL, "x=3").outcome, OUTCOME_LIMIT);
    bench_close(bench);
}
END_TEST

// Without sharing, forty nested loops would take 2 to the 40th steps.
START_TEST(rules_share_a_premise) {
    Bench *bench = bench_open("nielson");
    Buffer program = {.arena = bench->arena};
    buffer_repeat(&program, "repeat ", 40);
    buffer_add(&program, "skip");
    buffer_repeat(&program, " until true", 40);
    bench->limits.of[LIMIT_STEPS] = 41;
    const Run run = bench_run(bench, "ns", buffer_text(&program), "");
    ck_assert_int_eq(run.outcome, OUTCOME_TERMINATES);
    ck_assert(!run.had_choice);
    bench_close(bench);
}
END_TEST

START_TEST(a_deep_tree_needs_no_stack) {
    Bench *bench = bench_open("nielson");
    ck_assert_uint_eq(bench_run(bench, "ns", "while x > 0 do x := x - 1", "x=300000").node_count, 600001);
    bench_close(bench);
}
END_TEST

// Every semantics of every system gives what nielson's big steps give.
static const struct {
    const char *system, *semantics;
    unsigned features;
} rivals[] = {
    {"nielson", "sos", WITH_EXTENSIONS},
    {"nielson", "am", 0},
    {"am-addressed", "am", 0},
    {"imperial", "ns", WITH_EXTENSIONS},
    {"imperial", "sos", WITH_EXTENSIONS},
    {"rennes", "ns", 0},
    {"rennes", "sos", 0},
    {"winskel", "ns", 0},
    {"cornell", "ns", 0},
    {"cornell", "sos", 0},
    {"eth", "ns", 0},
    {"eth", "sos", 0},
    {"direct-while", "sos", WITH_EXTENSIONS},
    {"abort-error", "ns", WITH_EXTENSIONS},
    {"abort-error", "sos", WITH_EXTENSIONS},
    {"reynolds", "ns", 0},
    {"reynolds", "sos", 0},
    {"scope-dynamic", "ns", 0},
    {"scope-mixed", "ns", 0},
    {"scope-static", "ns", 0},
};

START_TEST(semantics_agree) {
    Bench *reference = bench_open("nielson");
    Bench *rival = bench_open(rivals[_i].system);
    Random random = {(uint64_t)_i};
    int terminated = 0;
    for (int round = 0; round < 120; round++) {
        const char *program =
            bench_random_program(reference, &random, rivals[_i].features | (round % 2 ? WITH_DIVISION : 0));
        const char *state = bench_random_state(reference, &random);
        const Run expected = bench_run(reference, "ns", program, state);
        const Run found = bench_run(rival, rivals[_i].semantics, program, state);
        ck_assert_msg(found.outcome == expected.outcome, "%s from %s", program, state);
        ck_assert_str_eq(printer_text(rival->arena, found.final_state),
                         printer_text(reference->arena, expected.final_state));
        terminated += expected.outcome == OUTCOME_TERMINATES;
    }
    ck_assert_int_gt(terminated, 60);
    bench_close(reference);
    bench_close(rival);
}
END_TEST

START_TEST(exploring_finds_the_big_step_outcomes) {
    Bench *bench = bench_open("nielson");
    Random random = {7};
    size_t most = 0;
    for (int round = 0; round < 200; round++) {
        const char *program = bench_random_program(bench, &random, WITH_CHOICE | WITH_DIVISION);
        const char *state = bench_random_state(bench, &random);
        const Problem big = bench_problem(bench, "ns", program, state);
        const Problem small = bench_problem(bench, "sos", program, state);
        LimitKind limit = LIMIT_COUNT;
        const RunList trees = run_derive_all(&big, &limit);
        const Exploration graph = explore_run(bench->arena, &small, SIZE_MAX);
        TermList finals = {0};
        for (size_t index = 0; index < trees.count && trees.items[index].final_state; index++) {
            VECTOR_PUSH(bench->arena, finals, trees.items[index].final_state);
        }
        term_list_sort(&finals);
        ck_assert_msg(graph.findings.count == finals.count + explore_finds(&graph, OUTCOME_STUCK), "%s from %s",
                      program, state);
        for (size_t index = 0; index < finals.count; index++) {
            ck_assert_ptr_eq(graph.findings.items[index].final_state, finals.items[index]);
        }
        most = finals.count > most ? finals.count : most;
    }
    ck_assert_uint_gt(most, 4);
    bench_close(bench);
}
END_TEST

START_TEST(witnesses_are_shortest) {
    Bench *bench = bench_open("nielson");
    const Problem problem =
        bench_problem(bench, "sos", "(skip; skip; x := 1) or (while true do skip) or abort or x := 1", "");
    const Exploration graph = explore_run(bench->arena, &problem, SIZE_MAX);
    static const size_t lengths[] = {4, 3, 5}; // to the final state, to abort, and into and around the loop
    ck_assert_uint_eq(graph.findings.count, COUNT_OF(lengths));
    for (size_t index = 0; index < COUNT_OF(lengths); index++) {
        ck_assert_uint_eq(explore_witness(&graph, &graph.findings.items[index]).roots.count, lengths[index]);
    }
    ck_assert_int_eq(explore_run(bench->arena, &problem, graph.vertices.count).limit, LIMIT_COUNT);
    ck_assert_int_eq(explore_run(bench->arena, &problem, graph.vertices.count - 1).limit, LIMIT_CONFIGURATIONS);
    bench_close(bench);
}
END_TEST

static const struct {
    const char *semantics, *first, *second;
    Verdict verdict;
    const char *state;
} comparisons[] = {
    {"ns", "abort", "while true do skip", VERDICT_AGREE, NULL},
    {"sos", "abort", "while true do skip", VERDICT_DIFFER, "[]"},
    {"ns", "x := 1 or x := 2", "x := 2 or x := 1", VERDICT_AGREE, NULL},
    {"ns", "x := y; y := x", "y := x; x := y", VERDICT_DIFFER, "[x ↦ 0, y ↦ 1]"},
    {"ns", "if x > 5000 then y := 1", "skip", VERDICT_DIFFER, "[x ↦ 5001, y ↦ 0]"},
    {"ns", "if x * x > 900 then x := 0", "skip", VERDICT_DIFFER, NULL},
    {"ns", "while x > 3000 do x := x - 1", "if x > 3000 then x := 3000", VERDICT_AGREE, NULL},
    {"sos", "while x != 0 do x := x - 1", "x := 0", VERDICT_UNDECIDED, "[x ↦ -1]"},
};

START_TEST(programs_are_compared) {
    Bench *bench = bench_open("nielson");
    bench->limits.of[LIMIT_STEPS] = 20000;
    const Term *const programs[] = {bench_parse(bench, comparisons[_i].first),
                                    bench_parse(bench, comparisons[_i].second)};
    Search *search = search_create(bench->system->store, system_semantics(bench->system, comparisons[_i].semantics));
    const Comparison comparison =
        equivalence_compare(search, programs, &(StateSet){.state = bench_state(bench, "")}, 1);
    ck_assert_int_eq(comparison.verdict, comparisons[_i].verdict);
    ck_assert_pstr_eq(comparisons[_i].state ? printer_text(bench->arena, comparison.state) : NULL,
                      comparisons[_i].state);
    bench_close(bench);
}
END_TEST

void add_engine_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, runs_follow_the_rules, runs);
    tcase_add_loop_test(tests, steps_have_a_limit, 0, 2);
    tcase_add_test(tests, rules_share_a_premise);
    tcase_add_test(tests, a_deep_tree_needs_no_stack);
    ADD_TABLE_TEST(tests, semantics_agree, rivals);
    tcase_add_test(tests, exploring_finds_the_big_step_outcomes);
    tcase_add_test(tests, witnesses_are_shortest);
    ADD_TABLE_TEST(tests, programs_are_compared, comparisons);
}
