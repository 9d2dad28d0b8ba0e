// hence rules
#include "cli/command.h"

#include "base/text.h"
#include "render/data.h"

static Status list_systems(Command *command) {
    const TextList names = system_built_in_names(command->arena);
    SystemList systems = {0};
    for (size_t index = 0; index < names.count; index++) {
        const System *system =
            system_load(command->diagnostics, &command->options->limits, system_built_in(names.items[index]), NULL);
        if (!system) {
            return output_failure(command);
        }
        VECTOR_PUSH(command->arena, systems, system);
    }
    const Format format = command->options->render.format;
    if (format == FORMAT_JSON) {
        data_json_systems(&command->output.main, &systems);
    } else if (format == FORMAT_TEXT || format == FORMAT_SUMMARY) {
        data_summary_systems(&command->output.main, &systems);
    } else {
        diagnostic_fail(command->diagnostics, NO_SPAN,
                        "the list of systems comes as text or JSON; name a system to print its rules");
        return STATUS_BAD_INPUT;
    }
    command->has_output = true;
    return STATUS_YES;
}

// A name such as `while` also chooses while^tt and while^ff. Without --semantics the names are those of the first.
static bool choose_rules(Command *command) {
    Subject *subject = &command->subject;
    const RuleList *rules = &(subject->semantics ? subject->semantics : subject->system->semantics.items[0])->rules;
    for (const char *rest = command->options->only; *(rest += strspn(rest, ", \n")); rest += strcspn(rest, ", \n")) {
        const char *name = arena_copy_text(command->arena, rest, strcspn(rest, ", \n"));
        const size_t before = subject->only.count;
        TextList names = {0};
        for (size_t index = 0; index < rules->count; index++) {
            const char *own = rules->items[index]->name;
            VECTOR_PUSH(command->arena, names, own);
            if (text_equal_ignoring_case(name, own) ||
                text_equal_ignoring_case(name, arena_copy_text(command->arena, own, strcspn(own, "^-")))) {
                VECTOR_PUSH(command->arena, subject->only, rules->items[index]);
            }
        }
        if (subject->only.count == before) {
            Buffer list = {.arena = command->arena};
            buffer_add_list(&list, &names, " and ");
            return diagnostic_fail(command->diagnostics, NO_SPAN, "there is no rule '%s'; the rules are %s", name,
                                   buffer_text(&list));
        }
    }
    return true;
}

Status command_rules(Command *command) {
    const Options *options = command->options;
    if (options->inputs.count + (options->rules != NULL) > 1) {
        diagnostic_fail(command->diagnostics, NO_SPAN, "expected one system or rule file");
        return STATUS_BAD_INPUT;
    }
    const char *name = options->inputs.count ? options->inputs.items[0].argument : options->rules;
    if (!name) {
        return list_systems(command);
    }
    if (!input_load_system(command, name) ||
        (options->semantics && !input_choose_semantics(command, options->semantics)) ||
        (options->only && !choose_rules(command))) {
        return output_failure(command);
    }
    if (options->render.format == FORMAT_JSON) {
        data_json_rules(&command->output.main, &command->subject);
    } else if (options->render.format == FORMAT_SUMMARY) {
        data_summary_rules(&command->output.main, &command->subject);
    } else {
        const Document document = report_rule_sheet(&command->subject);
        return output_document(command, &document, STATUS_YES);
    }
    command->has_output = true;
    return STATUS_YES;
}
