/* With library.c, uses every kind of section and reference. Prints the checks that fail. */

void say(const char *text);
#define CHECK(condition) ((condition) ? (void)0 : say("failed: " #condition "\n"))

extern int initialised, zeroed[], tentative[];
extern const char *const names[];
extern short half;
extern long double wide;
extern _Thread_local int shared_counter;
extern _Thread_local char shared_aligned[];
extern int missing(void) __attribute__((weak));
extern int missing_data __attribute__((weak));
int twice(int), private_counters(void), choose(int);

__attribute__((weak)) int overridden(void) { return 1; }
__attribute__((weak)) int not_overridden(void) { return 3; }

int (*pointer_to_twice)(int) = twice;
int *inside_zeroed = &zeroed[3];
_Thread_local long own_counter = 70;
char very_aligned[3] __attribute__((aligned(1 << 17))) = "ab";
static char large[1 << 26];

extern const int __start_numbers[], __stop_numbers[];
static const int one __attribute__((used, section("numbers"))) = 1;
extern const char __start_absent[] __attribute__((weak));
extern char __executable_start[], etext[], edata[], end[];

__attribute__((constructor)) static void third(void) { say("3"); }
__attribute__((constructor(200))) static void second(void) { say("2"); }
__attribute__((destructor(150))) static void last(void) { say("6\n"); }

static unsigned long address(const volatile void *p) {
    volatile unsigned long hidden = (unsigned long)p;
    return hidden;
}

int main(void) {
    CHECK(initialised == 42 && zeroed[9] == 0 && half == -2);
    CHECK(((volatile long *)&wide)[1] != 0);
    CHECK(names[1][0] == 'o' && choose(3) == 45);
    CHECK(pointer_to_twice == twice && pointer_to_twice(4) == 8 && twice(5) == 10);
    CHECK(inside_zeroed == zeroed + 3);
    CHECK(!missing && !&missing_data && !__start_absent);
    CHECK(overridden() == 2 && not_overridden() == 3);
    CHECK(++shared_counter == 8 && ++own_counter == 71 && private_counters() == 12);
    CHECK(address(shared_aligned) % 256 == 0 && shared_aligned[99] == 0);
    CHECK(address(very_aligned) % (1 << 17) == 0 && very_aligned[1] == 'b');
    CHECK(++((volatile char *)large)[sizeof large - 1] == 1 && ++tentative[99] == 1);
    CHECK(address(__stop_numbers) - address(__start_numbers) == 2 * sizeof(int));
    CHECK(__start_numbers[0] == 1 && __start_numbers[1] == 20);
    CHECK(__executable_start[1] == 'E' && address(main) < address(etext));
    CHECK(address(&initialised) < address(edata) && address(edata) <= address(zeroed));
    CHECK(address(large) + sizeof large == address(end));
    say("4");
    return 0;
}
