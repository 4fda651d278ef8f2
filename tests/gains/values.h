static void gain_simplify(void) {
    REPEAT(10000) EACH(i) {
        unsigned x = ints[i] + total;
        total += (x << 7 | x >> 25) * 8 / 4 + (x & 255 & 15) - x + x;
    }
}

static void gain_sccp(void) {
    int divisor = 8;
    REPEAT(10000) EACH(i) {
        if (divisor != 8)
            divisor = one + i;
        total += ints[i] / divisor;
    }
}

static void gain_gvn(void) {
    REPEAT(2000) EACH(i) {
        if (ints[i] / (others[i] + 1) > 2000)
            exit(1);
        total += ints[i] / (others[i] + 1);
    }
}

static void gain_ranges(void) {
    REPEAT(10000) EACH(i) {
        if (i < 0 || i >= count || bytes[i] + i < 0)
            abort();
        total += bytes[i];
    }
}

static void gain_signs(void) {
    REPEAT(5000) EACH(i) {
        int x = ints[i];
        if (x >= 0 && x < 100000)
            total += others[x >> 1] + others[(x + 1) >> 2] + others[x >> 3];
        else
            exit(1);
    }
}

static void gain_divide(void) {
    REPEAT(5000) EACH(i) total += (ints[i] + round) % 1009;
}

static void gain_reassociate(void) {
    unsigned hash = 0;
    REPEAT(10000) EACH(i) hash = (hash >> 3) + ints[i] + others[i] + bytes[i] + i;
    total = hash;
}

static void gain_hoist_common(void) {
    REPEAT(2000) EACH(i) {
        int x = random_below(1000);
        if (x & 1)
            total += ints[x] * others[x] + 1;
        else
            total ^= ints[x] * others[x];
    }
}

static void gain_sink(void) {
    REPEAT(10000) EACH(i) {
        double detail = reals[i] / (i + 1) / one;
        if (ints[i] == 1000)
            printf("%g\n", detail);
    }
}

static void gain_hoist_constants(void) {
    REPEAT(10000) EACH(i) {
        unsigned long x = ints[i] * 0x9e3779b97f4a7c15;
        total += (x & 0x5555555555555555) + (x >> 1 & 0x3333333333333333) ^ 0x0f0f0f0f0f0f0f0f;
    }
}

static void gain_sink_steps(void) {
    REPEAT(20000) {
        const unsigned char *from = bytes;
        int *to = others;
        for (unsigned left = count; left-- != 0 && *from != round + 256;) {
            *to++ = *from++;
            if (left == 77)
                to -= one, from -= one;
        }
    }
}
