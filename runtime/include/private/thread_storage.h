/*
 * A thread's copy of the _Thread_local variables. Either they end at the thread pointer, which points
 * to itself and to the stack protector's word, or they follow 16 reserved bytes there.
 */
#ifndef _PRIVATE_THREAD_STORAGE_H
#define _PRIVATE_THREAD_STORAGE_H

#include <base.h>
#include <machine.h>
#include <string.h>

enum { CONTROL_BLOCK_SIZE = 64, CANARY_OFFSET = 40 };

/* The executable's PT_TLS segment. */
struct storage_image {
    const void *data;
    size_t data_size, size, alignment;
};

static inline size_t storage_area_size(const struct storage_image *image) {
    return image->size + 3 * larger(image->alignment, 16) + CONTROL_BLOCK_SIZE;
}

/* Puts the variables in an area of zeros, and returns the thread pointer. */
static inline char *lay_out_storage(const struct storage_image *image, uint64 area) {
    size_t alignment = larger(image->alignment, 16);
#if THREAD_STORAGE_IS_BELOW
    size_t size = align_up(image->size, larger(image->alignment, 1));
    char *thread_pointer = (char *)align_up(area + size, alignment);
    char *variables = thread_pointer - size;
    *(char **)thread_pointer = thread_pointer;
#else
    char *thread_pointer = (char *)align_up(area, alignment);
    char *variables = thread_pointer + alignment;
#endif
    memcpy(variables, image->data, image->data_size);
    return thread_pointer;
}

/* Returns the thread pointer with which the image itself holds the variables. The linker leaves room for that unless THREADED. */
static inline char *use_image_as_storage(const struct storage_image *image) {
#if THREAD_STORAGE_IS_BELOW
    char *thread_pointer = (char *)image->data + align_up(image->size, image->alignment);
    return *(char **)thread_pointer = thread_pointer;
#else
    return (char *)image->data - larger(image->alignment, 16);
#endif
}

/* Of the THREADED library: makes the first thread known, once it has its variables. */
void __adopt_main_thread(const struct storage_image *);

#endif
