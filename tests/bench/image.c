/* Loops over bytes: grey scale, blur, edge detection, blending and histogram equalisation. */
#include <stdio.h>
#include <stdlib.h>

#include "random.h"

enum { WIDTH = 640, HEIGHT = 480, PIXELS = WIDTH * HEIGHT };

typedef unsigned char byte;

static byte clamp(int v) { return v < 0 ? 0 : v > 255 ? 255 : v; }

static void to_grey(byte *grey, const byte *rgb, int n) {
    for (int i = 0; i < n; i++)
        grey[i] = (77 * rgb[3 * i] + 150 * rgb[3 * i + 1] + 29 * rgb[3 * i + 2]) >> 8;
}

static void blur(byte out[][WIDTH], byte in[][WIDTH]) {
    static const int weight[3][3] = {{1, 2, 1}, {2, 4, 2}, {1, 2, 1}};
    for (int y = 1; y < HEIGHT - 1; y++)
        for (int x = 1; x < WIDTH - 1; x++) {
            int sum = 0;
            for (int dy = -1; dy <= 1; dy++)
                for (int dx = -1; dx <= 1; dx++)
                    sum += weight[dy + 1][dx + 1] * in[y + dy][x + dx];
            out[y][x] = sum / 16;
        }
}

static void find_edges(byte out[][WIDTH], byte in[][WIDTH]) {
    for (int y = 1; y < HEIGHT - 1; y++) {
        const byte *up = in[y - 1], *row = in[y], *down = in[y + 1];
        for (int x = 1; x < WIDTH - 1; x++) {
            int across = up[x + 1] - up[x - 1] + 2 * (row[x + 1] - row[x - 1]) + down[x + 1] - down[x - 1];
            int along = down[x - 1] - up[x - 1] + 2 * (down[x] - up[x]) + down[x + 1] - up[x + 1];
            out[y][x] = clamp(abs(across) + abs(along));
        }
    }
}

static void blend(byte *base, const byte *over, int alpha, int n) {
    for (int i = 0; i < n; i++)
        base[i] = (base[i] * (256 - alpha) + over[i] * alpha) >> 8;
}

static void equalise(byte *pixels, int n) {
    int count[256] = {0}, below = 0;
    byte level[256];
    for (int i = 0; i < n; i++)
        count[pixels[i]]++;
    for (int v = 0; v < 256; v++) {
        below += count[v];
        level[v] = below * 255 / n;
    }
    for (int i = 0; i < n; i++)
        pixels[i] = level[pixels[i]];
}

static unsigned distance(const byte *a, const byte *b, int n) {
    unsigned sum = 0;
    for (int i = 0; i < n; i++)
        sum += abs(a[i] - b[i]);
    return sum;
}

int main(void) {
    static byte rgb[3 * PIXELS], grey[HEIGHT][WIDTH], soft[HEIGHT][WIDTH], edges[HEIGHT][WIDTH];
    for (int i = 0; i < 3 * PIXELS; i++)
        rgb[i] = clamp((i / 3 % WIDTH ^ i / 3 / WIDTH) % 200 + random_below(60));
    unsigned checksum = 0;
    for (int frame = 0; frame < 80; frame++) {
        rgb[random_below(3 * PIXELS)] = 0;
        to_grey((byte *)grey, rgb, PIXELS);
        blur(soft, grey);
        find_edges(edges, soft);
        blend((byte *)soft, (byte *)edges, 40 + frame, PIXELS);
        equalise((byte *)soft, PIXELS);
        checksum = checksum * 31 + distance((byte *)soft, (byte *)grey, PIXELS);
    }
    printf("checksum %u\n", checksum);
    return 0;
}
