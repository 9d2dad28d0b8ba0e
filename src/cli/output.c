#include "cli/command.h"

#include "base/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80, FEWEST_COLUMNS = 20, MOST_COLUMNS = 10000 };

Status output_failure(const Command *command) {
    return diagnostic_any(command->diagnostics, SEVERITY_LIMIT) ? STATUS_UNDECIDED : STATUS_BAD_INPUT;
}

static size_t terminal_columns(const Options *options) {
    const char *setting = getenv("COLUMNS");
    unsigned long columns = setting ? strtoul(setting, NULL, 10) : 0;
    struct winsize window;
    if (!columns && !options->output && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0) {
        columns = window.ws_col;
    }
    return columns == 0 || columns > MOST_COLUMNS ? USUAL_COLUMNS : columns < FEWEST_COLUMNS ? FEWEST_COLUMNS : columns;
}

void output_mention(Command *command, const Phrase *result, Status status) {
    const RenderOptions *render = &command->options->render;
    const bool is_wordless = render->format != FORMAT_JSON && render_detail(render) == DETAIL_PICTURE;
    if (status != STATUS_YES && (is_wordless || command->options->output)) {
        diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN, "%s",
                       phrase_text(command->arena, result, SPELL_UNICODE));
    }
}

Status output_document(Command *command, const Document *document, Status status) {
    Document titled = *document;
    const Source *title = command->options->title ? input_text(command, "the title", command->options->title) : NULL;
    if (command->options->title && !title) {
        return output_failure(command);
    }
    titled.title = title ? title->text : titled.title;
    if (command->kept) {
        *command->kept = titled;
        command->has_output = true;
        return status;
    }
    RenderOptions render = command->options->render;
    render.terminal_columns = terminal_columns(command->options);
    command->has_output = render_document(command->diagnostics, &titled, &render, &command->output);
    return command->has_output ? status : output_failure(command);
}

static bool is_input(const Command *command, const char *path) {
    const Options *options = command->options;
    const System *system = command->subject.system;
    bool found = false;
    for (size_t index = 0; index < options->inputs.count; index++) {
        found |= !options->inputs.items[index].is_text && file_is_same(path, options->inputs.items[index].argument);
    }
    for (size_t index = 0; index < command->read_paths.count; index++) {
        found |= file_is_same(path, command->read_paths.items[index]);
    }
    for (size_t index = 0; system && index < system->sources.count; index++) {
        found |= file_is_same(path, system->sources.items[index]->name);
    }
    return found;
}

static bool write_file(Command *command, const char *path, Buffer *contents) {
    if (is_input(command, path)) {
        return diagnostic_fail(command->diagnostics, NO_SPAN, "'%s' is an input, so it is not overwritten", path);
    }
    return file_write(command->diagnostics, path, buffer_text(contents), contents->length);
}

bool output_write(Command *command, const char *path, Output *output) {
    const int stem_length = (int)(file_extension(path) - path);
    for (size_t index = 0; index < output->attachments.count; index++) {
        Attachment *attachment = &output->attachments.items[index];
        if (!write_file(command, arena_format(command->arena, "%.*s%s", stem_length, path, attachment->suffix),
                        &attachment->contents)) {
            return false;
        }
    }
    return command->options->render.has_frames || write_file(command, path, &output->main);
}

bool output_deliver(Command *command) {
    const Options *options = command->options;
    Output *output = &command->output;
    if (!options->output) {
        if ((options->render.format == FORMAT_PNG || options->render.format == FORMAT_PDF) && isatty(STDOUT_FILENO)) {
            return diagnostic_fail(command->diagnostics, NO_SPAN,
                                   "a picture is not written to a terminal; name a file with -o");
        }
        const bool is_written =
            fwrite(buffer_text(&output->main), 1, output->main.length, stdout) == output->main.length &&
            fflush(stdout) == 0;
        return is_written ||
               diagnostic_fail(command->diagnostics, NO_SPAN, "cannot write the output: %s", strerror(errno));
    }
    return output_write(command, options->output, output);
}
