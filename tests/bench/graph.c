/* Irregular memory access: breadth-first search, shortest paths and union-find on a random graph. */
#include <limits.h>
#include <stdio.h>

#include "random.h"

enum { VERTICES = 30000, EDGES = 5 * VERTICES, MAX_WEIGHT = 100 };

struct edge {
    int to, weight;
    struct edge *next;
};

static struct edge edges[EDGES], *first[VERTICES];

static long total_hops(int source) {
    static int queue[VERTICES], hops[VERTICES];
    for (int v = 0; v < VERTICES; v++)
        hops[v] = -1;
    int head = 0, tail = 0;
    long total = 0;
    queue[tail++] = source;
    hops[source] = 0;
    while (head < tail) {
        int v = queue[head++];
        total += hops[v];
        for (const struct edge *e = first[v]; e; e = e->next)
            if (hops[e->to] < 0) {
                hops[e->to] = hops[v] + 1;
                queue[tail++] = e->to;
            }
    }
    return total;
}

/* Bellman and Ford's relaxation, until nothing changes. */
static long total_distance(int source) {
    static int distance[VERTICES];
    for (int v = 0; v < VERTICES; v++)
        distance[v] = v == source ? 0 : INT_MAX;
    for (int changed = 1; changed;) {
        changed = 0;
        for (int v = 0; v < VERTICES; v++) {
            if (distance[v] == INT_MAX)
                continue;
            for (const struct edge *e = first[v]; e; e = e->next)
                if (distance[v] + e->weight < distance[e->to]) {
                    distance[e->to] = distance[v] + e->weight;
                    changed = 1;
                }
        }
    }
    long total = 0;
    for (int v = 0; v < VERTICES; v++)
        if (distance[v] != INT_MAX)
            total += distance[v];
    return total;
}

static int find_root(int *parent, int v) {
    for (; parent[v] != v; v = parent[v])
        parent[v] = parent[parent[v]];
    return v;
}

static int components(int heaviest) {
    static int parent[VERTICES];
    int count = VERTICES;
    for (int v = 0; v < VERTICES; v++)
        parent[v] = v;
    for (int v = 0; v < VERTICES; v++)
        for (const struct edge *e = first[v]; e; e = e->next) {
            if (e->weight > heaviest)
                continue;
            int a = find_root(parent, v), b = find_root(parent, e->to);
            if (a != b) {
                parent[a] = b;
                count--;
            }
        }
    return count;
}

int main(void) {
    for (struct edge *e = edges; e < edges + EDGES; e++) {
        int from = random_below(VERTICES);
        e->to = random_below(VERTICES);
        e->weight = 1 + random_below(MAX_WEIGHT);
        e->next = first[from];
        first[from] = e;
    }
    long hops = 0, distance = 0, pieces = 0;
    for (int i = 0; i < 40; i++) {
        hops += total_hops(i);
        pieces += components(i);
    }
    for (int i = 0; i < 8; i++)
        distance += total_distance(i);
    printf("%ld hops, distance %ld, %ld components\n", hops, distance, pieces);
    return 0;
}
