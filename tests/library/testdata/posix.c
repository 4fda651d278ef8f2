/* Files, directories, processes and signals. It runs in an empty folder. */
#include "random.h"
#include <dirent.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <pwd.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>
#include <utime.h>

#define TRY(call) report(#call, (errno = 0, (long)(call)))

static void report(const char *call, long result) { printf("%s = %ld, %d\n", call, result, result < 0 ? errno : 0); }

static void show_status(const char *path) {
    struct stat status;
    TRY(lstat(path, &status));
    printf("%s: %o %ld %ld %d\n", path, status.st_mode, (long)status.st_nlink, status.st_size,
           status.st_uid == geteuid());
}

static void files(void) {
    char text[16] = "";
    struct stat status;
    umask(022);
    int fd = open("a", O_RDWR | O_CREAT | O_EXCL, 0666);
    TRY(writev(fd, (struct iovec[]){{"hello ", 6}, {"world", 5}}, 2));
    TRY(pwrite(fd, "W", 1, 6));
    TRY(lseek(fd, -7, SEEK_END));
    TRY(read(fd, text, 15));
    TRY(pread(fd, text, 2, 0));
    printf("%s %.5s\n", text, (char *)mmap(NULL, 5, PROT_READ, MAP_SHARED, fd, 0));
    TRY(ftruncate(fd, 100) | fsync(fd) | flock(fd, LOCK_EX) | fchmod(fd, 0640) | isatty(fd));
    TRY(fcntl(fd, F_SETLK, &(struct flock){.l_type = F_WRLCK}));
    TRY(fcntl(dup2(fd, 20), F_GETFL) & O_ACCMODE);
    TRY(dup2(21, 21));
    TRY(close(fd));
    TRY(close(fd));
    TRY(link("a", "b") | symlink("a", "c") | mkfifo("d", 0600));
    TRY(readlink("c", text, sizeof text));
    TRY(access("e", F_OK));
    TRY(open("c", O_RDONLY | O_NOFOLLOW));
    TRY(open("a", O_RDONLY | O_DIRECTORY));
    TRY(utime("a", &(struct utimbuf){1000, 2000}));
    TRY(stat("c", &status) ? -1 : status.st_mtime + status.st_atime);
    show_status("a"), show_status("c"), show_status("d");
}

static void directories(void) {
    TRY(mkdir("sub", 0755));
    TRY(mkdir("sub", 0755));
    for (int i = 0; i < 900; i++) {
        char path[40];
        sprintf(path, "sub/a-rather-long-name-%d", i);
        link("a", path);
    }
    DIR *directory = opendir("sub");
    for (int pass = 0; pass < 2; pass++, rewinddir(directory)) {
        unsigned sum = 0;
        for (struct dirent *entry; (entry = readdir(directory));)
            sum += checksum(entry->d_name, strlen(entry->d_name));
        printf("%x\n", sum);
    }
    TRY(closedir(directory));
    TRY(opendir("a") ? 0 : -1);
    TRY(rmdir("sub"));
}

static void paths(void) {
    static const char *const pieces[] = {"/", "/", "/", "sub", "sub/", ".", "..", "a", "c", "up/", "loop", "absolute"};
    char *here = getcwd(NULL, 0);
    TRY(symlink("..", "sub/up") | symlink("loop", "loop") | symlink(here, "absolute"));
    REPEAT(1000) {
        char path[100] = "./", copy[100];
        for (int count = below(6); count > 0; count--)
            strcat(path, PICK(pieces));
        char *resolved = realpath(path, NULL);
        int error = resolved ? 0 : errno, is_inside = resolved && strncmp(resolved, here, strlen(here)) == 0;
        printf("%s: %d %s", path, error, is_inside ? resolved + strlen(here) : "outside");
        const char *part = path + 2;
        printf(" %s", basename(strcpy(copy, part)));
        printf(" %s\n", strncmp(part, "//", 2) == 0 ? "unspecified" : dirname(strcpy(copy, part)));
        free(resolved);
    }
}

