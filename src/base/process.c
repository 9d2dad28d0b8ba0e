#include "base/process.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STATUS_NOT_FOUND = 127 };

void process_hold_signals(bool holds) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(holds ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}

// The child writes to the pipe `*end`, and is stopped by an alarm, which outlasts an exec.
static pid_t start(unsigned seconds, int *end) {
    int ends[2];
    if (pipe(ends) != 0) {
        return -1;
    }
    const pid_t child = fork();
    close(ends[child == 0 ? 0 : 1]);
    *end = ends[child == 0 ? 1 : 0];
    if (child < 0) {
        close(*end);
    } else if (child == 0) {
        (void)signal(SIGALRM, SIG_DFL);
        process_hold_signals(false);
        alarm(seconds);
    }
    return child;
}

static ProcessResult collect(pid_t child, int end, Buffer *output) {
    if (child < 0) {
        return PROCESS_FAILED;
    }
    char block[16384];
    for (ssize_t count = 0; (count = read(end, block, sizeof block)) > 0 || (count < 0 && errno == EINTR);) {
        buffer_add_bytes(output, block, count < 0 ? 0 : (size_t)count);
    }
    close(end);
    int status = 0;
    if (waitpid(child, &status, 0) != child) {
        return PROCESS_FAILED;
    }
    if (!WIFEXITED(status)) {
        return WTERMSIG(status) == SIGALRM ? PROCESS_TIMED_OUT : PROCESS_FAILED;
    }
    return WEXITSTATUS(status) == 0                  ? PROCESS_DONE
           : WEXITSTATUS(status) == STATUS_NOT_FOUND ? PROCESS_MISSING
                                                     : PROCESS_FAILED;
}

ProcessResult process_run(const ProcessCall *call, Buffer *output) {
    // The input is a file, so that neither side can wait for the other on a full pipe.
    FILE *input = tmpfile();
    if (!input) {
        return PROCESS_FAILED;
    }
    int end = -1;
    const bool is_ready = fputs(call->input ? call->input : "", input) >= 0 && fseek(input, 0, SEEK_SET) == 0;
    const pid_t child = is_ready ? start(call->seconds, &end) : -1;
    if (child == 0) {
        if (dup2(fileno(input), STDIN_FILENO) >= 0 && dup2(end, STDOUT_FILENO) >= 0 && dup2(end, STDERR_FILENO) >= 0 &&
            (!call->folder || chdir(call->folder) == 0)) {
            execvp(call->arguments[0], (char *const *)call->arguments);
            _exit(STATUS_NOT_FOUND);
        }
        _exit(1);
    }
    (void)fclose(input);
    return collect(child, end, output);
}

Process process_isolate(Arena *arena, IsolatedWork *work, void *context, unsigned seconds) {
    int end = -1;
    const pid_t child = start(seconds, &end);
    if (child == 0) {
        jmp_buf escape;
        if (setjmp(escape) != 0) {
            _exit(1);
        }
        arena_set_escape(arena, &escape);
        Buffer reply = {.arena = arena};
        work(context, &reply);
        alarm(0); // waiting to be collected is not work
        FILE *stream = fdopen(end, "w");
        _exit(stream && fwrite(buffer_text(&reply), 1, reply.length, stream) == reply.length && fclose(stream) == 0
                  ? 0
                  : 1);
    }
    return (Process){child, end};
}

ProcessResult process_collect(Process process, Buffer *reply) {
    return collect((pid_t)process.id, process.output, reply);
}

size_t process_parallelism(size_t most) {
#ifdef _SC_NPROCESSORS_ONLN
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
#else
    const long count = 1;
#endif
    // One more keeps the processors busy while the first is collected.
    return count < 1 ? 1 : (size_t)count < most ? (size_t)count + 1 : most;
}
