/* POSIX: the syntax of basic and extended regular expressions, with GNU's escapes. */
#include <automaton.h>
#include <character_class.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HEIGHT = 1000, MOST_SIZE = 1 << 21 };

struct parser {
    struct __regex *regex;
    const char *next;
    bool is_extended;
    int error; /* the first; after it nothing is left to read */
    int node_count, set_count, group_count, depth;
    unsigned closed; /* a bit for each group that a back-reference may name here */
};

static void refuse(struct parser *p, int error) {
    if (!p->error)
        p->error = error;
    p->next = "";
}

/* Returns the length of an operator if it comes next. In a basic expression all but * take a backslash. */
static int operator_length(const struct parser *p, char c) {
    if (p->is_extended || c == '*')
        return *p->next == c;
    return p->next[0] == '\\' && p->next[1] == c ? 2 : 0;
}

static bool accept(struct parser *p, char c) {
    int length = operator_length(p, c);
    p->next += length;
    return length;
}

static bool is_at_end_of_branch(const struct parser *p) {
    return !*p->next || operator_length(p, '|') || (p->depth > 0 && operator_length(p, ')'));
}

/* Adds a node whose children are complete, and works out what it inherits from them. */
static int add_node(struct parser *p, struct node node) {
    struct node *nodes = p->regex->nodes;
    bool is_one_instruction = node.kind == ONE_BYTE || node.kind == ASSERTION || node.kind == BACK_REFERENCE;
    /* A group has an OPEN and a CLOSE, and each child of a choice but the last has a FORK and a JUMP. */
    long size = node.kind == GROUP ? 2 : node.kind == CHOICE ? -2 : is_one_instruction;
    node.has_group = node.kind == GROUP;
    for (int i = node.child; i != NONE; i = nodes[i].next) {
        size += nodes[i].size + (node.kind == CHOICE ? 2 : 0);
        node.height = larger(node.height, nodes[i].height + 1);
        node.has_group |= nodes[i].has_group;
    }
    if (node.kind == REPEAT)
        size = node.least * size + (node.most == UNBOUNDED ? size + 2 : (node.most - node.least) * (size + 1));
    if (size > MOST_SIZE || node.height > MOST_HEIGHT)
        refuse(p, REG_ESIZE);
    node.size = smaller(size, MOST_SIZE);
    node.next = NONE;
    nodes[p->node_count] = node;
    return p->node_count++;
}

static int add_leaf(struct parser *p, int kind, int value) {
    return add_node(p, (struct node){kind, value, .child = NONE});
}

static int add_set(struct parser *p, struct byte_set set, bool is_inverted) {
    for (int c = 'a'; p->regex->flags & REG_ICASE && c <= 'z'; c++) {
        if (has_bit(set.words, c) || has_bit(set.words, toupper(c))) {
            set_bit(set.words, c);
            set_bit(set.words, toupper(c));
        }
    }
    for (size_t i = 0; is_inverted && i < COUNT(set.words); i++)
        set.words[i] = ~set.words[i];
    p->regex->sets[p->set_count] = set;
    return add_leaf(p, ONE_BYTE, p->set_count++);
}

static int add_all_but(struct parser *p, struct byte_set set) {
    if (p->regex->flags & REG_NEWLINE)
        set_bit(set.words, '\n');
    return add_set(p, set, true);
}

static struct byte_set only(byte c) {
    struct byte_set set = {0};
    set_bit(set.words, c);
    return set;
}

static void include_class(struct byte_set *set, character_class *test) {
    for (int c = 0; c < 256; c++)
        if (test(c))
            set_bit(set->words, c);
}

/* Adds one member of a bracket expression to a set. Returns its byte, or NONE if it cannot bound a range. */
static int parse_member(struct parser *p, struct byte_set *set) {
    int c = (byte)*p->next;
    char kind = c == '[' ? p->next[1] : 0;
    if (!c) {
        refuse(p, REG_EBRACK);
        return NONE;
    }
    if (kind != ':' && kind != '.' && kind != '=') {
        p->next++;
        set_bit(set->words, c);
        return c;
    }
    const char *name = p->next + 2, *end = strstr(name, (char[]){kind, ']', 0});
    if (!end) {
        refuse(p, REG_EBRACK);
        return NONE;
    }
    p->next = end + 2;
    character_class *test = kind == ':' ? __find_class(name, end - name) : NULL;
    if (test)
        include_class(set, test);
    else if (kind != ':' && end == name + 1)
        set_bit(set->words, (byte)*name);
    else
        refuse(p, kind == ':' ? REG_ECTYPE : REG_ECOLLATE);
    return kind == '.' ? (byte)*name : NONE;
}

static bool is_at_range(const struct parser *p) { return p->next[0] == '-' && p->next[1] != ']'; }

static int parse_brackets(struct parser *p) {
    struct byte_set set = {0};
    bool is_inverted = *p->next == '^';
    p->next += is_inverted;
    do {
        int low = parse_member(p, &set);
        if (!is_at_range(p))
            continue;
        p->next++;
        int high = parse_member(p, &set);
        if (low == NONE || high < low || is_at_range(p))
            refuse(p, REG_ERANGE);
        for (int c = low; !p->error && c < high; c++)
            set_bit(set.words, c);
    } while (!p->error && *p->next != ']');
    p->next += !p->error;
    return is_inverted ? add_all_but(p, set) : add_set(p, set, false);
}

