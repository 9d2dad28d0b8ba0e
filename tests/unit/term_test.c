#include "support.h"

#include "term/map.h"
#include "term/number.h"
#include "term/variables.h"

static const struct {
    const char *left;
    CoreForm operation;
    const char *right, *result;
} sums[] = {
    {"9223372036854775807", FORM_ADD, "1", "9223372036854775808"},
    {"9223372036854775808", FORM_SUBTRACT, "1", "9223372036854775807"},
    {"-9223372036854775808", FORM_DIVIDE, "-1", "9223372036854775808"},
    {"-9223372036854775808", FORM_REMAINDER, "-1", "0"},
    {"4294967296", FORM_MULTIPLY, "-4294967296", "-18446744073709551616"},
    {"-7", FORM_DIVIDE, "2", "-3"},
    {"-7", FORM_REMAINDER, "2", "-1"},
    {"7", FORM_REMAINDER, "-2", "1"},
    {"-100000000000000000001", FORM_DIVIDE, "100000000000000000000", "-1"},
    {"100000000000000000000", FORM_SUBTRACT, "100000000000000000000", "0"},
};

START_TEST(numbers_are_exact_and_shared) {
    Bench *bench = bench_open("");
    TermStore *store = bench->system->store;
    const Term *result = number_calculate(store, sums[_i].operation, number_parse(store, sums[_i].left),
                                          number_parse(store, sums[_i].right));
    ck_assert_str_eq(number_text(bench->arena, result), sums[_i].result);
    ck_assert_ptr_eq(result, number_parse(store, sums[_i].result));
    bench_close(bench);
}
END_TEST

// Small, negative and ever larger numbers, and first and later parents, are each found in their own way.
START_TEST(terms_are_made_once) {
    enum { COUNT = 3000 };
    Bench *bench = bench_open("");
    TermStore *store = bench->system->store;
    Random random = {5};
    long values[COUNT];
    const Term *numbers[COUNT];
    const Term *pairs[COUNT];
    for (size_t index = 0; index < COUNT; index++) {
        const long step = (long[]){1, -1, 1000, 1L << 40}[random_below(&random, 4)];
        values[index] = step * (long)random_below(&random, index + 1);
        numbers[index] = number_make(store, values[index]);
        pairs[index] = TERM_CORE(store, FORM_ARITHMETIC, numbers[index], store->core[FORM_ADD], numbers[index / 2]);
    }
    size_t faults = 0;
    for (size_t index = COUNT; index-- > 0;) {
        faults += number_make(store, values[index]) != numbers[index];
        faults += TERM_CORE(store, FORM_ARITHMETIC, numbers[index], store->core[FORM_ADD], numbers[index / 2]) !=
                  pairs[index];
        for (size_t other = 0; other < index; other++) {
            const bool is_equal = values[index] == values[other];
            faults += is_equal != (numbers[index] == numbers[other]);
            faults += (is_equal && values[index / 2] == values[other / 2]) != (pairs[index] == pairs[other]);
        }
    }
    ck_assert_uint_eq(faults, 0);
    bench_close(bench);
}
END_TEST

START_TEST(digits_have_a_limit) {
    Bench *bench = bench_open("");
    bench->limits.of[LIMIT_DIGITS] = 20;
    ck_assert_ptr_nonnull(number_parse(bench->system->store, "99999999999999999999"));
    ck_assert_ptr_null(number_parse(bench->system->store, "100000000000000000000"));
    bench_close(bench);
}
END_TEST

START_TEST(maps_do_not_remember_their_history) {
    enum { KEYS = 100 };
    Bench *bench = bench_open("");
    TermStore *store = bench->system->store;
    const Term *keys[KEYS];
    const Term *maps[2] = {bench_state(bench, ""), bench_state(bench, "")};
    for (size_t index = 0; index < KEYS; index++) {
        keys[index] = term_make_name(store, signature_sort(store->signature, CORE_VAR)->literal,
                                     arena_format(bench->arena, "v%zu", index));
        maps[0] = map_put(store, maps[0], keys[index], number_make(store, (long)index));
    }
    for (size_t turn = 0; turn < 2 * (size_t)KEYS; turn++) {
        const size_t index = turn * 37 % KEYS;
        maps[1] = map_put(store, maps[1], keys[index], number_make(store, turn < KEYS ? -1 : (long)index));
    }
    ck_assert_ptr_eq(maps[0], maps[1]);
    for (size_t index = 0; index < KEYS; index++) {
        ck_assert_ptr_eq(map_get(maps[0], keys[index]), number_make(store, (long)index));
        maps[0] = map_remove(store, maps[0], keys[index]);
        ck_assert_ptr_null(map_get(maps[0], keys[index]));
    }
    ck_assert_ptr_eq(maps[0], bench_state(bench, ""));
    bench_close(bench);
}
END_TEST

static const char *const scopes[][4] = {
    {"nielson", "y := x + 1; for i := 1 to n do skip", "inxy", "iy"},
    {"nielson", "begin var x := x; var y := x; y := z end; w := 1", "wxz", "w"},
    {"nielson", "begin var x := 1; x := 2 end; y := x", "xy", "y"},
    {"reynolds", "newvar x := y in x := z", "yz", ""},
    {"scope-static", "begin proc p(a) is r := a; proc q is b := a; call p(c) end", "abcr", "br"},
};

static const char *join(Bench *bench, const TermList *names) {
    Buffer text = {.arena = bench->arena};
    for (size_t index = 0; index < names->count; index++) {
        buffer_add(&text, term_text(names->items[index]));
    }
    return buffer_text(&text);
}

START_TEST(local_variables_are_not_free) {
    Bench *bench = bench_open(scopes[_i][0]);
    const Variables variables = variables_of(bench->arena, bench_parse(bench, scopes[_i][1]));
    ck_assert_str_eq(join(bench, &variables.free), scopes[_i][2]);
    ck_assert_str_eq(join(bench, &variables.assigned), scopes[_i][3]);
    bench_close(bench);
}
END_TEST

void add_term_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, numbers_are_exact_and_shared, sums);
    tcase_add_test(tests, terms_are_made_once);
    tcase_add_test(tests, digits_have_a_limit);
    tcase_add_test(tests, maps_do_not_remember_their_history);
    ADD_TABLE_TEST(tests, local_variables_are_not_free, scopes);
}
