#include "fuzz.h"

void fuzz_run(Fuzz *fuzz) {
    static const char text[] = "y := 1; while 0 < x do (if x = 2 then skip else y := y * x; x := x - 1)";
    static const Source program = {"program", text, sizeof text - 1};
    const System *system = system_load(&fuzz->diagnostics, fuzz->limits, fuzz->source, NULL);
    if (!system) {
        return;
    }
    Document document = report_rule_sheet(&(Subject){.system = system});
    fuzz_render(fuzz, &document);
    for (size_t index = 0; index < system->semantics.count; index++) {
        if (fuzz_derive(fuzz, system, system->semantics.items[index], &program, &document)) {
            fuzz_render(fuzz, &document);
        }
    }
}
