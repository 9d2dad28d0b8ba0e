// hence handout
#include "cli/course.h"

#include "base/file.h"
#include "base/folder.h"
#include "base/text.h"
#include "handout/publish.h"

typedef struct {
    Command *command;
    Course course;
    RenderOptions render;
    const char *shell, *style;
    bool makes_pdf;
} Job;

static bool add_exercise(const Job *job, const Lesson *lesson, const char *student, SheetBlock *block) {
    const Command *command = job->command;
    const Options *options = command->options;
    const Exercise *exercise = lesson->exercise;
    Variant *variant = exercise_variant(exercise, student);
    Exhibit question = {
        .options = lesson->exhibit.options, .lead = exercise_heading(command->arena, exercise), .is_question = true};
    Exhibit answer = {.options = lesson->exhibit.options, .lead = "Solution."};
    if (!exercise_pose(variant, &question.document, &answer.document)) {
        return diagnostic_fail(command->diagnostics, block->info,
                               "this task needs a run that terminates and changes a variable in its state");
    }
    LayoutOptions *layout = &question.options.layout;
    const bool has_open_states =
        exercise->assignment.task == TASK_BLANKS && exercise->assignment.blanks == BLANKS_STATES;
    layout->states = has_open_states ? STATES_WHOLE : layout->states;
    layout->shows_step_trees = false;
    layout->subtree = NULL;
    layout->depth = layout->rounds = 0;
    answer.options.layout.states = has_open_states ? STATES_NAMES : answer.options.layout.states;
    if (options->wants_starter) {
        question.document = exercise_starter(variant);
        layout->states = STATES_WHOLE;
    }
    VECTOR_PUSH(command->arena, block->exhibits, question);
    if (options->wants_solutions) {
        VECTOR_PUSH(command->arena, block->exhibits, answer);
    }
    return true;
}

static bool read_images(Command *command, const Sheet *sheet) {
    bool are_read = true;
    for (size_t index = 0; index < sheet->images.count; index++) {
        SheetImage *image = sheet->images.items[index];
        const char *path = folder_beside(command->arena, sheet->source->name, image->path);
        Buffer bytes = {.arena = command->arena};
        are_read &=
            file_read_bytes(command->diagnostics, path, command->options->limits.of[LIMIT_MEMORY] * LIMIT_MEGABYTE / 8,
                            &bytes, image->span);
        image->bytes = bytes.bytes;
        image->length = bytes.length;
        VECTOR_PUSH(command->arena, command->read_paths, path);
    }
    return are_read;
}

// TeX finds the images unaided when its source stands beside the sheet.
static const char *image_folder(const Job *job, const Sheet *sheet, const char *output) {
    Arena *arena = job->command->arena;
    const char *own = file_real_path(arena, folder_beside(arena, sheet->source->name, "."));
    const bool is_beside =
        !job->makes_pdf && file_is_same(folder_beside(arena, output ? output : "", "."), own ? own : "");
    return sheet->images.count && own && !is_beside ? arena_format(arena, "%s/", own) : "";
}

static void keep_only_exercises(const Job *job, Sheet *sheet) {
    cmark_node *root = cmark_node_new(CMARK_NODE_DOCUMENT);
    for (size_t index = 0; index < sheet->blocks.count; index++) {
        if (job->course.lessons.items[index].exercise) {
            cmark_node *place = cmark_node_new(CMARK_NODE_CUSTOM_BLOCK);
            cmark_node_set_user_data(place, sheet->blocks.items[index]);
            cmark_node_append_child(root, place);
        }
    }
    sheet_release(sheet);
    sheet->root = root;
    sheet->images.count = 0;
}

static bool fill(const Job *job, Sheet *sheet, const char *student) {
    Command *command = job->command;
    for (size_t index = 0; index < sheet->blocks.count; index++) {
        const Lesson *lesson = &job->course.lessons.items[index];
        if (lesson->exercise && !add_exercise(job, lesson, student, sheet->blocks.items[index])) {
            return false;
        }
        if (!lesson->exercise && !command->options->wants_starter) {
            VECTOR_PUSH(command->arena, sheet->blocks.items[index]->exhibits, lesson->exhibit);
        }
    }
    if (command->options->wants_starter) {
        keep_only_exercises(job, sheet);
    }
    return job->render.format == FORMAT_MARKDOWN || read_images(command, sheet);
}

