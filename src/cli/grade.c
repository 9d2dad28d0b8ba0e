// hence grade. Each student is marked in a process of their own, so no submission can stop the class.
#include "cli/course.h"

#include "base/file.h"
#include "base/folder.h"
#include "base/process.h"
#include "base/text.h"
#include "report/prose.h"

enum { MOST_SECONDS = 30, MOST_FOLDER_DEPTH = 4, MOST_AT_ONCE = 4 };

#define OVERVIEW "index.html"

typedef struct {
    Command *command;
    const Course *course;
    const Source *preamble;
    Student *student;
    const char *page; // the path of their feedback, or NULL
    Process process;
} Job;

static bool is_source(const char *path) {
    return text_is_among_ignoring_case(file_extension(path), ".tex .ltx .latex .md .markdown .txt .drv");
}

// A link is followed only if it stays inside.
static void find_files(Arena *arena, const char *folder, size_t depth, Student *student) {
    TextList entries = {0};
    folder_list(&(Diagnostics){.arena = arena}, folder, &entries);
    for (size_t index = 0; index < entries.count; index++) {
        const char *path = entries.items[index];
        if (!folder_holds(file_real_path(arena, student->root), file_real_path(arena, path))) {
            continue;
        }
        if (file_is_regular(path)) {
            VECTOR_PUSH(arena, student->files, path);
        } else if (depth < MOST_FOLDER_DEPTH) {
            find_files(arena, path, depth + 1, student);
        }
    }
}

// A file's name may hold any bytes.
static const char *name_of(Arena *arena, const char *path, bool is_folder) {
    const char *name = file_base_name(path);
    const char *problem = NULL;
    const Source *clean =
        source_decode(arena, "", name, is_folder ? strlen(name) : (size_t)(file_extension(name) - name), &problem);
    return clean ? clean->text : "?";
}

// A lone file's root is the file itself, so that it cannot include another student's.
static void add_entry(Arena *arena, const char *path, const char *name, StudentList *students) {
    size_t place = students->count;
    while (place > 0 && !text_equal(students->items[place - 1].name, name)) {
        place--;
    }
    if (place == 0) {
        VECTOR_PUSH(arena, *students, (Student){.name = name, .root = path, .problem = ""});
    }
    Student *student = place ? &students->items[place - 1] : &VECTOR_LAST(*students);
    if (file_is_folder(path)) {
        student->root = path;
        find_files(arena, path, 1, student);
    } else if (file_is_regular(path)) {
        VECTOR_PUSH(arena, student->files, path);
    }
}

static bool find_students(Command *command, const char *folder, StudentList *students) {
    const Options *options = command->options;
    Arena *arena = command->arena;
    TextList entries = {0};
    if (options->render.format == FORMAT_GRADESCOPE || options->student || file_is_regular(folder)) {
        const char *real = file_real_path(arena, folder);
        if (!real) {
            return diagnostic_fail(command->diagnostics, NO_SPAN, "there is no submission '%s'", folder);
        }
        add_entry(arena, folder, options->student ? options->student : name_of(arena, real, file_is_folder(real)),
                  students);
    } else if (!folder_list(command->diagnostics, folder, &entries)) {
        return false;
    }
    // Earlier marks are no submission, but a student's text is not to be taken for them.
    const char *marks = options->output && !is_source(options->output) ? options->output : NULL;
    const char *const own[] = {options->inputs.items[0].argument, marks, options->feedback, options->preamble};
    for (size_t index = 0; index < entries.count; index++) {
        bool is_own = false;
        for (size_t other = 0; other < COUNT_OF(own); other++) {
            is_own |= own[other] && file_is_same(own[other], entries.items[index]);
        }
        if (!is_own) {
            add_entry(arena, entries.items[index],
                      name_of(arena, entries.items[index], file_is_folder(entries.items[index])), students);
        }
    }
    return students->count ||
           diagnostic_fail(command->diagnostics, NO_SPAN, "the folder '%s' has no submissions", folder);
}

