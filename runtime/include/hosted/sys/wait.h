/* POSIX: waiting for child processes. */
#ifndef _SYS_WAIT_H
#define _SYS_WAIT_H

#include <bits/wait_status.h>
#include <signal.h>
#include <sys/types.h>

#define WNOHANG 1
#define WUNTRACED 2
#define WSTOPPED 2
#define WEXITED 4
#define WCONTINUED 8
#define WNOWAIT 0x1000000

pid_t wait(int *), waitpid(pid_t, int *, int);

#ifdef __WANT_POSIX
typedef enum { P_ALL, P_PID, P_PGID } idtype_t;
struct rusage;
int waitid(idtype_t, id_t, siginfo_t *, int);
pid_t wait3(int *, int, struct rusage *), wait4(pid_t, int *, int, struct rusage *);
#endif

#endif
