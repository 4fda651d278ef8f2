/* A program may give the names of the library's functions to its own, and may bring an allocator. */
#include <stddef.h>

int printf(const char *, ...), puts(const char *), sscanf(const char *, const char *, ...);
char *strdup(const char *);
int atexit(void (*)(void));
double floor(double), pow(double, double);

/* None of these names belongs to ISO C, so no function of ISO C may depend on them. */
int write, read, index, getline = 4, close;
int open(void) { return 1; }
int strnlen(void) { return 2; }

/* These are reserved, but old programs define them. */
double trunc(double x) { return 42; }
int rand(void) { return 7; }

static _Alignas(16) char arena[1 << 20];
static size_t used;
static int is_out_of_memory = 1;

void *malloc(size_t size) {
    if (is_out_of_memory)
        return NULL;
    char *block = arena + used;
    used += (size + 15) / 16 * 16;
    return block;
}

void *calloc(size_t count, size_t size) { return malloc(count * size); }
void *realloc(void *block, size_t size) { return NULL; }
void free(void *block) {}

static void at_end(void) { puts("atexit needs no memory"); }

int main(int argc, char **argv) {
    atexit(at_end);
    is_out_of_memory = 0;
    char *copy = strdup("12 copied");
    sscanf(copy, "%d", &write);
    printf("%d %d %d %d %d %.3s\n", write, getline, open(), strnlen(), rand(), copy + 3);
    printf("%g %g %g\n", trunc(argc), floor(argc + 0.5), pow(-2, argc));
    puts(copy >= arena && copy < arena + sizeof arena ? "from the program's allocator" : "from another allocator");
}
