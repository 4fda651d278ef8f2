/* Something for most passes of the optimiser. It needs no library. */
#define APART __attribute__((noinline))

unsigned char buffer[64];
int scale = 3, calls, last;

struct pair {
    int low, high;
};

static struct pair split(int x) { return (struct pair){x % 10, x / 10}; }

static int twice(int x) { return 2 * x; }

static int apply(int (*f)(int), int x) { return f(x); }

static int alternate(int x) { return x & 1 ? -x : x; }

static int is_digit(int c) { return c >= '0' && c <= '9'; }

APART int days(int month, int fallback) {
    calls++;
    switch (month) {
    case 1: return 31;
    case 2: return 28;
    case 3: return 31;
    case 4: return 30;
    case 5: return 31;
    default: return fallback;
    }
}

int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

APART unsigned round_trip(unsigned char *to, const unsigned char *from, unsigned x) {
    last = 1;
    last = x;
    to[0] = x >> 8;
    to[1] = x;
    return from[0] | from[1] << 8;
}

APART int numbers_in(const unsigned char *text) {
    enum { BLANK, WHOLE, FRACTION } state = BLANK;
    int count = 0;
    for (; *text; text++) {
        switch (state) {
        case BLANK:
            if (is_digit(*text))
                state = WHOLE, count++;
            break;
        case WHOLE:
            if (*text == '.')
                state = FRACTION;
            else if (!is_digit(*text))
                state = BLANK;
            break;
        case FRACTION:
            if (*text == ' ')
                state = BLANK;
            break;
        }
    }
    return count;
}

APART int choose(int *p, int a, int b) {
    int product = a * b;
    if (a > 100)
        return days(product, 0);
    if (a < b)
        p[a & 1] = b;
    else
        p[a & 1] = a;
    return a >= 0 ? a / 4 : 0;
}

unsigned sample(int n) {
    unsigned sum = 0;
    int cells[2] = {0, 0};
    for (int i = 0; i < n; i++) {
        struct pair digits = split(i * scale);
        buffer[i] = "1.5 42x"[i % 7];
        sum = sum + n + days(digits.low, 0) + (sum >> 3) + 5 + apply(twice, digits.high) + apply(alternate, i);
        sum += choose(cells, i, 7);
        sum += round_trip(buffer + 40, buffer + 40 + i % 2, sum);
        sum += cells[0] + last;
    }
    return (sum + numbers_in(buffer) + fibonacci(n / 2)) % 1000003;
}
