/* Of <setjmp.h>: the words that give a jmp_buf the size of glibc's. */
#define __JUMP_BUFFER_SPARE 1
