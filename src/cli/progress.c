#include "cli/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

// In seconds. A quick run shows nothing.
static const double first_delay = 0.5, interval = 0.1;

static double now(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void observe(void *observer, LimitKind kind, size_t used) {
    Progress *progress = observer;
    progress_show(progress, used, progress->limits->of[kind],
                  kind == LIMIT_STEPS   ? "allowed steps"
                  : kind == LIMIT_NODES ? "allowed nodes"
                                        : "allowed configurations");
}

void progress_start(Progress *progress, Limits *limits) {
    *progress = (Progress){limits, now() + first_delay, isatty(STDERR_FILENO), false};
    limits->observe = observe;
    limits->observer = progress;
}

void progress_show(Progress *progress, size_t done, size_t total, const char *noun) {
    if (progress->is_wanted && now() >= progress->due) {
        (void)fprintf(stderr, "\r%zu of %zu %s\033[K", done, total, noun);
        progress->due = now() + interval;
        progress->is_shown = true;
    }
}

void progress_clear(Progress *progress) {
    if (progress->is_shown) {
        (void)fputs("\r\033[K", stderr);
    }
    progress->is_shown = false;
}
