/* POSIX: fork in a program with threads. The child has only the caller, so no other may be within the library's state. */
#include <locks.h>
#include <stdlib.h>

/* The list only grows, and an entry's link to the older ones never changes. */
static struct handlers {
    void (*prepare)(void), (*in_parent)(void), (*in_child)(void);
    struct handlers *older, *newer;
} *oldest, *newest;

int pthread_atfork(void (*prepare)(void), void (*in_parent)(void), void (*in_child)(void)) {
    struct handlers *added = malloc(sizeof *added);
    if (!added)
        return ENOMEM;
    HOLD(HANDLERS_LOCK);
    *added = (struct handlers){prepare, in_parent, in_child, newest};
    *(newest ? &newest->newer : &oldest) = added;
    STORE(&newest, added);
    return 0;
}

static pid_t clone_under_locks(pid_t (*clone_process)(void)) {
    int *acquired[LOCK_COUNT];
    for (int i = 0; i < LOCK_COUNT; i++)
        acquired[i] = __acquire(&__locks[i].word);
    pid_t pid = clone_process();
    if (pid == 0) {
        __forget_other_threads();
        __unlock_streams_of_others();
    }
    for (int i = 0; i < LOCK_COUNT; i++)
        release_acquired(&acquired[i]);
    return pid;
}

pid_t __fork_among_threads(pid_t (*clone_process)(void)) {
    struct handlers *last = LOAD(&newest);
    for (struct handlers *h = last; h; h = h->older)
        if (h->prepare)
            h->prepare();
    pid_t pid = clone_under_locks(clone_process);
    int error = errno;
    for (struct handlers *h = last ? oldest : NULL; h; h = h == last ? NULL : h->newer) {
        void (*handler)(void) = pid == 0 ? h->in_child : h->in_parent;
        if (handler)
            handler();
    }
    errno = error;
    return pid;
}
