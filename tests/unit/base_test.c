#include "support.h"

#include "base/text.h"
#include "render/render.h"

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t length;
    const char *text; // or the problem
} encodings[] = {
    {BYTES("\xEF\xBB\xBFx := 1"), "x := 1"},
    {BYTES("a\r\nb\rc\n"), "a\nb\nc\n"},
    {BYTES("\xFF\xFEx\0\x64\x22\r\0\n\0"), "x≤\n"},
    {BYTES("\xFE\xFF\0x\x22\x64"), "x≤"},
    {BYTES("x\0:\0=\0"), "x:="},
    {BYTES("\xFF\xFE\0\0x\0\0\0"), "x"},
    {BYTES("gr\xF6\xDF\x65 \xAC \x96"), "größe ¬ –"},
    {BYTES("x\xC2\xA0:=\xA0y\xE2\x80\x8B"), "x := y"},
    {BYTES("\x1B[2J"), "\xEF\xBF\xBD[2J"},
    {BYTES("%PDF-1.5"), "is a PDF, not plain text"},
    {BYTES("\xFF\xFEx"), "starts as UTF-16LE but is damaged or cut short"},
    {BYTES("some longer text\0 with a zero in it"), "holds binary data, not plain text"},
};

START_TEST(sources_are_decoded) {
    Bench *bench = bench_open("");
    const char *problem = NULL;
    const Source *source = source_decode(bench->arena, "f", encodings[_i].bytes, encodings[_i].length, &problem);
    ck_assert_str_eq(source ? source->text : problem, encodings[_i].text);
    bench_close(bench);
}
END_TEST

START_TEST(carets_go_by_display_width) {
    Bench *bench = bench_open("");
    const Source *source = bench_source(bench, "f", "a\n\t数 ≤ bc");
    diagnostic_fail(&bench->diagnostics, (Span){source, source->length - 2, source->length}, "here");
    ck_assert_str_eq(bench_messages(bench), "f:2:6: error: here\n    2 |     数 ≤ bc\n      |          ^~\n");
    bench_close(bench);
}
END_TEST

START_TEST(near_misses_are_one_slip) {
    ck_assert(text_is_near("whiel", "while") && text_is_near("whil", "while") && text_is_near("whhile", "while") &&
              text_is_near("whale", "while"));
    ck_assert(!text_is_near("wheel", "while") && !text_is_near("whi", "while"));
}
END_TEST

static bool draws_within(Bench *bench, size_t ceiling) {
    if (setjmp(bench->escape)) {
        return false;
    }
    arena_set_ceiling(bench->arena, arena_size(bench->arena) + ceiling);
    const Problem problem = bench_problem(bench, "ns", "while x > 0 do x := x - 1", "x=200");
    Run run = run_derive(&problem);
    const Subject subject = {.system = bench->system, .semantics = problem.semantics};
    const Document document = report_runs(&subject, &problem, &(RunList){.items = &run, .count = 1}, LIMIT_COUNT);
    Output output = {.main.arena = bench->arena};
    return render_document(&bench->diagnostics, &document, &(RenderOptions){.terminal_columns = 80}, &output);
}

// The sanitizers show that nothing leaks or is touched after the jump.
START_TEST(memory_can_run_out_anywhere) {
    size_t failures = 0;
    for (bool is_drawn = false; !is_drawn; failures += !is_drawn) {
        Bench *bench = bench_open("rennes");
        is_drawn = draws_within(bench, failures * 40000);
        bench_close(bench);
    }
    ck_assert_uint_gt(failures, 10);
}
END_TEST

void add_base_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, sources_are_decoded, encodings);
    tcase_add_test(tests, carets_go_by_display_width);
    tcase_add_test(tests, near_misses_are_one_slip);
    tcase_add_test(tests, memory_can_run_out_anywhere);
}
