/* Integer arithmetic: primality tests, common divisors, digit sums and Collatz sequences. */
#include <stdint.h>
#include <stdio.h>

static uint32_t power_mod(uint32_t base, uint32_t exponent, uint32_t modulus) {
    uint64_t result = 1, square = base % modulus;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            result = result * square % modulus;
        square = square * square % modulus;
    }
    return (uint32_t)result;
}

/* Miller and Rabin's test, which these bases make exact for odd n from 63 to 2^32. */
static int is_prime(uint32_t n) {
    static const uint32_t bases[] = {2, 7, 61};
    uint32_t odd = n - 1;
    int twos = 0;
    for (; odd % 2 == 0; odd /= 2)
        twos++;
    for (int i = 0; i < 3; i++) {
        uint64_t x = power_mod(bases[i], odd, n);
        if (x == 1)
            continue;
        for (int j = 1; j < twos && x != n - 1; j++)
            x = x * x % n;
        if (x != n - 1)
            return 0;
    }
    return 1;
}

static unsigned gcd(unsigned a, unsigned b) {
    while (b != 0) {
        unsigned rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static int digit_sum(long n) {
    int sum = 0;
    for (; n > 0; n /= 10)
        sum += n % 10;
    return sum;
}

static int collatz_steps(long long n) {
    int steps = 0;
    for (; n != 1; steps++)
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    return steps;
}

int main(void) {
    int primes = 0, coprime = 0, divisible = 0, longest = 0;
    for (uint32_t n = 1000000001; n < 1000800000; n += 2)
        primes += is_prime(n);
    for (unsigned a = 1; a <= 2000; a++)
        for (unsigned b = 1; b <= a; b++)
            coprime += gcd(a, b) == 1;
    for (long n = 1; n <= 6000000; n++)
        divisible += n % digit_sum(n) == 0;
    for (int n = 1; n <= 400000; n++) {
        int steps = collatz_steps(n);
        if (steps > longest)
            longest = steps;
    }
    printf("%d primes, %d coprime pairs, %d Harshad numbers, %d steps\n", primes, coprime, divisible, longest);
    return 0;
}
