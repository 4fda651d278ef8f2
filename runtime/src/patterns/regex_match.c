/*
 * POSIX: regexec. The whole match is the longest of those that start first. Within that, each node, from
 * left to right and from the outside in, takes as much as it can while the rest can still match.
 */
#include <automaton.h>
#include <stdlib.h>
#include <string.h>

struct matcher {
    struct subject subject;
    struct simulation *simulation; /* null if there are back-references */
    struct exploration exploration;
    regmatch_t *groups;
};

bool __assertion_holds(const struct subject *subject, enum assertion assertion, int position) {
    int before = position > 0 ? subject->text[position - 1] : NONE;
    int after = position < subject->length ? subject->text[position] : NONE;
    bool has_lines = subject->regex->flags & REG_NEWLINE;
    switch (assertion) {
    case LINE_START:
        return before == NONE ? !(subject->flags & REG_NOTBOL) : has_lines && before == '\n';
    case LINE_END:
        return after == NONE ? !(subject->flags & REG_NOTEOL) : has_lines && after == '\n';
    case TEXT_START:
        return before == NONE;
    case TEXT_END:
        return after == NONE;
    case WORD_START:
        return !is_word_byte(before) && is_word_byte(after);
    case WORD_END:
        return is_word_byte(before) && !is_word_byte(after);
    default:
        return (is_word_byte(before) != is_word_byte(after)) == (assertion == WORD_EDGE);
    }
}

/* Says whether a claim can be met from an instruction and a position. */
static bool can_go_on(struct matcher *m, const struct claim *claim, int pc, int position) {
    if (m->simulation)
        return has_bit(claim->live, live_index(claim, pc, position));
    return __explore(&m->exploration, claim, pc, position, m->groups) != NONE;
}

/* Returns the longest claim that a child, whose instructions begin at start, can have within its parent's. */
static struct claim longest_claim(struct matcher *m, const struct claim *parent, int child, int start, int from) {
    int end = start + m->subject.regex->nodes[child].size;
    int to = m->simulation ? __farthest_live(m->simulation, parent, start, end, from)
                           : __farthest_explored(&m->exploration, parent, start, end, from, m->groups);
    return (struct claim){start, end, from, to, parent};
}

static void divide(struct matcher *, int index, struct claim);

static void divide_sequence(struct matcher *m, const struct node *node, const struct claim *claim) {
    const struct node *nodes = m->subject.regex->nodes;
    int last_needed = node->child;
    for (int i = node->child; i != NONE; i = nodes[i].next)
        last_needed = nodes[i].has_group ? i : last_needed;
    struct claim part = {.end = claim->start, .to = claim->from};
    for (int i = node->child; i != nodes[last_needed].next; i = nodes[i].next) {
        part = longest_claim(m, claim, i, part.end, part.to);
        divide(m, i, part);
    }
}

static void divide_choice(struct matcher *m, const struct node *node, const struct claim *claim) {
    const struct node *nodes = m->subject.regex->nodes;
    int child = node->child, pc = claim->start;
    for (; nodes[child].next != NONE && !can_go_on(m, claim, pc + 1, claim->from); child = nodes[child].next)
        pc += nodes[child].size + 2;
    pc += nodes[child].next != NONE;
    divide(m, child, (struct claim){pc, pc + nodes[child].size, claim->from, claim->to, claim});
}

/* A round beyond the least is empty only if it is the first, or if a back-reference needs it so. */
static void divide_repeat(struct matcher *m, const struct node *node, const struct claim *claim) {
    int size = m->subject.regex->nodes[node->child].size;
    struct claim round = {.to = claim->from};
    int count = 0;
    for (bool is_last = false; count < node->most && !is_last && !m->subject.is_out_of_memory; count++) {
        int optional = count < node->least || node->most == UNBOUNDED ? 0 : count - node->least;
        int start = claim->start + smaller(count, node->least) * size + optional * (size + 1) + (count >= node->least);
        is_last = count >= node->least && round.to == claim->to;
        if (is_last && (count > 0 ? can_go_on(m, claim, claim->end, claim->to) : !can_go_on(m, claim, start, claim->to)))
            break;
        int from = round.to;
        if (is_last && !m->simulation) /* it may not leave a back-reference's group to a later round */
            round = (struct claim){start, start + size, from, from, claim, .resume = claim->end};
        else
            round = longest_claim(m, claim, node->child, start, from);
        if (!m->simulation)
            divide(m, node->child, round); /* the next round may depend on this one's groups */
    }
    if (m->simulation && count > 0)
        divide(m, node->child, round);
}

