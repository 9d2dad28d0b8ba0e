#include "support.h"

#define NS "extends nielson\nsemantics ns\n"
#define WITH(declarations) "extends nielson\n" declarations "\nsemantics ns\n"

// A rule file, a program and a state; then the rules of its tree and its final state.
static const char *const courses[][5] = {
    {WITH("statement do S while b") "<S, s> -> s'\n--- do^ff if B[[b]]s' = ff\n<do S while b, s> -> s'\n\n"
                                    "<S, s> -> s'  <do S while b, s'> -> s''\n--- do^tt if B[[b]]s' = tt\n<do S while "
                                    "b, s> -> s''",
     "do\n x := x + 1\nwhile x < 2\ny := x", "x=0", "ass ass do^ff do^tt ass comp", "[x ↦ 2, y ↦ 2]"},
    {WITH("statement swap x y") "--- swap\n<swap x y, s> -> s[x |-> s y][y |-> s(x)]", "swap a b", "a=1, b=2", "swap",
     "[a ↦ 2, b ↦ 1]"},
    {WITH("statement x1, x2 := a1, a2") "[both_ns] ---\n<x1, x2 := a1, a2, s> -> s[x1 |-> A[[a1]]s, x2 |-> A[[a2]]s]",
     "a, b := b, a", "a=1, b=2", "both", "[a ↦ 2, b ↦ 1]"},
    {WITH("statement loop a times S") "--- zero if A[[a]]s <= 0\n<loop a times S, s> -> s\n\nn > 0,  <S, s> -> s',  "
                                      "<loop m times S, s'> -> s''\n"
                                      "--- more\n<loop a times S, s> -> s''\nwhere n = A[[a]]s and m = n - 1",
     "loop x times x := x + 1", "x=2", "ass ass zero more more", "[x ↦ 4]"},
    {WITH("statement x++") "--- inc\n<x++, s> -> s[x |-> s(x) + 10]", "x++", "x=1", "inc", "[x ↦ 11]"},
    {WITH("statement S1 andthen S2") "<S2, s'> -> s''   <S1, s> -> s'\n--- then\n<S1 andthen S2, s> -> s''",
     "skip andthen x := 1", "", "ass skip then", "[x ↦ 1]"},
    {WITH("statement try S1 catch S2\nstatement try S1 finally S2") "<S1; S2, s> -> s'\n--- finally\n<try S1 finally "
                                                                    "S2, s> -> s'",
     "try x := 1; x := 2 finally skip", "", "ass ass comp skip comp finally", "[x ↦ 2]"},
    {NS "--- ass\n<x := a, s> -> s[x |-> A[[a]]s * 2]", "x := 2", "", "ass", "[x ↦ 4]"},
    {NS "rename ass as Assign\nremove or^1", "x := 1 or x := 2", "", "Assign or^2", "[x ↦ 2]"},
    {NS "write <S, s> -> s' as (s, S) =>> s'\nwrite s as sigma\n--- skip\n(sigma, skip) ⇓ σ[]", "skip", "x=1", "skip",
     "[x ↦ 1]"},
    {"extends nielson\nexpression max(a1, a2)\nexpression a1 ^ a2\ncondition even a\nfunction power(n, m) : Int\n"
     "power(n, 0) = 1\npower(n, m) = n * power(n, m - 1)\nA[[a1 ^ a2]]s = power(A[[a1]]s, A[[a2]]s)\n"
     "A[[max(a1, a2)]]s = A[[a1]]s if A[[a1]]s > A[[a2]]s\nA[[max(a1, a2)]]s = A[[a2]]s otherwise\nB[[even a]]s = "
     "(A[[a]]s % 2 = 0)",
     "if even x and true then x := 2 * max(1, x) ^ 3 ^ 1", "x=2", "ass if^tt", "[x ↦ 16]"},
    {WITH("statement six S") "<S, s> -> s1  <S, s1> -> s2  <S, s2> -> s3\n<S, s3> -> s4  <S, s4> -> s5  <S, s5> -> "
                             "s6\n--- six\n<six S, s> -> s6",
     "six x := x + 1", "x=0", "ass ass ass ass ass ass six", "[x ↦ 6]"},
};

