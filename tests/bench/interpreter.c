/* A bytecode interpreter: a stack machine with calls, running a prime counter and a recursion. */
#include <stdio.h>

enum opcode { PUSH, LOAD, STORE, ADD, SUBTRACT, MULTIPLY, REMAINDER, LESS, JUMP, JUMP_IF_ZERO, CALL, RETURN };

struct frame {
    const unsigned char *resume;
    long *locals;
};

/* Runs the function at the start of code. A function's arguments are its first locals. */
static long run(const unsigned char *code, long argument) {
    long stack[1024], *top = stack, *locals = stack;
    struct frame frames[128], *frame = frames;
    const unsigned char *pc = code;
    *top++ = argument;
    for (;;) {
        switch (*pc++) {
        case PUSH: *top++ = *pc++; break;
        case LOAD: *top++ = locals[*pc++]; break;
        case STORE: locals[*pc++] = *--top; break;
        case ADD: top--, top[-1] += top[0]; break;
        case SUBTRACT: top--, top[-1] -= top[0]; break;
        case MULTIPLY: top--, top[-1] *= top[0]; break;
        case REMAINDER: top--, top[-1] %= top[0]; break;
        case LESS: top--, top[-1] = top[-1] < top[0]; break;
        case JUMP: pc = code + *pc; break;
        case JUMP_IF_ZERO: pc = *--top ? pc + 1 : code + *pc; break;
        case CALL:
            *frame++ = (struct frame){pc + 2, locals};
            locals = top - pc[1];
            pc = code + pc[0];
            break;
        case RETURN:
            if (frame == frames)
                return top[-1];
            locals[0] = top[-1];
            top = locals + 1;
            frame--;
            pc = frame->resume;
            locals = frame->locals;
            break;
        default:
            return -1;
        }
    }
}

/* Locals: the limit, the candidate, the divisor, the count. */
static const unsigned char count_primes[] = {
    /*  0 */ PUSH, 2, PUSH, 0, PUSH, 0,
    /*  6 */ LOAD, 1, LOAD, 0, LESS, JUMP_IF_ZERO, 59,
    /* 13 */ PUSH, 2, STORE, 2,
    /* 17 */ LOAD, 1, LOAD, 2, LOAD, 2, MULTIPLY, LESS, JUMP_IF_ZERO, 43,
    /* 27 */ LOAD, 3, PUSH, 1, ADD, STORE, 3,
    /* 34 */ LOAD, 1, PUSH, 1, ADD, STORE, 1, JUMP, 6,
    /* 43 */ LOAD, 1, LOAD, 2, REMAINDER, JUMP_IF_ZERO, 34,
    /* 50 */ LOAD, 2, PUSH, 1, ADD, STORE, 2, JUMP, 17,
    /* 59 */ LOAD, 3, RETURN,
};

/* The number of ways to climb n stairs, one or three at a time. */
static const unsigned char stairs[] = {
    /*  0 */ LOAD, 0, PUSH, 3, LESS, JUMP_IF_ZERO, 10, PUSH, 1, RETURN,
    /* 10 */ LOAD, 0, PUSH, 1, SUBTRACT, CALL, 0, 1,
    /* 18 */ LOAD, 0, PUSH, 3, SUBTRACT, CALL, 0, 1, ADD, RETURN,
};

int main(void) {
    printf("%ld primes\n", run(count_primes, 250000));
    printf("%ld ways\n", run(stairs, 41));
    return 0;
}
