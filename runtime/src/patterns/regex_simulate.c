/*
 * Runs an automaton that has no back-references. Each instruction is visited at most once for each
 * position, so a run takes time in proportion to the product of their numbers.
 */
#include <automaton.h>
#include <stdlib.h>
#include <string.h>

/* A way that waits at a TAKE, and the position at which it began. */
struct waiting {
    int pc, origin;
};

struct simulation {
    struct subject *subject;
    uint64 round;     /* a new number for each position of each run */
    uint64 *visited;  /* the last round in which each instruction was */
    int *pending;     /* instructions that are visited, but not yet followed */
    struct waiting *now, *next;
    int next_count;
    /* The run follows the live ways of this claim, or all if it is null, as far as end. */
    const struct claim *claim;
    int end;
    regmatch_t best;
};

struct simulation *__new_simulation(struct subject *subject) {
    size_t count = subject->regex->nodes[subject->regex->root].size + 1;
    struct simulation *s = malloc(sizeof *s + count * (sizeof(uint64) + 2 * sizeof(struct waiting) + sizeof(int)));
    if (!s)
        return NULL;
    *s = (struct simulation){subject, .visited = memset(s + 1, 0, count * sizeof(uint64)), .end = count - 1};
    s->now = (struct waiting *)(s->visited + count);
    s->next = s->now + count;
    s->pending = (int *)(s->next + count);
    return s;
}

/* Takes a way as far as it gets without a byte. Of two that meet, the first to come goes on. */
static void follow(struct simulation *s, int pc, int position, int origin) {
    const struct instruction *code = s->subject->regex->code;
    for (int count = 0;; pc = s->pending[--count]) {
        while (s->visited[pc] != s->round && (!s->claim || has_bit(s->claim->live, live_index(s->claim, pc, position)))) {
            s->visited[pc] = s->round;
            const struct instruction *instruction = &code[pc];
            if (pc == s->end) {
                s->best = (regmatch_t){origin, position};
            } else if (instruction->action == TAKE) {
                if (takes(s->subject, instruction, position))
                    s->next[s->next_count++] = (struct waiting){pc, origin};
            } else if (instruction->action == JUMP) {
                pc = instruction->operand;
            } else if (instruction->action == FORK) {
                s->pending[count++] = instruction->operand;
                pc++;
            } else if (instruction->action != ASSERT || __assertion_holds(s->subject, instruction->operand, position)) {
                pc++;
            }
        }
        if (count == 0)
            return;
    }
}

/* Moves the ways past a byte, to position. They are in order of origin, and none may begin after the best match. */
static void step(struct simulation *s, int position) {
    struct waiting *now = s->next;
    int count = s->next_count;
    s->next = s->now;
    s->now = now;
    s->next_count = 0;
    s->round++;
    for (int i = 0; i < count && (s->best.rm_so == NONE || now[i].origin <= s->best.rm_so); i++)
        follow(s, now[i].pc + 1, position, now[i].origin);
}

static void begin_run(struct simulation *s) {
    s->best = (regmatch_t){NONE, NONE};
    s->next_count = 0;
    s->round++;
}

bool __simulate(struct simulation *s, int from, bool any_will_do, regmatch_t *match) {
    begin_run(s);
    for (int position = from;; step(s, ++position)) {
        if (s->best.rm_so == NONE) {
            if (s->next_count == 0) {
                position = next_candidate(s->subject, position);
                s->round++;
            }
            follow(s, 0, position, position);
        }
        bool is_found = s->best.rm_so != NONE;
        if (position == s->subject->length || (is_found && (any_will_do || s->next_count == 0))) {
            *match = s->best;
            return is_found;
        }
    }
}

/* Every live way arrives at end, so the run stops at its result, and the children of a node cost one run together. */
int __farthest_live(struct simulation *s, const struct claim *claim, int start, int end, int from) {
    s->claim = claim;
    s->end = end;
    begin_run(s);
    follow(s, start, from, from);
    for (int position = from; s->next_count > 0;)
        step(s, ++position);
    return s->best.rm_eo;
}

/* Marks an instruction of the claim, and appends it to pending if that is news. Returns the new count. */
static int mark(struct simulation *s, struct claim *claim, int pc, int position, int count) {
    if (pc < claim->start || pc >= claim->end || has_bit(claim->live, live_index(claim, pc, position)))
        return count;
    set_bit(claim->live, live_index(claim, pc, position));
    s->pending[count] = pc;
    return count + 1;
}

/* Runs the automaton backwards from the end of the claim. */
bool __mark_live(struct simulation *s, struct claim *claim) {
    const struct instruction *code = s->subject->regex->code;
    size_t goal = live_index(claim, claim->end, claim->to);
    if (!(claim->live = calloc(goal / 64 + 1, sizeof(uint64))))
        return false;
    set_bit(claim->live, goal);
    s->pending[0] = claim->end;
    for (int position = claim->to, count = 1;; position--) {
        for (int i = 0; i < count; i++) {
            int pc = s->pending[i];
            for (int source = code[pc].first_source; source != NONE; source = code[source].next_source)
                count = mark(s, claim, source, position, count);
            if (pc == claim->start || code[pc - 1].action == TAKE || code[pc - 1].action == JUMP)
                continue;
            if (code[pc - 1].action != ASSERT || __assertion_holds(s->subject, code[pc - 1].operand, position))
                count = mark(s, claim, pc - 1, position, count);
        }
        if (position == claim->from)
            return true;
        int later_count = count;
        count = 0;
        for (int i = 0; i < later_count; i++) {
            int pc = s->pending[i] - 1;
            if (pc >= claim->start && code[pc].action == TAKE && takes(s->subject, &code[pc], position - 1))
                count = mark(s, claim, pc, position - 1, count);
        }
    }
}
