/* POSIX: waiting for child processes. */
#ifndef _SYS_WAIT_H
#define _SYS_WAIT_H

#include <bits/wait_status.h>
#include <signal.h>
#include <sys/types.h>

#define WNOHANG 1
#define WUNTRACED 2

pid_t wait(int *), waitpid(pid_t, int *, int);

#endif
