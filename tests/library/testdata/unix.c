/* The rarer calls on files and processes, walks of trees, and the messages of err.h and error.h. */
#include "random.h"
#include "isolated.h"
#include <dirent.h>
#include <err.h>
#include <error.h>
#include <fcntl.h>
#include <ftw.h>
#include <net/if.h>
#include <pty.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <sys/sysmacros.h>
#include <sys/timeb.h>
#include <sys/uio.h>
#include <time.h>

#define SHOW(expression) printf(#expression " = %ld\n", (long)(expression))
#define SHOW_ERROR(call) printf(#call ": %s\n", (call) == -1 ? strerror(errno) : "no error")

static void files(void) {
    char text[8] = "";
    struct stat status;
    struct statvfs system;
    mkdir("top", 0700);
    mkdir("top/inner", 0700);
    int top = open("top", O_PATH), fd = openat(top, "file", O_RDWR | O_CREAT, 0600), ends[2];
    SHOW(pwritev(fd, (struct iovec[]){{"ab", 2}, {"cd", 2}}, 2, 1));
    SHOW(preadv(fd, &(struct iovec){text, 7}, 1, 2));
    SHOW(pipe2(ends, O_NONBLOCK));
    SHOW(sendfile(ends[1], fd, &(off_t){1}, 2));
    SHOW(read(ends[0], text + 3, 4));
    puts(text);
    SHOW(posix_fadvise(ends[0], 0, 0, POSIX_FADV_RANDOM));
    SHOW(posix_fallocate(ends[1], 0, 1));
    SHOW(lockf(fd, F_TLOCK, 0));
    fflush(stdout);
    if (fork() == 0)
        exit(SHOW_ERROR(lockf(fd, F_TEST, 1)));
    wait(NULL);
    SHOW(symlinkat("file", top, "link"));
    SHOW(symlinkat("missing", top, "dangling"));
    SHOW(symlinkat("..", top, "inner/up"));
    SHOW(readlinkat(top, "link", text, sizeof text));
    SHOW(linkat(top, "link", top, "second", AT_SYMLINK_FOLLOW));
    SHOW(renameat(top, "second", top, "inner/file"));
    SHOW(mkfifoat(top, "pipe", 0600));
    SHOW_ERROR(fchmodat(top, "link", 0640, AT_SYMLINK_NOFOLLOW));
    SHOW_ERROR(fchmodat(top, "file", 0640, AT_SYMLINK_NOFOLLOW));
    SHOW_ERROR(faccessat(top, "dangling", F_OK, AT_EACCESS));
    SHOW_ERROR(lchown("top/dangling", getuid(), getgid()));
    SHOW((fstat(fd, &status), status.st_mode + status.st_nlink));
    SHOW((fstatvfs(fd, &system), system.f_frsize + system.f_blocks + system.f_flag));
    SHOW(pathconf(".", _PC_NAME_MAX) + fpathconf(ends[0], _PC_PIPE_BUF));
    SHOW(write(memfd_create("scratch", MFD_CLOEXEC), "abc", 3));
    SHOW(ttyname_r(fd, text, sizeof text) != 0 && !ttyname(fd) && tcgetpgrp(fd) < 0);
    word device = random_word();
    printf("%x %x %d\n", major(device), minor(device), makedev(major(device), minor(device)) == device);
}

/* The order of a directory's entries differs from run to run, so the lines are sorted. */
static char lines[20][60];
static int line_count, walk_flags;

static int note(const char *path, const struct stat *status, int kind, struct FTW *place) {
    const char *from_here = !(walk_flags & FTW_CHDIR) ? path : kind == FTW_DP ? "." : path + place->base;
    sprintf(lines[line_count++], "%s %d %d %d %d", path, kind, place->base, place->level, access(from_here, F_OK));
    return 0;
}

static int stop_at_pipe(const char *path, const struct stat *status, int kind) { return kind == FTW_F && S_ISFIFO(status->st_mode) ? 7 : 0; }
static int is_short(const struct dirent *entry) { return strlen(entry->d_name) < 5; }
static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place) { return remove(path); }

static void walks(void) {
    for (walk_flags = 0; walk_flags < 16; walk_flags++) {
        line_count = 0;
        printf("%d: %d", walk_flags, nftw(walk_flags & FTW_MOUNT ? "./top/" : "top", note, 4, walk_flags));
        qsort(lines, line_count, sizeof *lines, (int (*)(const void *, const void *))strcmp);
        for (int i = 0; i < line_count; i++)
            printf(", %s", lines[i]);
        printf("\n");
    }
    SHOW(ftw("top", stop_at_pipe, 1));
    struct dirent **entries;
    for (int i = 0, count = scandir("top", &entries, is_short, alphasort); i < count; i++)
        puts(entries[i]->d_name);
    SHOW(nftw("top", remove_one, 4, FTW_DEPTH | FTW_PHYS));
    SHOW_ERROR(ftw("top", stop_at_pipe, 1));
}

