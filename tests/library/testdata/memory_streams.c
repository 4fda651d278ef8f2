/* fmemopen, open_memstream and fopencookie. */
#include "random.h"

static void show_bytes(const char *bytes, size_t size) {
    printf(" \"");
    for (size_t i = 0; i < size; i++)
        putchar(bytes[i] == '\n' ? '|' : bytes[i] ? bytes[i] : '0');
    printf("\"");
}

static void random_fixed(void) {
    static const char *const modes[] = {"r", "w", "a", "r+", "w+", "a+"};
    char bytes[] = "one two three\nfour five.", line[8];
    size_t size = between(1, sizeof bytes - 1);
    bytes[below(sizeof bytes)] = 0;
    const char *mode = PICK(modes);
    FILE *stream = fmemopen(bytes, size, mode);
    printf("%s %zu:", mode, size);
    for (int step = 0; step < 6 && !ferror(stream); step++) {
        switch (below(4)) {
        case 0:
            printf(" read %s", fgets(line, between(2, sizeof line), stream) ? line : "nothing");
            printf(" %d", feof(stream) != 0);
            fseek(stream, 0, SEEK_CUR);
            break;
        case 1:
            printf(" write %d", fprintf(stream, "%.*s", (int)between(1, 6), "ABCDEF"));
            printf(" %d", fflush(stream));
            break;
        case 2:
            printf(" seek %d", fseek(stream, between(0, size), SEEK_SET));
            break;
        default:
            printf(" end %d", fseek(stream, between(-2, 1), SEEK_END));
        }
        if (!ferror(stream))
            printf(" at %ld", ftell(stream));
    }
    int has_overflowed = *mode == 'a' && ferror(stream); /* what glibc then keeps depends on the position for reading */
    printf(" %d", fclose(stream));
    show_bytes(bytes, has_overflowed ? 0 : sizeof bytes);
    printf("\n");
}

static void random_growing(void) {
    char *bytes;
    size_t size;
    FILE *stream = open_memstream(&bytes, &size);
    for (int step = between(0, 5); step > 0; step--) {
        if (below(3) == 0)
            fseek(stream, between(0, ftell(stream)), SEEK_SET);
        fprintf(stream, "%*d", below(8) ? 3 : 30000, step);
        if (below(2) && fflush(stream) == 0)
            printf(" %zu %x", size, checksum(bytes, size));
    }
    printf(" %d", fclose(stream));
    printf(" %zu %x\n", size, checksum(bytes, size + 1));
    free(bytes);
}

static ssize_t read_letters(void *cookie, char *to, size_t size) {
    char *next = cookie;
    return *next > 'e' ? 0 : (*to = (*next)++, 1);
}

static ssize_t write_quoted(void *cookie, const char *from, size_t size) { return show_bytes(from, size), size; }
static int close_badly(void *cookie) { return printf(" closed"), -1; }

static void custom(void) {
    char next = 'a', word[8];
    FILE *stream = fopencookie(&next, "r+", (cookie_io_functions_t){read_letters, write_quoted, NULL, close_badly});
    printf("%d", fscanf(stream, "%7s", word));
    printf(" %s %d %ld", word, fileno(stream), ftell(stream));
    setvbuf(stream, NULL, _IOLBF, 0);
    fputs("one\ntwo", stream);
    printf(" %d\n", fclose(stream));
}

/* exit must not write to variables that are gone. */
static void left_open(void) {
    static char *bytes;
    static size_t size;
    fputs("unflushed", open_memstream(&bytes, &size));
    fflush(NULL);
    printf("%zu\n", size);
}

int main(int argc, char **argv) {
    start(argc, argv);
    REPEAT(1000) random_fixed();
    REPEAT(100) random_growing();
    custom();
    left_open();

    int number;
    FILE *own = fmemopen(NULL, 10, "w+");
    fputs("42", own);
    rewind(own);
    printf("%d", fscanf(own, "%d", &number));
    printf(" %d %d", number, fclose(own));
    printf(" %d\n", fmemopen(&number, 1, "x") == NULL && errno == EINVAL);
}
