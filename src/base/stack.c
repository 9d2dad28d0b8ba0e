#include "base/stack.h"

#include <pthread.h>
#include <signal.h>

// Generous enough for sanitizer builds. The pages cost nothing until they are touched.
enum { BYTES_PER_LEVEL = 6 * 1024, SPARE_BYTES = 8 * LIMIT_MEGABYTE };

typedef struct {
    void (*work)(void *context);
    void *context;
    sigset_t signal_mask;
} Job;

static void *run_job(void *argument) {
    const Job *job = argument;
    pthread_sigmask(SIG_SETMASK, &job->signal_mask, NULL);
    job->work(job->context);
    return NULL;
}

bool stack_run(const Limits *limits, void (*work)(void *context), void *context) {
    Job job = {.work = work, .context = context};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    // Signals go to the working thread alone, so that it can hold them off while it replaces a file.
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &job.signal_mask);
    pthread_t thread;
    const size_t size = SPARE_BYTES + limits->of[LIMIT_NESTING] * BYTES_PER_LEVEL;
    const bool ran = pthread_attr_setstacksize(&attributes, size) == 0 &&
                     pthread_create(&thread, &attributes, run_job, &job) == 0 && pthread_join(thread, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &job.signal_mask, NULL);
    pthread_attr_destroy(&attributes);
    return ran;
}
