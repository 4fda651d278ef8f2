/* POSIX: matching a name with a pattern of the shell. */
#include <character_class.h>
#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

enum verdict { DIFFERS, MATCHES, UNCLOSED };

static int fold(byte c, int flags) { return flags & FNM_CASEFOLD ? tolower(c) : c; }

/* Reads a byte of a pattern, which may be escaped. At the end it gives 0. */
static int read_byte(const char **pattern, int flags) {
    if (**pattern == '\\' && !(flags & FNM_NOESCAPE))
        ++*pattern;
    return **pattern ? fold(*(*pattern)++, flags) : 0;
}

/* Says whether a text starts as [.c.] or [=c=] does, with the given mark. */
static bool is_enclosed(const char *text, char mark) {
    return text[0] == '[' && text[1] == mark && text[2] && text[3] == mark && text[4] == ']';
}

static int read_bound(const char **pattern, int flags) {
    if (!is_enclosed(*pattern, '.'))
        return read_byte(pattern, flags);
    *pattern += 5;
    return fold((*pattern)[-3], flags);
}

/* Matches a byte with a bracket expression, from after its [, and moves past it if it is closed. */
static enum verdict match_brackets(const char **pattern, byte c, int flags) {
    const char *p = *pattern;
    bool is_inverted = *p == '!' || *p == '^', is_member = false, is_valid = true;
    p += is_inverted;
    do {
        if (!*p)
            return UNCLOSED;
        size_t length = p[0] == '[' && p[1] == ':' ? strspn(p + 2, "abcdefghijklmnopqrstuvwxyz") + 2 : 0;
        if (length && p[length] == ':' && p[length + 1] == ']') {
            character_class *test = __find_class(p + 2, length - 2);
            is_valid &= test || is_member;
            is_member |= test && test(c);
            p += length + 2;
        } else if (is_enclosed(p, '=')) {
            is_member |= (byte)p[2] == c;
            p += 5;
        } else {
            int low = read_bound(&p, flags), high = low;
            if (p[0] == '-' && p[1] && p[1] != ']') {
                p++;
                high = read_bound(&p, flags);
            }
            is_member |= low <= fold(c, flags) && fold(c, flags) <= high;
        }
    } while (*p != ']');
    *pattern = p + 1;
    return is_valid && is_member != is_inverted ? MATCHES : DIFFERS;
}

/* Says whether a byte of a name can only be matched by itself. */
static bool is_protected(const char *name, const char *at, int flags) {
    bool has_folders = flags & FNM_PATHNAME;
    if (*at == '.')
        return flags & FNM_PERIOD && (at == name || (has_folders && at[-1] == '/'));
    return !*at || (has_folders && *at == '/');
}

/* Matches a byte of a name with the next item of a pattern, and moves past that. */
static bool match_item(const char **pattern, const char *name, const char *at, int flags) {
    char first = **pattern;
    if (first != '?' && first != '[')
        return *at && read_byte(pattern, flags) == fold(*at, flags);
    ++*pattern;
    if (is_protected(name, at, flags))
        return false;
    enum verdict verdict = first == '?' ? MATCHES : match_brackets(pattern, *at, flags);
    return verdict == UNCLOSED ? *at == '[' : verdict == MATCHES;
}

/* Only the last star is ever made to take more: whatever an earlier one could take in addition, it can too. */
int fnmatch(const char *pattern, const char *name, int flags) {
    const char *at = name, *after_star = NULL, *star_end = NULL;
    while (*pattern || (*at && !(flags & FNM_LEADING_DIR && *at == '/'))) {
        if (*pattern == '*') {
            if (*at == '.' && is_protected(name, at, flags))
                return FNM_NOMATCH;
            after_star = ++pattern;
            star_end = at;
        } else if (match_item(&pattern, name, at, flags)) {
            at++;
        } else if (after_star && !is_protected(name, star_end, flags)) {
            pattern = after_star;
            at = ++star_end;
        } else {
            return FNM_NOMATCH;
        }
    }
    return 0;
}
