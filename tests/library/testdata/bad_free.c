/* Pointers that the hardened free and realloc must refuse. Each fault is made in a child, which must abort. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef WITH_THREADS
#include <pthread.h>
static void *release(void *block) { return free(block), NULL; }
#endif

static void freed(char *block) {
#ifdef WITH_THREADS
    pthread_t thread;
    pthread_create(&thread, NULL, release, block);
    pthread_join(thread, NULL);
#else
    free(block);
#endif
}

static char *twice(char *block, size_t size) { return freed(block), block; }
static char *within(char *block, size_t size) { return block + size / 32 * 16; }
static char *misaligned(char *block, size_t size) { return block + 1; }
static char *on_stack(char *block, size_t size) { return __builtin_frame_address(0); }
static char *in_data(char *block, size_t size) { static _Alignas(16) char data[32]; return data; }
static char *mapped(char *block, size_t size) { return mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); }
static char *wild(char *block, size_t size) { return (char *)-size; }

/* A mapping stands in the way of growth, unless something else is there already. */
static char *moved(char *block, size_t size) {
    mmap((void *)((size_t)(block + size + (1 << 20)) & -65536), 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return realloc(block, size + (8 << 20)) ? block : NULL;
}

/* Neither the order of the calls nor what the block holds gives this one away. */
static char *disguised(char *block, size_t size) {
    char *other = malloc(size), *keeps_memory_mapped = malloc(size);
    freed(block);
    freed(other);
    if (size < 1000)
        memset(block, 0, size);
    return keeps_memory_mapped ? block : NULL;
}

static void check(const char *name, char *(*spoil)(char *, size_t), size_t size, const char *function) {
    int ends[2], status;
    pipe(ends);
    if (fork() == 0) {
        dup2(ends[1], 2);
        char *pointer = spoil(malloc(size), size);
        *function == 'f' ? free(pointer) : (void)realloc(pointer, 50);
        exit(1);
    }
    wait(&status);
    close(ends[1]);
    char said[200] = "", wanted[100];
    read(ends[0], said, sizeof said - 1);
    close(ends[0]);
    sprintf(wanted, "%s(): double free or invalid pointer\n", function);
    if (!(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT && strstr(said, wanted)))
        printf("%s of %zu bytes, %s: status %#x after '%s'\n", function, size, name, status, said);
    else
        putchar('.');
    fflush(stdout);
}

#define CHECK(spoil, size) check(#spoil, spoil, size, "free"), check(#spoil, spoil, size, "realloc")

int main(void) {
    static const size_t sizes[] = {48, 100000, 5 << 20, 100 << 20};
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    for (int i = 0; i < 4; i++) {
        CHECK(twice, sizes[i]);
        CHECK(disguised, sizes[i]);
        CHECK(within, sizes[i]);
        CHECK(moved, sizes[i]);
    }
    CHECK(misaligned, 48);
    CHECK(on_stack, 48);
    CHECK(in_data, 48);
    CHECK(mapped, 8 << 20);
    CHECK(wild, 4096);
}
