/* FNV-1a over a text without its spaces. docs/explain.md shows how it is compiled. */

static unsigned mix(unsigned h, int c) {
    return (h ^ c) * 16777619;
}

unsigned hash(const char *text, int n) {
    unsigned h = 2166136261;
    for (int i = 0; i < n; i++) {
        if (text[i] != ' ')
            h = mix(h, text[i]);
    }
    return h % 1021;
}
