#include "base/folder.h"

#include "base/file.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static int compare_paths(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

bool folder_list(Diagnostics *diagnostics, const char *path, TextList *entries) {
    DIR *folder = opendir(path);
    if (!folder) {
        return diagnostic_fail(diagnostics, NO_SPAN, "cannot read the folder '%s': %s", path, strerror(errno));
    }
    const char *joint = path[strlen(path) - 1] == '/' ? "" : "/";
    for (const struct dirent *entry = NULL; (entry = readdir(folder));) {
        if (entry->d_name[0] != '.' && !text_is_among(entry->d_name, "__MACOSX Thumbs.db desktop.ini")) {
            VECTOR_PUSH(diagnostics->arena, *entries,
                        arena_format(diagnostics->arena, "%s%s%s", path, joint, entry->d_name));
        }
    }
    closedir(folder);
    if (entries->count) {
        qsort((void *)entries->items, entries->count, sizeof(const char *), compare_paths);
    }
    return true;
}

bool folder_make(Diagnostics *diagnostics, const char *path) {
    for (size_t end = 1; end <= strlen(path); end++) {
        const char *part = arena_copy_text(diagnostics->arena, path, end);
        if (strchr("/", path[end]) && !file_is_folder(part) && mkdir(part, 0777) != 0) {
            return diagnostic_fail(diagnostics, NO_SPAN, "cannot make the folder '%s': %s", part, strerror(errno));
        }
    }
    return true;
}

const char *folder_make_temporary(Diagnostics *diagnostics) {
    const char *parent = getenv("TMPDIR");
    char *path = arena_format(diagnostics->arena, "%s/hence-XXXXXX", parent && *parent == '/' ? parent : "/tmp");
    if (!mkdtemp(path)) {
        diagnostic_fail(diagnostics, NO_SPAN, "cannot make a temporary folder: %s", strerror(errno));
        return NULL;
    }
    return path;
}

void folder_remove(Arena *arena, const char *path) {
    TextList entries = {0};
    folder_list(&(Diagnostics){.arena = arena}, path, &entries);
    for (size_t index = 0; index < entries.count; index++) {
        unlink(entries.items[index]);
    }
    rmdir(path);
}

const char *folder_beside(Arena *arena, const char *neighbour, const char *path) {
    return *path == '/' ? path
                        : arena_format(arena, "%.*s%s", (int)(file_base_name(neighbour) - neighbour), neighbour, path);
}

bool folder_holds(const char *root, const char *path) {
    return root && path && text_starts_with(path, root) && (path[strlen(root)] == '/' || text_equal(root, "/"));
}
