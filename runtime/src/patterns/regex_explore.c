/*
 * Runs an automaton that has back-references. A way that is like an earlier one in its instruction, its position
 * and the groups that are referred to is dropped, so time and memory are polynomial in the length of the text.
 */
#include <automaton.h>
#include <stdlib.h>
#include <string.h>

struct way {
    const struct claim *claim; /* the innermost that is still to be met */
    int pc, position;
    regmatch_t groups[NAMED_GROUPS]; /* from group 1 on; only those that are referred to change */
    size_t slot;                     /* its place in the table, where an entry counts only if its way points back */
};

enum { KEY_SIZE = offsetof(struct way, slot) };

/* Adds a way for which there is room, unless it is known. */
static void enter(struct exploration *e, const struct way *way) {
    uint64 hash = 0;
    for (size_t i = 0; i < KEY_SIZE; i += sizeof hash)
        hash = (hash ^ hash >> 29 ^ load64((const char *)way + i)) * 0x9e3779b97f4a7c15;
    size_t mask = 2 * e->capacity - 1, slot = hash >> 32 & mask;
    for (; (size_t)e->table[slot] < e->count && e->ways[e->table[slot]].slot == slot; slot = (slot + 1) & mask)
        if (memcmp(&e->ways[e->table[slot]], way, KEY_SIZE) == 0)
            return;
    e->table[slot] = e->count;
    e->ways[e->count] = *way;
    e->ways[e->count++].slot = slot;
}

static bool grow(struct exploration *e) {
    enum { MOST_WAYS = 1 << 23 };
    size_t capacity = larger(32, 2 * e->capacity), count = e->count;
    struct way *ways = capacity > MOST_WAYS ? NULL : realloc(e->ways, capacity * sizeof *ways);
    if (!ways)
        return false;
    e->ways = ways;
    free(e->table);
    if (!(e->table = calloc(2 * capacity, sizeof *e->table)))
        return false;
    e->capacity = capacity;
    for (e->count = 0; e->count < count;)
        enter(e, &ways[e->count]);
    return true;
}

static void add(struct exploration *e, struct way way, int pc) {
    way.pc = pc;
    if (e->subject->is_out_of_memory || (e->count == e->capacity && !grow(e)))
        e->subject->is_out_of_memory = true;
    else
        enter(e, &way);
}

static bool take_again(const struct subject *subject, struct way *way, regmatch_t group) {
    int length = group.rm_eo - group.rm_so;
    if (group.rm_eo == NONE || length > subject->length - way->position)
        return false;
    const byte *earlier = subject->text + group.rm_so, *here = subject->text + way->position;
    way->position += length;
    if (!(subject->regex->flags & REG_ICASE))
        return memcmp(earlier, here, length) == 0;
    while (length > 0 && tolower(earlier[length - 1]) == tolower(here[length - 1]))
        length--;
    return length == 0;
}

static bool has_stopped(const struct exploration *e, const struct way *way) {
    return e->open && way->claim == e->open && way->pc == e->open->end;
}

static bool meets_claims(const struct exploration *e, struct way *way) {
    for (; way->claim && way->pc == way->claim->end && !has_stopped(e, way); way->claim = way->claim->outer) {
        if (way->position != way->claim->to)
            return false;
        way->pc = way->claim->resume ? way->claim->resume : way->pc;
    }
    return !way->claim || way->position <= way->claim->to;
}

static bool is_referenced(const struct __regex *regex, int group) {
    return group <= NAMED_GROUPS && regex->referenced >> group & 1;
}

/* Follows a way to its next fork. Returns the position at which it is accepted, or NONE. */
static int follow(struct exploration *e, struct way way) {
    const struct subject *subject = e->subject;
    while (meets_claims(e, &way)) {
        if (has_stopped(e, &way)) {
            add(e, way, way.pc);
            return NONE;
        }
        const struct instruction *instruction = &subject->regex->code[way.pc++];
        int operand = instruction->operand;
        switch (instruction->action) {
        case TAKE:
            if (!takes(subject, instruction, way.position++))
                return NONE;
            break;
        case ASSERT:
            if (!__assertion_holds(subject, operand, way.position))
                return NONE;
            break;
        case TAKE_AGAIN:
            if (!take_again(subject, &way, way.groups[operand - 1]))
                return NONE;
            break;
        case OPEN:
            for (int group = operand; group <= instruction->last_inner && group <= NAMED_GROUPS; group++)
                if (is_referenced(subject->regex, group))
                    way.groups[group - 1] = (regmatch_t){group == operand ? way.position : NONE, NONE};
            break;
        case CLOSE:
            if (is_referenced(subject->regex, operand))
                way.groups[operand - 1].rm_eo = way.position;
            break;
        case JUMP:
            way.pc = operand;
            break;
        case FORK:
            add(e, way, way.pc);
            add(e, way, operand);
            return NONE;
        case ACCEPT:
            return way.position;
        }
    }
    return NONE;
}

/* Follows a way and all that fork from it and are not known yet. Under a claim, all that are accepted end alike. */
static int follow_all(struct exploration *e, struct way way) {
    size_t next = e->count;
    int farthest = follow(e, way);
    while (next < e->count && !e->subject->is_out_of_memory) {
        if (farthest == e->subject->length || (way.claim && farthest != NONE))
            break;
        int end = follow(e, e->ways[next++]);
        farthest = end > farthest ? end : farthest;
    }
    return farthest;
}

int __explore(struct exploration *e, const struct claim *claim, int pc, int position, const regmatch_t *groups) {
    struct way first = {claim, pc, position};
    memcpy(first.groups, groups + 1, sizeof first.groups);
    e->count = 0;
    return follow_all(e, first);
}

struct arrival {
    int position, way;
};

static int farther_first(const void *a, const void *b) {
    return ((const struct arrival *)b)->position - ((const struct arrival *)a)->position;
}

/* What failed after one arrival is known, and not tried after the next. If all others fail, the nearest must do. */
int __farthest_explored(struct exploration *e, const struct claim *claim, int start, int end, int from,
                        const regmatch_t *groups) {
    e->open = &(struct claim){start, end, from, claim->to, claim};
    __explore(e, e->open, start, from, groups);
    struct arrival *arrivals = malloc(e->count * sizeof *arrivals);
    size_t count = 0, i = 0;
    for (size_t way = 0; arrivals && way < e->count; way++)
        if (has_stopped(e, &e->ways[way]))
            arrivals[count++] = (struct arrival){e->ways[way].position, way};
    qsort(arrivals, count, sizeof *arrivals, farther_first);
    for (; i < count && arrivals[i].position > arrivals[count - 1].position; i++) {
        struct way way = e->ways[arrivals[i].way];
        way.claim = claim;
        if (follow_all(e, way) != NONE)
            break;
    }
    int farthest = count > 0 ? arrivals[i].position : from;
    e->subject->is_out_of_memory |= !arrivals;
    e->open = NULL;
    free(arrivals);
    return farthest;
}
