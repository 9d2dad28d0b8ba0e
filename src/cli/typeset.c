// Running TeX on a handout, in a folder of its own and with shell escape off.
#include "cli/course.h"

#include "base/file.h"
#include "base/folder.h"
#include "base/process.h"
#include "base/text.h"

enum { MOST_SECONDS = 300 };

#define PACKAGES "texlive-latex-recommended texlive-latex-extra texlive-science lmodern"

static bool report_failure(Command *command, ProcessResult result, const char *log) {
    Diagnostics *diagnostics = command->diagnostics;
    if (result == PROCESS_MISSING) {
        return diagnostic_fail(diagnostics, NO_SPAN,
                               "a PDF needs TeX, and pdflatex is not on PATH; on Debian, install " PACKAGES
                               ". Or write a .tex or .html file");
    }
    const char *error = strstr(log, "\n!");
    const char *line = error ? strstr(error, "\nl.") : NULL;
    const char *message = error ? arena_copy_text(command->arena, error + 3, strcspn(error + 3, "\n"))
                          : result == PROCESS_TIMED_OUT ? "it took too long"
                                                        : "it gave no reason";
    diagnostic_fail(diagnostics, NO_SPAN, "TeX failed: %s", message);
    if (strstr(message, "not found")) {
        diagnostic_add(diagnostics, SEVERITY_NOTE, NO_SPAN, "on Debian, the packages that hence needs are " PACKAGES);
    } else if (line) {
        line += strcspn(line, " ");
        diagnostic_add(diagnostics, SEVERITY_NOTE, NO_SPAN,
                       "it had read as far as '%.*s'; write a .tex file to see the whole source",
                       (int)strcspn(line + 1, "\n"), line + 1);
    }
    return false;
}

static bool typeset_in(Command *command, const char *folder, Buffer *document) {
    static const char *const engines[] = {"pdflatex", "lualatex", "xelatex"};
    if (!file_write(command->diagnostics, arena_format(command->arena, "%s/sheet.tex", folder), buffer_text(document),
                    document->length)) {
        return false;
    }
    Buffer log = {.arena = command->arena};
    ProcessResult result = PROCESS_MISSING;
    for (size_t index = 0; index < COUNT_OF(engines) && result == PROCESS_MISSING; index++) {
        const char *const arguments[] = {engines[index],   "-no-shell-escape", "-interaction=nonstopmode",
                                         "-halt-on-error", "sheet.tex",        NULL};
        result = process_run(&(ProcessCall){arguments, folder, NULL, MOST_SECONDS}, &log);
    }
    if (result != PROCESS_DONE) {
        return report_failure(command, result, buffer_text(&log));
    }
    const char *pdf = arena_format(command->arena, "%s/sheet.pdf", folder);
    document->length = 0;
    return file_exists(pdf)
               ? file_read_bytes(command->diagnostics, pdf, SIZE_MAX - 1, document, NO_SPAN)
               : diagnostic_fail(command->diagnostics, NO_SPAN, "the sheet is empty, so TeX made no pages");
}

bool course_typeset(Command *command, Buffer *document) {
    process_hold_signals(true); // until the folder is gone
    const char *folder = folder_make_temporary(command->diagnostics);
    const bool is_done = folder && typeset_in(command, folder, document);
    if (folder) {
        folder_remove(command->arena, folder);
    }
    process_hold_signals(false);
    return is_done;
}
