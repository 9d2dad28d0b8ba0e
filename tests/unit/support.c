#include "support.h"

#include "syntax/state.h"

#include <stdlib.h>

Bench *bench_open(const char *rules) {
    Bench *bench = calloc(1, sizeof *bench);
    if (!bench) {
        abort();
    }
    bench->arena = bench->diagnostics.arena = arena_create(&bench->escape);
    bench->limits = limit_defaults();
    const Source *source = system_built_in(rules) ? system_built_in(rules) : bench_source(bench, "test.rules", rules);
    bench->system = system_load(&bench->diagnostics, &bench->limits, source, NULL);
    return bench;
}

void bench_close(Bench *bench) {
    arena_destroy(bench->arena);
    free(bench);
}

const Source *bench_source(Bench *bench, const char *name, const char *text) {
    const char *problem = NULL;
    return source_decode(bench->arena, name, text, strlen(text), &problem);
}

const Term *bench_parse(Bench *bench, const char *text) {
    ck_assert_msg(bench->system, "%s", bench_messages(bench));
    const Sort *sort = signature_sort(bench->system->signature, CORE_STM);
    const Program *program =
        program_parse(bench->system->store, &bench->diagnostics, bench_source(bench, "p", text), &sort, 1);
    return program ? program->term : NULL;
}

const Term *bench_state(Bench *bench, const char *text) {
    StateSet states;
    return state_parse(bench->system->store, &bench->diagnostics, bench_source(bench, "s", text), &states)
               ? states.state
               : NULL;
}

Problem bench_problem(Bench *bench, const char *semantics, const char *program, const char *state) {
    const Term *term = bench_parse(bench, program);
    ck_assert_msg(term, "%s", bench_messages(bench));
    Problem problem;
    ck_assert(run_prepare(&problem, search_create(bench->system->store, system_semantics(bench->system, semantics)),
                          term, bench_state(bench, state)));
    return problem;
}

Run bench_run(Bench *bench, const char *semantics, const char *program, const char *state) {
    const Problem problem = bench_problem(bench, semantics, program, state);
    return run_derive(&problem);
}

const char *bench_messages(Bench *bench) {
    Buffer text = {.arena = bench->arena};
    for (size_t index = 0; index < bench->diagnostics.list.count; index++) {
        diagnostic_write(&text, &bench->diagnostics.list.items[index]);
    }
    return buffer_text(&text);
}

const char *bench_rules(Bench *bench, const Derivation *root) {
    Buffer text = {.arena = bench->arena};
    DerivationWalk walk = derivation_walk(bench->arena, root);
    for (const DerivationVisit *visit = NULL; (visit = derivation_walk_next(&walk));) {
        if (walk.leaving) {
            buffer_format(&text, "%s%s", text.length ? " " : "",
                          visit->node->shape->rule ? visit->node->shape->rule->name : "?");
        }
    }
    return buffer_text(&text);
}

typedef struct {
    Buffer text;
    Random *random;
    unsigned features;
} Generator;

// Writes one of the shapes, in which A, B and S stand for random parts, V for a variable and K for a loop's counter.
static void generate(Generator *generator, char sort, int depth) {
    static const char *const arithmetic[] = {"V",       "V",       "2",    "-3",      "7",      "(A + A)",
                                             "(A - A)", "(A * A)", "-(A)", "(A / A)", "(A % A)"};
    static const char *const boolean[] = {"true",  "false",  "A < A",   "A = A",     "A <= A",  "A != A",
                                          "A > A", "A >= A", "not (B)", "(B and B)", "(B or B)"};
    static const char *const statements[] = {"skip",
                                             "V := A",
                                             "V := A",
                                             "(S; S)",
                                             "(S; S)",
                                             "(S; S; S)",
                                             "(if B then S else S)",
                                             "(K := 0; while K < 2 do (S; K := K + 1))"};
    static const char *const extensions[] = {"(K := 0; repeat S; K := K + 1 until K > 1)", "(for V := 1 to 2 do S)",
                                             "protect S end", "begin var V := A; var w := A; S end"};
    const size_t choice = random_below(generator->random, 1000);
    const size_t operators = COUNT_OF(arithmetic) - (generator->features & WITH_DIVISION ? 0 : 2);
    const char *shape = sort == 'A' ? arithmetic[choice % (depth > 0 ? operators : 5)]
                        : sort == 'B'
                            ? boolean[choice % (depth > 0 ? COUNT_OF(boolean) : 8)]
                            : statements[depth > 2 ? 3 + choice % 5 : choice % (depth > 0 ? COUNT_OF(statements) : 3)];
    if (sort == 'S' && depth > 0 && choice >= 700) {
        shape = generator->features & WITH_CHOICE       ? "(S or S)"
                : generator->features & WITH_EXTENSIONS ? extensions[choice % COUNT_OF(extensions)]
                                                        : shape;
    }
    for (; *shape; shape++) {
        if (strchr("ABS", *shape)) {
            generate(generator, *shape, *shape == sort ? depth - 1 : sort == 'S' ? 2 : 1);
        } else if (*shape == 'V') {
            buffer_format(&generator->text, "%c", "xyz"[random_below(generator->random, 3)]);
        } else {
            buffer_format(&generator->text, *shape == 'K' ? "k%d" : "%c", *shape == 'K' ? depth : *shape);
        }
    }
}

const char *bench_random_program(Bench *bench, Random *random, unsigned features) {
    Generator generator = {{.arena = bench->arena}, random, features};
    generate(&generator, 'S', 3);
    return buffer_text(&generator.text);
}

const char *bench_random_state(Bench *bench, Random *random) {
    int values[3];
    for (size_t index = 0; index < COUNT_OF(values); index++) {
        values[index] = (int)random_below(random, 9) - 4;
    }
    return arena_format(bench->arena, "x=%d, y=%d, z=%d, k1=0, k2=0, k3=0", values[0], values[1], values[2]);
}
