/* POSIX: keys, for which each thread has a value of its own. */
#include <limits.h>
#include <locks.h>
#include <stdlib.h>

static struct key {
    uint64 generation; /* odd while the key exists */
    void (*destructor)(void *);
} keys[PTHREAD_KEYS_MAX];

static bool exists(pthread_key_t key) { return key < PTHREAD_KEYS_MAX && keys[key].generation % 2; }

int pthread_key_create(pthread_key_t *result, void (*destructor)(void *)) {
    HOLD(KEYS_LOCK);
    for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
        if (!exists(key)) {
            keys[key] = (struct key){keys[key].generation + 1, destructor};
            *result = key;
            return 0;
        }
    }
    return EAGAIN;
}

int pthread_key_delete(pthread_key_t key) {
    HOLD(KEYS_LOCK);
    if (!exists(key))
        return EINVAL;
    keys[key].generation++;
    return 0;
}

static inline struct specific *place_of(pthread_key_t key) {
    if (LIKELY(key < NEAR_KEYS))
        return &__self.near_values[key];
    return key < PTHREAD_KEYS_MAX && __self.far_values ? &__self.far_values[key - NEAR_KEYS] : NULL;
}

void *pthread_getspecific(pthread_key_t key) {
    const struct specific *place = place_of(key);
    return place && place->generation == keys[key].generation ? place->value : NULL;
}

int pthread_setspecific(pthread_key_t key, const void *value) {
    if (!exists(key))
        return EINVAL;
    if (!place_of(key) && !(__self.far_values = calloc(PTHREAD_KEYS_MAX - NEAR_KEYS, sizeof *__self.far_values)))
        return ENOMEM;
    *place_of(key) = (struct specific){(void *)value, keys[key].generation};
    return 0;
}

static struct key look_up(pthread_key_t key) {
    HOLD(KEYS_LOCK);
    return keys[key];
}

/* Says whether any destructor ran, and so may have set a value again. */
static bool run_destructors(void) {
    bool has_run = false;
    struct specific *place;
    for (pthread_key_t i = 0; (place = place_of(i)); i++) {
        void *value = place->value;
        if (!value)
            continue;
        place->value = NULL;
        struct key key = look_up(i);
        if (key.generation == place->generation && key.destructor) {
            key.destructor(value);
            has_run = true;
        }
    }
    return has_run;
}

void __destroy_specific_values(void) {
    for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS; round++)
        if (!run_destructors())
            break;
    free(__self.far_values);
    __self.far_values = NULL;
}
