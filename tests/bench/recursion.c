/* Calls: counting problems solved by plain recursion. */
#include <stdio.h>

static long partitions(int n, int largest) {
    if (n == 0)
        return 1;
    if (n < 0 || largest == 0)
        return 0;
    return partitions(n - largest, largest) + partitions(n, largest - 1);
}

static int queens(int n, int row, int *column) {
    if (row == n)
        return 1;
    int ways = 0;
    for (int c = 0; c < n; c++) {
        int r = 0;
        while (r < row && column[r] != c && column[r] - c != row - r && c - column[r] != row - r)
            r++;
        if (r == row) {
            column[row] = c;
            ways += queens(n, row + 1, column);
        }
    }
    return ways;
}

static void move_tower(int discs, int from, int to, int spare, long arrivals[3]) {
    if (discs == 0)
        return;
    move_tower(discs - 1, from, spare, to, arrivals);
    arrivals[to]++;
    move_tower(discs - 1, spare, to, from, arrivals);
}

/* Hofstadter's two sequences, each defined by the other. */
static int male(int n);
static int female(int n) { return n == 0 ? 1 : n - male(female(n - 1)); }
static int male(int n) { return n == 0 ? 0 : n - female(male(n - 1)); }

static void swap(int *a, int *b) {
    int t = *a;
    *a = *b;
    *b = t;
}

/* Counts the orders of items[k..n) that leave no item in its own place. */
static long derangements(int *items, int k, int n) {
    if (k == n)
        return 1;
    long count = 0;
    for (int i = k; i < n; i++) {
        swap(&items[k], &items[i]);
        if (items[k] != k)
            count += derangements(items, k + 1, n);
        swap(&items[k], &items[i]);
    }
    return count;
}

int main(void) {
    int column[11], items[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    long arrivals[3] = {0};
    printf("partitions: %ld\n", partitions(66, 66));
    printf("queens: %d\n", queens(11, 0, column));
    move_tower(24, 0, 2, 1, arrivals);
    printf("towers: %ld %ld %ld\n", arrivals[0], arrivals[1], arrivals[2]);
    printf("sequences: %d %d\n", female(150), male(150));
    printf("derangements: %ld\n", derangements(items, 0, 11));
    return 0;
}
