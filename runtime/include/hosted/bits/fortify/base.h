/* _FORTIFY_SOURCE gives the functions that fill a buffer a wrapper, which hands its size to their checked form. */
#ifndef _BITS_FORTIFY_BASE_H
#define _BITS_FORTIFY_BASE_H

#define __WRAPPER extern __inline__ __attribute__((__always_inline__, __gnu_inline__))

/* From level 2 on a string must stay within its member, and from level 3 on a size need not be a constant. */
#if _FORTIFY_SOURCE > 2
#define __ROOM(pointer) __builtin_dynamic_object_size(pointer, 0)
#define __STRING_ROOM(pointer) __builtin_dynamic_object_size(pointer, 1)
#else
#define __ROOM(pointer) __builtin_object_size(pointer, 0)
#define __STRING_ROOM(pointer) __builtin_object_size(pointer, _FORTIFY_SOURCE > 1)
#endif

#endif
