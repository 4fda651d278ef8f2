/* Prints, for each use of memory, whether the library asks for huge pages ("hg") or refuses them ("nh"). */
#include "isolated.h"
#include <string.h>
#include <sys/mman.h>

enum { MB = 1 << 20 };

static void show_advice(const void *address) {
    FILE *file = fopen("/proc/self/smaps", "r");
    char line[1000];
    int is_wanted = 0;
    for (unsigned long start, end; fgets(line, sizeof line, file);) {
        if (sscanf(line, "%lx-%lx", &start, &end) == 2)
            is_wanted = start <= (unsigned long)address && (unsigned long)address < end;
        else if (is_wanted && strncmp(line, "VmFlags:", 8) == 0)
            printf(strstr(line, " hg") ? " hg" : strstr(line, " nh") ? " nh" : " none");
    }
    fclose(file);
}

static char *filled(char *block, size_t size) {
    for (size_t i = 0; i < size; i += 4096)
        ((volatile char *)block)[i] = 1;
    return block;
}

static void small_blocks(void) {
    show_advice(malloc(100));
    for (int i = 0; i < 50000; i++)
        filled(malloc(100), 100);
    show_advice(malloc(100));
}

static void medium_blocks(void) {
    for (int is_dense = 0; is_dense < 2; is_dense++) {
        for (int i = 0; i < 100; i++)
            filled(malloc(100000), is_dense ? 100000 : 1);
        show_advice(malloc(100000));
    }
}

static void large_blocks(void) {
    for (int is_dense = 1; is_dense >= 0; is_dense--) {
        for (int i = 0; i < 20; i++)
            filled(malloc(4 * MB), is_dense ? 4 * MB : 1);
        show_advice((char *)malloc(4 * MB) + 3 * MB);
    }
}

static void filled_by_library(void) {
    char *first = malloc(50 * MB), *second = malloc(8 * MB);
    show_advice(first + 44 * MB);
    memset(first + 40 * MB, 1, 8 * MB);
    show_advice(first + 44 * MB);
    show_advice((char *)memcpy(second, first + 40 * MB, 8 * MB) + 4 * MB);
}

static void doubled(void) {
    char *block = filled(malloc(40 * MB), 40 * MB);
    show_advice((char *)realloc(block, 80 * MB) + 77 * MB);
}

static void not_the_heaps(void) {
    filled(malloc(3 * MB), 1);
    char *own = mmap(NULL, 8 * MB, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    show_advice((char *)memset(own, 1, 8 * MB) + 4 * MB);
}

static void static_array(void) {
    static char array[100 * MB];
    show_advice(array + MB);
    show_advice(array + 99 * MB);
}

int main(void) {
    ISOLATED(small_blocks);
    ISOLATED(medium_blocks);
    ISOLATED(large_blocks);
    ISOLATED(filled_by_library);
    ISOLATED(doubled);
    ISOLATED(not_the_heaps);
    ISOLATED(static_array);
}
