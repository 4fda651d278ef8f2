/* POSIX: files, processes and the environment. */
#ifndef _UNISTD_H
#define _UNISTD_H

#include <bits/seek.h>
#include <features.h>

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
#define _POSIX_SPAWN 200809L
#define _POSIX_CLOCK_SELECTION 200809L
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _SC_ARG_MAX 0
#define _SC_CLK_TCK 2
#define _SC_NGROUPS_MAX 3
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_LINE_MAX 43
#define _SC_IOV_MAX 60
#define _SC_GETGR_R_SIZE_MAX 69
#define _SC_GETPW_R_SIZE_MAX 70
#define _SC_THREAD_STACK_MIN 75
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84
#define _SC_PHYS_PAGES 85
#define _SC_AVPHYS_PAGES 86
#define _SC_HOST_NAME_MAX 180
#define _PC_NAME_MAX 3
#define _PC_PATH_MAX 4
#define _PC_PIPE_BUF 5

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
long pathconf(const char *, int), fpathconf(int, int);

char *ttyname(int);
int ttyname_r(int, char *, size_t), tcsetpgrp(int, pid_t);
pid_t tcgetpgrp(int);

pid_t fork(void), getpid(void), getppid(void), getpgrp(void), setsid(void);
int setpgid(pid_t, pid_t);
uid_t getuid(void), geteuid(void);
gid_t getgid(void), getegid(void);
int setuid(uid_t), setgid(gid_t), getgroups(int, gid_t *);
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

#ifdef __WANT_POSIX
typedef unsigned socklen_t;
int faccessat(int, const char *, int, int), fchownat(int, const char *, uid_t, gid_t, int);
int linkat(int, const char *, int, const char *, int), symlinkat(const char *, int, const char *);
ssize_t readlinkat(int, const char *, char *, size_t);
int lchown(const char *, uid_t, gid_t), seteuid(uid_t), setegid(gid_t);
pid_t getpgid(pid_t), getsid(pid_t);
#endif
#if defined __WANT_BSD || defined _XOPEN_SOURCE
#define F_ULOCK 0
#define F_LOCK 1
#define F_TLOCK 2
#define F_TEST 3
pid_t vfork(void) __attribute__((__returns_twice__));
int lockf(int, int, off_t), nice(int), setreuid(uid_t, uid_t), setregid(gid_t, gid_t);
void sync(void);
#endif
#if defined _XOPEN_SOURCE || defined _GNU_SOURCE
void swab(const void *, void *, ssize_t);
#endif
#ifdef __WANT_BSD
int daemon(int, int), getentropy(void *, size_t);
#endif
#ifdef _GNU_SOURCE
int pipe2(int *, int), dup3(int, int, int), setresuid(uid_t, uid_t, uid_t), setresgid(gid_t, gid_t, gid_t);
pid_t gettid(void);
extern char **environ;
int execvpe(const char *, char *const *, char *const *);
#endif

#if defined _FORTIFY_SOURCE && _FORTIFY_SOURCE > 0
#include <bits/fortify/unistd.h>
#endif

#endif
