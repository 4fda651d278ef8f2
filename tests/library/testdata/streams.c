/* Random sequences of operations on streams, in every mode and with every kind of buffering. */
#include "random.h"

static char data[40000];

static size_t any_size(void) { return below(below(20) ? 100 : sizeof data); }

static void write_something(FILE *file) {
    size_t size = any_size();
    for (size_t i = 0; i < size; i++)
        data[i] = i % 37 == size % 37 ? '\n' : 'a' + (i + size) % 26;
    data[size] = 0;
    switch (below(4)) {
    case 0: printf(" fwrite %zu", fwrite(data, 3, size / 3, file)); break;
    case 1: printf(" fputs %d", fputs(data, file) >= 0); break;
    case 2: printf(" fprintf %d", fprintf(file, "%zu:%s", size, data)); break;
    default: printf(" putc %d", putc(size + 200, file)); break;
    }
}

static void read_something(FILE *file) {
    static char *line;
    static size_t capacity;
    size_t size = any_size();
    switch (below(4)) {
    case 0:
        size = fread(data, 1, size, file);
        printf(" fread %zu %x", size, checksum(data, size));
        break;
    case 1: printf(" fgets %x", fgets(data, size + 2, file) ? checksum(data, strlen(data)) : 0); break;
    case 2: printf(" getline %zd", getline(&line, &capacity, file)); break;
    default:;
        int c = getc(file);
        printf(" getc %d", c);
        if (below(2)) {
            printf(" ungetc %d", ungetc(c, file));
            printf(" %ld", ftell(file));
            printf(" %d", getc(file));
        }
    }
}

static void session(void) {
    static const char *const modes[] = {"r", "w", "a", "r+", "w+", "a+", "rb+"};
    const char *mode = PICK(modes);
    FILE *file = fopen("file", mode);
    int buffering = below(3), may_update = strchr(mode, '+') != NULL;
    setvbuf(file, NULL, buffering, BUFSIZ);
    printf("%s %d\n", mode, buffering);
    for (int run = 0; run < 6; run++) {
        int origin = below(3), writes = may_update ? below(2) : *mode != 'r';
        long distance = origin == SEEK_SET ? below(2000) : -below(200);
        if (fseek(file, distance, origin) != 0)
            rewind(file);
        for (int count = below(5); count > 0; count--) {
            writes ? write_something(file) : read_something(file);
            printf(" at %ld, %d %d\n", ftell(file), feof(file), ferror(file));
        }
    }
    printf("closed %d\n", fclose(file));
}

static void failures(void) {
    printf("%d", !fopen("missing/file", "w"));
    printf(" %d", errno);
    printf(" %d", !fopen("file", "wx"));
    printf(" %d\n", errno);
    FILE *file = fopen("file", "r");
    ungetc('#', file);
    printf("%c ", getc(file));
    printf("%d", fputc('x', file));
    printf(" %d", ferror(file) != 0);
    clearerr(file);
    printf(" %d\n", ferror(file));
    file = freopen("/dev/full", "w", file);
    fputs("lost", file);
    printf("%d", fclose(file));
    printf(" %d", errno);
    printf(" %d", rename("file", "other"));
    printf(" %d", remove("other"));
    printf(" %d\n", remove("other"));
}

int main(int argc, char **argv) {
    start(argc, argv);
    fclose(fopen("file", "w"));
    REPEAT(200) session();
    failures();
}