static void terminal(void) {
    struct termios modes = {0};
    int fd = open("/dev/ptmx", O_RDWR | O_NOCTTY);
    TRY(isatty(fd));
    TRY(tcgetattr(fd, &modes));
    cfmakeraw(&modes);
    TRY(tcsetattr(fd, TCSAFLUSH, &modes));
    TRY(tcgetattr(fd, &modes));
    printf("%x %x %x %x %d\n", modes.c_iflag, modes.c_oflag, modes.c_cflag, modes.c_lflag, modes.c_cc[VMIN]);
    TRY(tcflush(fd, TCIOFLUSH));
    TRY(getrandom(&modes, 8, 0));
}

static sigjmp_buf escape;
static void note_signal(int number, siginfo_t *info, void *context) {
    printf("signal %d %d\n", number, info->si_pid == getpid());
}

static void jump_out(int number) { siglongjmp(escape, number); }

static void signals(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    TRY(sigaction(SIGUSR1, &(struct sigaction){.sa_sigaction = note_signal, .sa_flags = SA_SIGINFO}, NULL));
    TRY(sigprocmask(SIG_BLOCK, &set, NULL));
    TRY(raise(SIGUSR1));
    TRY(sigpending(&set) ? -1 : sigismember(&set, SIGUSR1));
    TRY(sigprocmask(SIG_UNBLOCK, &set, NULL));
    TRY(signal(SIGKILL, SIG_IGN) == SIG_ERR ? -1 : 0);
    signal(SIGALRM, jump_out);
    for (volatile int round = 0; round < 2; round++) {
        if (sigsetjmp(escape, 1) == 0) {
            setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 1000}, NULL);
            for (;;)
                pause();
        }
        puts("woken");
    }
}

static void say_goodbye(void) { dprintf(1, "goodbye\n"); }

static void in_child(int what) {
    fflush(stdout);
    int status, pid = fork();
    if (pid == 0 && what == 0)
        atexit(say_goodbye), exit(3);
    if (pid == 0 && what == 1)
        atexit(abort), at_quick_exit(say_goodbye), quick_exit(4);
    if (pid == 0 && what == 2)
        execlp("sh", "sh", "-c", "echo $GREETING; kill -TERM $$", (char *)NULL);
    TRY(waitpid(pid, &status, 0) == pid);
    printf("%d %d %d\n", WIFEXITED(status), WEXITSTATUS(status), WIFSIGNALED(status) ? WTERMSIG(status) : 0);
}

static void processes(void) {
    TRY(setenv("GREETING", "hello", 1));
    TRY(setenv("GREETING", "ignored", 0));
    TRY(setenv("A=B", "", 1));
    for (int what = 0; what < 3; what++)
        in_child(what);
    TRY(unsetenv("GREETING") || getenv("GREETING"));
    TRY(system("exit 5"));
    char line[20];
    FILE *child = popen("echo piped; exit 1", "r");
    fputs(fgets(line, sizeof line, child), stdout);
    TRY(pclose(child));

    int ends[2];
    fd_set readable;
    TRY(pipe(ends));
    TRY(poll(&(struct pollfd){ends[0], POLLIN}, 1, 1));
    TRY(write(ends[1], "x", 1));
    FD_ZERO(&readable);
    FD_SET(ends[0], &readable);
    TRY(select(ends[0] + 1, &readable, NULL, NULL, &(struct timeval){1, 0}));

    struct timespec before, after;
    struct utsname names;
    clock_gettime(CLOCK_MONOTONIC, &before);
    TRY(usleep(2000));
    clock_gettime(CLOCK_MONOTONIC, &after);
    TRY((after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 2000000);
    TRY(uname(&names));
    printf("%s %ld %ld %s\n", names.machine, sysconf(_SC_PAGESIZE), sysconf(_SC_CLK_TCK), getpwuid(0)->pw_name);
}

int main(int argc, char **argv) {
    start(argc, argv);
    files();
    directories();
    paths();
    terminal();
    signals();
    processes();
}
