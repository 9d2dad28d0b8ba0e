// The program's entry: choosing the command, and everything that ends a run.
#include "cli/command.h"

#include "base/resource.h"
#include "base/stack.h"
#include "base/text.h"
#include "render/template.h"

#include <gmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static const CommandEntry commands[] = {
    {"derive", COMMAND_DERIVE, command_derive}, {"explore", COMMAND_EXPLORE, command_explore},
    {"equiv", COMMAND_EQUIV, command_equiv},    {"check", COMMAND_CHECK, command_check},
    {"rules", COMMAND_RULES, command_rules},    {"handout", COMMAND_HANDOUT, command_handout},
    {"grade", COMMAND_GRADE, command_grade},
};

// Everything that must outlast a jump for lack of memory.
typedef struct {
    jmp_buf escape;
    Arena *arena;
    Diagnostics diagnostics;
    Options options;
    Progress progress;
    const CommandEntry *entry;
    Status status;
} Invocation;

static Status report_exhaustion(void) {
    (void)fputs("hence: error: out of memory; if the machine has more, raise the limit with --max-memory\n", stderr);
    return STATUS_UNDECIDED;
}

// GMP cannot be told that an allocation failed. No file has been touched while it runs, so it is safe to stop.
static void *reallocate_for_gmp(void *block, size_t old_size, size_t size) {
    (void)old_size;
    block = realloc(block, size);
    if (!block) {
        exit((int)report_exhaustion());
    }
    return block;
}

static void *allocate_for_gmp(size_t size) {
    return reallocate_for_gmp(NULL, 0, size);
}

static void print_diagnostics(Invocation *invocation) {
    Buffer text = {.arena = invocation->arena};
    for (size_t index = 0; index < invocation->diagnostics.list.count; index++) {
        diagnostic_write(&text, &invocation->diagnostics.list.items[index]);
    }
    (void)fputs(buffer_text(&text), stderr);
    invocation->diagnostics.list.count = 0;
}

static void run_command(Invocation *invocation) {
    const Options *options = &invocation->options;
    Command command = {.arena = invocation->arena,
                       .diagnostics = &invocation->diagnostics,
                       .options = options,
                       .progress = &invocation->progress,
                       .subject = {.detail = render_detail(&options->render), .wants_all = options->wants_all},
                       .output.main.arena = invocation->arena};
    // A search stops at the limit; the rest is room to report what it found.
    arena_set_ceiling(invocation->arena, (options->limits.of[LIMIT_MEMORY] / 2 * 3 + 16) * LIMIT_MEGABYTE);
    progress_start(&invocation->progress, &invocation->options.limits);
    invocation->status = invocation->entry->run(&command);
    progress_clear(&invocation->progress);
    print_diagnostics(invocation);
    if (command.has_output && !output_deliver(&command)) {
        invocation->status = STATUS_BAD_INPUT;
    }
    print_diagnostics(invocation);
}

// This runs on a stack of its own, so it needs its own place to jump to.
static void run_guarded(void *context) {
    Invocation *invocation = context;
    if (setjmp(invocation->escape) == 0) {
        run_command(invocation);
    } else {
        progress_clear(&invocation->progress);
        invocation->status = report_exhaustion();
    }
}

static Status print_help(Arena *arena, const char *name, FILE *stream) {
    Buffer text = {.arena = arena};
    const TemplateField fields[] = {
        {"drawing", resource_find("help-drawing.txt")->text}, {"output", resource_find("help-output.txt")->text}, {0}};
    template_fill(&text, arena_format(arena, "help-%s.txt", name), fields);
    return fputs(buffer_text(&text), stream) >= 0 && fflush(stream) == 0 && stream == stdout ? STATUS_YES
                                                                                             : STATUS_BAD_INPUT;
}

const CommandEntry *command_find(const char *name) {
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        if (text_equal(name, commands[index].name)) {
            return &commands[index];
        }
    }
    return NULL;
}

static const CommandEntry *find_command(Diagnostics *diagnostics, const char *name) {
    if (command_find(name)) {
        return command_find(name);
    }
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        if (text_is_near(name, commands[index].name)) {
            diagnostic_fail(diagnostics, NO_SPAN, "unknown command '%s'; did you mean '%s'?", name,
                            commands[index].name);
            return NULL;
        }
    }
    diagnostic_fail(diagnostics, NO_SPAN, "unknown command '%s'; 'hence --help' lists the commands", name);
    return NULL;
}

static Status start(Invocation *invocation, int count, char **arguments) {
    const bool asks_help = count > 1 && text_is_among(arguments[1], "help --help -h");
    if (count < 2 || (asks_help && count == 2)) {
        return print_help(invocation->arena, "hence", asks_help ? stdout : stderr);
    }
    if (text_is_among(arguments[1], "--version -V")) {
        return puts("hence " HENCE_VERSION) >= 0 && fflush(stdout) == 0 ? STATUS_YES : STATUS_BAD_INPUT;
    }
    invocation->entry = find_command(&invocation->diagnostics, arguments[asks_help ? 2 : 1]);
    if (!invocation->entry || (!asks_help && !options_parse(&invocation->diagnostics, invocation->entry->kind,
                                                            count - 1, arguments + 1, &invocation->options))) {
        print_diagnostics(invocation);
        return STATUS_BAD_INPUT;
    }
    if (asks_help || invocation->options.wants_help) {
        return print_help(invocation->arena, invocation->entry->name, stdout);
    }
    if (!stack_run(&invocation->options.limits, run_guarded, invocation)) {
        (void)fputs("hence: error: out of memory for the stack; lower --max-nesting\n", stderr);
        return STATUS_UNDECIDED;
    }
    return invocation->status;
}

static void start_guarded(Invocation *invocation, int count, char **arguments) {
    if (setjmp(invocation->escape) == 0) {
        invocation->status = start(invocation, count, arguments);
    } else {
        invocation->status = report_exhaustion();
    }
}

int main(int count, char **arguments) {
    Invocation invocation = {0};
    invocation.arena = invocation.diagnostics.arena = arena_create(&invocation.escape);
    if (!invocation.arena) {
        return (int)report_exhaustion();
    }
    // Too large a file is then an error to report, like a full disk.
    (void)signal(SIGXFSZ, SIG_IGN);
    mp_set_memory_functions(allocate_for_gmp, reallocate_for_gmp, NULL);
    start_guarded(&invocation, count, arguments);
    arena_destroy(invocation.arena);
    return (int)invocation.status;
}
