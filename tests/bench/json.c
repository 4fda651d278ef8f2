/* Parsing: JSON written with snprintf, and read back by recursive descent. */
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "random.h"

static char document[4000000];
static size_t document_length;

static void emit(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    document_length += vsnprintf(document + document_length, sizeof document - document_length, format, arguments);
    va_end(arguments);
}

static void emit_value(int depth) {
    static const char *const words[] = {"true", "false", "null", "\"plain text\"", "\"a \\\"quoted\\\" word\\n\""};
    int kind = random_below(depth > 0 ? 6 : 3);
    if (kind == 0) {
        emit("%d", random_below(2000000) - 1000000);
    } else if (kind == 1) {
        emit("%.3f", 1000 * random_fraction());
    } else if (kind == 2) {
        emit("%s", words[random_below(5)]);
    } else {
        emit(kind == 3 ? "[" : "{");
        for (int i = 0, n = random_below(7); i < n; i++) {
            emit("%s\n%*s", i ? "," : "", 8 - 2 * depth, "");
            if (kind != 3)
                emit("\"field%d\": ", i);
            emit_value(depth - 1);
        }
        emit(kind == 3 ? "]" : "}");
    }
}

typedef struct {
    const char *next;
    long values, characters;
    double sum;
} Parser;

static bool accept(Parser *p, char c) {
    while (*p->next == ' ' || *p->next == '\n' || *p->next == '\t' || *p->next == '\r')
        p->next++;
    if (*p->next != c)
        return false;
    p->next++;
    return true;
}

static bool parse_word(Parser *p, const char *word) {
    if (strncmp(p->next, word, strlen(word)) != 0)
        return false;
    p->next += strlen(word);
    return true;
}

static bool parse_string(Parser *p) {
    if (!accept(p, '"'))
        return false;
    for (; *p->next != '"'; p->next++, p->characters++) {
        if (*p->next == '\\')
            p->next++;
        if (*p->next == '\0')
            return false;
    }
    p->next++;
    return true;
}

static bool parse_number(Parser *p) {
    double unit = accept(p, '-') ? -1 : 1, value = 0;
    const char *start = p->next;
    for (bool fraction = false;; p->next++) {
        if (*p->next >= '0' && *p->next <= '9') {
            value = 10 * value + (*p->next - '0');
            if (fraction)
                unit *= 0.1;
        } else if (*p->next == '.' && !fraction) {
            fraction = true;
        } else {
            break;
        }
    }
    p->sum += value * unit;
    return p->next > start;
}

static bool parse_value(Parser *p);

static bool parse_members(Parser *p, char close) {
    if (accept(p, close))
        return true;
    do {
        if (close == '}' && !(parse_string(p) && accept(p, ':')))
            return false;
        if (!parse_value(p))
            return false;
    } while (accept(p, ','));
    return accept(p, close);
}

static bool parse_value(Parser *p) {
    p->values++;
    if (accept(p, '['))
        return parse_members(p, ']');
    switch (*p->next) {
    case '{': return accept(p, '{') && parse_members(p, '}');
    case '"': return parse_string(p);
    case 't': return parse_word(p, "true");
    case 'f': return parse_word(p, "false");
    case 'n': return parse_word(p, "null");
    default: return parse_number(p);
    }
}

int main(void) {
    emit("[0");
    while (document_length < sizeof document / 2) {
        emit(", ");
        emit_value(4);
    }
    emit("]");
    Parser p = {0};
    for (int round = 0; round < 70; round++) {
        p.next = document;
        if (!parse_value(&p))
            return 1;
    }
    printf("%zu bytes, %ld values, %ld characters, sum %.3f\n", document_length, p.values, p.characters, p.sum);
    return 0;
}
