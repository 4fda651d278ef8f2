/*
 * What a FILE is. Its one buffer serves either reading or writing; the pointers for the other
 * direction are null, which sends that direction's fast path to the code that switches over.
 */
#ifndef _PRIVATE_STREAM_H
#define _PRIVATE_STREAM_H

#include <base.h>
#include <errno.h>
#include <locks.h>
#include <stdio.h>

enum {
    PUSHBACK_SIZE = 8,      /* the bytes in front of a buffer, for ungetc */
    BUFFERING_UNDECIDED = 3 /* until first use: then by line on a terminal, and otherwise in full */
};

/* What stands in for a file. The functions fail as the system calls do, and close frees the device. */
struct device {
    long (*read)(struct device *, void *to, size_t size);
    long (*write)(struct device *, const void *from, size_t size);
    long (*seek)(struct device *, long offset, int origin);
    int (*close)(struct device *);
    bool is_flushed_by_name_only; /* and not by exit, when the variables that it sets may be gone */
};

struct __stream {
    byte *read_next, *read_end;
    byte *write_next, *write_end;
    byte *put_end; /* write_end when fully buffered; otherwise null, as each call must end by flushing */
    byte *buffer;
    size_t capacity;
    size_t checked; /* how many bytes at the start of the buffer are known to hold no newline */
    byte *own_buffer; /* what buffer and capacity were before setvbuf or ungetc changed them, or null */
    size_t own_capacity;
    struct device *device; /* if there is one, fd is -1 */
    int fd;
    int buffering;   /* _IOFBF, _IOLBF, _IONBF or BUFFERING_UNDECIDED */
    int orientation; /* as fwide reports it */
    int child;       /* the process at the other end, after popen */
    bool can_read, can_write, appends, is_at_end, has_failed, is_allocated;
    FILE *next, *previous; /* among the streams in use */
#if THREADED
    int lock;
    int lock_depth; /* how many calls of flockfile hold the lock; 0 if it is a call of the library that does */
    int pins;       /* the threads that have come to it along the list, and that it must stay there for */
#endif
};

/* The streams in use, which STREAM_LIST_LOCK guards. */
extern FILE *__listed_streams;

#if THREADED
extern FILE *const __standard_streams[3];

/* Calls action on each stream in use, and combines the results with |. */
int __visit_streams(int (*action)(FILE *));

/* Waits until no thread is visiting a stream. Then it has taken STREAM_LIST_LOCK, and returns what __acquire did. */
int *__await_unpinned(FILE *);

/* For exit: says whether the stream may be flushed, and if so keeps other threads away from it for good. */
bool __seize_stream(FILE *);

/* A read of the file, and a test after a write. If they cancel the thread, they first unlock the stream. */
long __read_or_cancel(FILE *, void *to, size_t size);
void __test_cancel_in(FILE *);
#else
static inline int __visit_streams(int (*action)(FILE *)) {
    int result = 0;
    for (FILE *stream = __listed_streams; stream; stream = stream->next)
        result |= action(stream);
    return result;
}

#define __seize_stream(stream) true
#define __read_or_cancel(stream, to, size) SYSTEM_CALL(SYS_read, (stream)->fd, to, size)
#define __test_cancel_in(stream) ((void)0)
#endif

/* Returns the flags of open for a mode of fopen, or -1. */
int __flags_for_mode(const char *mode);
FILE *__new_stream(int fd, int flags);

/* Is lseek for a stream's file or device. */
long __seek_file(FILE *, long offset, int origin);

/* Takes a stream off the list of those in use, which exit flushes. */
void __unlist_stream(FILE *);

/* Goes back to the buffer that a stream began with. What the present one holds is lost. */
void __restore_buffer(FILE *);

/* Moves the unread input to the end of a buffer that has as much room again in front of it. */
bool __make_room_for_pushback(FILE *);

/* Reads more into an empty buffer. Returns false at the end of the file and on an error. */
bool __refill(FILE *);

/* These return false on an error. The first makes the write pointers valid. */
bool __start_writing(FILE *);
bool __write_out(FILE *);
bool __flush_as_buffering_demands(FILE *);

/* Writes past the buffer. Returns how many bytes the file took. */
size_t __write_all(FILE *, const void *data, size_t size);

/* Appends to the buffer, writing it out when full. Returns how many bytes were taken. */
size_t __append(FILE *, const void *data, size_t size);
bool __append_wide(FILE *, wchar_t);

/* Says whether a function that has read part of a line returns it, now that no more came. */
static inline bool keeps_partial_line(const FILE *stream) {
    return stream->is_at_end || errno == EAGAIN; /* as in glibc: nothing is wrong, and the bytes would be lost */
}

/* Ends a call that wrote to the stream. */
static inline bool finish_writing(FILE *stream) {
    return LIKELY(stream->put_end) || __flush_as_buffering_demands(stream);
}

static inline int peek_byte(FILE *stream) {
    return LIKELY(stream->read_next < stream->read_end) || __refill(stream) ? *stream->read_next : EOF;
}

#endif
