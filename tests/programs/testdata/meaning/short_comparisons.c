/* Comparisons with short constants are expanded. The string ends just before a page that cannot be read. */
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

static int sign(int n) { return (n > 0) - (n < 0); }

__attribute__((noinline)) static void compare(const char *s) {
    printf("%d %d %d %d", sign(strcmp(s, "")), sign(strcmp(s, "-")), sign(strcmp(s, "-x")), sign(strcmp("\xff-", s)));
    printf(" %d %d %d", sign(strncmp(s, "-xyz", 3)), sign(strncmp("-x", s, 1)), sign(strncmp(s, "-x", 50)));
    printf(" %d %d\n", strncmp(s, "-", 0), !strcmp("-x", s));
}

int main(void) {
    enum { PAGE = 1 << 16 };
    char *pages = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + PAGE, PAGE, PROT_NONE))
        return 1;
    const char *words[] = {"", "-", "x", "-x", "-w", "xx", "-xy", "-x\x80", "\xff", "\xff-", "\xff\xff"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        compare(strcpy(pages + PAGE - strlen(words[i]) - 1, words[i]));
}
