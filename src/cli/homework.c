// Reading a student's files. They are not trusted, so nothing outside their folder can be included.
#include "cli/command.h"

#include "base/file.h"
#include "base/folder.h"

typedef struct {
    Command *command;
    Diagnostics *diagnostics;
    const char *folder; // of the main file, from which TeX looks for others
    const char *root;   // with links resolved
    const Source *preamble;
} Includer;

static const Source *read_include(void *context, const Source *from, const char *name, Span asked_at,
                                  bool may_be_missing) {
    const Includer *includer = context;
    Diagnostics *diagnostics = includer->diagnostics;
    Arena *arena = diagnostics->arena;
    const char *folders[] = {includer->folder, folder_beside(arena, from->name, "")};
    for (size_t attempt = 0; attempt < 2 * COUNT_OF(folders); attempt++) {
        const char *path =
            arena_format(arena, "%s%s%s", *name == '/' ? "" : folders[attempt / 2], name, attempt % 2 ? "" : ".tex");
        const char *real = file_real_path(arena, path);
        // The teacher's preamble may include its own neighbours.
        if (real && file_is_regular(real) && (from == includer->preamble || folder_holds(includer->root, real))) {
            VECTOR_PUSH(includer->command->arena, includer->command->read_paths,
                        arena_format(includer->command->arena, "%s", real));
            return file_read(diagnostics, &includer->command->options->limits, path, asked_at);
        }
    }
    // Whether a file exists outside is none of the submission's business, so the message is the same.
    if (!may_be_missing) {
        diagnostic_add(diagnostics, SEVERITY_WARNING, asked_at,
                       "'%s' is not a file inside the submission's folder, so it is left out; "
                       "--root names a larger folder, and --preamble supplies macros",
                       name);
    }
    return NULL;
}

const Submission *homework_read(Command *command, Diagnostics *diagnostics, const char *path, const char *root,
                                const Source *preamble) {
    Arena *arena = diagnostics->arena;
    const char *folder = folder_beside(arena, path, "");
    Includer includer = {command, diagnostics, folder,
                         file_real_path(arena, root      ? root
                                               : *folder ? folder
                                                         : "."),
                         preamble};
    const Source *source = file_read(diagnostics, &command->options->limits, path, NO_SPAN);
    if (!source && file_is_regular(path) && !diagnostic_any(diagnostics, SEVERITY_LIMIT)) {
        diagnostic_add(diagnostics, SEVERITY_NOTE, NO_SPAN, "hand in the source instead: a .tex, .md or .txt file");
    }
    const ReadingOptions options = {&command->options->limits, preamble, read_include, &includer};
    return source ? submission_read(diagnostics, source, &options) : NULL;
}
