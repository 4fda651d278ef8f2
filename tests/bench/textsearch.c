/* Character loops: edit distance, substring search and wildcard matching. */
#include <stdio.h>
#include <string.h>

#include "prose.h"

enum { TEXT_SIZE = 1000000, PASSAGE = 2000 };

static int smaller(int a, int b) { return a < b ? a : b; }

static int edit_distance(const char *a, const char *b, int length) {
    int row[PASSAGE + 1];
    for (int j = 0; j <= length; j++)
        row[j] = j;
    for (int i = 1; i <= length; i++) {
        int diagonal = row[0];
        row[0] = i;
        for (int j = 1; j <= length; j++) {
            int replaced = diagonal + (a[i - 1] != b[j - 1]);
            diagonal = row[j];
            row[j] = smaller(replaced, smaller(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

/* Knuth, Morris and Pratt's search, for patterns of under 32 characters. */
static int occurrences(const char *text, const char *pattern) {
    int border[32] = {0}, length = (int)strlen(pattern), count = 0;
    for (int i = 1, k = 0; i < length; i++) {
        while (k > 0 && pattern[i] != pattern[k])
            k = border[k - 1];
        if (pattern[i] == pattern[k])
            k++;
        border[i] = k;
    }
    for (int k = 0; *text; text++) {
        while (k > 0 && *text != pattern[k])
            k = border[k - 1];
        if (*text == pattern[k] && ++k == length) {
            count++;
            k = border[k - 1];
        }
    }
    return count;
}

/* Whether the rest of a line matches a pattern, in which ? is any character and * any run. */
static int matches(const char *line, const char *pattern) {
    int at_end = *line == '\n' || *line == '\0';
    if (*pattern == '\0')
        return at_end;
    if (*pattern == '*')
        return matches(line, pattern + 1) || (!at_end && matches(line + 1, pattern));
    return !at_end && (*pattern == '?' || *pattern == *line) && matches(line + 1, pattern + 1);
}

static int matching_lines(const char *text, const char *pattern) {
    int count = 0;
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        count += matches(text, pattern);
    return count;
}

int main(void) {
    static const char *const wildcards[] = {"*ne*se*he", "n?*a *o*", "*e ?e ?e ?e *u*i", "*w*b*p*"};
    static char text[TEXT_SIZE];
    write_prose(text, sizeof text);
    long distances = 0, found = 0;
    for (int i = 0; i < 20; i++)
        distances += edit_distance(text + i * PASSAGE, text + (i + 1) * PASSAGE, PASSAGE);
    for (int i = 0; i < 40; i++) {
        char pattern[32] = {0};
        memcpy(pattern, text + 997 * i, 3 + i % 9);
        found += occurrences(text, pattern);
    }
    printf("total distance %ld, %ld occurrences\n", distances, found);
    for (int i = 0; i < 4; i++)
        printf("%s: %d lines\n", wildcards[i], matching_lines(text, wildcards[i]));
    return 0;
}
