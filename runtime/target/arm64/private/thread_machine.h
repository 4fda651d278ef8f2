/* What threads need that C cannot say. */

/* Where a signal's handler finds these of the interrupted code, in words from the start of its third argument. */
enum { CONTEXT_PC = 55, CONTEXT_MASK = 5 };

/* The new thread calls entry on its own stack. Returns its tid, which is also at *tid, or an error. */
static inline long clone_thread(long flags, void *stack, int *tid, void *thread_pointer, void (*entry)(void)) {
    register long result __asm__("x0") = flags, number __asm__("x8") = SYS_clone;
    register void *top __asm__("x1") = stack, *pointer __asm__("x3") = thread_pointer;
    register int *set __asm__("x2") = tid, *cleared __asm__("x4") = tid;
    register void (*first)(void) __asm__("x5") = entry;
    __asm__ volatile("svc #0\n"
                     "cbnz x0, 1f\n"
                     "mov x29, xzr\n"
                     "mov x30, xzr\n" /* a null return address ends backtraces */
                     "mov x16, x5\n"  /* through which a jump may enter a function */
                     "br x16\n"
                     "1:"
                     : "+r"(result)
                     : "r"(number), "r"(top), "r"(set), "r"(pointer), "r"(cleared), "r"(first)
                     : "memory");
    return result;
}

/*
 * Makes a system call, unless *stop is set: then it gives -EINTR. From window[0] up to window[1]
 * lie the instructions at which *stop may have been read, but the call has had no effect.
 */
static inline long interruptible_call(const int *stop, uint64 *window, long number, const long *arguments) {
    register long result __asm__("x0") = arguments[0], second __asm__("x1") = arguments[1];
    register long third __asm__("x2") = arguments[2], fourth __asm__("x3") = arguments[3];
    register long fifth __asm__("x4") = arguments[4], sixth __asm__("x5") = arguments[5];
    register long call __asm__("x8") = number;
    __asm__ volatile("adr x9, 1f\n"
                     "adr x10, 2f\n"
                     "stp x9, x10, [%[window]]\n"
                     "1: ldr w9, [%[stop]]\n"
                     "cbnz w9, 3f\n"
                     "svc #0\n"
                     "2: b 4f\n"
                     "3: mov x0, %[interrupted]\n"
                     "4:"
                     : "+&r"(result)
                     : "r"(second), "r"(third), "r"(fourth), "r"(fifth), "r"(sixth), "r"(call), [stop] "r"(stop),
                       [window] "r"(window), [interrupted] "i"(-EINTR)
                     : "x9", "x10", "memory");
    return result;
}

/* Tells the processor that this is a loop that waits. */
static inline void relax(void) { __asm__ volatile("yield"); }
