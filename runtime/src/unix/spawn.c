/* POSIX: posix_spawn. The child borrows the parent's memory, so it starts quickly and can say why it failed. */
#define _GNU_SOURCE
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <process.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct __file_action {
    enum { OPEN, CLOSE, DUPLICATE, CHANGE_TO_PATH, CHANGE_TO_FD } kind;
    int fd, source, flags;
    mode_t mode;
    char *path;
};

static bool is_possible(int fd) { return fd >= 0 && fd < sysconf(_SC_OPEN_MAX); }

static int add_action(posix_spawn_file_actions_t *list, struct __file_action action, const char *path) {
    if (!is_possible(action.fd) || !is_possible(action.source))
        return EBADF;
    struct __file_action *actions = reallocarray(list->__actions, list->__count + 1, sizeof *actions);
    if (!actions)
        return ENOMEM;
    list->__actions = actions;
    if (path && !(action.path = strdup(path)))
        return ENOMEM;
    actions[list->__count++] = action;
    return 0;
}

int posix_spawn_file_actions_init(posix_spawn_file_actions_t *list) {
    *list = (posix_spawn_file_actions_t){0};
    return 0;
}

int posix_spawn_file_actions_destroy(posix_spawn_file_actions_t *list) {
    for (int i = 0; i < list->__count; i++)
        free(list->__actions[i].path);
    free(list->__actions);
    return 0;
}

int posix_spawn_file_actions_addopen(posix_spawn_file_actions_t *list, int fd, const char *path, int flags, mode_t mode) {
    return add_action(list, (struct __file_action){OPEN, fd, .flags = flags, .mode = mode}, path);
}

int posix_spawn_file_actions_addclose(posix_spawn_file_actions_t *list, int fd) {
    return add_action(list, (struct __file_action){CLOSE, fd}, NULL);
}

int posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *list, int source, int fd) {
    return add_action(list, (struct __file_action){DUPLICATE, fd, source}, NULL);
}

int posix_spawn_file_actions_addchdir_np(posix_spawn_file_actions_t *list, const char *path) {
    return add_action(list, (struct __file_action){CHANGE_TO_PATH}, path);
}

int posix_spawn_file_actions_addfchdir_np(posix_spawn_file_actions_t *list, int fd) {
    return add_action(list, (struct __file_action){CHANGE_TO_FD, fd}, NULL);
}

int posix_spawnattr_init(posix_spawnattr_t *attributes) {
    *attributes = (posix_spawnattr_t){0};
    return 0;
}

int posix_spawnattr_destroy(posix_spawnattr_t *attributes) { return 0; }

#define GETTER(name, type, field)                                                     \
    int posix_spawnattr_get##name(const posix_spawnattr_t *attributes, type *value) { \
        memcpy(value, &attributes->field, sizeof *value);                             \
        return 0;                                                                     \
    }

#define SETTER(name, parameter, field, address, is_valid)                     \
    int posix_spawnattr_set##name(posix_spawnattr_t *attributes, parameter) { \
        if (!(is_valid))                                                      \
            return EINVAL;                                                    \
        memcpy(&attributes->field, address, sizeof attributes->field);        \
        return 0;                                                             \
    }

GETTER(flags, short, __flags)
GETTER(pgroup, pid_t, __group)
GETTER(schedpolicy, int, __policy)
GETTER(schedparam, struct sched_param, __parameters)
GETTER(sigdefault, sigset_t, __defaults)
GETTER(sigmask, sigset_t, __mask)
SETTER(flags, short flags, __flags, &flags, flags >= 0 && flags < 2 * POSIX_SPAWN_SETSID)
SETTER(pgroup, pid_t group, __group, &group, true)
SETTER(schedpolicy, int policy, __policy, &policy, policy == SCHED_OTHER || policy == SCHED_FIFO || policy == SCHED_RR)
SETTER(schedparam, const struct sched_param *parameters, __parameters, parameters, true)
SETTER(sigdefault, const sigset_t *set, __defaults, set, true)
SETTER(sigmask, const sigset_t *set, __mask, set, true)

/* The functions from here to become run in the child. They return -1 if they fail, and are no cancellation points. */