// Other files, such as a PDF, are tried only when there is no source beside them.
static SubmissionList read_files(const Job *job) {
    Student *student = job->student;
    Arena *arena = job->command->arena;
    bool has_source = false;
    for (size_t index = 0; index < student->files.count; index++) {
        has_source |= is_source(student->files.items[index]);
    }
    SubmissionList submissions = {0};
    for (size_t index = 0; index < student->files.count; index++) {
        const char *path = student->files.items[index];
        Diagnostics diagnostics = {.arena = arena};
        const Submission *submission = has_source && !is_source(path) ? NULL
                                                                      : homework_read(job->command, &diagnostics, path,
                                                                                      student->root, job->preamble);
        if (submission) {
            VECTOR_PUSH(arena, submissions, submission);
        }
        student->problem =
            diagnostics.list.count && !*student->problem ? diagnostics.list.items[0].message : student->problem;
    }
    return submissions;
}

static Document begin_feedback(const Job *job) {
    Document feedback = report_blank(job->command->arena, &job->command->options->limits, job->student->name);
    if (*job->student->problem) {
        prose_part(&feedback, PART_PARAGRAPH, "%s.", job->student->problem);
    }
    return feedback;
}

static void add_field(Buffer *reply, const char *text) {
    buffer_add_bytes(reply, text, strlen(text) + 1);
}

// The reply is the grades, and then the problem, the reports and the page, each with a final NUL.
static void mark(void *context, Buffer *reply) {
    const Job *job = context;
    const Options *options = job->command->options;
    const ExerciseList *exercises = &job->course->exercises;
    const SubmissionList submissions = read_files(job);
    Document feedback = job->page ? begin_feedback(job) : (Document){0};
    marks_give(reply->arena, exercises, &submissions, options->hints, job->student, job->page ? &feedback : NULL);
    Output page = {.main.arena = reply->arena};
    if (job->page) {
        render_document(&(Diagnostics){.arena = reply->arena}, &feedback,
                        &(RenderOptions){.format = FORMAT_HTML, .scale = 1}, &page);
    }
    buffer_add_bytes(reply, (const char *)job->student->grades, exercises->count * sizeof(Grade));
    add_field(reply, job->student->problem);
    for (size_t index = 0; index < exercises->count; index++) {
        add_field(reply, options->render.format == FORMAT_GRADESCOPE ? job->student->reports.items[index] : "");
    }
    add_field(reply, buffer_text(&page.main));
}

static const char *take_field(Arena *arena, const char **reader) {
    const size_t length = strlen(*reader);
    *reader += length + 1;
    return arena_copy_text(arena, *reader - length - 1, length);
}

static bool collect(const Job *job, Arena *scratch) {
    Arena *arena = job->command->arena;
    Student *student = job->student;
    const size_t count = job->course->exercises.count;
    arena_reset(scratch);
    Buffer reply = {.arena = scratch};
    Output page = {.main.arena = scratch};
    if (process_collect(job->process, &reply) == PROCESS_DONE) {
        memcpy(student->grades, buffer_text(&reply), count * sizeof(Grade));
        const char *reader = reply.bytes + count * sizeof(Grade);
        student->problem = take_field(arena, &reader);
        for (size_t index = 0; index < count; index++) {
            const char *report = take_field(arena, &reader);
            VECTOR_PUSH(arena, student->reports, report);
        }
        buffer_add(&page.main, reader);
    } else {
        for (size_t index = 0; index < count; index++) {
            student->grades[index].standing = STANDING_FAILED;
        }
    }
    buffer_add(
        &page.main,
        page.main.length ? "" : "<!DOCTYPE html><title>Feedback</title><p>This submission is too large to show.</p>\n");
    return !job->page || output_write(job->command, job->page, &page);
}

