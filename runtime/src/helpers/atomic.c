/*
 * What compiled code calls for atomic objects that no instruction can handle. The names are
 * libatomic's. There is one thread, and a signal handler may not touch such an object
 * (C11 7.14.1.1), so plain copies do.
 */
#include <string.h>

void __atomic_load(size_t size, void *object, void *result, int order) { memcpy(result, object, size); }

void __atomic_store(size_t size, void *object, void *value, int order) { memcpy(object, value, size); }

_Bool __atomic_compare_exchange(size_t size, void *object, void *expected, void *desired, int success, int failure) {
    if (memcmp(object, expected, size) != 0) {
        memcpy(expected, object, size);
        return 0;
    }
    memcpy(object, desired, size);
    return 1;
}
