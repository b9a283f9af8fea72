/* A library for LD_PRELOAD that makes file-system calls fail as they do on some mounts.
 *
 * FAIL_fsync=22 makes every fsync fail with error number 22, and FAIL_fsync=28@2 makes only the
 * second call fail. Each failure is reported on standard error, so that a test can see it happened.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/types.h>

static int should_fail(const char *variable, int call) {
    const char *rule = getenv(variable);
    int error = 0;
    int only_call = call;
    if (!rule || sscanf(rule, "%d@%d", &error, &only_call) < 1 || only_call != call) return 0;
    fprintf(stderr, "injected %s\n", variable);
    errno = error;
    return 1;
}

#define INTERCEPT(name, parameters, arguments)                \
    int name parameters {                                     \
        static int calls;                                     \
        if (should_fail("FAIL_" #name, ++calls)) return -1;   \
        int(*real) parameters = dlsym(RTLD_NEXT, #name);      \
        return real arguments;                                \
    }

INTERCEPT(fsync, (int file), (file))
INTERCEPT(fchmod, (int file, mode_t mode), (file, mode))
INTERCEPT(rename, (const char *from, const char *to), (from, to))
INTERCEPT(linkat, (int from_folder, const char *from, int to_folder, const char *to, int flags),
          (from_folder, from, to_folder, to, flags))
