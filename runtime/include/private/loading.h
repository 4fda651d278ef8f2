/* A position-independent executable has no dynamic loader, and moves its own addresses. */
#ifndef _PRIVATE_LOADING_H
#define _PRIVATE_LOADING_H

#include <base.h>

#if MOVABLE
/* The linker defines these. It has put the executable's first byte at address 0. */
extern __attribute__((visibility("hidden"))) char __ehdr_start[];
extern __attribute__((visibility("hidden"))) const uint64 _DYNAMIC[][2];

/* Returns where something is, given the address at which it was linked. */
static inline uint64 loaded(uint64 address) { return (uint64)__ehdr_start + address; }

/* Until this has run, no address in the program's data is right. All the relocations are of the type RELATIVE. */
static inline void relocate_self(void) {
    enum { DT_NULL = 0, DT_RELA = 7, DT_RELASZ = 8 };
    const struct { uint64 field, type, value; } *relocations = NULL;
    size_t size = 0;
    for (const uint64(*tag)[2] = _DYNAMIC; (*tag)[0] != DT_NULL; tag++) {
        if ((*tag)[0] == DT_RELA)
            relocations = (const void *)loaded((*tag)[1]);
        else if ((*tag)[0] == DT_RELASZ)
            size = (*tag)[1];
    }
    typedef volatile uint64 field __attribute__((aligned(1)));
    for (size_t i = 0; i < size / sizeof *relocations; i++)
        *(field *)loaded(relocations[i].field) = loaded(relocations[i].value);
}

/* For what follows relocate_self: the compiler takes constants for unchanging, and must not read one early. */
#define ONCE_RELOCATED __attribute__((noinline))
#else
static inline uint64 loaded(uint64 address) { return address; }
static inline void relocate_self(void) {}
#define ONCE_RELOCATED
#endif

#endif
