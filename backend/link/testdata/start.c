/* The least start-up code that uses all that the linker provides: the program headers,
   thread-local storage, and the lists of constructors and destructors. */

typedef void (*hook)(void);
extern hook __init_array_start[], __init_array_end[], __fini_array_start[], __fini_array_end[];
int main(void);

struct segment {
    unsigned type, flags;
    unsigned long offset, address, physical, file_size, memory_size, align;
};
enum { AT_PHDR = 3, AT_PHNUM = 5, PT_TLS = 7 };

static char thread_area[8192] __attribute__((aligned(4096)));

static unsigned long round_up(unsigned long n, unsigned long align) { return (n + align - 1) & -align; }

#ifdef __x86_64__
__asm__(".text\n.globl _start\n_start: mov %rsp, %rdi\ncall start");
enum { SYS_write = 1, SYS_exit = 60, SYS_arch_prctl = 158, ARCH_SET_FS = 0x1002 };

static long system_call(long n, long a, long b, long c) {
    __asm__ volatile("syscall" : "+a"(n) : "D"(a), "S"(b), "d"(c) : "rcx", "r11", "memory");
    return n;
}

static char *make_thread_block(const struct segment *tls) {
    char *pointer = thread_area + 4096;
    *(char **)pointer = pointer;
    system_call(SYS_arch_prctl, ARCH_SET_FS, (long)pointer, 0);
    return pointer - round_up(tls->memory_size, tls->align);
}
#else
__asm__(".text\n.globl _start\n_start: mov x0, sp\nbl start");
enum { SYS_write = 64, SYS_exit = 93 };

static long system_call(long n, long a, long b, long c) {
    register long x8 __asm__("x8") = n, x0 __asm__("x0") = a, x1 __asm__("x1") = b, x2 __asm__("x2") = c;
    __asm__ volatile("svc 0" : "+r"(x0) : "r"(x8), "r"(x1), "r"(x2) : "memory");
    return x0;
}

static char *make_thread_block(const struct segment *tls) {
    __asm__ volatile("msr tpidr_el0, %0" : : "r"(thread_area) : "memory");
    return thread_area + round_up(16, tls->align);
}
#endif

void say(const char *text) {
    for (; *text; text++)
        system_call(SYS_write, 1, (long)text, 1);
}

static void start_thread(const unsigned long *auxiliary) {
    const struct segment *segments = 0;
    unsigned long count = 0;
    for (; auxiliary[0]; auxiliary += 2) {
        if (auxiliary[0] == AT_PHDR)
            segments = (const struct segment *)auxiliary[1];
        if (auxiliary[0] == AT_PHNUM)
            count = auxiliary[1];
    }
    for (const struct segment *s = segments; s < segments + count; s++) {
        if (s->type != PT_TLS)
            continue;
        volatile char *block = make_thread_block(s);
        for (unsigned long i = 0; i < s->file_size; i++)
            block[i] = ((const char *)s->address)[i];
    }
}

void start(const unsigned long *stack) {
    const unsigned long *environment = stack + stack[0] + 2;
    while (*environment++) {
    }
    start_thread(environment);
    for (hook *h = __init_array_start; h != __init_array_end; h++)
        (*h)();
    int status = main();
    for (hook *h = __fini_array_end; h != __fini_array_start;)
        (*--h)();
    system_call(SYS_exit, status, 0, 0);
}
