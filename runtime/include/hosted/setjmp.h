/* C11 7.13: non-local jumps. */
#ifndef _SETJMP_H
#define _SETJMP_H

#include <bits/jump_buffer.h>
#include <features.h>

typedef struct {
    long __registers[22];
    long __restores_mask;
    unsigned long __mask;
    long __reserved[__JUMP_BUFFER_SPARE];
} jmp_buf[1];

int setjmp(jmp_buf), _setjmp(jmp_buf);
_Noreturn void longjmp(jmp_buf, int), _longjmp(jmp_buf, int);
#define setjmp setjmp

#ifdef __WANT_POSIX
typedef jmp_buf sigjmp_buf;
void *__save_signal_mask(sigjmp_buf, int);
#define sigsetjmp(buffer, save_mask) setjmp(__save_signal_mask(buffer, save_mask))
_Noreturn void siglongjmp(sigjmp_buf, int);
#endif

#endif
