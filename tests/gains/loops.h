static void gain_vectorise(void) {
    REPEAT(50000) EACH(i) others[i] += ints[i] ^ round;
}

static void gain_rotate(void) { gain_vectorise(); }

static void gain_vectorise_nests(void) {
    static double table[64][64], sums[64];
    EACH(i) table[i % 64][i / 64] = reals[i];
    REPEAT(10000) for (int j = 0; j < 64; j++) {
        double sum = round;
        for (int k = 0; k < 64; k++)
            sum += table[k][j] * reals[k];
        sums[j] += sum;
    }
    total = sums[9];
}

static void gain_unroll_fully(void) {
    REPEAT(3000) EACH(i) {
        int sums[4] = {0};
        for (int k = 0; k < 4; k++)
            sums[k] = ints[i + k] + (k > 0 ? sums[k - 1] : round);
        total += sums[3] ^ sums[1];
    }
}

static APART void add_row(int *restrict to, const int *restrict from) {
    for (int i = 0; i < 23; i++)
        to[i] += from[i];
}

static void gain_unroll_rest(void) {
    REPEAT(100000) for (int i = 0; i < count - 32; i += 32) add_row(others + i, ints + i);
}

static void gain_unroll(void) {
    REPEAT(20000) EACH(i) others[i] = ints[bytes[i]];
}

static void gain_hoist(void) {
    double scale = one;
    REPEAT(5000) EACH(i) total += ints[i] * (long)(round / (scale + 2) / scale);
}

static APART void blend(int mode) {
    EACH(i) {
        if (mode)
            others[i] += (unsigned)ints[i];
        else
            ints[i] ^= others[i];
    }
}

static void gain_unswitch(void) {
    REPEAT(20000) blend(round & 1);
}

static void gain_delete_loops(void) {
    REPEAT(200000) {
        int offset = 0;
        for (int i = 0; i < count + round % 3; i++)
            offset += 12;
        total += offset;
    }
}

struct buffer { unsigned char *data; int size; };

static APART void brighten(struct buffer *b) {
    for (int i = 0; i < b->size; i++)
        b->data[i] += 3;
}

static void gain_hoist_bounds(void) {
    struct buffer b = {bytes, count};
    REPEAT(20000) brighten(&b);
}

static void gain_idioms(void) {
    REPEAT(400000) {
        EACH(i) bytes[i] = round;
        total += bytes[round % N];
    }
}

static void gain_promote(void) {
    REPEAT(5000) for (int i = 1; i < count; i++) reals[i] = reals[i - 1] * 0.5 + 1;
}

static APART long stride_sum(const int *a, int step) {
    long sum = 0;
    for (int i = 0; i + 3 < count; i += step)
        sum += a[i] ^ a[i + 1] ^ a[i + 2] ^ a[i + 3];
    return sum;
}

static void gain_widen(void) {
    REPEAT(10000) total += stride_sum(ints + (round & 1), one);
}

static APART long diagonal(const unsigned char *a, long width, long n) {
    unsigned long sum = 0;
    for (long i = 0; i < n; i++)
        sum = sum * 2 + a[i * width + i] + a[(n - i) * width] + a[i * (width + 2)];
    return sum;
}

static void gain_strength(void) {
    REPEAT(50000) total ^= diagonal(bytes + (round & 1), one, count / 4);
}
