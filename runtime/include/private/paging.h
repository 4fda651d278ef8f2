/* What the rest of the library knows of the kernel's huge pages, and of the heap's use of memory. */
#ifndef _PRIVATE_PAGING_H
#define _PRIVATE_PAGING_H

#include <base.h>

enum {
    HUGE_PAGE_SIZE = 2 << 20,
    /* How much memory may have huge pages with no evidence that the program uses all of it. */
    MOST_ON_TRUST = 32 << 20,
};

/* The heap sets these when it has use for them, so that calling them does not link it in. */

/* To be told of a range, of HUGE_PAGE_SIZE or more, whose every byte is about to be written. */
extern void (*__before_filling)(void *start, size_t size);

/* Unmaps what the heap holds but does not use, and says whether there was any. */
extern bool (*__shrink_heap)(void);

#endif
