/*
 * Regular expressions. glibc's sub-matches often break the rules of POSIX, and it loses matches that need a
 * back-reference or a repeated anchor. So for those the build with glibc prints what a naive matcher finds.
 */
#include "random.h"
#include <regex.h>

enum { MOST_GROUPS = 9 };

struct node {
    enum { BYTES, START, END, REFERENCE, GROUP, BOTH, EITHER, REPEAT } kind;
    const char *bytes;
    int number, last_inner, least, most;
    struct node *left, *right;
};

static struct node nodes[1000];
static int node_count, group_count, closed, is_extended, is_plain;
static char pattern[1000], text[16];

static struct node *add(struct node node) { return nodes[node_count] = node, &nodes[node_count++]; }
static void spell(const char *operator) { strcat(strcat(pattern, is_extended ? "" : "\\"), operator); }

static struct node *any_choice(int depth);

static struct node *any_atom(int depth) {
    static const char *const sets[][2] = {{"a", "a"}, {"a", "a"}, {"b", "b"}, {".", "abc"}, {"[^a]", "bc"}, {"[a-b]", "ab"}};
    int number = between(1, 3);
    if (!is_plain && closed >> number & 1 && below(2)) {
        sprintf(strchr(pattern, 0), "\\%d", number);
        return add((struct node){REFERENCE, .number = number});
    }
    if (depth == 0 || group_count == MOST_GROUPS || below(2)) {
        const char *const *set = PICK(sets);
        strcat(pattern, set[0]);
        return add((struct node){BYTES, set[1]});
    }
    number = ++group_count;
    spell("(");
    struct node *inner = any_choice(depth - 1);
    spell(")");
    closed |= 1 << number;
    return add((struct node){GROUP, .number = number, .last_inner = group_count, .left = inner});
}

static struct node *any_piece(int depth) {
    if (!is_plain && is_extended && below(16) == 0) {
        int is_start = below(2);
        strcat(pattern, is_start ? "^" : "$");
        return add((struct node){is_start ? START : END});
    }
    struct node repeat = {REPEAT, .left = any_atom(depth), .most = 99};
    switch (below(8)) {
    case 0:
    case 1:
        strcat(pattern, "*");
        return add(repeat);
    case 2:
        spell("+");
        repeat.least = 1;
        return add(repeat);
    case 3:
        repeat.least = below(3);
        repeat.most = repeat.least + below(3);
        spell("{");
        sprintf(strchr(pattern, 0), "%d,%d", repeat.least, repeat.most);
        spell("}");
        return add(repeat);
    }
    return repeat.left;
}

static struct node *any_branch(int depth, int length) {
    struct node *first = any_piece(depth);
    return length == 1 ? first : add((struct node){BOTH, .left = first, .right = any_branch(depth, length - 1)});
}

static struct node *any_choice(int depth) {
    int closed_before = closed;
    struct node *first = any_branch(depth, between(1, 3));
    if (below(3))
        return first;
    int closed_in_first = closed;
    closed = closed_before;
    spell("|");
    struct node *second = any_choice(depth);
    closed |= closed_in_first;
    return add((struct node){EITHER, .left = first, .right = second});
}

#ifdef __GLIBC__
/* That a node, after some rounds if it is a repeat, matches exactly a part of the text; and what must hold next. */
struct goal {
    const struct node *node;
    int from, to, rounds;
    const struct goal *next;
};

static regmatch_t groups[MOST_GROUPS + 1];

static int solve(const struct goal *);

/* Tries each way to share a goal's text between the left child and a node, the longest first. */
static int solve_split(const struct goal *g, int least, const struct node *second, int rounds) {
    for (int middle = g->to; middle >= g->from + least; middle--)
        if (solve(&(struct goal){g->node->left, g->from, middle, 0, &(struct goal){second, middle, g->to, rounds, g->next}}))
            return 1;
    return 0;
}

static int solve_with(const struct goal *g, const struct node *node) {
    return solve(&(struct goal){node, g->from, g->to, 0, g->next});
}

static int solve(const struct goal *g) {
    if (!g)
        return 1;
    const struct node *n = g->node;
    int length = g->to - g->from;
    regmatch_t saved[COUNT(groups)], group = groups[n->number];
    switch (n->kind) {
    case BYTES:
        return length == 1 && strchr(n->bytes, text[g->from]) && solve(g->next);
    case START:
    case END:
        return length == 0 && (n->kind == START ? g->from == 0 : !text[g->from]) && solve(g->next);
    case REFERENCE:
        return group.rm_so >= 0 && group.rm_eo - group.rm_so == length &&
               memcmp(text + group.rm_so, text + g->from, length) == 0 && solve(g->next);
    case GROUP:
        memcpy(saved, groups, sizeof groups);
        for (int i = n->number; i <= n->last_inner; i++)
            groups[i] = i == n->number ? (regmatch_t){g->from, g->to} : (regmatch_t){-1, -1};
        return solve_with(g, n->left) || (memcpy(groups, saved, sizeof groups), 0);
    case BOTH:
        return solve_split(g, 0, n->right, 0);
    case EITHER:
        return solve_with(g, n->left) || solve_with(g, n->right);
    default:
        if (g->rounds < n->least || length > 0)
            return g->rounds < n->most && solve_split(g, g->rounds >= n->least, n, g->rounds + 1);
        return (g->rounds > 0 && solve(g->next)) || (g->rounds < n->most && solve_with(g, n->left)) ||
               (g->rounds == 0 && solve(g->next));
    }
}