// Several students are marked at once, and collected in their order. After a failure no more are started.
static bool grade_each(const Job *common, StudentList *students, const TextList *pages) {
    Command *command = common->command;
    const char *folder = command->options->feedback;
    Arena *scratch = arena_create_scratch(command->arena);
    const size_t at_once = process_parallelism(MOST_AT_ONCE);
    Job jobs[MOST_AT_ONCE];
    bool is_well = true;
    for (size_t started = 0, done = 0; done < started || (is_well && done < students->count);) {
        if (is_well && started < students->count && started < done + at_once) {
            Job *job = &jobs[started % MOST_AT_ONCE];
            *job = *common;
            job->student = &students->items[started];
            job->student->grades = ARENA_ARRAY(command->arena, Grade, job->course->exercises.count);
            job->page = folder ? arena_format(command->arena, "%s/%s", folder, pages->items[started]) : NULL;
            job->process = process_isolate(scratch, mark, job, MOST_SECONDS);
            started++;
        } else {
            is_well &= collect(&jobs[done++ % MOST_AT_ONCE], scratch);
            progress_show(command->progress, done, students->count, "submissions");
        }
    }
    return is_well;
}

static bool grade_class(const Job *job, StudentList *students) {
    Command *command = job->command;
    const char *folder = command->options->feedback;
    TextList pages = {0};
    if (folder && file_is_same(folder, command->options->inputs.items[1].argument)) {
        return diagnostic_fail(command->diagnostics, NO_SPAN,
                               "the feedback needs a folder of its own, not that of the submissions");
    }
    if (folder && !folder_make(command->diagnostics, folder)) {
        return false;
    }
    for (size_t index = 0; index < students->count; index++) {
        const char *page =
            arena_format(command->arena, "%s.html", roster_file_name(command->arena, students->items[index].name));
        bool is_used = text_equal_ignoring_case(page, OVERVIEW);
        for (size_t other = 0; folder && other < pages.count; other++) {
            is_used |= text_equal_ignoring_case(page, pages.items[other]);
        }
        page = is_used ? arena_format(command->arena, "%zu-%s", index + 1, page) : page;
        VECTOR_PUSH(command->arena, pages, page);
    }
    if (!grade_each(job, students, &pages)) {
        return false;
    }
    Output overview = {.main.arena = command->arena};
    if (folder) {
        marks_write_overview(&overview.main, &job->course->exercises, students, &pages);
    }
    return !folder || output_write(command, arena_format(command->arena, "%s/" OVERVIEW, folder), &overview);
}

Status command_grade(Command *command) {
    const Options *options = command->options;
    const Format format = options->render.format;
    const bool is_known =
        format == FORMAT_TEXT || format == FORMAT_CSV || format == FORMAT_JSON || format == FORMAT_GRADESCOPE;
    if (options->inputs.count != 2 || !is_known) {
        diagnostic_fail(command->diagnostics, NO_SPAN,
                        is_known ? "expected a sheet and a folder of submissions"
                                 : "marks are text, csv, json or gradescope; --feedback writes pages");
        return STATUS_BAD_INPUT;
    }
    Course course;
    StudentList students = {0};
    Job job = {.command = command, .course = &course};
    job.preamble =
        options->preamble ? file_read(command->diagnostics, &options->limits, options->preamble, NO_SPAN) : NULL;
    if ((options->preamble && !job.preamble) ||
        !course_load(command, options->inputs.items[0].argument, false, &course) ||
        (course.exercises.count == 0 &&
         !diagnostic_fail(command->diagnostics, NO_SPAN, "'%s' has no 'hence exercise' block", course.source->name)) ||
        !find_students(command, options->inputs.items[1].argument, &students) || !grade_class(&job, &students)) {
        return output_failure(command);
    }
    for (size_t student = 0; student < students.count; student++) {
        for (size_t index = 0; index < students.items[student].files.count; index++) {
            const char *path = students.items[student].files.items[index];
            VECTOR_PUSH(command->arena, command->read_paths, path);
        }
    }
    if (format == FORMAT_GRADESCOPE) {
        marks_write_gradescope(&command->output.main, &course.exercises, students.items);
    } else {
        (format == FORMAT_CSV    ? marks_write_csv
         : format == FORMAT_JSON ? marks_write_json
                                 : marks_write_text)(&command->output.main, &course.exercises, &students);
    }
    command->has_output = true;
    return STATUS_YES;
}