static int perform(const struct __file_action *action) {
    int fd = action->fd;
    switch (action->kind) {
    case OPEN: {
        __builtin_syscall(SYS_close, fd);
        int opened = SYSTEM_CALL(SYS_openat, AT_FDCWD, action->path, action->flags, action->mode);
        if (opened < 0 || opened == fd)
            return opened;
        return dup3(opened, fd, action->flags & O_CLOEXEC) < 0 ? -1 : SYSTEM_CALL(SYS_close, opened);
    }
    case CLOSE:
        __builtin_syscall(SYS_close, fd); /* it need not be open */
        return 0;
    case DUPLICATE:
        return action->source == fd ? SYSTEM_CALL(SYS_fcntl, fd, F_SETFD, 0) : dup3(action->source, fd, 0);
    case CHANGE_TO_PATH:
        return chdir(action->path);
    default:
        return fchdir(fd);
    }
}

static bool has_handler(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN && action.sa_handler != SIG_DFL;
}

static int apply_scheduling(const posix_spawnattr_t *attributes) {
    if (attributes->__flags & POSIX_SPAWN_SETSCHEDULER)
        return sched_setscheduler(0, attributes->__policy, &attributes->__parameters);
    return attributes->__flags & POSIX_SPAWN_SETSCHEDPARAM ? sched_setparam(0, &attributes->__parameters) : 0;
}

static int apply(const posix_spawnattr_t *attributes) {
    int flags = attributes->__flags;
    for (int number = 1; number < NSIG; number++) /* a handler of the parent must not run here */
        if (has_handler(number) || (flags & POSIX_SPAWN_SETSIGDEF && sigismember(&attributes->__defaults, number)))
            signal(number, SIG_DFL);
    if (apply_scheduling(attributes) < 0 || (flags & POSIX_SPAWN_SETSID && setsid() < 0) ||
        (flags & POSIX_SPAWN_SETPGROUP && setpgid(0, attributes->__group) < 0))
        return -1;
    if (flags & POSIX_SPAWN_RESETIDS)
        return SYSTEM_CALL(SYS_setresgid, -1, getgid(), -1) < 0 ? -1 : SYSTEM_CALL(SYS_setresuid, -1, getuid(), -1);
    return 0;
}

struct request {
    const char *name;
    bool searches_path;
    const posix_spawn_file_actions_t *list;
    const posix_spawnattr_t *attributes;
    char *const *argv, *const *variables;
    uint64 mask; /* the parent's */
    volatile int error;
};

static void change_mask(const uint64 *mask, uint64 *previous) {
    __builtin_syscall(SYS_rt_sigprocmask, SIG_SETMASK, mask, previous, sizeof *mask);
}

static void execute(const char *path, char *const *argv, char *const *variables) { execve(path, argv, variables); }

NOINLINE _Noreturn static void become(struct request *r) {
    int result = apply(r->attributes);
    for (int i = 0; result >= 0 && r->list && i < r->list->__count; i++)
        result = perform(&r->list->__actions[i]);
    if (result >= 0) {
        change_mask(r->attributes->__flags & POSIX_SPAWN_SETSIGMASK ? &r->attributes->__mask.__bits : &r->mask, NULL);
        if (r->searches_path)
            __search_path(execute, r->name, r->argv, r->variables);
        else
            execute(r->name, r->argv, r->variables);
    }
    r->error = errno;
    _Exit(127);
}

static int spawn(pid_t *result, struct request *r) {
    static const posix_spawnattr_t defaults;
    int saved = errno;
    if (!r->attributes)
        r->attributes = &defaults;
    change_mask(&(uint64){~0UL}, &r->mask);
    pid_t pid = vfork();
    if (pid == 0)
        become(r);
    if (pid < 0)
        r->error = errno;
    else if (r->error)
        __builtin_syscall(SYS_wait4, pid, NULL, 0, NULL);
    else if (result)
        *result = pid;
    change_mask(&r->mask, NULL);
    errno = saved;
    return r->error;
}

int posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *list, const posix_spawnattr_t *attributes,
                char *const *argv, char *const *variables) {
    return spawn(pid, &(struct request){path, false, list, attributes, argv, variables});
}

int posix_spawnp(pid_t *pid, const char *name, const posix_spawn_file_actions_t *list, const posix_spawnattr_t *attributes,
                 char *const *argv, char *const *variables) {
    return spawn(pid, &(struct request){name, true, list, attributes, argv, variables});
}
