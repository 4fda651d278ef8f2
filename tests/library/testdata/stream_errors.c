/* What the functions of streams return when the file fails part of the way, and other unusual paths. */
#include "random.h"
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

static int ends[2];

static void use_fgets(FILE *file) {
    char line[20];
    printf(" fgets %s", fgets(line, sizeof line, file) ? line : "null");
}

static void use_fgetws(FILE *file) {
    wchar_t line[20];
    printf(" fgetws %ls", fgetws(line, COUNT(line), file) ? line : L"null");
}

static void use_fread(FILE *file) {
    char block[20];
    printf(" fread %zu", fread(block, 2, 10, file));
}

static void use_getline(FILE *file) {
    char *line = NULL;
    size_t capacity;
    ssize_t length = getline(&line, &capacity, file);
    printf(" getline %zd %s", length, length > 0 ? line : "");
    free(line);
}

static void use_fscanf(FILE *file) {
    int first = 0;
    double second = 0;
    int count = fscanf(file, "%d %lf", &first, &second);
    printf(" fscanf %d %d %g", count, first, second);
}

/* This comes after the error, so it is for the next call. */
static void supply_more(int signal) { write(ends[1], "45 6\n", 5); }

static void interrupt_when_asleep(void) {
    char path[40], state = 0;
    sprintf(path, "/proc/%d/stat", getpid());
    if (fork() != 0)
        return;
    while (state != 'S') {
        usleep(1000);
        FILE *file = fopen(path, "r");
        fscanf(file, "%*d (%*[^)]) %c", &state);
        fclose(file);
    }
    kill(getppid(), SIGUSR1);
    _exit(0);
}

static void read_partly(void (*use)(FILE *), const char *available, int is_interrupted) {
    pipe(ends);
    write(ends[1], available, strlen(available));
    FILE *file = fdopen(ends[0], "r");
    if (is_interrupted)
        interrupt_when_asleep();
    else
        fcntl(ends[0], F_SETFL, O_NONBLOCK);
    errno = 0;
    use(file);
    printf(", errno %d, error %d, end %d;", errno, ferror(file) != 0, feof(file) != 0);
    if (is_interrupted)
        wait(NULL);
    else
        supply_more(0);
    close(ends[1]);
    clearerr(file);
    use(file);
    puts("");
    fclose(file);
}

/* A pipe with room for one more page takes that much of a longer write. */
static void write_partly(void) {
    static char block[1 << 16];
    pipe(ends);
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
    while (write(ends[1], block, getpagesize()) > 0)
        continue;
    read(ends[0], block, getpagesize());
    FILE *file = fdopen(ends[1], "w");
    setbuf(file, NULL);
    printf("fwrite %zu", fwrite(block, 10, 600, file));
    printf(" %d %d\n", errno, ferror(file) != 0);
}

/* C promises one character, but programs push back whole tokens, wherever the buffer happens to end. */
static void push_back(void) {
    enum { LENGTH = 50000 };
    FILE *file = tmpfile();
    for (int i = 0; i < LENGTH; i++)
        putc(i % 251, file);
    rewind(file);
    getc(file);
    int pushed = 0, right = 0;
    while (pushed < LENGTH && ungetc(pushed % 241, file) != EOF)
        pushed++;
    fflush(NULL);
    while (pushed > 0)
        right += getc(file) == --pushed % 241;
    for (int i = 1; i < LENGTH; i++)
        right += getc(file) == i % 251;
    printf("%d right\n", right);
    fclose(file);
}

static void extreme_arguments(void) {
    FILE *file = tmpfile();
    fputs("some text", file);
    rewind(file);
    getc(file);
    printf("%d", fseek(file, LONG_MIN, SEEK_CUR));
    printf(" %d", errno);
    printf(" %c", getc(file));
    printf(" %d %d", signal(SIGINT, SIG_ERR) == SIG_ERR, putenv("=value") == 0 && !getenv(""));
    printf(" %d %d", !gmtime(&(time_t){LONG_MIN}), !localtime(&(time_t){LONG_MAX}));
    printf(" %d\n", select(0, NULL, NULL, NULL, &(struct timeval){1, -1000000}));
}

int main(void) {
    static void (*const uses[])(FILE *) = {use_fgets, use_fgetws, use_fread, use_getline, use_fscanf};
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = supply_more}, NULL);
    for (int i = 0; i < COUNT(uses); i++) {
        for (int is_interrupted = 0; is_interrupted < 2; is_interrupted++) {
            read_partly(uses[i], "", is_interrupted);
            read_partly(uses[i], "123", is_interrupted);
        }
    }
    write_partly();
    push_back();
    extreme_arguments();

    int number = 0;
    wchar_t letter = 0, word[5] = L"";
    int count = sscanf("12 ab", "%'d %C%S", &number, &letter, word);
    printf("%d %d %lc %ls\n", count, number, letter, word);
}
