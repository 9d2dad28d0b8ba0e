#include "fuzz.h"

void fuzz_run(Fuzz *fuzz) {
    static const char *const names[] = {"nielson", "winskel", "reynolds", "scope-static", "eth"};
    const System *system = fuzz_load(fuzz, names[fuzz->choice % COUNT_OF(names)]);
    Document document;
    if (fuzz_derive(fuzz, system, system->semantics.items[fuzz->choice / 5 % system->semantics.count], fuzz->source,
                    &document)) {
        fuzz_render(fuzz, &document);
    }
}