START_TEST(courses_add_and_change_rules) {
    Bench *bench = bench_open(courses[_i][0]);
    const Run run = bench_run(bench, "ns", courses[_i][1], courses[_i][2]);
    ck_assert_str_eq(bench_rules(bench, run.roots.items[0]), courses[_i][3]);
    ck_assert_str_eq(printer_text(bench->arena, run.final_state), courses[_i][4]);
    bench_close(bench);
}
END_TEST

static const char *const faults[][2] = {
    {NS "--- r\n<skip, s> -> s'", "test.rules:4:14: error: 's'', an output, is never bound"},
    {NS "<S, s1> -> s'\n--- r\n<protect S end, s> -> s'",
     "test.rules:3:5: error: 's₁', an input of a premise, is never bound"},
    {NS "--- r if v = n + 1\n<skip, s> -> s", "test.rules:3:14: error: 'n', in a side condition, is never bound"},
    {NS "--- r\n<x := q, s> -> s", "test.rules:4:7: error: unknown metavariable or keyword 'q'"},
    {NS "--- r\n<while a do S, s> -> s", "test.rules:4:10: error: expected a comparison operator"},
    {NS "--- r\n<x := b, s> -> s",
     "test.rules:4:7: error: sort mismatch: expected an arithmetic expression, but 'b' stands for a Boolean"},
    {NS "--- r\n<skip, s> -> S", "test.rules:4:14: error: sort mismatch"},
    {NS "---\n<skip, s> -> s", "test.rules:3:1: error: this rule needs a name"},
    {NS "--- r\n", "expected a conclusion"},
    {NS "--- r\n<skip, s> -> s\n--- r\n<abort, s> -> s", "test.rules:5:5: error: there is already a rule named 'r'"},
    {NS "remove nothing", "there is no rule named 'nothing'"},
    {"extends nielsen", "test.rules:1:9: error: no built-in system is named 'nielsen'"},
    {"extend nielson", "did you mean 'extends'?"},
    {WITH("statement twice Q"), "test.rules:2:17: error: unknown metavariable 'Q'"},
    {WITH("statement both S S"), "'S' stands for two different parts"},
    {"metavariables q : Stmt", "test.rules:1:19: error: the sort Stmt is never defined"},
    {"--- r\n0 < 1", "has no judgement yet"},
};

START_TEST(faulty_files_are_refused) {
    Bench *bench = bench_open(faults[_i][0]);
    ck_assert_ptr_null(bench->system);
    ASSERT_CONTAINS(bench_messages(bench), faults[_i][1]);
    bench_close(bench);
}
END_TEST

START_TEST(a_system_needs_no_while) {
    Bench *bench = bench_open("sort Value v ::= zero | succ v\nsort Term t ::= v | t1 + t2 | pred t\n"
                              "judgement t -> t'\nstart t as t\nfinal v\n"
                              "--- base\nzero + v -> v\n\n--- move\nsucc v1 + v2 -> v1 + succ v2");
    ck_assert_str_eq(bench_messages(bench), "");
    const Semantics *semantics = system_semantics(bench->system, "ns");
    const Program *program =
        program_parse(bench->system->store, &bench->diagnostics, bench_source(bench, "p", "succ succ zero + succ zero"),
                      &semantics->starts.items[0].program_sort, 1);
    Problem problem;
    ck_assert(run_prepare(&problem, search_create(bench->system->store, semantics), program->term, NULL));
    const Run run = run_derive(&problem);
    ck_assert_uint_eq(run.roots.count, 3);
    ck_assert_str_eq(printer_text(bench->arena, run.last), "succ succ succ zero");
    bench_close(bench);
}
END_TEST

void add_rules_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, courses_add_and_change_rules, courses);
    ADD_TABLE_TEST(tests, faulty_files_are_refused, faults);
    tcase_add_test(tests, a_system_needs_no_while);
}
