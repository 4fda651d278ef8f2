/* POSIX: waiting for sets of file descriptors. */
#ifndef _SYS_SELECT_H
#define _SYS_SELECT_H

#include <bits/signal_set.h>
#include <sys/time.h>

#define FD_SETSIZE 1024

typedef struct {
    unsigned long __bits[FD_SETSIZE / 64];
} fd_set;

#if defined _FORTIFY_SOURCE && _FORTIFY_SOURCE > 0
long __fdelt_chk(long);
#define __FD_WORD(fd) __fdelt_chk(fd)
#else
#define __FD_WORD(fd) ((fd) / 64)
#endif

#define FD_ZERO(set) ((void)(*(set) = (fd_set){{0}}))
#define FD_SET(fd, set) ((void)((set)->__bits[__FD_WORD(fd)] |= 1UL << (fd) % 64))
#define FD_CLR(fd, set) ((void)((set)->__bits[__FD_WORD(fd)] &= ~(1UL << (fd) % 64)))
#define FD_ISSET(fd, set) (((set)->__bits[__FD_WORD(fd)] & 1UL << (fd) % 64) != 0)

int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
int pselect(int, fd_set *, fd_set *, fd_set *, const struct timespec *, const sigset_t *);

#endif
