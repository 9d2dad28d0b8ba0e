#include "support.h"

#include "layout/page.h"
#include "report/report.h"

#define FACTORIAL "y := 1; while not (x = 1) do (y := y * x; x := x - 1)"

static const Page *lay_out(Bench *bench, const char *semantics, const char *program, const char *state,
                           LayoutOptions options) {
    const Problem problem = bench_problem(bench, semantics, program, state);
    Run *run = ARENA_NEW(bench->arena, Run);
    *run = run_derive(&problem);
    const Subject subject = {.system = bench->system, .semantics = problem.semantics, .detail = DETAIL_BRIEF};
    Document *document = ARENA_NEW(bench->arena, Document);
    *document = report_runs(&subject, &problem, &(RunList){.items = run, .count = 1}, LIMIT_COUNT);
    options.size = 10;
    options.width = options.width > 0 ? options.width : 80;
    options.height = options.height > 0 ? options.height : 1000;
    return page_lay_out(&bench->diagnostics, document, &options);
}

// Premises lie inside their box, beside or below each other, and above its conclusion. Returns the nodes drawn.
static size_t check_box(const Page *page, const Box *box) {
    const double slack = 0.001;
    size_t nodes = box->node != NULL;
    ck_assert(box->text_x >= 0 && box->text_x + box->text_width <= box->width + slack);
    for (size_t index = 0; index < box->children.count; index++) {
        const Box *child = box->children.items[index];
        const Box *before = index ? box->children.items[index - 1] : NULL;
        ck_assert(child->x >= 0 && child->y >= -slack && child->x + child->width <= box->width + slack);
        ck_assert(child->y + child->height <= page_text_y(&page->metrics, box) + slack);
        ck_assert(!before || before->x + before->width < child->x || before->y + before->height <= child->y + slack);
        ck_assert(!page_is_stacked(box) || child->children.count == 0);
        nodes += check_box(page, child);
    }
    return nodes;
}

static const char *const settings[][2] = {{"nielson", "ns"}, {"nielson", "sos"}, {"nielson", "am"},
                                          {"winskel", "ns"}, {"cornell", "sos"}, {"scope-static", "ns"}};

START_TEST(everything_fits_and_nothing_is_lost) {
    Bench *bench = bench_open(settings[_i][0]);
    Random random = {(uint64_t)_i};
    for (int round = 0; round < 24; round++) {
        const bool is_text = round % 2;
        const LayoutOptions options = {.medium = is_text ? MEDIUM_TEXT : MEDIUM_TEX,
                                       .height = 400,
                                       .shows_step_trees = round % 3 == 0,
                                       .width = (double)(30 + random_below(&random, 70)) * (is_text ? 1 : 5),
                                       .states = (StateStyle)(round % 4),
                                       .bars_span_subtrees = round % 5 == 0};
        const char *program = bench_random_program(bench, &random, WITH_DIVISION);
        const Page *page = lay_out(bench, settings[_i][1], program, bench_random_state(bench, &random), options);
        size_t nodes = 0;
        for (const Block *block = page->blocks.items; block < page->blocks.items + page->blocks.count; block++) {
            ck_assert_msg(block->width <= options.width, "%g is over %g: %s", block->width, options.width, program);
            ck_assert(!block->figure || block->height <= options.height);
            nodes += block->figure ? check_box(page, block->figure->root) : 0;
        }
        ck_assert_uint_eq(nodes, page->nodes.count);
    }
    bench_close(bench);
}
END_TEST

static const char *legend_of(Bench *bench, const Page *page) {
    Buffer text = {.arena = bench->arena};
    for (size_t index = 0; index < page->definitions.count; index++) {
        const Definition *definition = &page->definitions.items[index];
        buffer_format(&text, "%s%s=%s\n", definition->name->stem, definition->name->subscript,
                      phrase_text(bench->arena, &definition->meaning, SPELL_UNICODE));
    }
    return buffer_text(&text);
}

START_TEST(names_come_in_order_and_only_when_needed) {
    Bench *bench = bench_open("nielson");
    ck_assert_str_eq(legend_of(bench, lay_out(bench, "ns", "x := 1", "", (LayoutOptions){0})), "");
    ck_assert_str_eq(legend_of(bench, lay_out(bench, "ns", FACTORIAL, "x=2", (LayoutOptions){0})),
                     "s0=[x ↦ 2]\ns1=[x ↦ 2, y ↦ 1]\ns2=[x ↦ 2, y ↦ 2]\ns3=[x ↦ 1, y ↦ 2]\n"
                     "S1=y := y * x; x := x - 1\nS2=while ¬(x = 1) do S₁\n");
    bench_close(bench);
}
END_TEST

START_TEST(names_avoid_those_of_the_program) {
    Bench *bench = bench_open("nielson");
    const Page *page = lay_out(bench, "ns", "s1 := 1; while S_2 > 0 do (T1 := T1 * S_2; S_2 := S_2 - 1)", "S_2=2, T1=1",
                               (LayoutOptions){0});
    ASSERT_CONTAINS(legend_of(bench, page), "σ0=[");
    ASSERT_CONTAINS(legend_of(bench, page), "C2=while");
    ck_assert_str_eq(page->blocks.items[1].figure->name->stem, "D");
    bench_close(bench);
}
END_TEST

// The factorial of 9 has 35 nodes: 3 outside the loop's rounds, and 4 for each of its 8 rounds.
START_TEST(options_leave_parts_out) {
    Bench *bench = bench_open("nielson");
    ck_assert_uint_eq(lay_out(bench, "ns", FACTORIAL, "x=9", (LayoutOptions){.depth = 2})->nodes.count, 3);
    ck_assert_uint_eq(lay_out(bench, "ns", FACTORIAL, "x=9", (LayoutOptions){.subtree = "2.1"})->nodes.count, 3);
    ck_assert_uint_eq(lay_out(bench, "ns", FACTORIAL, "x=9", (LayoutOptions){.rounds = 2})->nodes.count, 3 + 3 * 4 + 1);
    ck_assert_uint_eq(lay_out(bench, "ns", FACTORIAL, "x=9", (LayoutOptions){.rounds = 7})->nodes.count, 35);
    ck_assert_ptr_null(lay_out(bench, "ns", FACTORIAL, "x=9", (LayoutOptions){.subtree = "3"}));
    bench->limits.of[LIMIT_NODES] = 35;
    ck_assert_ptr_nonnull(lay_out(bench, "ns", FACTORIAL, "x=9", (LayoutOptions){0}));
    bench->limits.of[LIMIT_NODES] = 34;
    ck_assert_ptr_null(lay_out(bench, "ns", FACTORIAL, "x=9", (LayoutOptions){0}));
    ASSERT_CONTAINS(bench_messages(bench), "--max-nodes");
    bench_close(bench);
}
END_TEST

void add_layout_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, everything_fits_and_nothing_is_lost, settings);
    tcase_add_test(tests, names_come_in_order_and_only_when_needed);
    tcase_add_test(tests, names_avoid_those_of_the_program);
    tcase_add_test(tests, options_leave_parts_out);
}
