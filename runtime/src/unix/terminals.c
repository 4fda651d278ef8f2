/* POSIX and BSD: the names, groups and speeds of terminals, and pseudo-terminals. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <kernel.h>
#include <limits.h>
#include <pty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TCSBRK = 0x5409, TCXONC = 0x540a, TIOCGPTN = 0x80045430U, TIOCSPTLCK = 0x40045431 };

pid_t tcgetpgrp(int fd) {
    pid_t group;
    return ioctl(fd, TIOCGPGRP, &group) < 0 ? -1 : group;
}

int tcsetpgrp(int fd, pid_t group) { return ioctl(fd, TIOCSPGRP, &group); }
int tcdrain(int fd) { return BLOCKING_CALL(SYS_ioctl, fd, TCSBRK, 1); }
int tcsendbreak(int fd, int duration) { return SYSTEM_CALL(SYS_ioctl, fd, TCSBRK, 0); }
int tcflow(int fd, int action) { return SYSTEM_CALL(SYS_ioctl, fd, TCXONC, action); }

/* A terminal has one speed for both directions. An input speed of 0 asks for that of the output. */
speed_t cfgetospeed(const struct termios *modes) { return modes->c_cflag & CBAUD; }
speed_t cfgetispeed(const struct termios *modes) { return cfgetospeed(modes); }
int cfsetispeed(struct termios *modes, speed_t speed) { return speed == B0 ? 0 : cfsetospeed(modes, speed); }
int cfsetspeed(struct termios *modes, speed_t speed) { return cfsetospeed(modes, speed); }

int cfsetospeed(struct termios *modes, speed_t speed) {
    if (speed & ~CBAUD)
        return fail_with(EINVAL);
    modes->c_cflag = (modes->c_cflag & ~CBAUD) | speed;
    return 0;
}

int ttyname_r(int fd, char *name, size_t size) {
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    long length = !isatty(fd) ? -1 : size ? readlink(link, name, size) : 0;
    if (length < 0 || (size_t)length >= size)
        return length < 0 ? errno : ERANGE;
    name[length] = 0;
    return 0;
}

int ptsname_r(int fd, char *name, size_t size) {
    unsigned number;
    if (ioctl(fd, TIOCGPTN, &number) < 0)
        return errno;
    return (size_t)snprintf(name, size, "/dev/pts/%u", number) < size ? 0 : ERANGE;
}

static char *name_or_null(char *name, int error) {
    if (error)
        errno = error;
    return error ? NULL : name;
}

char *ttyname(int fd) {
    static char name[TTY_NAME_MAX];
    return name_or_null(name, ttyname_r(fd, name, sizeof name));
}

char *ptsname(int fd) {
    static char name[TTY_NAME_MAX];
    return name_or_null(name, ptsname_r(fd, name, sizeof name));
}

int posix_openpt(int flags) { return open("/dev/ptmx", flags); }

static int control_master(int fd, unsigned request) {
    return ioctl(fd, request, &(int){0}) == 0 ? 0 : fail_with(errno == ENOTTY ? EINVAL : errno);
}

/* The kernel has already given the terminal to the user, so grantpt only checks the descriptor. */
int grantpt(int fd) { return control_master(fd, TIOCGPTN); }
int unlockpt(int fd) { return control_master(fd, TIOCSPTLCK); }

static int close_after_failure(int fd) {
    __builtin_syscall(SYS_close, fd);
    return -1;
}

int openpty(int *master, int *slave, char *name, const struct termios *modes, const struct winsize *size) {
    char path[TTY_NAME_MAX];
    if ((*master = posix_openpt(O_RDWR | O_NOCTTY)) < 0)
        return -1;
    if (unlockpt(*master) < 0 || ptsname_r(*master, path, sizeof path) || (*slave = open(path, O_RDWR | O_NOCTTY)) < 0)
        return close_after_failure(*master);
    if (name)
        strcpy(name, path);
    if (modes)
        tcsetattr(*slave, TCSAFLUSH, modes);
    if (size)
        ioctl(*slave, TIOCSWINSZ, size);
    return 0;
}

int forkpty(int *master, char *name, const struct termios *modes, const struct winsize *size) {
    int slave;
    if (openpty(master, &slave, name, modes, size) < 0)
        return -1;
    pid_t pid = fork();
    if (pid != 0) {
        __builtin_syscall(SYS_close, slave);
        return pid < 0 ? close_after_failure(*master) : pid;
    }
    close(*master);
    if (setsid() < 0 || ioctl(slave, TIOCSCTTY, 0L) < 0)
        _Exit(1);
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        dup2(slave, fd);
    if (slave > STDERR_FILENO)
        close(slave);
    return 0;
}
