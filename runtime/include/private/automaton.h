/*
 * A compiled regular expression: its tree, and Thompson's automaton for it as a list of instructions.
 *
 * A node's instructions stand together, and the only way out of them is to the one after the last:
 *
 *     (x)       OPEN, x, CLOSE
 *     x|y       FORK to y, x, JUMP out, y
 *     x*        FORK out, x, JUMP back
 *     x{2,4}    x, x, FORK out, x, FORK out, x
 *
 * Matching first finds where the whole match lies, and then divides it among the nodes from the root down.
 */
#ifndef _PRIVATE_AUTOMATON_H
#define _PRIVATE_AUTOMATON_H

#include <base.h>
#include <ctype.h>
#include <regex.h>

enum { NONE = -1, UNBOUNDED = 0x7fffffff, NAMED_GROUPS = 9 };

struct byte_set {
    uint64 words[4];
};

enum assertion { LINE_START, LINE_END, TEXT_START, TEXT_END, WORD_START, WORD_END, WORD_EDGE, NO_WORD_EDGE };

struct node {
    enum { ONE_BYTE, ASSERTION, BACK_REFERENCE, GROUP, SEQUENCE, CHOICE, REPEAT } kind;
    int value;       /* the index of a set, an assertion, or the number of a group */
    int last_inner;  /* of a group: the last group that opens before it closes */
    int least, most; /* of a repeat */
    int child, next; /* the first child and the next sibling, or NONE */
    int height;
    int size; /* in instructions */
    bool has_group;
};

struct instruction {
    /* Each goes on to the next, but JUMP goes to its operand, and FORK to both. */
    enum { TAKE, ASSERT, TAKE_AGAIN, OPEN, CLOSE, FORK, JUMP, ACCEPT } action;
    int operand;    /* otherwise the value of the node */
    int last_inner; /* of OPEN */
    /* The forks and jumps that have the same operand form a list, which starts at that instruction. */
    int first_source, next_source;
};

struct __regex {
    int flags, root;
    unsigned referenced; /* a bit for each group that a back-reference names */
    struct node *nodes;
    struct byte_set *sets;
    struct instruction *code;
    struct byte_set first; /* a match starts at one of these bytes, or at the end of the text */
};

/* A text being matched. */
struct subject {
    const struct __regex *regex;
    const byte *text;
    int length, flags;
    bool is_out_of_memory;
};

/* That the instructions from start to end match exactly the text from from to to. */
struct claim {
    int start, end, from, to;
    const struct claim *outer; /* the same for the parent node */
    uint64 *live;              /* see __mark_live */
    int resume;                /* if not 0, the instruction at which an exploration goes on once this is met */
};

/* Fills in the nodes and sets of a regex whose flags are set. Returns an error of regcomp. */
int __parse_regex(struct __regex *, const char *pattern, size_t *group_count);

/* Without back-references, all ways through the automaton are followed at once. */
struct simulation;
struct simulation *__new_simulation(struct subject *); /* which free takes back */

/* Finds the leftmost longest match that starts at from or later; if any_will_do, just whether there is one. */
bool __simulate(struct simulation *, int from, bool any_will_do, regmatch_t *match);

/* Allocates claim->live: for each position, the instructions from which the claim can still be met. */
bool __mark_live(struct simulation *, struct claim *);

/* Returns the last position at which a live way from start at from arrives at end, or NONE. */
int __farthest_live(struct simulation *, const struct claim *, int start, int end, int from);

static inline size_t live_index(const struct claim *claim, int pc, int position) {
    return (size_t)(position - claim->from) * (claim->end - claim->start + 1) + (pc - claim->start);
}

static inline bool has_bit(const uint64 *words, size_t index) { return words[index / 64] >> index % 64 & 1; }
static inline void set_bit(uint64 *words, size_t index) { words[index / 64] |= 1UL << index % 64; }

/* With back-references, a way is also known by what the groups hold, and each is followed by itself. */
struct exploration {
    struct subject *subject;
    struct way *ways;
    int *table; /* a hash table of indices of ways, with twice the capacity */
    size_t count, capacity;
    const struct claim *open; /* a claim whose ways stop at its end, wherever they arrive */
};

/*
 * Follows the ways from an instruction and a position that meet a claim, if any, and those around it.
 * groups holds the numbers 1 to NAMED_GROUPS. Returns the farthest position of ACCEPT, or NONE.
 */
int __explore(struct exploration *, const struct claim *, int pc, int position, const regmatch_t *groups);

/* Is __farthest_live for an exploration. At least one way must meet the claim. */
int __farthest_explored(struct exploration *, const struct claim *, int start, int end, int from,
                        const regmatch_t *groups);

static inline bool takes(const struct subject *subject, const struct instruction *instruction, int position) {
    return position < subject->length && has_bit(subject->regex->sets[instruction->operand].words, subject->text[position]);
}

/* Returns the first position, from the given one on, at which a match may start. */
static inline int next_candidate(const struct subject *subject, int position) {
    while (position < subject->length && !has_bit(subject->regex->first.words, subject->text[position]))
        position++;
    return position;
}

bool __assertion_holds(const struct subject *, enum assertion, int position);

static inline int is_word_byte(int c) { return isalnum(c) || c == '_'; }

#endif
