/*
 * POSIX and GNU: command-line options. As in glibc, options may follow operands, which are moved
 * behind them, unless the option string starts with "+" or POSIXLY_CORRECT is set.
 */
#include <base.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

REPLACEABLE_VARIABLE char *optarg;
REPLACEABLE_VARIABLE int optind = 1, opterr = 1, optopt = '?';

static const char *cluster; /* the letters that are left of a word such as -abc */

/* The operands that have been passed over. Options that were read after them lie between them and optind. */
static int first_operand, operand_count;

struct command {
    int count;
    char **words;
    const char *letters;
    bool is_quiet;
};

/* The format takes the name of the program and that of the option. One call writes the message, in one piece. */
static int complain(const struct command *command, int option, bool lacks_argument, const char *format,
                    const char *name) {
    optopt = option;
    if (opterr && !command->is_quiet)
        fprintf(stderr, format, command->words[0], name);
    return lacks_argument && command->is_quiet ? ':' : '?';
}

static int short_option(const struct command *command) {
    char letter = *cluster++;
    const char *known = letter == ':' ? NULL : strchr(command->letters, letter), *rest = cluster;
    bool takes_argument = known && known[1] == ':';
    if (!*rest || takes_argument) {
        cluster = NULL;
        optind++;
    }
    if (!known)
        return complain(command, letter, false, "%s: invalid option -- '%.1s'\n", rest - 1);
    if (takes_argument && *rest) {
        optarg = (char *)rest;
    } else if (takes_argument && known[2] != ':') {
        if (optind == command->count)
            return complain(command, letter, true, "%s: option requires an argument -- '%.1s'\n", rest - 1);
        optarg = command->words[optind++];
    }
    return letter;
}

static bool is_same(const struct option *a, const struct option *b) {
    return a->has_arg == b->has_arg && a->flag == b->flag && a->val == b->val;
}

static int long_option(const struct command *command, const struct option *options, int *index) {
    char *name = command->words[optind++] + 2;
    size_t length = strcspn(name, "=");
    const struct option *found = NULL;
    bool is_ambiguous = false;
    for (const struct option *option = options; option->name; option++) {
        if (strncmp(option->name, name, length) != 0)
            continue;
        bool is_exact = !option->name[length];
        is_ambiguous = !is_exact && (is_ambiguous || (found && !is_same(found, option)));
        if (!found || is_exact)
            found = option;
        if (is_exact)
            break;
    }
    if (!found || is_ambiguous)
        return complain(command, 0, false,
                        found ? "%s: option '--%s' is ambiguous\n" : "%s: unrecognized option '--%s'\n", name);

    if (name[length]) {
        if (found->has_arg == no_argument)
            return complain(command, found->val, false, "%s: option '--%s' doesn't allow an argument\n", found->name);
        optarg = name + length + 1;
    } else if (found->has_arg == required_argument) {
        if (optind == command->count)
            return complain(command, found->val, true, "%s: option '--%s' requires an argument\n", found->name);
        optarg = command->words[optind++];
    }
    if (index)
        *index = found - options;
    if (found->flag)
        *found->flag = found->val;
    return found->flag ? 0 : found->val;
}

/* Moves the operands that were passed over up to optind. */
static void gather_operands(char **words) {
    if (operand_count == 0 || first_operand + operand_count > optind) { /* the program may have set optind back */
        first_operand = optind;
        operand_count = 0;
    }
    for (; first_operand + operand_count < optind; first_operand++) {
        char *option = words[first_operand + operand_count];
        memmove(words + first_operand + 1, words + first_operand, operand_count * sizeof *words);
        words[first_operand] = option;
    }
}

static bool is_operand(const char *word) { return word[0] != '-' || !word[1]; }

static int end_of_options(char **words) {
    gather_operands(words);
    optind = first_operand;
    operand_count = 0;
    return -1;
}

static int next_option(int count, char **words, const char *letters, const struct option *options, int *index) {
    char order = *letters == '+' || *letters == '-' ? *letters++ : getenv("POSIXLY_CORRECT") ? '+' : 0;
    struct command command = {count, words, letters, *letters == ':'};
    optarg = NULL;
    if (optind == 0) {
        optind = 1;
        cluster = NULL;
    }
    if (cluster)
        return short_option(&command);

    gather_operands(words);
    for (; !order && optind < count && is_operand(words[optind]); optind++)
        operand_count++;
    if (optind >= count || (order == '+' && is_operand(words[optind])))
        return end_of_options(words);
    if (is_operand(words[optind])) {
        optarg = words[optind++];
        return 1;
    }
    if (strcmp(words[optind], "--") == 0) {
        optind++;
        return end_of_options(words);
    }
    if (options && words[optind][1] == '-')
        return long_option(&command, options, index);
    cluster = words[optind] + 1;
    return short_option(&command);
}

int getopt(int count, char *const *words, const char *letters) {
    return next_option(count, (char **)words, letters, NULL, NULL);
}

int getopt_long(int count, char *const *words, const char *letters, const struct option *options, int *index) {
    return next_option(count, (char **)words, letters, options, index);
}
