/* Text for the kernels that need some: made-up words, a few of them much commoner than the rest. */
#ifndef PROSE_H
#define PROSE_H

#include <stddef.h>

#include "random.h"

/* Fills text with size - 1 characters and a null. */
static void write_prose(char *text, size_t size) {
    static const char consonants[] = "tnshrdlcmwfgpb", vowels[] = "eaoiu";
    size_t n = 0;
    while (n + 16 < size) {
        int vocabulary = 2 << random_below(16);
        for (int word = 1 + random_below(vocabulary); word > 0; word /= 70) {
            text[n++] = consonants[word % 14];
            text[n++] = vowels[word / 14 % 5];
        }
        text[n++] = random_below(12) == 0 ? '\n' : ' ';
    }
    while (n + 1 < size)
        text[n++] = '.';
    text[n] = '\0';
}

#endif
