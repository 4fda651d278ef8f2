/*
 * The functions of _FORTIFY_SOURCE have glibc's names and parameters, so that they serve gcc's objects too.
 * Each is told the room at its destination, which is SIZE_MAX if that is not known.
 */
#ifndef _PRIVATE_CHECKED_H
#define _PRIVATE_CHECKED_H

#include <base.h>

_Noreturn void __chk_fail(void);

/* Returns the count, unless it exceeds the room. */
static inline size_t fitting(size_t count, size_t room) {
    if (count > room)
        __chk_fail();
    return count;
}

#endif
