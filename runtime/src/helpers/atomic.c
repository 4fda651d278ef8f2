/*
 * What compiled code calls for atomic objects that no instruction can handle. The names are
 * libatomic's. A signal handler may not touch such an object (C11 7.14.1.1), so copies under a lock do.
 */
#include <locks.h>
#include <string.h>

void __atomic_load(size_t size, void *object, void *result, int order) {
    HOLD(ATOMICS_LOCK);
    memcpy(result, object, size);
}

void __atomic_store(size_t size, void *object, void *value, int order) {
    HOLD(ATOMICS_LOCK);
    memcpy(object, value, size);
}

_Bool __atomic_compare_exchange(size_t size, void *object, void *expected, void *desired, int success, int failure) {
    HOLD(ATOMICS_LOCK);
    if (memcmp(object, expected, size) != 0) {
        memcpy(expected, object, size);
        return 0;
    }
    memcpy(object, desired, size);
    return 1;
}
