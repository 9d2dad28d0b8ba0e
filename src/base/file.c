#include "base/file.h"

#include "base/text.h"
#include "base/unicode.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// Returns 0 or an errno. It stops early once there is more than `most`.
static int read_all(int descriptor, Buffer *contents, size_t most) {
    char block[16384];
    while (contents->length <= most) {
        const ssize_t count = read(descriptor, block, sizeof block);
        if (count == 0) {
            break;
        }
        if (count < 0 && errno != EINTR) {
            return errno;
        }
        buffer_add_bytes(contents, block, count < 0 ? 0 : (size_t)count);
    }
    return 0;
}

static bool read_path(Diagnostics *diagnostics, const char *path, size_t most, Buffer *contents, Span asked_at) {
    const bool is_input = text_equal(path, "-");
    const int descriptor = is_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    const int error = descriptor < 0 ? errno : read_all(descriptor, contents, most);
    if (!is_input && descriptor >= 0) {
        close(descriptor);
    }
    return !error ||
           diagnostic_fail(diagnostics, asked_at, "cannot read '%s': %s", is_input ? "<stdin>" : path, strerror(error));
}

bool file_read_bytes(Diagnostics *diagnostics, const char *path, size_t most, Buffer *contents, Span asked_at) {
    return read_path(diagnostics, path, most, contents, asked_at) &&
           (contents->length <= most || diagnostic_fail(diagnostics, asked_at, "'%s' is too large", path));
}

static const Source *read_source(Diagnostics *diagnostics, const Limits *limits, const char *path, Span asked_at,
                                 Buffer *contents) {
    const char *name = text_equal(path, "-") ? "<stdin>" : path;
    const size_t most = limits->of[LIMIT_INPUT] * LIMIT_MEGABYTE;
    if (!read_path(diagnostics, path, most, contents, asked_at)) {
        return NULL;
    }
    if (contents->length > most) {
        diagnostic_add(diagnostics, SEVERITY_LIMIT, asked_at, "'%s' is larger than %s", name,
                       limit_describe(diagnostics->arena, limits, LIMIT_INPUT));
        return NULL;
    }
    const char *problem = NULL;
    const Source *source = source_decode(diagnostics->arena, name, buffer_text(contents), contents->length, &problem);
    if (!source) {
        diagnostic_fail(diagnostics, asked_at, "'%s' %s", name, problem);
    }
    return source;
}

const Source *file_read(Diagnostics *diagnostics, const Limits *limits, const char *path, Span asked_at) {
    return read_source(diagnostics, limits, path, asked_at, &(Buffer){.arena = diagnostics->arena});
}

const Source *file_read_prose(Diagnostics *diagnostics, const Limits *limits, const char *path) {
    Buffer contents = {.arena = diagnostics->arena};
    const Source *source = read_source(diagnostics, limits, path, NO_SPAN, &contents);
    const char *rest = buffer_text(&contents);
    const bool is_wide = strlen(rest) < contents.length;
    for (uint32_t character = 0; *rest && unicode_decode(rest, &character);) {
        rest += unicode_decode(rest, &character);
    }
    if (source && !is_wide && *rest) {
        diagnostic_add(diagnostics, SEVERITY_WARNING, NO_SPAN,
                       "'%s' is not UTF-8, so it is read as Windows-1252; if letters come out wrong, save it as UTF-8",
                       source->name);
    }
    return source;
}

// Returns 0 or an errno.
static int write_and_close(int descriptor, const char *bytes, size_t length) {
    int error = 0;
    while (length && !error) {
        const ssize_t count = write(descriptor, bytes, length);
        if (count >= 0) {
            bytes += count;
            length -= (size_t)count;
        } else if (errno != EINTR) {
            error = errno;
        }
    }
    return close(descriptor) != 0 && !error ? errno : error;
}

// Writes beside the target and renames. Signals wait, so that no temporary file is left behind.
static int replace(Arena *arena, const char *target, const struct stat *old, const char *bytes, size_t length) {
    const char *temporary = arena_format(arena, "%s.%ld.part", target, (long)getpid());
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    int error = descriptor < 0 ? errno : 0;
    if (descriptor >= 0) {
        if (old) {
            (void)fchmod(descriptor, old->st_mode & 0777U);
        }
        error = write_and_close(descriptor, bytes, length);
        if (!error && rename(temporary, target) != 0) {
            error = errno;
        }
        if (error) {
            unlink(temporary);
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

bool file_write(Diagnostics *diagnostics, const char *path, const char *bytes, size_t length) {
    struct stat old;
    char resolved[PATH_MAX];
    int error = 0;
    if (stat(path, &old) != 0) {
        error = replace(diagnostics->arena, path, NULL, bytes, length);
    } else if (!S_ISREG(old.st_mode)) { // a device or a pipe cannot be replaced
        const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        error = descriptor < 0 ? errno : write_and_close(descriptor, bytes, length);
    } else if (access(path, W_OK) != 0 || !realpath(path, resolved)) {
        error = errno;
    } else {
        error = replace(diagnostics->arena, resolved, &old, bytes, length);
    }
    return !error || diagnostic_fail(diagnostics, NO_SPAN, "cannot write '%s': %s", path, strerror(error));
}

const char *file_real_path(Arena *arena, const char *path) {
    char resolved[PATH_MAX];
    return realpath(path, resolved) ? arena_copy_text(arena, resolved, strlen(resolved)) : NULL;
}

bool file_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool file_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool file_exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0;
}

bool file_is_same(const char *path, const char *other) {
    struct stat first;
    struct stat second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *file_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *file_extension(const char *path) {
    const char *name = file_base_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}
