/* Counts the primes below a limit with the sieve of Eratosthenes. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    long limit = argc > 1 ? atol(argv[1]) : 10000000;
    bool *composite = limit > 1 ? calloc(limit, sizeof *composite) : NULL;
    if (!composite) {
        fprintf(stderr, "usage: %s [limit], with a limit above 1 that fits in memory\n", argv[0]);
        return 1;
    }
    long count = 0;
    for (long n = 2; n < limit; n++) {
        if (composite[n])
            continue;
        count++;
        for (long multiple = 2 * n; multiple < limit; multiple += n)
            composite[multiple] = true;
    }
    printf("%ld primes below %ld; n / ln n estimates %.0f\n", count, limit, limit / log(limit));
    free(composite);
    return 0;
}
