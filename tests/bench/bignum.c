/* Carry chains: large Fibonacci numbers and factorials, multiplied and converted to decimal. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define MAX_LIMBS 20000

typedef struct {
    int length;
    uint32_t limb[MAX_LIMBS];
} Number;

static void set(Number *n, uint32_t value) {
    n->length = 1;
    n->limb[0] = value;
}

static void trim(Number *n) {
    while (n->length > 0 && n->limb[n->length - 1] == 0)
        n->length--;
}

static void add(Number *sum, const Number *term) {
    uint64_t carry = 0;
    while (sum->length < term->length)
        sum->limb[sum->length++] = 0;
    for (int i = 0; i < sum->length; i++) {
        carry += sum->limb[i];
        if (i < term->length)
            carry += term->limb[i];
        sum->limb[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry)
        sum->limb[sum->length++] = (uint32_t)carry;
}

static void scale(Number *n, uint32_t factor) {
    uint64_t carry = 0;
    for (int i = 0; i < n->length; i++) {
        carry += (uint64_t)n->limb[i] * factor;
        n->limb[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry)
        n->limb[n->length++] = (uint32_t)carry;
}

static void multiply(Number *product, const Number *a, const Number *b) {
    product->length = a->length + b->length;
    memset(product->limb, 0, product->length * sizeof(uint32_t));
    for (int i = 0; i < a->length; i++) {
        uint64_t carry = 0;
        for (int j = 0; j < b->length; j++) {
            carry += (uint64_t)a->limb[i] * b->limb[j] + product->limb[i + j];
            product->limb[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
        product->limb[i + b->length] = (uint32_t)carry;
    }
    trim(product);
}

/* Returns the sum of the decimal digits, and leaves n zero. */
static long take_digits(Number *n) {
    long sum = 0;
    while (n->length > 0) {
        uint64_t rest = 0;
        for (int i = n->length - 1; i >= 0; i--) {
            rest = rest << 32 | n->limb[i];
            n->limb[i] = (uint32_t)(rest / 1000000000);
            rest %= 1000000000;
        }
        trim(n);
        for (; rest > 0; rest /= 10)
            sum += rest % 10;
    }
    return sum;
}

int main(void) {
    static Number even, odd, factorial, product;
    set(&even, 0);
    set(&odd, 1);
    for (int i = 0; i < 50000; i++) {
        add(&even, &odd);
        add(&odd, &even);
    }
    set(&factorial, 1);
    for (uint32_t i = 2; i <= 20000; i++)
        scale(&factorial, i);
    multiply(&product, &factorial, &factorial);
    printf("the square of the factorial has %d limbs\n", product.length);
    multiply(&product, &even, &factorial);
    printf("digit sum of the product: %ld\n", take_digits(&product));
    printf("digit sum of the Fibonacci number: %ld\n", take_digits(&even));
    return 0;
}
