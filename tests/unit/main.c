#include "support.h"

#include <stdlib.h>

int main(void) {
    static const struct {
        const char *name;
        void (*add)(TCase *tests);
    } groups[] = {{"base", add_base_tests},    {"term", add_term_tests},     {"syntax", add_syntax_tests},
                  {"rules", add_rules_tests},  {"engine", add_engine_tests}, {"direct", add_direct_tests},
                  {"layout", add_layout_tests}};
    Suite *suite = suite_create("hence");
    for (size_t index = 0; index < COUNT_OF(groups); index++) {
        TCase *tests = tcase_create(groups[index].name);
        tcase_set_timeout(tests, 0);
        groups[index].add(tests);
        suite_add_tcase(suite, tests);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
