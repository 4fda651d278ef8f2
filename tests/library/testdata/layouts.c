/* The types are as large as glibc's, so that an object made with these headers can be linked with it. */
#include <dirent.h>
#include <fcntl.h>
#include <fenv.h>
#include <getopt.h>
#include <glob.h>
#include <grp.h>
#include <locale.h>
#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <regex.h>
#include <search.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <spawn.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <sys/utsname.h>
#include <termios.h>
#include <threads.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>

#define TYPE(type) printf(#type " %zu %zu\n", sizeof(type), _Alignof(type));
#define FIELD(type, field) printf(#field " %zu\n", offsetof(type, field));

int main(void) {
    TYPE(jmp_buf) TYPE(sigjmp_buf) TYPE(sigset_t) TYPE(siginfo_t) TYPE(stack_t) TYPE(struct sigaction) TYPE(fenv_t)
    TYPE(fexcept_t) TYPE(fpos_t) TYPE(mbstate_t) TYPE(wctype_t) TYPE(wctrans_t) TYPE(wint_t) TYPE(struct lconv)
    TYPE(struct tm) TYPE(struct timespec) TYPE(struct timeval) TYPE(struct itimerval) TYPE(struct tms)
    TYPE(struct stat) TYPE(struct dirent) TYPE(struct flock) TYPE(struct pollfd) TYPE(fd_set) TYPE(struct passwd)
    TYPE(struct rusage) TYPE(struct rlimit) TYPE(struct utsname) TYPE(struct termios) TYPE(struct option)
    TYPE(struct iovec) TYPE(struct winsize) TYPE(max_align_t) TYPE(int_fast16_t) TYPE(nlink_t) TYPE(blksize_t)
    TYPE(pthread_attr_t) TYPE(pthread_mutex_t) TYPE(pthread_cond_t) TYPE(pthread_rwlock_t) TYPE(pthread_barrier_t)
    TYPE(pthread_mutexattr_t) TYPE(pthread_condattr_t) TYPE(pthread_rwlockattr_t) TYPE(pthread_barrierattr_t)
    TYPE(sem_t) TYPE(cpu_set_t) TYPE(mtx_t) TYPE(cnd_t) TYPE(once_flag)
    TYPE(regex_t) TYPE(regmatch_t) TYPE(glob_t) TYPE(ENTRY) TYPE(struct group) TYPE(struct timeb)
    TYPE(posix_spawnattr_t) TYPE(posix_spawn_file_actions_t) TYPE(struct statvfs) TYPE(struct sysinfo)
    TYPE(struct sockaddr) TYPE(struct sockaddr_storage) TYPE(struct sockaddr_un) TYPE(struct sockaddr_in)
    TYPE(struct sockaddr_in6) TYPE(struct msghdr) TYPE(struct cmsghdr) TYPE(struct ipv6_mreq) TYPE(struct epoll_event)
    TYPE(struct addrinfo) TYPE(struct hostent) TYPE(struct servent) TYPE(struct protoent)

    FIELD(regex_t, re_nsub) FIELD(glob_t, gl_offs) FIELD(struct statvfs, f_namemax) FIELD(struct sysinfo, mem_unit)
    FIELD(struct msghdr, msg_flags) FIELD(struct addrinfo, ai_addr) FIELD(struct sockaddr_in6, sin6_addr)
    FIELD(struct sigaction, sa_mask) FIELD(struct sigaction, sa_flags) FIELD(siginfo_t, si_pid)
    FIELD(siginfo_t, si_addr) FIELD(siginfo_t, si_status) FIELD(struct stat, st_mode) FIELD(struct stat, st_rdev)
    FIELD(struct stat, st_size) FIELD(struct stat, st_blocks) FIELD(struct stat, st_ctim)
    FIELD(struct dirent, d_name) FIELD(struct tm, tm_zone) FIELD(struct lconv, int_n_sign_posn)
    FIELD(struct termios, c_cc) FIELD(struct flock, l_pid)
}