static int match_by_the_rules(const struct node *root, const regex_t *compiled, regmatch_t *matches) {
    memset(groups, -1, sizeof groups);
    for (int from = 0, length = strlen(text); from <= length; from++)
        for (int to = length; to >= from; to--)
            if (solve(&(struct goal){root, from, to})) {
                groups[0] = (regmatch_t){from, to};
                memcpy(matches, groups, sizeof groups);
                return 0;
            }
    return REG_NOMATCH;
}
#else
#define match_by_the_rules(root, compiled, matches) regexec(compiled, text, MOST_GROUPS + 1, matches, 0)
#endif

static void any_text(const char *alphabet, int longest) {
    int length = between(0, longest);
    for (int i = 0; i < length; i++)
        text[i] = alphabet[below(strlen(alphabet))];
    text[length] = 0;
}

static void show_matches(int result, const regmatch_t *matches, int count) {
    printf(" '%s' %d", text, result);
    for (int i = 0; result == 0 && i < count; i++)
        printf("(%d,%d)", matches[i].rm_so, matches[i].rm_eo);
}

static void random_trees(void) {
    regex_t compiled;
    regmatch_t matches[MOST_GROUPS + 1];
    node_count = group_count = closed = pattern[0] = 0;
    is_extended = below(3);
    is_plain = below(2);
    struct node *root = any_choice(2);
    if (strlen(pattern) > 50)
        return;
    printf("%s %d", pattern, regcomp(&compiled, pattern, is_extended ? REG_EXTENDED : 0));
    for (int i = 0; i < 4; i++) {
        any_text("aaabbc", 6);
        show_matches(match_by_the_rules(root, &compiled, matches), matches, compiled.re_nsub + 1);
        if (is_plain)
            show_matches(regexec(&compiled, text, 1, matches, 0), matches, 1);
    }
    printf("\n");
    regfree(&compiled);
}

/* Any string of tokens, which is often not an expression, with any flags. */
static void random_syntax(void) {
    static const char *const tokens[] = {
        "a", "b", "A", "a", " ", ".", "*", "+", "?", "|", "(", ")", "{", "}", "1", ",", "^", "$", "[", "]", "-", "\\(", "\\)",
        "\\{", "\\}", "\\|", "\\+", "\\?", "\\.", "\\w", "\\S", "\\<", "\\>", "\\b", "[ab]", "[^b]", "[]a]", "[[:upper:]]",
        "[[.-.]]", "[[=a=]]", "[a-]", "{2}", "{,1}", "\\{1,\\}",
    };
    pattern[0] = 0;
    for (int count = between(0, 5); count > 0; count--)
        strcat(pattern, PICK(tokens));
    regex_t compiled;
    int flags = below(16);
    if (strchr(pattern, '-'))
        flags &= ~REG_ICASE; /* POSIX leaves open what a range then holds */
    int error = regcomp(&compiled, pattern, flags);
    printf("%s %d %d", pattern, flags, error != 0);
    for (int i = 0; !error && i < 4; i++) {
        any_text(flags & REG_NEWLINE ? "aabAB \n" : "aabAB *{]-^$", 6);
        regmatch_t match = {below(strlen(text) + 1), strlen(text)};
        show_matches(regexec(&compiled, text, 1, &match, below(8)), &match, 1);
    }
    printf("\n");
    if (!error)
        regfree(&compiled);
}

static void errors(void) {
    static const char *const patterns[] = {"[[.ab.]]", "[[:x:]]", "a\\", "(a)\\2", "(a\\1)", "(a)|\\1", "[a", "[[:alpha", "(a",
                                           "a{1", "a{2,1}", "a{x}", "a{}", "[b-a]", "[a-c-e]", "*a", "a|+", "a{32768}"};
    for (int i = 0; i < COUNT(patterns); i++) {
        regex_t compiled;
        char message[24];
        int error = regcomp(&compiled, patterns[i], REG_EXTENDED);
        size_t size = regerror(error, &compiled, message, sizeof message);
        printf("%s %d %zu %s\n", patterns[i], error, size, message);
    }
}

/* A matcher that backtracks would not finish these. */
static void long_texts(void) {
    static const char *const patterns[] = {"^(a*)*b", "^(a|aa)+c", "^(a+)+$", "^(a?){30}(a{30})", "^(.*)(.*)(.*)x"};
    static char many[301];
    memset(many, 'a', sizeof many - 1);
    text[0] = 0;
    for (int i = 0; i < COUNT(patterns); i++) {
        regex_t compiled;
        regmatch_t matches[2];
        regcomp(&compiled, patterns[i], REG_EXTENDED);
        show_matches(regexec(&compiled, many, 2, matches, 0), matches, 2);
        regfree(&compiled);
    }
}

/* The back-reference needs the second choice, in the one empty round. */
static void empty_round(void) {
    regex_t compiled;
    regmatch_t matches[3];
    regcomp(&compiled, "(a*|(b*))*\\2", REG_EXTENDED);
    text[0] = 0;
    int result = regexec(&compiled, text, 3, matches, 0);
#ifdef __GLIBC__
    matches[2] = (regmatch_t){0, 0}; /* by POSIX, a group that is referred to has matched; glibc leaves it unset */
#endif
    show_matches(result, matches, 3);
    regfree(&compiled);
}

int main(int argc, char **argv) {
    start(argc, argv);
    REPEAT(600) random_trees();
    REPEAT(1500) random_syntax();
    errors();
    long_texts();
    empty_round();
}
