#include "support.h"

// A program as someone might write it, and as hence prints it.
static const char *const dialects[][2] = {
    {"a := 1; b := 2; c := 3;", "a := 1; b := 2; c := 3"},
    {"(a := 1; b := 2); c := 3", "(a := 1; b := 2); c := 3"},
    {"while x < 3 do x := x + 1; y := 1", "while x < 3 do x := x + 1; y := 1"},
    {"x := 10 - (3 - 2) - -1 * -y", "x := 10 - (3 - 2) - (-1) * (-y)"},
    {"x := -(3) + 7 div 2 mod 3", "x := -(3) + 7 / 2 % 3"},
    {"if ((x + 1)) < 2 or (y = 1) and not z = 2 then skip", "if x + 1 < 2 ∨ y = 1 ∧ ¬(z = 2) then skip else skip"},
    {"while (i <= n) { s += i; i++; }", "while i ≤ n do (s := s + i; i := i + 1)"},
    {"if (a) == 1 { x -= a + 1 } else if (a > 1) { } else { x--; }",
     "if a = 1 then x := x - (a + 1) else if a > 1 then skip else x := x - 1"},
    {"while !(a == b) && tt do a <- a + 1; b ← 0 done", "while ¬(a = b) ∧ true do (a := a + 1; b := 0)"},
    {"while a # b do if a > b then a := 0; c := 1 end end; d := 1",
     "while a ≠ b do if a > b then (a := 0; c := 1) else skip; d := 1"},
    {"if a = 1 then b := 1 elif a = 2 then b := 2 else b := 3; c := 1 fi",
     "if a = 1 then b := 1 else if a = 2 then b := 2 else (b := 3; c := 1)"},
    {"if a = 1 then b := 1 else if a = 2 then b := 2 end", "if a = 1 then b := 1 else if a = 2 then b := 2 else skip"},
    {"while a < 1 do\n a := 1\n b := 1\nend while\nc := 1", "while a < 1 do (a := 1; b := 1); c := 1"},
    {"program P; BEGIN While a <> 0 Do Begin a := 0; b := 1 End END.", "while a ≠ 0 do (a := 0; b := 1)"},
    {"done := 0; while done = 0 do done := 1; to := end", "done := 0; while done = 0 do done := 1; to := end"},
    {"x := 1 # one\n% two\ny := x % 2 // three\n/* four */ (* five *) -- six", "x := 1; y := x % 2"},
    {"while x < 1 # until then\ndo skip", "while x < 1 do skip"},
    {"𝐰𝐡𝐢𝐥𝐞 𝑥 6= 0 𝐝𝐨 𝑥 : = 𝑥 − 1 ∗ ﬁt", "while x ≠ 0 do x := x - 1 * fit"},
    {"größe_2’ := сумма + 数 * x₁′", "größe_2' := сумма + 数 * x₁'"},
    {"repeat x := 1; y := 2 until x = 1 or y = 2 or x := 3", "repeat x := 1; y := 2 until x = 1 ∨ y = 2 or x := 3"},
    {"x := 1 or y := 1 || z := 1; skip", "(x := 1 or (y := 1 par z := 1)); skip"},
    {"for i := 1 to 2 do a := 1; b := 2 od", "for i := 1 to 2 do (a := 1; b := 2)"},
    {"begin\n  var x := 1\n  y := x\nend", "begin var x := 1; y := x end"},
};

START_TEST(dialects_are_read) {
    Bench *bench = bench_open("nielson");
    const Term *term = bench_parse(bench, dialects[_i][0]);
    ck_assert_str_eq(bench_messages(bench), "");
    ck_assert_ptr_eq(term, bench_parse(bench, dialects[_i][1]));
    const char *printed = printer_text(bench->arena, term);
    ck_assert_ptr_eq(bench_parse(bench, printed), term);
    ck_assert_str_eq(printed, dialects[_i][1]);
    bench_close(bench);
}
END_TEST

