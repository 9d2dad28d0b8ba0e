#include "fuzz.h"

#include "engine/direct.h"
#include "syntax/state.h"

#include <stdlib.h>

// Loading a system takes far longer than most inputs, so the arena is kept until it has grown.
static struct {
    jmp_buf escape;
    Arena *arena;
    Limits limits;
    Table systems; // by the address of the name
} kept;

const System *fuzz_load(Fuzz *fuzz, const char *name) {
    if (!table_get(&kept.systems, name, 0)) {
        const System *system = system_load(&fuzz->diagnostics, &kept.limits, system_built_in(name), NULL);
        *table_place(&kept.systems, name, 0) = (void *)system;
    }
    return table_get(&kept.systems, name, 0);
}

RenderOptions fuzz_options(const Fuzz *fuzz) {
    static const Format formats[] = {FORMAT_TEXT, FORMAT_OUTLINE, FORMAT_LATEX,   FORMAT_BEAMER,
                                     FORMAT_HTML, FORMAT_SVG,     FORMAT_MARKDOWN};
    return (RenderOptions){.format = formats[fuzz->choice % COUNT_OF(formats)],
                           .package = (Package)(fuzz->choice / 7 % 3),
                           .terminal_columns = 20 + fuzz->choice % 61,
                           .scale = 1};
}

void fuzz_render(Fuzz *fuzz, const Document *document) {
    const RenderOptions options = fuzz_options(fuzz);
    render_document(&fuzz->diagnostics, document, &options, &(Output){.main.arena = fuzz->arena});
}

// Often enough for the subjects to get plans.
enum { REPEATS = 6 };

// The limits are too small for the direct paths to be taken, so they are run here, and must agree with the search.
static void compare_tree(const Fuzz *fuzz, const Problem *problem, const Run *run) {
    Query query = {.form = problem->first->constructor, .most_steps = problem->most_steps, .arena = fuzz->arena};
    for (size_t hole = 0; hole < query.form->arity; hole++) {
        query.arguments[hole] = problem->first->children[hole];
    }
    TermStore *store = search_evaluator(problem->search)->store;
    const Derivation *expected = run->roots.items[0];
    const Derivation *found = run->outcome == OUTCOME_LIMIT ? NULL : direct_derive(problem->search, &query);
    if (found && (found->size != expected->size ||
                  derivation_judgement(store, found) != derivation_judgement(store, expected))) {
        abort();
    }
}

static void compare_steps(const Problem *problem, const Term *from) {
    const TermList *found = direct_successors(problem->search, from);
    const Answers steps = run_steps(problem, from, NULL, SIZE_MAX, NULL);
    if (!found || steps.limit != LIMIT_COUNT || steps.unsearched) {
        return;
    }
    bool is_same = found->count == steps.answers.count;
    for (size_t index = 0; is_same && index < found->count; index++) {
        is_same = term_list_find(found, derivation_value(steps.answers.items[index], 1)) != SIZE_MAX;
    }
    if (!is_same) {
        abort();
    }
}

static void compare_paths(const Fuzz *fuzz, const Problem *problem, const Run *run) {
    enum { MOST_STEPS = 8 };
    for (size_t round = 0; round < REPEATS; round++) {
        if (!run->is_sequence) {
            compare_tree(fuzz, problem, run);
        }
        for (size_t index = 0; run->is_sequence && index < run->roots.count && index < MOST_STEPS; index++) {
            compare_steps(problem, derivation_value(run->roots.items[index], 0));
        }
    }
}

bool fuzz_derive(Fuzz *fuzz, const System *system, const Semantics *semantics, const Source *text, Document *document) {
    static const Source state_text = {"", "x=3, y=-1", 9};
    const Start *start = semantics->starts.items;
    if (!start || !sort_is(start->state_sort, CORE_STATE)) {
        return false;
    }
    const Program *program = program_parse(system->store, &fuzz->diagnostics, text, &start->program_sort, 1);
    StateSet states = {0};
    Problem problem;
    if (!program || !state_parse(system->store, &fuzz->diagnostics, &state_text, &states) ||
        !run_prepare(&problem, search_create(system->store, semantics), program->term, states.state)) {
        return false;
    }
    RunList runs = {0};
    const Run run = run_derive(&problem);
    compare_paths(fuzz, &problem, &run);
    VECTOR_PUSH(fuzz->arena, runs, run);
    *document = report_runs(&(Subject){.system = system,
                                       .semantics = semantics,
                                       .programs = {program},
                                       .state = states.state,
                                       .detail = DETAIL_COMPLETE},
                            &problem, &runs, LIMIT_COUNT);
    return true;
}

static void run_and_report(Fuzz *fuzz, const uint8_t *bytes, size_t length) {
    const char *problem = NULL;
    fuzz->source = source_decode(fuzz->arena, "input", (const char *)bytes, length, &problem);
    if (fuzz->source) {
        fuzz_run(fuzz);
    }
    Buffer text = {.arena = fuzz->arena};
    for (size_t index = 0; index < fuzz->diagnostics.list.count; index++) {
        diagnostic_write(&text, &fuzz->diagnostics.list.items[index]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

// The limits are small, so that runs are quick and fit the usual stack.
static void start_afresh(void) {
    if (kept.arena) {
        arena_destroy(kept.arena);
    }
    kept.arena = arena_create(&kept.escape);
    kept.systems = (Table){.arena = kept.arena};
    kept.limits = limit_defaults();
    kept.limits.of[LIMIT_STEPS] = kept.limits.of[LIMIT_NODES] = kept.limits.of[LIMIT_DIGITS] = 300;
    kept.limits.of[LIMIT_NESTING] = 200;
    kept.limits.of[LIMIT_EXPANSION] = 20000;
    kept.limits.of[LIMIT_MEMORY] = 128;
    arena_set_ceiling(kept.arena, (size_t)512 * LIMIT_MEGABYTE);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    if (!kept.arena || arena_size(kept.arena) > (size_t)64 * LIMIT_MEGABYTE) {
        start_afresh();
    }
    if (setjmp(kept.escape) == 0) {
        run_and_report(
            &(Fuzz){.arena = kept.arena, .diagnostics.arena = kept.arena, .limits = &kept.limits, .choice = length},
            bytes, length);
    } else {
        start_afresh();
    }
    return 0;
}
