struct pair { double x, y; };

static void gain_scalarise(void) {
    struct pair sum = {0, 0};
    REPEAT(5000) EACH(i) {
        struct pair next = {sum.y + reals[i], sum.x};
        sum = next;
    }
    total = sum.x;
}

static APART void step(double *state) {
    state[0] += state[1];
    state[1] -= state[0];
    state[0] *= 0.5;
    state[1] += state[0] + 1;
}

static void gain_loads(void) {
    REPEAT(1000) EACH(i) step(reals + one);
}

static APART void initialise(long *record, int x) {
    for (int i = 0; i < 6; i++)
        record[2 * i] = 0;
    for (int i = 0; i < 6; i++)
        record[2 * i] = x + i;
}

static void gain_stores(void) {
    static long records[2][12];
    REPEAT(5000) EACH(i) initialise(records[i & 1], i);
    total = records[1][4];
}

static void gain_gather_bytes(void) {
    REPEAT(10000) EACH(i) {
        const unsigned char *p = bytes + i;
        total = total * 2 + ((unsigned)p[0] << 24 | p[1] << 16 | p[2] << 8 | p[3]) >> 1;
    }
}

static APART void put_word(unsigned char *p, unsigned long x) {
    for (int i = 0; i < 8; i++)
        p[i] = x >> 8 * i;
}

static void gain_merge_stores(void) {
    REPEAT(5000) EACH(i) put_word(bytes + i, round);
}

static int block_size = 8;

static void gain_globals(void) {
    REPEAT(10000) EACH(i) total += (unsigned)ints[i] / block_size;
}

int public_block_size = 8;

static void gain_internalise(void) {
    REPEAT(10000) EACH(i) total += (unsigned)ints[i] / public_block_size;
}
