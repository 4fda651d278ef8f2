/* The types of POSIX threads, for the several headers that mention them. Zeros make a lock that is ready for use. */
#ifndef _BITS_THREAD_TYPES_H
#define _BITS_THREAD_TYPES_H

#include <bits/thread_sizes.h>

typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
typedef int pthread_once_t;
typedef volatile int pthread_spinlock_t;

typedef struct {
    char *__stack;
    unsigned long __stack_size, __guard_size;
    int __detach_state, __inheritance, __policy, __priority;
    struct __affinity *__affinity;
    char __reserved[__THREAD_ATTRIBUTES_SIZE - 48];
} pthread_attr_t;

typedef struct {
    int __lock, __is_shared;
    unsigned long __depth;
    int __type;
    char __reserved[__MUTEX_SIZE - 20];
} pthread_mutex_t;

typedef struct {
    int __signals, __visitors, __clock, __is_shared;
    long __reserved[4];
} pthread_cond_t;

typedef struct {
    int __state, __writer, __is_shared;
    long __reserved[5];
} pthread_rwlock_t;

typedef struct {
    unsigned long __arrivals;
    int __rounds, __visitors, __count, __is_shared;
    long __reserved;
} pthread_barrier_t;

typedef union {
    struct {
        char __is_shared, __type;
    } __is;
    int __size[__ATTRIBUTE_WORDS];
} pthread_mutexattr_t;

typedef union {
    struct {
        char __is_shared, __clock;
    } __is;
    int __size[__ATTRIBUTE_WORDS];
} pthread_condattr_t;

typedef union {
    int __is_shared, __size[__ATTRIBUTE_WORDS];
} pthread_barrierattr_t;

typedef struct {
    long __is_shared;
} pthread_rwlockattr_t;

#endif
