/* The unwinder must know which return addresses are signed. */
#include <pthread.h>

static int cleaned;
static void clean(int *amount) { cleaned += *amount; }

__attribute__((noinline)) static int descend(int depth) {
    if (depth < 0)
        return 0;
    __attribute__((cleanup(clean))) int amount = 1;
    if (depth == 0)
        pthread_exit(0);
    return descend(depth - 1) + 1;
}

static void *run(void *depth) { return (void *)(long)descend((long)depth); }

int main(void) {
    pthread_t thread;
    pthread_create(&thread, 0, run, (void *)3);
    pthread_join(thread, 0);
    return cleaned != 4;
}
