/* POSIX: regcomp, which turns the tree of a regular expression into its automaton. */
#include <automaton.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put(struct __regex *regex, int pc, int action, int operand) {
    struct instruction *instruction = &regex->code[pc];
    instruction->action = action;
    instruction->operand = operand;
    if (action == FORK || action == JUMP) {
        instruction->next_source = regex->code[operand].first_source;
        regex->code[operand].first_source = pc;
    }
}

/* Writes a node's instructions from pc on, and returns where they end. */
static int emit(struct __regex *regex, int index, int pc) {
    const struct node *node = &regex->nodes[index];
    int end = pc + node->size, child = node->child;
    switch (node->kind) {
    case ONE_BYTE:
    case ASSERTION:
    case BACK_REFERENCE:
        put(regex, pc, node->kind == ONE_BYTE ? TAKE : node->kind == ASSERTION ? ASSERT : TAKE_AGAIN, node->value);
        break;
    case GROUP:
        put(regex, pc, OPEN, node->value);
        regex->code[pc].last_inner = node->last_inner;
        put(regex, emit(regex, child, pc + 1), CLOSE, node->value);
        break;
    case SEQUENCE:
        for (; pc < end; child = regex->nodes[child].next)
            pc = emit(regex, child, pc);
        break;
    case CHOICE:
        for (; regex->nodes[child].next != NONE; child = regex->nodes[child].next) {
            int jump = emit(regex, child, pc + 1);
            put(regex, pc, FORK, jump + 1);
            put(regex, jump, JUMP, end);
            pc = jump + 1;
        }
        emit(regex, child, pc);
        break;
    case REPEAT:
        for (int count = 0; count < node->least && regex->nodes[child].size > 0; count++)
            pc = emit(regex, child, pc);
        while (pc < end) {
            int fork = pc;
            put(regex, fork, FORK, end);
            pc = emit(regex, child, fork + 1);
            if (node->most == UNBOUNDED)
                put(regex, pc++, JUMP, fork);
        }
    }
    return end;
}

/* Adds the bytes that a node may take first, and says whether it may take none. */
static bool add_first_bytes(struct __regex *regex, int index) {
    const struct node *node = &regex->nodes[index];
    if (node->kind == ONE_BYTE) {
        for (size_t i = 0; i < COUNT(regex->first.words); i++)
            regex->first.words[i] |= regex->sets[node->value].words[i];
        return false;
    }
    bool may_be_empty = node->kind != CHOICE;
    for (int i = node->child; i != NONE && (may_be_empty || node->kind == CHOICE); i = regex->nodes[i].next) {
        bool child_may_be_empty = add_first_bytes(regex, i);
        may_be_empty = child_may_be_empty || (node->kind == CHOICE && may_be_empty);
    }
    return may_be_empty || (node->kind == REPEAT && node->least == 0);
}

static int build_automaton(struct __regex *regex) {
    int size = regex->nodes[regex->root].size;
    if (!(regex->code = malloc((size + 1) * sizeof *regex->code)))
        return REG_ESPACE;
    for (int pc = 0; pc <= size; pc++)
        regex->code[pc] = (struct instruction){ACCEPT, .first_source = NONE};
    emit(regex, regex->root, 0);
    if (add_first_bytes(regex, regex->root))
        memset(&regex->first, 0xff, sizeof regex->first);
    return 0;
}

int regcomp(regex_t *result, const char *pattern, int flags) {
    *result = (regex_t){calloc(1, sizeof(struct __regex))};
    struct __regex *regex = result->__compiled;
    if (!regex)
        return REG_ESPACE;
    regex->flags = flags;
    int error = __parse_regex(regex, pattern, &result->re_nsub);
    if (error || (error = build_automaton(regex)))
        regfree(result);
    return error;
}

void regfree(regex_t *compiled) {
    struct __regex *regex = compiled->__compiled;
    if (!regex)
        return;
    free(regex->nodes);
    free(regex->sets);
    free(regex->code);
    free(regex);
    compiled->__compiled = NULL;
}

size_t regerror(int error, const regex_t *compiled, char *text, size_t size) {
    static const char *const messages[] = {
        [REG_NOERROR] = "Success",
        [REG_NOMATCH] = "No match",
        [REG_BADPAT] = "Invalid regular expression",
        [REG_ECOLLATE] = "Invalid collation character",
        [REG_ECTYPE] = "Invalid character class name",
        [REG_EESCAPE] = "Trailing backslash",
        [REG_ESUBREG] = "Invalid back reference",
        [REG_EBRACK] = "Unmatched [, [^, [:, [., or [=",
        [REG_EPAREN] = "Unmatched ( or \\(",
        [REG_EBRACE] = "Unmatched \\{",
        [REG_BADBR] = "Invalid content of \\{\\}",
        [REG_ERANGE] = "Invalid range end",
        [REG_ESPACE] = "Memory exhausted",
        [REG_BADRPT] = "Invalid preceding regular expression",
        [REG_EEND] = "Premature end of regular expression",
        [REG_ESIZE] = "Regular expression too big",
        [REG_ERPAREN] = "Unmatched ) or \\)",
    };
    return snprintf(text, size, "%s", messages[(size_t)error < COUNT(messages) ? error : REG_BADPAT]) + 1;
}
