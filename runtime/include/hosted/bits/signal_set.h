/* A set of signals, for the several headers that mention it. */
#ifndef _BITS_SIGNAL_SET_H
#define _BITS_SIGNAL_SET_H

typedef struct {
    unsigned long __bits, __reserved[15];
} sigset_t;

#endif
