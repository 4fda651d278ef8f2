/* Pointer chasing: a balanced search tree under insertions, deletions and lookups. */
#include <stdio.h>
#include <stdlib.h>

#include "random.h"

typedef struct Node {
    struct Node *left, *right;
    int key, height;
} Node;

static int height(const Node *n) { return n ? n->height : 0; }

static Node *measure(Node *n) {
    int left = height(n->left), right = height(n->right);
    n->height = 1 + (left > right ? left : right);
    return n;
}

static Node *rotate_left(Node *n) {
    Node *top = n->right;
    n->right = top->left;
    top->left = measure(n);
    return measure(top);
}

static Node *rotate_right(Node *n) {
    Node *top = n->left;
    n->left = top->right;
    top->right = measure(n);
    return measure(top);
}

static Node *balance(Node *n) {
    int lean = height(n->left) - height(n->right);
    if (lean > 1) {
        if (height(n->left->left) < height(n->left->right))
            n->left = rotate_left(n->left);
        return rotate_right(n);
    }
    if (lean < -1) {
        if (height(n->right->right) < height(n->right->left))
            n->right = rotate_right(n->right);
        return rotate_left(n);
    }
    return measure(n);
}

static Node *insert(Node *n, int key) {
    if (!n) {
        if (!(n = malloc(sizeof *n)))
            exit(1);
        *n = (Node){.key = key};
    } else if (key < n->key) {
        n->left = insert(n->left, key);
    } else if (key > n->key) {
        n->right = insert(n->right, key);
    }
    return balance(n);
}

static Node *erase(Node *n, int key) {
    if (!n)
        return NULL;
    if (key < n->key) {
        n->left = erase(n->left, key);
    } else if (key > n->key) {
        n->right = erase(n->right, key);
    } else if (n->left && n->right) {
        const Node *next = n->right;
        while (next->left)
            next = next->left;
        n->key = next->key;
        n->right = erase(n->right, n->key);
    } else {
        Node *child = n->left ? n->left : n->right;
        free(n);
        return child;
    }
    return balance(n);
}

static int contains(const Node *n, int key) {
    while (n && n->key != key)
        n = key < n->key ? n->left : n->right;
    return n != NULL;
}

static long sum_and_free(Node *n) {
    if (!n)
        return 0;
    long sum = n->key + sum_and_free(n->left) + sum_and_free(n->right);
    free(n);
    return sum;
}

int main(void) {
    const int keys = 50000;
    Node *root = NULL;
    int found = 0;
    for (int i = 0; i < 450000; i++) {
        root = insert(root, random_below(keys));
        root = erase(root, random_below(keys));
        for (int j = 0; j < 3; j++)
            found += contains(root, random_below(keys));
    }
    printf("found %d, height %d, ", found, height(root));
    printf("sum %ld\n", sum_and_free(root));
    return 0;
}
