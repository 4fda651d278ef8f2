static inline int is_vowel(int c) { return c == 'a' || c == 'e' || c == 'i' || c == 'o' || c == 'u' || c == 'y'; }

static void gain_merge_tests(void) {
    REPEAT(5000) EACH(i) if (is_vowel(bytes[i])) others[total++ & 7] = i;
}

static void gain_flow(void) {
    REPEAT(5000) EACH(i) total += is_vowel(prose[i]) ? ints[i] : 0;
}

static inline int classify(int x) {
    if (x > 2000)
        return puts("large"), 2;
    if (x < 0)
        return puts("negative"), 1;
    return 0;
}

static void gain_thread(void) {
    REPEAT(10000) EACH(i) {
        int kind = classify(ints[i]);
        if (kind == 2 || kind == 1)
            exit(kind);
        total += i;
    }
}

static void gain_states(void) {
    enum { BLANK, WORD, NUMBER, MARK, END } state = BLANK;
    REPEAT(5000) EACH(i) {
        int c = prose[i];
        switch (state) {
        case BLANK: state = c > '9' ? WORD : NUMBER; break;
        case WORD: if (c < 'a') total += 1, state = BLANK; break;
        case NUMBER: if (c < '0') total += 2, state = MARK; break;
        case MARK: if (c == '.') state = END; break;
        case END: total += 3, state = BLANK; break;
        }
    }
}

static inline int weight(int x) {
    switch (x) {
    case 0: return 31;
    case 1: return 28;
    case 2: return 17;
    case 3: return 30;
    case 4: return 5;
    case 5: return 11;
    default: return 0;
    }
}

static void gain_switch_tables(void) {
    REPEAT(1000) EACH(i) total += weight(random_below(6));
}

static APART int larger(int x, int y) {
    if (x > y)
        return x - y;
    return y + 1;
}

static void gain_join_returns(void) {
    REPEAT(2000) EACH(i) total += larger(random_below(1000), 500 + (i & 1));
}

static void gain_if_convert(void) {
    unsigned long sum = 0; /* a store to a global may not be added to the other arm */
    REPEAT(2000) EACH(i) if (random_bits() & 1) sum += i;
    total += sum;
}

static void gain_duplicate_tails(void) {
    REPEAT(5000) EACH(i) switch (i * 5 + (i >> 3) & 7) {
        case 0: total += (unsigned long)i; break;
        case 1: total ^= round; break;
        case 2: total -= (unsigned long)ints[i]; break;
        case 3: total *= 3UL; break;
        case 4: total >>= 1; break;
        case 5: others[i] = total; break;
        case 6: total |= 64; break;
        case 7: total = ~total; break;
    }
}

#define SCAN(k) for (int i = 0; i < count && ints[i] != 1000 + k; i++) total++;

static void gain_align_loops(void) {
    REPEAT(2000) { SCAN(0) SCAN(1) SCAN(2) SCAN(3) SCAN(4) SCAN(5) SCAN(6) SCAN(7) }
}