static const char *const messages[][2] = {
    {"while x < 3 x := ", "p:1:13: error: expected 'do', but found 'x'"},
    {"x := 1;\nprint x", "p:2:1: error: the language has no 'print' statement"},
    {"whlie x < 1 do skip", "did you mean 'while'?"},
    {"x := 1;\n(y := 2;\nz := 3", "the '(' at line 2, column 1 is still open"},
    {"while x < 1 do while y < 1 do skip od", "the 'while' at line 1, column 1 is still open"},
    {"x := ;", "p:1:6: error: expected an arithmetic expression, but found ';'"},
    {"x :=\ny := 1", "p:2:1: error: expected an arithmetic expression"},
    {"if x then skip", "p:1:6: error: expected a comparison operator"},
    {"if x := 1 then skip", "to compare, write '='"},
    {"x := 1.5", "the only numbers are integers"},
    {"skip /* open", "p:1:6: error: this comment never ends"},
    {"restore x := 1", "the language has no 'restore' statement"},
    {"while x < 1 do\n  x := 1;\n  y := 1", "p:3:3: warning: this statement is indented as part of the 'while'"},
    {"if x < 1 then skip else\n  x := 1; y := 1", "p:2:11: warning"},
    {"if a < 1 then\n  if b < 1 then skip\nelse x := 1", "p:3:1: warning: this 'else' lines up with an outer 'if'"},
    {"x := x // 2", "p:1:8: warning: '//' starts a comment"},
};

START_TEST(messages_give_place_and_cause) {
    Bench *bench = bench_open("nielson");
    const Term *term = bench_parse(bench, messages[_i][0]);
    ASSERT_CONTAINS(bench_messages(bench), messages[_i][1]);
    ck_assert_int_eq(term != NULL, strstr(messages[_i][1], "warning") != NULL);
    bench_close(bench);
}
END_TEST

static const char *const states[][2] = {
    {"y=0, x=-3", "[x ↦ -3, y ↦ 0]"},    {"[x |-> 3]", "[x ↦ 3]"},       {"{x: 1; y -> 2}", "[x ↦ 1, y ↦ 2]"},
    {"s[x ↦ 1][x ↦ 2]", "s[x ↦ 2]"},     {"x=1 y=2", "[x ↦ 1, y ↦ 2]"},  {"[]", "[]"},
    {"x=1, x=2", "given a value twice"}, {"x=y", "expected an integer"}, {"x=3..1", "this range is empty"},
};

START_TEST(states_are_read) {
    Bench *bench = bench_open("");
    const Term *state = bench_state(bench, states[_i][0]);
    ASSERT_CONTAINS(state ? printer_text(bench->arena, state) : bench_messages(bench), states[_i][1]);
    bench_close(bench);
}
END_TEST

START_TEST(nesting_has_a_limit) {
    Bench *bench = bench_open("nielson");
    bench->limits.of[LIMIT_NESTING] = 4;
    ck_assert_ptr_nonnull(bench_parse(bench, "((((skip))))"));
    ck_assert_ptr_nonnull(bench_parse(bench, "skip; skip; skip; skip; skip"));
    ck_assert_ptr_null(bench_parse(bench, "(((((skip)))))"));
    ck_assert_ptr_null(bench_parse(bench, "skip; skip; skip; skip; skip; skip"));
    ASSERT_CONTAINS(bench_messages(bench), "the limit of 4 levels of nesting (raise it with --max-nesting)");
    bench_close(bench);
}
END_TEST

static const struct {
    const char *rules;
    unsigned features;
} languages[] = {{"nielson", WITH_DIVISION},
                 {"nielson", WITH_EXTENSIONS},
                 {"nielson", WITH_CHOICE},
                 {"eth", WITH_DIVISION},
                 {"winskel", 0}};

START_TEST(printing_then_parsing_gives_the_same_term) {
    Bench *bench = bench_open(languages[_i].rules);
    Random random = {(uint64_t)_i};
    for (int round = 0; round < 300; round++) {
        const Term *term = bench_parse(bench, bench_random_program(bench, &random, languages[_i].features));
        ck_assert_ptr_nonnull(term);
        const Phrase phrase = printer_phrase(bench->arena, term, NULL);
        const char *printed = phrase_text(bench->arena, &phrase, round % 2 ? SPELL_ASCII : SPELL_UNICODE);
        ck_assert_msg(bench_parse(bench, printed) == term, "%s", printed);
    }
    bench_close(bench);
}
END_TEST

void add_syntax_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, dialects_are_read, dialects);
    ADD_TABLE_TEST(tests, messages_give_place_and_cause, messages);
    ADD_TABLE_TEST(tests, states_are_read, states);
    tcase_add_test(tests, nesting_has_a_limit);
    ADD_TABLE_TEST(tests, printing_then_parsing_gives_the_same_term, languages);
}
