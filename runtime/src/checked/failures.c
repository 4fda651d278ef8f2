/* What hardened code calls when it has found memory overwritten, or about to be. */
#include <checked.h>
#include <kernel.h>
#include <stdlib.h>
#include <string.h>

/* Nothing in memory can be trusted any more, so this uses no stream. The messages are glibc's. */
_Noreturn static void stop(const char *message) {
    __builtin_syscall(SYS_write, 2, message, strlen(message));
    abort();
}

_Noreturn void __stack_chk_fail(void) { stop("*** stack smashing detected ***: terminated\n"); }
_Noreturn void __chk_fail(void) { stop("*** buffer overflow detected ***: terminated\n"); }
