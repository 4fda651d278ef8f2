/* What threads mean for streams: flockfile, the walk over all streams, exit, fork and cancellation. */
#include <kernel.h>
#include <stream.h>

static bool is_mine(const FILE *stream) { return holder(&stream->lock) == __self.id; }

/* The program may lock a stream before it has threads, so these always do. */
int ftrylockfile(FILE *stream) {
    if (!is_mine(stream) && !try_lock(&stream->lock, __self.id))
        return EBUSY;
    stream->lock_depth++;
    return 0;
}

void flockfile(FILE *stream) {
    if (ftrylockfile(stream) == 0)
        return;
    __wait_for_lock(&stream->lock, __self.id, &(struct patience){0});
    stream->lock_depth++;
}

void funlockfile(FILE *stream) {
    if (--stream->lock_depth == 0)
        unlock(&stream->lock, false);
}

static FILE *pin_next(FILE *stream) {
    HOLD(STREAM_LIST_LOCK);
    FILE *next = stream ? stream->next : __listed_streams;
    if (next)
        next->pins++;
    if (stream)
        stream->pins--;
    return next;
}

/* The holder of a stream may need the list, so the list is not locked while action waits for the stream. */
int __visit_streams(int (*action)(FILE *)) {
    int result = 0;
    __self.locks_held++; /* a pin counts as one */
    for (FILE *stream = NULL; (stream = pin_next(stream));)
        result |= action(stream);
    __self.locks_held--;
    return result;
}

int *__await_unpinned(FILE *stream) {
    if (is_mine(stream) && stream->lock_depth > 0) { /* the program closes what it has locked */
        stream->lock_depth = 1;
        funlockfile(stream);
    }
    for (;;) {
        int *acquired = __acquire(&__locks[STREAM_LIST_LOCK].word);
        if (stream->pins == 0)
            return acquired;
        release_acquired(&acquired);
        __builtin_syscall(SYS_sched_yield);
    }
}

/* A reader may wait for ever, and has nothing to flush. A writer gets a second to finish, and is then overruled. */
bool __seize_stream(FILE *stream) {
    if (is_mine(stream) || try_lock(&stream->lock, __self.id))
        return true;
    if (!LOAD(&stream->write_next))
        return false;
    struct timespec deadline;
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec++;
    __wait_for_lock(&stream->lock, __self.id, &(struct patience){&deadline, CLOCK_MONOTONIC});
    return true;
}

static void unlock_in_child(FILE *stream) {
    stream->pins = 0;
    if (!is_mine(stream))
        stream->lock = stream->lock_depth = 0;
}

void __unlock_streams_of_others(void) {
    for (size_t i = 0; i < COUNT(__standard_streams); i++) /* which may be locked on their way to the list */
        unlock_in_child(__standard_streams[i]);
    for (FILE *stream = __listed_streams; stream; stream = stream->next)
        unlock_in_child(stream);
}

static bool is_held_by_call(const FILE *stream) { return is_mine(stream) && stream->lock_depth == 0; }

/* A thread must not end while it holds another lock of the library. */
static bool may_cancel(const FILE *stream) { return __self.locks_held == is_held_by_call(stream); }

static void abandon(void *argument) {
    FILE *stream = argument;
    if (is_held_by_call(stream))
        __release(&stream->lock);
}

long __read_or_cancel(FILE *stream, void *to, size_t size) {
    if (!may_cancel(stream))
        return SYSTEM_CALL(SYS_read, stream->fd, to, size);
    long count;
    pthread_cleanup_push(abandon, stream);
    count = BLOCKING_CALL(SYS_read, stream->fd, to, size);
    pthread_cleanup_pop(false);
    return count;
}

void __test_cancel_in(FILE *stream) {
    if (!may_cancel(stream))
        return;
    pthread_cleanup_push(abandon, stream);
    pthread_testcancel();
    pthread_cleanup_pop(false);
}
