/* C11 7.21.4.4 and POSIX: names for temporary files and folders. */
#define _GNU_SOURCE
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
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

/* Replaces the Xs before a suffix until claim no longer finds the name taken, and returns its result. */
static int claim_unique(char *path, int suffix_length, long (*claim)(const char *, int), int flags) {
    long length = (long)strlen(path) - suffix_length;
    if (suffix_length < 0 || length < RANDOM_LENGTH || strncmp(path + length - RANDOM_LENGTH, "XXXXXX", RANDOM_LENGTH) != 0)
        return fail_with(EINVAL);
    long result = -EEXIST;
    for (int i = 0; i < ATTEMPTS && result == -EEXIST; i++) {
        randomise(path + length - RANDOM_LENGTH);
        result = claim(path, flags);
    }
    return posix_result(result);
}

static long claim_file(const char *path, int flags) {
    return __builtin_syscall(SYS_openat, AT_FDCWD, path, (flags & ~O_ACCMODE) | O_RDWR | O_CREAT | O_EXCL, 0600);
}

static long claim_folder(const char *path, int flags) { return __builtin_syscall(SYS_mkdirat, AT_FDCWD, path, 0700); }

static long claim_name(const char *path, int flags) {
    return __builtin_syscall(SYS_faccessat, AT_FDCWD, path, 0) == -ENOENT ? 0 : -EEXIST;
}

int mkostemps(char *path, int suffix_length, int flags) { return claim_unique(path, suffix_length, claim_file, flags); }
int mkostemp(char *path, int flags) { return mkostemps(path, 0, flags); }
int mkstemps(char *path, int suffix_length) { return mkostemps(path, suffix_length, 0); }
int mkstemp(char *path) { return mkostemps(path, 0, 0); }
char *mkdtemp(char *path) { return claim_unique(path, 0, claim_folder, 0) < 0 ? NULL : path; }

char *tmpnam(char *path) {
    static char own[L_tmpnam];
    path = strcpy(path ? path : own, P_tmpdir "/fileXXXXXX");
    return claim_unique(path, 0, claim_name, 0) < 0 ? NULL : path;
}