static int parse_escape(struct parser *p) {
    static const char assertions[] = {[TEXT_START] = '`', [TEXT_END] = '\'', [WORD_START] = '<',
                                      [WORD_END] = '>',   [WORD_EDGE] = 'b', [NO_WORD_EDGE] = 'B'};
    byte c = *p->next++;
    if (!c)
        refuse(p, REG_EESCAPE);
    const char *assertion = memchr(assertions, c, sizeof assertions);
    if (assertion)
        return add_leaf(p, ASSERTION, assertion - assertions);
    if (c >= '1' && c <= '9') {
        if (!(p->closed >> (c - '0') & 1))
            refuse(p, REG_ESUBREG);
        p->regex->referenced |= 1 << (c - '0');
        return add_leaf(p, BACK_REFERENCE, c - '0');
    }
    if (!strchr("wWsS", c))
        return add_set(p, only(c), false);
    struct byte_set set = {0};
    include_class(&set, tolower(c) == 'w' ? is_word_byte : isspace);
    return add_set(p, set, isupper(c));
}

static int parse_choice(struct parser *);

static int parse_group(struct parser *p) {
    int number = ++p->group_count;
    if (++p->depth > MOST_HEIGHT)
        refuse(p, REG_ESIZE);
    int child = parse_choice(p);
    p->depth--;
    if (!accept(p, ')'))
        refuse(p, REG_EPAREN);
    if (number <= NAMED_GROUPS)
        p->closed |= 1 << number;
    return add_node(p, (struct node){GROUP, number, .last_inner = p->group_count, .child = child});
}

static int parse_atom(struct parser *p, bool is_first) {
    if (accept(p, '('))
        return parse_group(p);
    bool is_misplaced_repeat = operator_length(p, '{') || (p->is_extended && strchr("*+?", *p->next));
    if (is_misplaced_repeat || (!p->is_extended && operator_length(p, ')'))) {
        refuse(p, is_misplaced_repeat ? REG_BADRPT : REG_EPAREN);
        return add_leaf(p, SEQUENCE, 0);
    }
    byte c = *p->next++;
    if (c == '^' && (p->is_extended || is_first))
        return add_leaf(p, ASSERTION, LINE_START);
    if (c == '$' && (p->is_extended || is_at_end_of_branch(p)))
        return add_leaf(p, ASSERTION, LINE_END);
    if (c == '.')
        return add_all_but(p, only(0));
    return c == '[' ? parse_brackets(p) : c == '\\' ? parse_escape(p) : add_set(p, only(c), false);
}

static int parse_count(struct parser *p, int if_absent) {
    if (!isdigit((byte)*p->next))
        return if_absent;
    int count = 0;
    while (isdigit((byte)*p->next))
        count = smaller(count * 10 + (*p->next++ - '0'), RE_DUP_MAX + 1);
    return count;
}

static void parse_interval(struct parser *p, struct node *repeat) {
    repeat->least = parse_count(p, *p->next == ',' ? 0 : NONE);
    repeat->most = repeat->least;
    if (*p->next == ',') {
        p->next++;
        repeat->most = parse_count(p, UNBOUNDED);
    }
    if (!accept(p, '}'))
        refuse(p, strstr(p->next, p->is_extended ? "}" : "\\}") ? REG_BADBR : REG_EBRACE);
    else if (repeat->least == NONE || repeat->most < repeat->least)
        refuse(p, REG_BADBR);
    else if ((repeat->most == UNBOUNDED ? repeat->least : repeat->most) > RE_DUP_MAX)
        refuse(p, REG_ESIZE);
}

/* An atom and the operators that repeat it. An assertion takes none. */
static int parse_piece(struct parser *p, bool is_first) {
    int piece = parse_atom(p, is_first);
    while (p->regex->nodes[piece].kind != ASSERTION) {
        struct node repeat = {REPEAT, .most = UNBOUNDED, .child = piece};
        if (!p->is_extended && p->regex->nodes[piece].kind == REPEAT && (*p->next == '*' || operator_length(p, '{')))
            refuse(p, REG_BADRPT);
        if (accept(p, '+'))
            repeat.least = 1;
        else if (accept(p, '?'))
            repeat.most = 1;
        else if (accept(p, '{'))
            parse_interval(p, &repeat);
        else if (!accept(p, '*'))
            break;
        if (!p->error)
            piece = add_node(p, repeat);
    }
    return piece;
}

/* Makes a node of a list of siblings, unless it has just one. */
static int join(struct parser *p, int kind, int first) {
    bool is_alone = first != NONE && p->regex->nodes[first].next == NONE;
    return is_alone ? first : add_node(p, (struct node){kind, .child = first});
}

static int parse_branch(struct parser *p) {
    int first = NONE;
    for (int *link = &first; !is_at_end_of_branch(p); link = &p->regex->nodes[*link].next)
        *link = parse_piece(p, first == NONE);
    return join(p, SEQUENCE, first);
}

static int parse_choice(struct parser *p) {
    unsigned closed_before = p->closed, closed_in_any = 0;
    int first, *link = &first;
    do {
        p->closed = closed_before;
        *link = parse_branch(p);
        link = &p->regex->nodes[*link].next;
        closed_in_any |= p->closed;
    } while (accept(p, '|'));
    p->closed = closed_in_any;
    return join(p, CHOICE, first);
}

int __parse_regex(struct __regex *regex, const char *pattern, size_t *group_count) {
    size_t length = strlen(pattern);
    if (length > MOST_SIZE)
        return REG_ESIZE;
    /* A byte makes at most one set. A parenthesis makes the most nodes: a group, a choice and a sequence. */
    regex->sets = malloc((length + 1) * sizeof *regex->sets);
    regex->nodes = malloc(3 * (length + 1) * sizeof *regex->nodes);
    if (!regex->sets || !regex->nodes)
        return REG_ESPACE;
    struct parser p = {regex, pattern, .is_extended = regex->flags & REG_EXTENDED};
    regex->root = parse_choice(&p);
    *group_count = p.group_count;
    return p.error;
}
