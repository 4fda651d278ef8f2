/* POSIX: tsearch and its relatives, on AVL trees: the heights of a node's children differ by at most one. */
#define _GNU_SOURCE
#include <base.h>
#include <search.h>
#include <stdlib.h>

struct tree {
    const void *key; /* first, as programs rely on */
    struct tree *children[2];
    int height;
};

typedef int comparison(const void *, const void *);

enum { MOST_HEIGHT = 96 }; /* 1.44 times the bits of an address */

/* The links that lead from the root to a node, or to where it would be. */
struct path {
    struct tree **links[MOST_HEIGHT];
    int last;
};

static int height(const struct tree *tree) { return tree ? tree->height : 0; }
static void measure(struct tree *tree) { tree->height = 1 + larger(height(tree->children[0]), height(tree->children[1])); }

/* Puts the child on one side in the place of its parent. */
static void rotate(struct tree **link, int side) {
    struct tree *parent = *link, *child = parent->children[side];
    parent->children[side] = child->children[!side];
    child->children[!side] = parent;
    measure(parent);
    measure(child);
    *link = child;
}

/* Restores the balance above the last link of a path. */
static void rebalance(const struct path *path) {
    for (int i = path->last - 1; i >= 0; i--) {
        struct tree *tree = *path->links[i];
        int excess = height(tree->children[1]) - height(tree->children[0]), side = excess > 0;
        measure(tree);
        if (abs(excess) < 2)
            continue;
        if (height(tree->children[side]->children[!side]) > height(tree->children[side]->children[side]))
            rotate(&tree->children[side], !side);
        rotate(path->links[i], side);
    }
}

static struct tree *descend(struct path *path, int side) {
    struct tree **link = &(*path->links[path->last])->children[side];
    path->links[++path->last] = link;
    return *link;
}

static struct tree *locate(struct path *path, const void *key, void *const *root, comparison *compare) {
    path->links[path->last = 0] = (struct tree **)root;
    struct tree *tree = root ? *root : NULL;
    for (int order; tree && (order = compare(key, tree->key)) != 0;)
        tree = descend(path, order > 0);
    return tree;
}

void *tfind(const void *key, void *const *root, comparison *compare) {
    struct path path;
    return locate(&path, key, root, compare);
}

void *tsearch(const void *key, void **root, comparison *compare) {
    struct path path;
    struct tree *tree = locate(&path, key, root, compare);
    if (tree || !root || !(tree = malloc(sizeof *tree)))
        return tree;
    *tree = (struct tree){key, .height = 1};
    *path.links[path.last] = tree;
    rebalance(&path);
    return tree;
}

/* The other nodes keep their keys, for the program may hold their addresses. */
void *tdelete(const void *key, void **root, comparison *compare) {
    struct path path;
    struct tree *tree = locate(&path, key, root, compare);
    if (!tree)
        return NULL;
    int depth = path.last;
    void *parent = depth > 0 ? *path.links[depth - 1] : (void *)root;
    if (tree->children[0] && tree->children[1]) {
        struct tree *successor = descend(&path, 1);
        while (successor->children[0])
            successor = descend(&path, 0);
        *path.links[path.last] = successor->children[1];
        successor->children[0] = tree->children[0];
        successor->children[1] = tree->children[1];
        *path.links[depth] = successor;
        path.links[depth + 1] = &successor->children[1];
    } else {
        *path.links[depth] = tree->children[!tree->children[0]];
    }
    free(tree);
    rebalance(&path);
    return parent;
}

static void walk(const struct tree *tree, void (*visit)(const void *, VISIT, int), int depth) {
    if (tree && tree->height == 1) {
        visit(tree, leaf, depth);
    } else if (tree) {
        visit(tree, preorder, depth);
        walk(tree->children[0], visit, depth + 1);
        visit(tree, postorder, depth);
        walk(tree->children[1], visit, depth + 1);
        visit(tree, endorder, depth);
    }
}

void twalk(const void *root, void (*visit)(const void *, VISIT, int)) { walk(root, visit, 0); }

void tdestroy(void *root, void (*destroy)(void *)) {
    struct tree *tree = root;
    if (!tree)
        return;
    tdestroy(tree->children[0], destroy);
    tdestroy(tree->children[1], destroy);
    destroy((void *)tree->key);
    free(tree);
}