static void process(void) {
    struct timeb now;
    struct sysinfo machine;
    SHOW(nice(0) == getpriority(PRIO_PROCESS, 0));
    SHOW(getpgid(0) == getpgrp() && getsid(0) > 0 && syscall(SYS_getpid) == getpid());
    SHOW(setuid(getuid()) + setegid(getegid()) + setreuid(-1, -1) + getgroups(0, NULL));
    SHOW(ftime(&now) == 0 && labs(time(NULL) - now.time) < 60 && now.millitm < 1000);
    SHOW(sysinfo(&machine) == 0 && machine.totalram * machine.mem_unit / getpagesize() == sysconf(_SC_PHYS_PAGES));
    SHOW(sysconf(_SC_ARG_MAX) + sysconf(_SC_IOV_MAX) + sysconf(_SC_GETPW_R_SIZE_MAX) + sysconf(_SC_NGROUPS_MAX));
    SHOW_ERROR(getentropy(lines, 256));
    SHOW_ERROR(getentropy(lines, 257));
    SHOW_ERROR(killpg(-1, 0));
}

static void watched_folder(void) {
    char name[] = "aXXXXXX.c";
    _Alignas(int) char events[100];
    struct statfs system;
    int watcher = inotify_init(), watch = inotify_add_watch(watcher, ".", IN_CREATE);
    SHOW_ERROR(mkstemps(name, 1));
    SHOW(fcntl(mkostemps(name, 2, O_CLOEXEC), F_GETFD));
    SHOW(read(watcher, events, sizeof events) > 0 && strcmp(((struct inotify_event *)events)->name, name) == 0);
    SHOW(inotify_rm_watch(watcher, watch) + strcmp(name + 7, ".c"));
    SHOW((statfs(name, &system), system.f_type + system.f_namelen));
    SHOW(prctl(PR_SET_NAME, "renamed") + prctl(PR_GET_NAME, events) + strlen(events));
    SHOW(if_nametoindex("lo") + if_nametoindex("no such interface at all") + !if_indextoname(0, events));
    SHOW(clearenv() + !getenv("PATH") + setenv("A", "1", 0) + !environ[1]);
}

static void pseudo_terminal(void) {
    int master, slave, status;
    char name[40], text[20] = "";
    struct termios modes;
    SHOW(openpty(&master, &slave, name, NULL, NULL));
    SHOW(grantpt(master) + strcmp(ptsname(master), name) + strcmp(ttyname(slave), name));
    SHOW_ERROR(unlockpt(slave));
    tcgetattr(slave, &modes);
    cfmakeraw(&modes);
    SHOW_ERROR(cfsetospeed(&modes, 9600));
    SHOW(cfsetspeed(&modes, B115200) + tcdrain(slave) + tcflow(slave, TCOON));
    fflush(stdout);
    if (forkpty(&master, NULL, &modes, NULL) == 0) {
        tcgetattr(STDIN_FILENO, &modes);
        dprintf(STDOUT_FILENO, "%x %d", cfgetispeed(&modes), tcgetpgrp(STDERR_FILENO) == getpid());
        _exit(0);
    }
    read(master, text, sizeof text - 1);
    wait(&status);
    printf("%s %d\n", text, status);
}

static void complaints(void) {
    dup2(STDOUT_FILENO, STDERR_FILENO);
    errno = ENOENT;
    warn("file %d", 1);
    errno = EPERM;
    warn(NULL);
    warnx("plain %s", "text");
    warnx(NULL);
    errno = EIO;
    err(3, "last");
}

/* These start with the program's whole path, which differs between the builds. */
static void gnu_complaints(void) {
    char *text;
    size_t size;
    stderr = open_memstream(&text, &size);
    error(0, EPERM, "first %d", 1);
    error_at_line(0, 0, "a.c", 7, "second");
    fflush(stderr);
    for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n"))
        printf(" [%s]", strchr(line, ':'));
    error(error_message_count, 0, "last");
}

int main(int argc, char **argv) {
    start(argc, argv);
    files();
    walks();
    process();
    ISOLATED(watched_folder);
    pseudo_terminal();
    ISOLATED(complaints);
    ISOLATED(gnu_complaints);
}
