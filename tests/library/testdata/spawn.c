/* vfork and posix_spawn. The children are shells, which say what they were given. */
#include "random.h"
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static posix_spawn_file_actions_t actions;
static posix_spawnattr_t attributes;

static void reset(void) {
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
}

static void finish(int error, pid_t pid) {
    int status = 0;
    if (!error)
        waitpid(pid, &status, 0);
    printf("error %d, status %#x, %s\n", error, status, wait(NULL) < 0 ? "no child left" : "a child left");
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    reset();
}

static void run(const char *name, char *script) {
    pid_t pid = 0;
    char *argv[] = {"sh", "-c", script, NULL}, *variables[] = {"GIVEN=yes", "PATH=/usr/bin:/bin", NULL};
    int error = (strchr(name, '/') ? posix_spawn : posix_spawnp)(&pid, name, &actions, &attributes, argv, variables);
    finish(error, pid);
}

static void file_actions(void) {
    mkdir("folder", 0700);
    posix_spawn_file_actions_addchdir_np(&actions, "folder");
    posix_spawn_file_actions_addopen(&actions, 7, "made", O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, 7, 1);
    posix_spawn_file_actions_addclose(&actions, 7);
    posix_spawn_file_actions_addclose(&actions, 8);
    run("/bin/sh", "echo $GIVEN; test -e /proc/self/fd/7");

    dup3(open("folder/made", O_RDONLY), 9, O_CLOEXEC);
    run("sh", "test -e /proc/self/fd/9");
    posix_spawn_file_actions_adddup2(&actions, 9, 9);
    run("sh", "cat <&9");
    printf("%d\n", posix_spawn_file_actions_addclose(&actions, -1));
}

static void failures(void) {
    run("./missing", "");
    run("missing-everywhere", "");
    run("./folder/made", "");
    chmod("folder/made", 0700);
    run("./folder/made", "");
    posix_spawn_file_actions_addopen(&actions, 0, "missing", O_RDONLY, 0);
    run("sh", "echo ran");
    posix_spawn_file_actions_adddup2(&actions, 50, 0);
    run("sh", "echo ran");
}

static void signals_and_groups(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    signal(SIGUSR1, SIG_IGN);
    run("sh", "kill -USR1 $$");
    posix_spawnattr_setsigdefault(&attributes, &set);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_RESETIDS);
    run("sh", "kill -USR1 $$");

    pid_t pid;
    posix_spawnattr_setsigmask(&attributes, &set);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int error = posix_spawnp(&pid, "grep", NULL, &attributes, (char *[]){"grep", "SigBlk", "/proc/self/status", NULL}, environ);
    finish(error, pid);
    sigprocmask(SIG_BLOCK, NULL, &set);
    printf("%d\n", sigismember(&set, SIGUSR1));

    static const short choices[] = {0, POSIX_SPAWN_SETPGROUP, POSIX_SPAWN_SETSID, POSIX_SPAWN_SETSCHEDULER, 0x4000};
    for (int i = 0; i < COUNT(choices); i++) {
        short flags;
        printf("%d", posix_spawnattr_setflags(&attributes, choices[i]));
        posix_spawnattr_getflags(&attributes, &flags);
        printf(" %#x ", flags);
        run("sh", "set -- $(cat /proc/$$/stat); echo leads group $(($5 == $$)), session $(($6 == $$))");
    }
}

/* The child calls functions on the stack that the parent goes on with. */
static void borrowed_stack(void) {
    long kept[] = {random_word() % 100, random_word() % 100};
    for (int i = 0; i < 3; i++) {
        pid_t pid = vfork();
        if (pid == 0) {
            execl(i == 1 ? "./missing" : "/bin/sh", "sh", "-c", "exit 3", NULL);
            _exit(errno);
        }
        finish(0, pid);
        printf("%ld\n", kept[0] * i + kept[1]);
    }
    siginfo_t ended;
    pid_t pid = vfork();
    if (pid == 0)
        _exit(5);
    printf("%d", waitid(P_PID, pid, &ended, WEXITED | WNOWAIT));
    printf(" %d %d %d\n", ended.si_code == CLD_EXITED, ended.si_status, wait4(pid, NULL, 0, NULL) == pid);
}

int main(int argc, char **argv) {
    start(argc, argv);
    setvbuf(stdout, NULL, _IONBF, 0);
    reset();
    file_actions();
    failures();
    signals_and_groups();
    borrowed_stack();
}
