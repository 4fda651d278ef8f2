/* POSIX: whose rights a process has. */
#define _GNU_SOURCE
#include <grp.h>
#include <kernel.h>
#include <limits.h>
#include <locks.h>
#include <stdlib.h>
#include <unistd.h>

/* The kernel changes only the calling thread. Rather than leave the others their old rights, the call fails. */
#if THREADED
#define CHANGE(...) (__has_threads ? fail_with(ENOTSUP) : SYSTEM_CALL(__VA_ARGS__))
#else
#define CHANGE SYSTEM_CALL
#endif

int setuid(uid_t user) { return CHANGE(SYS_setuid, user); }
int setgid(gid_t group) { return CHANGE(SYS_setgid, group); }
int setreuid(uid_t real, uid_t effective) { return CHANGE(SYS_setreuid, real, effective); }
int setregid(gid_t real, gid_t effective) { return CHANGE(SYS_setregid, real, effective); }
int setresuid(uid_t real, uid_t effective, uid_t saved) { return CHANGE(SYS_setresuid, real, effective, saved); }
int setresgid(gid_t real, gid_t effective, gid_t saved) { return CHANGE(SYS_setresgid, real, effective, saved); }
int seteuid(uid_t user) { return user == (uid_t)-1 ? fail_with(EINVAL) : setresuid(-1, user, -1); }
int setegid(gid_t group) { return group == (gid_t)-1 ? fail_with(EINVAL) : setresgid(-1, group, -1); }
int setgroups(size_t count, const gid_t *groups) { return CHANGE(SYS_setgroups, count, groups); }
int getgroups(int count, gid_t *groups) { return SYSTEM_CALL(SYS_getgroups, count, groups); }

int initgroups(const char *user, gid_t first) {
    int count = NGROUPS_MAX;
    gid_t *groups = malloc(count * sizeof *groups);
    if (!groups)
        return -1;
    getgrouplist(user, first, groups, &count);
    int result = setgroups(smaller(count, NGROUPS_MAX), groups);
    free(groups);
    return result;
}
