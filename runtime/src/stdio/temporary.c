/* C11 7.21.4.4 and POSIX: names for temporary files and folders. */
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum { RANDOM_LENGTH = 6, ATTEMPTS = 1000 };

static void randomise(char *name) {
    static const char alphabet[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    static uint64 calls;
    uint64 bits = __builtin_syscall(SYS_getpid) * 1000003 + calls++; /* should the kernel have none */
    __builtin_syscall(SYS_getrandom, &bits, sizeof bits, GRND_NONBLOCK);
    for (int i = 0; i < RANDOM_LENGTH; i++, bits /= sizeof alphabet - 1)
        name[i] = alphabet[bits % (sizeof alphabet - 1)];
}

/* Replaces the Xs that end path until claim no longer finds the name taken, and returns its result. */
static int claim_unique(char *path, long (*claim)(const char *)) {
    size_t length = strlen(path);
    if (length < RANDOM_LENGTH || strcmp(path + length - RANDOM_LENGTH, "XXXXXX") != 0)
        return fail_with(EINVAL);
    long result = -EEXIST;
    for (int i = 0; i < ATTEMPTS && result == -EEXIST; i++) {
        randomise(path + length - RANDOM_LENGTH);
        result = claim(path);
    }
    return posix_result(result);
}

static long claim_file(const char *path) {
    return __builtin_syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CREAT | O_EXCL, 0600);
}

static long claim_folder(const char *path) { return __builtin_syscall(SYS_mkdirat, AT_FDCWD, path, 0700); }

static long claim_name(const char *path) {
    return __builtin_syscall(SYS_faccessat, AT_FDCWD, path, 0) == -ENOENT ? 0 : -EEXIST;
}

int __create_temporary_file(char *path) { return claim_unique(path, claim_file); }
int mkstemp(char *path) { return claim_unique(path, claim_file); }
char *mkdtemp(char *path) { return claim_unique(path, claim_folder) < 0 ? NULL : path; }

char *tmpnam(char *path) {
    static char own[L_tmpnam];
    path = strcpy(path ? path : own, P_tmpdir "/fileXXXXXX");
    return claim_unique(path, claim_name) < 0 ? NULL : path;
}
