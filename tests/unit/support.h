// What the unit tests share: a fresh arena, short ways to load, parse and run, and random programs.
#ifndef HENCE_TESTS_SUPPORT_H
#define HENCE_TESTS_SUPPORT_H

#include "base/random.h"
#include "engine/run.h"
#include "syntax/printer.h"
#include "syntax/program.h"

#include <check.h>

typedef struct {
    jmp_buf escape;
    Arena *arena;
    Diagnostics diagnostics;
    Limits limits;
    const System *system;
} Bench;

// `rules` is the name of a built-in system or the text of a rule file. The system is NULL if that is faulty.
Bench *bench_open(const char *rules);
void bench_close(Bench *bench);

const Source *bench_source(Bench *bench, const char *name, const char *text);
// NULL if it is not a program.
const Term *bench_parse(Bench *bench, const char *text);
const Term *bench_state(Bench *bench, const char *text);
Problem bench_problem(Bench *bench, const char *semantics, const char *program, const char *state);
Run bench_run(Bench *bench, const char *semantics, const char *program, const char *state);
// All diagnostics so far, as they would be printed.
const char *bench_messages(Bench *bench);
// The rules of a tree, each after its premises, with `?` for an open premise.
const char *bench_rules(Bench *bench, const Derivation *root);

enum { WITH_CHOICE = 1, WITH_EXTENSIONS = 2, WITH_DIVISION = 4 };

// Over x, y and z. Its loops end, though it may get stuck on a division.
const char *bench_random_program(Bench *bench, Random *random, unsigned features);
const char *bench_random_state(Bench *bench, Random *random);

#define ASSERT_CONTAINS(text, part) ck_assert_msg(strstr(text, part), "'%s' is not in:\n%s", part, text)
#define ADD_TABLE_TEST(tests, test, table) tcase_add_loop_test(tests, test, 0, COUNT_OF(table))

void add_base_tests(TCase *tests);
void add_term_tests(TCase *tests);
void add_syntax_tests(TCase *tests);
void add_rules_tests(TCase *tests);
void add_engine_tests(TCase *tests);
void add_direct_tests(TCase *tests);
void add_layout_tests(TCase *tests);

#endif
