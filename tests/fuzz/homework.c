#include "fuzz.h"

static bool solve_nothing(const char *script, Buffer *reply) {
    (void)script;
    (void)reply;
    return false;
}

void fuzz_run(Fuzz *fuzz) {
    static const char *const names[] = {"nielson", "winskel", "nielson", "scope-static", "hoare"};
    const size_t which = fuzz->choice % COUNT_OF(names);
    const Submission *submission =
        submission_read(&fuzz->diagnostics, fuzz->source, &(ReadingOptions){.limits = fuzz->limits});
    if (!submission) {
        return;
    }
    const System *system = fuzz_load(fuzz, names[which]);
    Candidate *candidates = ARENA_ARRAY(fuzz->arena, Candidate, system->semantics.count);
    for (size_t index = 0; index < system->semantics.count; index++) {
        const Semantics *semantics = system->semantics.items[index];
        candidates[index] =
            (Candidate){.system = system, .semantics = semantics, .search = search_create(system->store, semantics)};
    }
    Prover prover = {.solve = solve_nothing};
    const Marking marking =
        check_submission(submission, &(CheckOptions){candidates, system->semantics.count, true, false,
                                                     which + 1 == COUNT_OF(names) ? &prover : NULL});
    const Document document = report_marking(fuzz->arena, fuzz->limits, &marking, "title", 2);
    fuzz_render(fuzz, &document);
}