/* Sets the groups within a node that is known to meet a claim. */
static void divide(struct matcher *m, int index, struct claim claim) {
    const struct node *node = &m->subject.regex->nodes[index];
    if (!node->has_group || node->size == 0 || m->subject.is_out_of_memory)
        return;
    if (node->kind == GROUP) {
        for (int i = node->value + 1; i <= node->last_inner; i++)
            m->groups[i] = (regmatch_t){NONE, NONE};
        m->groups[node->value] = (regmatch_t){claim.from, claim.to};
        divide(m, node->child, (struct claim){claim.start + 1, claim.end - 1, claim.from, claim.to, &claim});
        return;
    }
    if (m->simulation && !__mark_live(m->simulation, &claim)) {
        m->subject.is_out_of_memory = true;
        return;
    }
    (node->kind == SEQUENCE ? divide_sequence : node->kind == CHOICE ? divide_choice : divide_repeat)(m, node, &claim);
    free(claim.live);
}

static bool find_match(struct matcher *m, int from, bool any_will_do) {
    if (m->simulation)
        return __simulate(m->simulation, from, any_will_do, &m->groups[0]);
    for (; from <= m->subject.length && !m->subject.is_out_of_memory; from++) {
        from = next_candidate(&m->subject, from);
        m->groups[0] = (regmatch_t){from, __explore(&m->exploration, NULL, 0, from, m->groups)};
        if (m->groups[0].rm_eo != NONE)
            return true;
    }
    return false;
}

static int match(struct matcher *m, int from, size_t group_count, regmatch_t *matches, size_t count) {
    const struct __regex *regex = m->subject.regex;
    for (size_t i = 0; i < group_count; i++)
        m->groups[i] = (regmatch_t){NONE, NONE};
    bool is_found = find_match(m, from, count == 0);
    if (is_found && count > 1)
        divide(m, regex->root, (struct claim){0, regex->nodes[regex->root].size, m->groups->rm_so, m->groups->rm_eo});
    if (m->subject.is_out_of_memory)
        return REG_ESPACE;
    for (size_t i = 0; is_found && i < count; i++)
        matches[i] = i < group_count ? m->groups[i] : (regmatch_t){NONE, NONE};
    return is_found ? 0 : REG_NOMATCH;
}

int regexec(const regex_t *compiled, const char *text, size_t count, regmatch_t *matches, int flags) {
    const struct __regex *regex = compiled->__compiled;
    if (!regex || flags & ~(REG_NOTBOL | REG_NOTEOL | REG_STARTEND))
        return REG_BADPAT;
    long from = flags & REG_STARTEND ? matches->rm_so : 0;
    long length = flags & REG_STARTEND ? matches->rm_eo : (long)strlen(text);
    if (from < 0 || from > length)
        return REG_NOMATCH;
    if (length >= UNBOUNDED)
        return REG_ESPACE;

    size_t group_count = larger(compiled->re_nsub, NAMED_GROUPS) + 1;
    struct matcher m = {{regex, (const byte *)text, length, flags}, .exploration = {&m.subject}};
    m.groups = malloc(group_count * sizeof *m.groups);
    m.simulation = regex->referenced ? NULL : __new_simulation(&m.subject);
    bool has_memory = m.groups && (m.simulation || regex->referenced);
    int result = has_memory ? match(&m, from, group_count, matches, regex->flags & REG_NOSUB ? 0 : count) : REG_ESPACE;
    free(m.groups);
    free(m.simulation);
    free(m.exploration.ways);
    free(m.exploration.table);
    return result;
}
