/* POSIX: semaphores without names. */
#ifndef _SEMAPHORE_H
#define _SEMAPHORE_H

#include <bits/time_types.h>
#include <sys/types.h>

typedef struct {
    unsigned long __state;
    long __is_shared, __reserved[2];
} sem_t;

int sem_init(sem_t *, int, unsigned), sem_destroy(sem_t *), sem_getvalue(sem_t *, int *);
int sem_post(sem_t *), sem_wait(sem_t *), sem_trywait(sem_t *), sem_timedwait(sem_t *, const struct timespec *);
int sem_clockwait(sem_t *, clockid_t, const struct timespec *);

#endif
