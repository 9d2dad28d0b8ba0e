// One line on a terminal that tells how far a long run has come.
#ifndef HENCE_CLI_PROGRESS_H
#define HENCE_CLI_PROGRESS_H

#include "base/limit.h"

#include <stdbool.h>

typedef struct {
    const Limits *limits;
    double due; // when the line is next written, in seconds
    bool is_wanted, is_shown;
} Progress;

// From now on, runs under these limits report here.
void progress_start(Progress *progress, Limits *limits);
void progress_show(Progress *progress, size_t done, size_t total, const char *noun);
void progress_clear(Progress *progress);

#endif
