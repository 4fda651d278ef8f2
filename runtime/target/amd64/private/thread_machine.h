/* What threads need that C cannot say. */

/* Where a signal's handler finds these of the interrupted code, in words from the start of its third argument. */
enum { CONTEXT_PC = 21, CONTEXT_MASK = 37 };

/* The new thread calls entry on its own stack. Returns its tid, which is also at *tid, or an error. */
static inline long clone_thread(long flags, void *stack, int *tid, void *thread_pointer, void (*entry)(void)) {
    register int *cleared __asm__("r10") = tid;
    register void *pointer __asm__("r8") = thread_pointer;
    register void (*first)(void) __asm__("r9") = entry;
    long result = SYS_clone;
    __asm__ volatile("syscall\n"
                     "test %%rax, %%rax\n"
                     "jnz 1f\n"
                     "xor %%ebp, %%ebp\n"
                     "push %%rbp\n" /* a null return address ends backtraces */
                     "jmp *%%r9\n"
                     "1:"
                     : "+a"(result)
                     : "D"(flags), "S"(stack), "d"(tid), "r"(cleared), "r"(pointer), "r"(first)
                     : "rcx", "r11", "cc", "memory");
    return result;
}

/*
 * Makes a system call, unless *stop is set: then it gives -EINTR. From window[0] up to window[1]
 * lie the instructions at which *stop may have been read, but the call has had no effect.
 */
static inline long interruptible_call(const int *stop, uint64 *window, long number, const long *arguments) {
    register long fourth __asm__("r10") = arguments[3], fifth __asm__("r8") = arguments[4];
    register long sixth __asm__("r9") = arguments[5];
    __asm__ volatile("lea 1f(%%rip), %%rcx\n"
                     "mov %%rcx, (%[window])\n"
                     "lea 2f(%%rip), %%rcx\n"
                     "mov %%rcx, 8(%[window])\n"
                     "1: cmpl $0, (%[stop])\n"
                     "jne 3f\n"
                     "syscall\n"
                     "2: jmp 4f\n"
                     "3: mov %[interrupted], %%rax\n"
                     "4:"
                     : "+&a"(number)
                     : "D"(arguments[0]), "S"(arguments[1]), "d"(arguments[2]), "r"(fourth), "r"(fifth), "r"(sixth),
                       [stop] "r"(stop), [window] "r"(window), [interrupted] "i"(-EINTR)
                     : "rcx", "r11", "cc", "memory");
    return number;
}

/* Tells the processor that this is a loop that waits. */
static inline void relax(void) { __asm__ volatile("pause"); }
