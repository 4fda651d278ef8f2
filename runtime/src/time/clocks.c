/* C11 7.27.2 and POSIX: clocks, sleeping and timers. */
#include <base.h>
#include <kernel.h>
#include <machine.h>
#include <locks.h>
#include <process.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

static int ask_kernel(clockid_t id, struct timespec *now) { return __builtin_syscall(SYS_clock_gettime, id, now); }

/* The vDSO reads most clocks without entering the kernel. */
NOINLINE int clock_gettime(clockid_t id, struct timespec *now) {
    static PER_THREAD int (*reader)(clockid_t, struct timespec *);
    if (!reader && !(reader = __find_in_vdso(VDSO_CLOCK)))
        reader = ask_kernel;
    return posix_result(reader(id, now));
}

static struct timespec read_clock(clockid_t id) {
    struct timespec now;
    clock_gettime(id, &now);
    return now;
}

int clock_getres(clockid_t id, struct timespec *resolution) { return SYSTEM_CALL(SYS_clock_getres, id, resolution); }
clock_t times(struct tms *used) { return SYSTEM_CALL(SYS_times, used); }
double difftime(time_t end, time_t start) { return (__int128)end - start; }

clock_t clock(void) {
    struct timespec used;
    ask_kernel(CLOCK_PROCESS_CPUTIME_ID, &used);
    return used.tv_sec * CLOCKS_PER_SEC + used.tv_nsec / (1000000000 / CLOCKS_PER_SEC);
}

time_t time(time_t *result) {
    time_t now = read_clock(CLOCK_REALTIME).tv_sec;
    if (result)
        *result = now;
    return now;
}

int timespec_get(struct timespec *now, int base) {
    if (base != TIME_UTC)
        return 0;
    *now = read_clock(CLOCK_REALTIME);
    return base;
}

int timespec_getres(struct timespec *resolution, int base) {
    return base == TIME_UTC && clock_getres(CLOCK_REALTIME, resolution) == 0 ? base : 0;
}

int gettimeofday(struct timeval *result, void *zone) {
    struct timespec now = read_clock(CLOCK_REALTIME);
    if (result)
        *result = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    if (zone)
        *(struct timezone *)zone = (struct timezone){0};
    return 0;
}

int nanosleep(const struct timespec *duration, struct timespec *left) {
    return BLOCKING_CALL(SYS_nanosleep, duration, left);
}

int clock_nanosleep(clockid_t id, int flags, const struct timespec *time, struct timespec *left) {
    return id == CLOCK_THREAD_CPUTIME_ID ? EINVAL : -CANCELLABLE(SYS_clock_nanosleep, id, flags, time, left);
}

int usleep(useconds_t microseconds) {
    return nanosleep(&(struct timespec){microseconds / 1000000, microseconds % 1000000 * 1000}, NULL);
}

unsigned sleep(unsigned seconds) {
    struct timespec left = {seconds};
    return nanosleep(&left, &left) == 0 ? 0 : left.tv_sec;
}

int getitimer(int which, struct itimerval *timer) { return SYSTEM_CALL(SYS_getitimer, which, timer); }

int setitimer(int which, const struct itimerval *timer, struct itimerval *previous) {
    return SYSTEM_CALL(SYS_setitimer, which, timer, previous);
}

unsigned alarm(unsigned seconds) {
    struct itimerval previous;
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {seconds}}, &previous);
    struct timeval left = previous.it_value;
    return left.tv_sec + (left.tv_usec >= 500000 || (left.tv_sec == 0 && left.tv_usec > 0));
}
