// hence grade. Each student is marked in a process of their own, so no submission can stop the class.
#include "cli/class.h"

#include "base/file.h"
#include "base/folder.h"
#include "base/process.h"
#include "base/text.h"
#include "report/prose.h"

enum { MOST_SECONDS = 30, MOST_AT_ONCE = 4 };

#define OVERVIEW "index.html"

typedef struct {
    Command *command;
    const Course *course;
    const Source *preamble;
    Student *student;
    const char *page; // the path of their feedback, or NULL
    Process process;
} Job;

// Other files, such as a PDF, are tried only when there is no source beside them.
static SubmissionList read_files(const Job *job) {
    Student *student = job->student;
    Arena *arena = job->command->arena;
    bool has_source = false;
    for (size_t index = 0; index < student->files.count; index++) {
        has_source |= class_is_source(student->files.items[index]);
    }
    SubmissionList submissions = {0};
    for (size_t index = 0; index < student->files.count; index++) {
        const char *path = student->files.items[index];
        Diagnostics diagnostics = {.arena = arena};
        const Submission *submission =
            has_source && !class_is_source(path)
                ? NULL
                : homework_read(job->command, &diagnostics, path, student->root, job->preamble);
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

// The usual reason for another state is a file that is not named exactly after its student.
static void advise_roster(Command *command, const Course *course, const StudentList *students) {
    const Options *options = command->options;
    for (size_t student = 0; student < students->count && !options->roster && !options->student; student++) {
        for (size_t index = 0; index < course->exercises.count; index++) {
            if (students->items[student].grades[index].standing == STANDING_OTHER_STATE &&
                course->exercises.items[index]->states.count > 1) {
                diagnostic_add(command->diagnostics, SEVERITY_NOTE, NO_SPAN,
                               "the variant goes by the name '%s'; if that is not the student's, pass --roster",
                               students->items[student].name);
                return;
            }
        }
    }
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
        !class_find(command, options->inputs.items[1].argument, &students) || !grade_class(&job, &students)) {
        return output_failure(command);
    }
    advise_roster(command, &course, &students);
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
