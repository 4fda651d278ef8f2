/* POSIX: the objects that say how to make a thread, a mutex, a condition, a read-write lock or a barrier. */
#define _GNU_SOURCE
#include <process.h>
#include <stdlib.h>
#include <string.h>
#include <thread.h>

/* Defines pthread_KIND_init and pthread_KIND_destroy. */
#define ATTRIBUTES(kind, ...)                                     \
    int pthread_##kind##_init(pthread_##kind##_t *attributes) {   \
        *attributes = (pthread_##kind##_t){__VA_ARGS__};          \
        return 0;                                                 \
    }                                                             \
    int pthread_##kind##_destroy(pthread_##kind##_t *attributes) { return 0; }

/* Defines pthread_KIND_getNAME and pthread_KIND_setNAME, for a choice among the numbers from 0 to last. */
#define CHOICE(kind, name, field, last)                                                \
    int pthread_##kind##_get##name(const pthread_##kind##_t *attributes, int *value) { \
        *value = attributes->field;                                                    \
        return 0;                                                                      \
    }                                                                                  \
    int pthread_##kind##_set##name(pthread_##kind##_t *attributes, int value) {        \
        if (value < 0 || value > last)                                                 \
            return EINVAL;                                                             \
        attributes->field = value;                                                     \
        return 0;                                                                      \
    }

CHOICE(attr, detachstate, __detach_state, PTHREAD_CREATE_DETACHED)
CHOICE(attr, inheritsched, __inheritance, PTHREAD_EXPLICIT_SCHED)
CHOICE(attr, schedpolicy, __policy, SCHED_RR)

ATTRIBUTES(mutexattr, .__size = {0})
CHOICE(mutexattr, type, __is.__type, PTHREAD_MUTEX_ADAPTIVE_NP)
CHOICE(mutexattr, pshared, __is.__is_shared, PTHREAD_PROCESS_SHARED)

ATTRIBUTES(condattr, .__size = {0})
CHOICE(condattr, clock, __is.__clock, CLOCK_MONOTONIC)
CHOICE(condattr, pshared, __is.__is_shared, PTHREAD_PROCESS_SHARED)

ATTRIBUTES(rwlockattr, 0)
CHOICE(rwlockattr, pshared, __is_shared, PTHREAD_PROCESS_SHARED)

ATTRIBUTES(barrierattr, 0)
CHOICE(barrierattr, pshared, __is_shared, PTHREAD_PROCESS_SHARED)

/* No mutex changes the priority of its holder. */
int pthread_mutexattr_getprotocol(const pthread_mutexattr_t *attributes, int *protocol) {
    *protocol = PTHREAD_PRIO_NONE;
    return 0;
}

int pthread_mutexattr_setprotocol(pthread_mutexattr_t *attributes, int protocol) {
    return protocol == PTHREAD_PRIO_NONE ? 0 : (unsigned)protocol <= PTHREAD_PRIO_PROTECT ? ENOTSUP : EINVAL;
}

int pthread_attr_init(pthread_attr_t *attributes) {
    *attributes = (pthread_attr_t){.__guard_size = __page_size};
    return 0;
}

int pthread_attr_destroy(pthread_attr_t *attributes) { return pthread_attr_setaffinity_np(attributes, 0, NULL); }

int pthread_attr_setaffinity_np(pthread_attr_t *attributes, size_t size, const cpu_set_t *set) {
    struct __affinity *copy = NULL;
    if (set && size > 0) {
        if (!(copy = malloc(larger(size, sizeof *copy + size))))
            return ENOMEM;
        memcpy(copy->set, set, copy->size = size);
    }
    free(attributes->__affinity);
    attributes->__affinity = copy;
    return 0;
}

int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t size) {
    if (size < PTHREAD_STACK_MIN)
        return EINVAL;
    attributes->__stack_size = size;
    return 0;
}

int pthread_attr_getstack(const pthread_attr_t *attributes, void **stack, size_t *size) {
    *stack = attributes->__stack;
    *size = attributes->__stack_size;
    return 0;
}

int pthread_attr_setstack(pthread_attr_t *attributes, void *stack, size_t size) {
    int error = pthread_attr_setstacksize(attributes, size);
    if (!error)
        attributes->__stack = stack;
    return error;
}

int pthread_attr_getguardsize(const pthread_attr_t *attributes, size_t *size) {
    *size = attributes->__guard_size;
    return 0;
}

int pthread_attr_setguardsize(pthread_attr_t *attributes, size_t size) {
    attributes->__guard_size = size;
    return 0;
}

/* Linux schedules every thread against all others. */
int pthread_attr_getscope(const pthread_attr_t *attributes, int *scope) {
    *scope = PTHREAD_SCOPE_SYSTEM;
    return 0;
}

int pthread_attr_setscope(pthread_attr_t *attributes, int scope) {
    return scope == PTHREAD_SCOPE_SYSTEM ? 0 : scope == PTHREAD_SCOPE_PROCESS ? ENOTSUP : EINVAL;
}

int pthread_attr_getschedparam(const pthread_attr_t *attributes, struct sched_param *given) {
    given->sched_priority = attributes->__priority;
    return 0;
}

int pthread_attr_setschedparam(pthread_attr_t *attributes, const struct sched_param *given) {
    int priority = given->sched_priority, policy = attributes->__policy;
    if (priority < sched_get_priority_min(policy) || priority > sched_get_priority_max(policy))
        return EINVAL;
    attributes->__priority = priority;
    return 0;
}
