/* POSIX: files, processes and the environment. */
#ifndef _UNISTD_H
#define _UNISTD_H

#include <bits/seek.h>

typedef unsigned long size_t;
typedef long ssize_t, off_t, intptr_t;
typedef int pid_t;
typedef unsigned uid_t, gid_t, useconds_t;

#ifndef NULL
#define NULL ((void *)0)
#endif
#define _POSIX_VERSION 200809L
#define _POSIX_THREADS 200809L
#define _POSIX_THREAD_SAFE_FUNCTIONS 200809L
#define _POSIX_BARRIERS 200809L
#define _POSIX_READER_WRITER_LOCKS 200809L
#define _POSIX_SEMAPHORES 200809L
#define _POSIX_SPIN_LOCKS 200809L
#define _POSIX_TIMEOUTS 200809L
#define _POSIX_CLOCK_SELECTION 200809L
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_THREAD_STACK_MIN 75
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84

ssize_t read(int, void *, size_t), write(int, const void *, size_t);
ssize_t pread(int, void *, size_t, off_t), pwrite(int, const void *, size_t, off_t);
off_t lseek(int, off_t, int);
int close(int), dup(int), dup2(int, int), pipe(int *), isatty(int), fsync(int), fdatasync(int);
int truncate(const char *, off_t), ftruncate(int, off_t);

int access(const char *, int), unlink(const char *), unlinkat(int, const char *, int);
int link(const char *, const char *), symlink(const char *, const char *);
ssize_t readlink(const char *, char *, size_t);
int chown(const char *, uid_t, gid_t), fchown(int, uid_t, gid_t);
int rmdir(const char *), chdir(const char *), fchdir(int);
char *getcwd(char *, size_t);

pid_t fork(void), getpid(void), getppid(void), getpgrp(void), setsid(void);
int setpgid(pid_t, pid_t);
uid_t getuid(void), geteuid(void);
gid_t getgid(void), getegid(void);
int execve(const char *, char *const *, char *const *);
int execv(const char *, char *const *), execvp(const char *, char *const *);
int execl(const char *, const char *, ...), execlp(const char *, const char *, ...);
int execle(const char *, const char *, ...);
_Noreturn void _exit(int);

unsigned alarm(unsigned), sleep(unsigned);
int usleep(useconds_t), pause(void), getpagesize(void), gethostname(char *, size_t);
long sysconf(int), syscall(long, ...);
void *sbrk(intptr_t);

extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const *, const char *);

#ifdef _GNU_SOURCE
pid_t gettid(void);
extern char **environ;
int execvpe(const char *, char *const *, char *const *);
#endif

#endif
