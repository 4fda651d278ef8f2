/* How output is divided into writes, which matters when processes append to one file. */
#include "random.h"
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wchar.h>

static char text[60000];

static const char *letters(size_t count) {
    text[count] = 0;
    return memset(text, 'x', count);
}

/* The kernel counts a process's calls of write. */
static long writes_so_far(void) {
    char counts[500] = "";
    int fd = open("/proc/self/io", O_RDONLY);
    read(fd, counts, sizeof counts - 1);
    close(fd);
    const char *field = strstr(counts, "syscw:");
    return field ? atol(field + 6) : 0;
}

#define COUNT_WRITES(statements)                                   \
    do {                                                           \
        long before = writes_so_far();                             \
        statements;                                                \
        printf("%ld: %s\n", writes_so_far() - before, #statements); \
    } while (0)

static FILE *log_file(char *array, int buffering, size_t size) {
    FILE *file = fopen("log", "w");
    setvbuf(file, array, buffering, size);
    return file;
}

static long size_of_log(void) {
    struct stat status;
    stat("log", &status);
    return status.st_size;
}

int main(void) {
    static char array[1 << 16];
    FILE *file = log_file(NULL, _IOLBF, 1 << 16);
    COUNT_WRITES(fprintf(file, "[%d] %s\n", 1, letters(3000)));
    COUNT_WRITES(for (int i = 0; i < 3000; i++) putc('x', file));
    COUNT_WRITES(fputs("end\nand a start", file));
    printf("%ld\n", size_of_log());
    fclose(file);

    file = log_file(array, _IOLBF, sizeof array);
    COUNT_WRITES(fprintf(file, "[%d] %s\n", 1, letters(50000)));
    fclose(file);

    file = log_file(array, _IOFBF, sizeof array);
    COUNT_WRITES(for (int i = 0; i < 600; i++) fprintf(file, "%99d\n", i));
    COUNT_WRITES(fclose(file));

    file = log_file(array, _IOFBF, 512);
    COUNT_WRITES(for (int i = 0; i < 3000; i++) putc('x', file));
    fclose(file);

    file = log_file(NULL, _IONBF, 0);
    COUNT_WRITES(fprintf(file, "[%d] %s %f\n", 1, letters(7000), 2.5));
    COUNT_WRITES(fputs(letters(50000), file));
    COUNT_WRITES(dprintf(fileno(file), "[%d] %s\n", 1, letters(3000)));
    fclose(file);

#ifndef __GLIBC__ /* which writes each wide character by itself */
    file = log_file(NULL, _IONBF, 0);
    long before = writes_so_far();
    fwprintf(file, L"[%d] %s\n", 1, letters(900));
    fputws(L"wide", file);
    if (writes_so_far() - before > 2)
        puts("wide output takes too many writes");
    fclose(file);
#endif

    COUNT_WRITES(getopt(2, (char *[]){"program", "-x", NULL}, "a"));
    errno = EDOM;
    COUNT_WRITES(perror("message"));
}
