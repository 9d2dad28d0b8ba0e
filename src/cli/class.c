#include "cli/class.h"

#include "base/file.h"
#include "base/folder.h"
#include "base/text.h"

enum { MOST_FOLDER_DEPTH = 4 };

bool class_is_source(const char *path) {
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

static const char *name_of(Arena *arena, const char *path, bool is_folder) {
    const char *name = file_base_name(path);
    return source_decode_name(arena, name, is_folder ? strlen(name) : (size_t)(file_extension(name) - name));
}

// A lone file's root is the file itself, so that it cannot include another student's.
static void add_entry(Arena *arena, const char *path, const char *name, StudentList *students) {
    size_t place = students->count;
    while (place > 0 && !text_equal(students->items[place - 1].name, name)) {
        place--;
    }
    if (place == 0) {
        VECTOR_PUSH(arena, *students, (Student){.name = name, .problem = ""});
    }
    Student *student = place ? &students->items[place - 1] : &VECTOR_LAST(*students);
    student->root = student->root ? student->root : path;
    if (file_is_folder(path)) {
        student->root = path;
        find_files(arena, path, 1, student);
    } else if (file_is_regular(path)) {
        VECTOR_PUSH(arena, student->files, path);
    }
}

// The name in the roster, if there is one, that the entry belongs to; or else its own.
static const char *owner_of(Command *command, const TextList *names, const RosterIndex *roster, const char *path) {
    const char *name = name_of(command->arena, path, file_is_folder(path));
    for (size_t index = 0; index < names->count; index++) {
        if (text_equal(names->items[index], name)) {
            return name;
        }
    }
    const char *owner = roster_match(command->arena, roster, name);
    if (!owner && names->count) {
        diagnostic_add(command->diagnostics, SEVERITY_WARNING, NO_SPAN,
                       "'%s' is not named after one student of the roster, so it is marked under its own name", path);
    }
    return owner ? owner : name;
}

bool class_find(Command *command, const char *folder, StudentList *students) {
    const Options *options = command->options;
    Arena *arena = command->arena;
    TextList entries = {0};
    TextList names = {0};
    if (options->roster && !course_read_roster(command, &names)) {
        return false;
    }
    const RosterIndex roster = roster_index(arena, &names);
    const bool is_single = options->render.format == FORMAT_GRADESCOPE || options->student || file_is_regular(folder);
    for (size_t index = 0; !is_single && index < names.count; index++) {
        VECTOR_PUSH(arena, *students, (Student){.name = names.items[index], .problem = ""});
    }
    if (is_single) {
        const char *real = file_real_path(arena, folder);
        if (!real) {
            return diagnostic_fail(command->diagnostics, NO_SPAN, "there is no submission '%s'", folder);
        }
        add_entry(arena, folder, options->student ? options->student : owner_of(command, &names, &roster, real),
                  students);
    } else if (!folder_list(command->diagnostics, folder, &entries)) {
        return false;
    }
    // Earlier marks are no submission, but a student's text is not to be taken for them.
    const char *marks = options->output && !class_is_source(options->output) ? options->output : NULL;
    const char *const own[] = {options->inputs.items[0].argument, marks, options->feedback, options->preamble,
                               options->roster};
    for (size_t index = 0; index < entries.count; index++) {
        bool is_own = false;
        for (size_t other = 0; other < COUNT_OF(own); other++) {
            is_own |= own[other] && file_is_same(own[other], entries.items[index]);
        }
        if (!is_own) {
            add_entry(arena, entries.items[index], owner_of(command, &names, &roster, entries.items[index]), students);
        }
    }
    return students->count ||
           diagnostic_fail(command->diagnostics, NO_SPAN, "the folder '%s' has no submissions", folder);
}
