/* Allocation: symbolic differentiation of expression trees with reference counts. */
#include <stdio.h>
#include <stdlib.h>

#include "random.h"

enum { PRIME = 1000003 };

typedef enum { CONSTANT, VARIABLE, SUM, PRODUCT } Kind;

/* A function that takes a term that is not const takes over one reference to it. */
typedef struct Term {
    Kind kind;
    int references;
    long value;
    struct Term *left, *right;
} Term;

static long allocations;

static Term *make(Kind kind, long value, Term *left, Term *right) {
    Term *t = malloc(sizeof *t);
    if (!t)
        exit(1);
    allocations++;
    *t = (Term){kind, 1, value, left, right};
    return t;
}

static Term *constant(long value) { return make(CONSTANT, value % PRIME, NULL, NULL); }

static Term *retain(Term *t) {
    t->references++;
    return t;
}

static void release(Term *t) {
    if (t && --t->references == 0) {
        release(t->left);
        release(t->right);
        free(t);
    }
}

static int is_constant(const Term *t, long value) { return t->kind == CONSTANT && t->value == value; }

static Term *combine(Kind kind, Term *a, Term *b) {
    Term *result;
    if (a->kind == CONSTANT && b->kind == CONSTANT)
        result = constant(kind == SUM ? a->value + b->value : a->value * b->value);
    else if (kind == PRODUCT && (is_constant(a, 0) || is_constant(b, 0)))
        result = constant(0);
    else if (is_constant(a, kind == PRODUCT))
        result = retain(b);
    else if (is_constant(b, kind == PRODUCT))
        result = retain(a);
    else
        return make(kind, 0, a, b);
    release(a);
    release(b);
    return result;
}

static Term *derivative(const Term *t) {
    switch (t->kind) {
    case SUM:
        return combine(SUM, derivative(t->left), derivative(t->right));
    case PRODUCT:
        return combine(SUM, combine(PRODUCT, derivative(t->left), retain(t->right)),
                       combine(PRODUCT, retain(t->left), derivative(t->right)));
    default:
        return constant(t->kind == VARIABLE);
    }
}

static long evaluate(const Term *t, long x) {
    switch (t->kind) {
    case SUM: return (evaluate(t->left, x) + evaluate(t->right, x)) % PRIME;
    case PRODUCT: return evaluate(t->left, x) * evaluate(t->right, x) % PRIME;
    case VARIABLE: return x;
    default: return t->value;
    }
}

static Term *random_term(int depth) {
    if (depth == 0)
        return random_below(3) ? make(VARIABLE, 0, NULL, NULL) : constant(random_below(10));
    Term *left = random_term(depth - 1);
    Term *right = random_term(random_below(depth));
    return combine(random_below(2) ? SUM : PRODUCT, left, right);
}

int main(void) {
    long checksum = 0;
    for (int i = 0; i < 2500; i++) {
        Term *t = random_term(8);
        for (int order = 0; order < 4; order++) {
            Term *next = derivative(t);
            release(t);
            t = next;
        }
        checksum = (checksum * 31 + evaluate(t, i)) % PRIME;
        release(t);
    }
    printf("checksum %ld after %ld allocations\n", checksum, allocations);
    return 0;
}