static bool make(const Job *job, const char *student, const char *path, Output *output) {
    Command *command = job->command;
    const bool has_solutions = command->options->wants_solutions;
    Sheet sheet = {0};
    // Its warnings were given when the course was loaded.
    bool is_made =
        sheet_parse(&(Diagnostics){.arena = command->arena}, job->course.source, &sheet) && fill(job, &sheet, student);
    const Publication publication = {.diagnostics = command->diagnostics,
                                     .sheet = &sheet,
                                     .options = &job->render,
                                     .subtitle = student && has_solutions
                                                     ? arena_format(command->arena, "Solutions for %s", student)
                                                 : has_solutions ? "Solutions"
                                                                 : student,
                                     .shell = job->shell,
                                     .style = job->style,
                                     .image_folder = image_folder(job, &sheet, path),
                                     .output = output};
    const Format format = job->render.format;
    is_made = is_made && (format == FORMAT_HTML       ? publish_html
                          : format == FORMAT_MARKDOWN ? publish_markdown
                          : format == FORMAT_OUTLINE  ? publish_outline
                                                      : publish_latex)(&publication);
    sheet_release(&sheet);
    return is_made && (!job->makes_pdf || course_typeset(command, &output->main));
}

// Every sheet is made before any is written, so that an error leaves the earlier ones as they were.
static bool make_for_roster(Job *job) {
    Command *command = job->command;
    const char *pattern = command->options->output;
    const char *extension = file_extension(pattern);
    TextList names = {0};
    if (!course_read_roster(command, &names)) {
        return false;
    }
    Output *outputs = ARENA_ARRAY(command->arena, Output, names.count);
    const char **paths = ARENA_ARRAY(command->arena, const char *, names.count);
    for (size_t index = 0; index < names.count; index++) {
        const size_t known = command->diagnostics->list.count;
        const char *name = roster_file_name(command->arena, names.items[index]);
        paths[index] = arena_format(command->arena, "%.*s-%s%s", (int)(extension - pattern), pattern, name, extension);
        job->render.file_stem = arena_format(command->arena, "%s-%s", command->options->render.file_stem, name);
        outputs[index].main.arena = command->arena;
        if (!make(job, names.items[index], paths[index], &outputs[index])) {
            return false;
        }
        command->diagnostics->list.count = index ? known : command->diagnostics->list.count; // the same warnings again
        progress_show(command->progress, index + 1, names.count, "sheets");
    }
    bool is_written = folder_make(command->diagnostics, folder_beside(command->arena, pattern, "."));
    for (size_t index = 0; index < names.count && is_written; index++) {
        is_written = output_write(command, paths[index], &outputs[index]);
    }
    return is_written;
}

static bool read_extra(Command *command, const char *path, const char **text) {
    const Source *source = path ? file_read(command->diagnostics, &command->options->limits, path, NO_SPAN) : NULL;
    VECTOR_PUSH(command->arena, command->read_paths, path ? path : "");
    *text = source ? source->text : NULL;
    return source || !path;
}

static const char *find_misuse(const Options *options) {
    const Format format = options->render.format;
    const bool is_source = format == FORMAT_LATEX || format == FORMAT_OUTLINE;
    return options->inputs.count != 1 ? "expected one sheet, a Markdown file"
           : options->roster && (!options->output || options->student)
               ? "--roster takes -o, after which the sheets are named, and no --student"
           : options->wants_starter && (!is_source || options->wants_solutions)
               ? "a --starter is latex or outline, and has no --solutions"
           : !options->wants_starter && format != FORMAT_LATEX && format != FORMAT_BEAMER && format != FORMAT_HTML &&
                   format != FORMAT_MARKDOWN && format != FORMAT_PDF
               ? "a handout is latex, beamer, html, markdown or pdf"
               : NULL;
}

Status command_handout(Command *command) {
    const Options *options = command->options;
    Job job = {.command = command};
    if (find_misuse(options)) {
        diagnostic_fail(command->diagnostics, NO_SPAN, "%s", find_misuse(options));
        return STATUS_BAD_INPUT;
    }
    if (!read_extra(command, options->shell, &job.shell) || !read_extra(command, options->style, &job.style) ||
        (job.shell && !strstr(job.shell, "@body@") &&
         !diagnostic_fail(command->diagnostics, NO_SPAN, "the template '%s' has no @body@", options->shell)) ||
        !course_load(command, options->inputs.items[0].argument, !options->wants_starter, &job.course)) {
        return output_failure(command);
    }
    const Format format = options->render.format;
    job.makes_pdf = format == FORMAT_PDF || (format == FORMAT_BEAMER && options->output &&
                                             text_equal_ignoring_case(file_extension(options->output), ".pdf"));
    job.render = job.course.defaults.render;
    job.render.format = format == FORMAT_PDF ? FORMAT_LATEX : format;
    const bool is_made =
        options->roster ? make_for_roster(&job) : make(&job, options->student, options->output, &command->output);
    command->has_output = is_made && !options->roster;
    return is_made ? STATUS_YES : output_failure(command);
}
