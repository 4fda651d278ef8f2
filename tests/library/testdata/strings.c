/* The string functions at every alignment, and against both ends of a page with none beyond it. */
#include "random.h"
#include <ctype.h>
#include <sys/mman.h>

enum { AREA = 1 << 16 }; /* a whole number of pages of any size */

static char *first_area, *second_area;

static char *guarded_area(void) {
    char *area = (char *)mmap(NULL, 3 * AREA, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + AREA;
    mprotect(area, AREA, PROT_READ | PROT_WRITE);
    return area;
}

static void fill(char *block, size_t size, int variety) {
    static const char alphabet[] = "ab\x80\1AB\xff\x7f";
    word bits = 0;
    for (size_t i = 0; i < size; i++, bits >>= 8) {
        bits = i % 8 ? bits : random_word();
        block[i] = alphabet[(bits & 255) % variety];
    }
}

static int sign(int n) { return (n > 0) - (n < 0); }
static long offset(const void *found, const char *start) { return found ? (const char *)found - start : -1; }

static void compare_and_search(char *a, char *b, size_t length) {
    int variety = between(1, 8);
    fill(a, length, variety);
    a[length] = 0;
    memcpy(b, a, length + 1);
    if (length > 0 && below(4)) {
        size_t place = below(length);
        b[place] = "\0aAc\xfe"[below(5)];
    }
    size_t limit = below(length + 10);
    printf(" %zu %zu %d %d %d %d %d", strlen(b), strnlen(b, limit), sign(strcmp(a, b)), sign(strncmp(a, b, limit)),
           sign(memcmp(a, b, length + 1)), sign(strcasecmp(a, b)), sign(strncasecmp(a, b, limit)));

    int c = "\0bcB\xfe\xff"[below(6)];
    printf(" %ld %ld %ld %ld %ld", offset(strchr(b, c), b), offset(strrchr(b, c), b), offset(strchrnul(b, c), b),
           offset(memchr(b, c, length + 1), b), offset(memrchr(b, c, length + 1), b));

    const char *needle = b + below(length + 1);
    char set[4] = "";
    fill(set, below(4), 8);
    printf(" %ld %ld %ld %zu %zu %ld", offset(strstr(a, needle), a), offset(strcasestr(a, needle), a),
           offset(memmem(a, length, needle, strlen(needle)), a), strspn(a, set), strcspn(a, set),
           offset(strpbrk(a, set), a));
}

/* Covers the bytes on either side of a block too. */
static void show_block(const char *area, const char *block, size_t size) {
    const char *from = block - area < 40 ? area : block - 40;
    const char *to = area + AREA - (block + size) < 40 ? area + AREA : block + size + 40;
    printf(" %x", checksum(from, to - from));
}

static void copy(char *from, char *to, size_t length) {
    fill(from, length, 8);
    from[length] = 0;
    size_t part = below(length + 1);
    char *result;
    switch (below(9)) {
    case 0: result = memcpy(to, from, length + 1); break;
    case 1: result = memset(to, between(-300, 300), length + 1); break;
    case 2: result = strcpy(to, from); break;
    case 3: result = stpcpy(to, from); break;
    case 4: result = strncpy(to, from + part, length + 1); break;
    case 5: result = strncat(strcpy(to, from + part), from, part); break;
    case 6: result = strcat(strcpy(to, from + part), from + length - part); break;
    case 7: result = memccpy(to, from, 'B', length + 1); break;
    default: result = memmove(to, from, length + 1); break;
    }
    printf(" %ld", offset(result, to));
    show_block(second_area, to, length + 1);

    part = below(2) ? part : part % 20;
    memmove(from + part, from, length + 1 - part);
    show_block(first_area, from, length + 1);
    fill(from, length, 8);
    memmove(from, from + part, length + 1 - part);
    show_block(first_area, from, length + 1);
}

/* A place for size bytes: at an end of the area, or across a boundary between pages. */
static char *place_in(char *area, size_t size, int shift) {
    int where = below(3);
    return where == 0 ? area + shift : where == 1 ? area + AREA - size - shift : area + 8192 - below(size + 1);
}

static void try_length(size_t length, int first_shift, int second_shift) {
    char *a = place_in(first_area, length + 1, first_shift), *b = place_in(second_area, length + 1, second_shift);
    printf("%zu %td %td:", length, a - first_area, b - second_area);
    compare_and_search(a, b, length);
    copy(a, b, length);
    puts("");
}

static void tokens_and_classes(void) {
    char line[] = ",,one, two,,three ,", fields[] = "a::b:", *rest = fields;
    for (char *token = strtok(line, ", "); token; token = strtok(NULL, ", "))
        puts(token);
    while (rest)
        printf("[%s]", strsep(&rest, ":"));
    printf(" %s %s\n", strdup("copy"), strndup("shortened", 5));
    for (int c = EOF; c < 256; c++)
        printf("%d %d %d %d %d %d %d %d %d %d %d %d %d %d\n", isalnum(c), isalpha(c), isblank(c), iscntrl(c),
               isdigit(c), isgraph(c),
               islower(c), isprint(c), ispunct(c), isspace(c), isupper(c), (isxdigit)(c), tolower(c), (toupper)(c));
    for (int error = -1; error < 41; error++)
        puts(strerror(error));
    for (int signal = 1; signal < 32; signal++)
        puts(strsignal(signal));
}

int main(int argc, char **argv) {
    start(argc, argv);
    first_area = guarded_area();
    second_area = guarded_area();
    tokens_and_classes();
    REPEAT(1) {
        for (int length = 0; length < 160; length++) {
            for (int shift = 0; shift < 32; shift++) {
                try_length(length, shift, below(2) ? 0 : below(32));
                try_length(length, 0, shift);
            }
        }
    }
    REPEAT(200) try_length(below(below(8) ? 600 : 6000), 0, 0);
}
