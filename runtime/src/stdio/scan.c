/* C11 7.21.6.2 and 7.29.2.2: the scanf family, narrow and wide. */
#include <conversion.h>
#include <digits.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <stream.h>
#include <string.h>
#include <wchar.h>

/* A place in a narrow or a wide string. */
struct cursor {
    const byte *address;
    size_t step;
};

static struct cursor narrow(const char *string) { return (struct cursor){(const byte *)string, 1}; }
static struct cursor wide(const wchar_t *string) { return (struct cursor){(const byte *)string, sizeof *string}; }

static inline int character_at(struct cursor cursor, size_t index) {
    return cursor.step == 1 ? cursor.address[index] : (int)((const wchar_t *)cursor.address)[index];
}

static inline int take_character(struct cursor *cursor) {
    int c = character_at(*cursor, 0);
    cursor->address += cursor->step;
    return c;
}

static inline bool skip_character(struct cursor *cursor, int c) {
    return character_at(*cursor, 0) == c && take_character(cursor);
}

/* The input: a stream, or if that is null, a string. */
struct input {
    FILE *stream;
    struct cursor string;
    size_t consumed;
    size_t field_end; /* the value of consumed at which the field's width is used up */
    bool has_ended;   /* after an error, such as a signal's interruption, the call must not read again */
};

static NOINLINE int peek_beyond_buffer(struct input *input) {
    if (!input->has_ended)
        input->has_ended = !__refill(input->stream);
    return input->has_ended ? EOF : *input->stream->read_next;
}

static inline int peek(struct input *input) {
    if (input->consumed == input->field_end)
        return EOF;
    if (input->stream)
        return LIKELY(input->stream->read_next < input->stream->read_end) ? *input->stream->read_next
                                                                          : peek_beyond_buffer(input);
    int c = character_at(input->string, input->consumed);
    return c ? c : EOF;
}

static inline void advance(struct input *input) {
    input->consumed++;
    if (input->stream)
        input->stream->read_next++;
}

static void skip_white_space(struct input *input) {
    while (is_white_space(peek(input)))
        advance(input);
}

/* One conversion specification. */
struct conversion {
    void *target; /* null if the assignment is suppressed */
    size_t width; /* 0 if there is none */
    enum length length;
    bool allocates; /* POSIX's "m": target receives a string from malloc */
    int letter;
    struct cursor set; /* for "[", what follows it */
};

/* Characters that are collected on the stack for as long as they fit. */
struct text {
    char *characters;
    size_t size, capacity;
    bool is_incomplete; /* memory ran out */
    char on_stack[128];
};

static void begin_text(struct text *text) {
    text->characters = text->on_stack;
    text->size = 0;
    text->capacity = sizeof text->on_stack;
    text->is_incomplete = false;
}

static void end_text(struct text *text) {
    if (text->characters != text->on_stack)
        free(text->characters);
}

static NOINLINE bool grow_text(struct text *text) {
    char *grown = malloc(2 * text->capacity);
    if (!grown) {
        text->is_incomplete = true;
        return false;
    }
    memcpy(grown, text->characters, text->size);
    end_text(text);
    text->characters = grown;
    text->capacity *= 2;
    return true;
}

static inline void append(struct text *text, char c) {
    if (text->size < text->capacity || grow_text(text))
        text->characters[text->size++] = c;
}

/* Moves the next character to the text if it is c, or the capital of c. */
static bool accept(struct input *input, struct text *text, int c) {
    int next = peek(input);
    if (next != c && !(c >= 'a' && next == c - 'a' + 'A'))
        return false;
    append(text, c);
    advance(input);
    return true;
}

static void accept_sign(struct input *input, struct text *text) {
    if (!accept(input, text, '-'))
        accept(input, text, '+');
}

static bool accept_word(struct input *input, struct text *text, const char *word) {
    while (*word && accept(input, text, *word))
        word++;
    return !*word;
}

static bool accept_digits(struct input *input, struct text *text, unsigned base) {
    size_t start = input->consumed;
    for (int c; digit_value(c = peek(input)) < base; advance(input))
        append(text, c);
    return input->consumed > start;
}

unsigned long __isoc23_strtoul(const char *, char **, int); /* which reads the prefix of %b */

static bool scan_integer(struct input *input, struct text *text, const struct conversion *conversion) {
    int letter = conversion->letter;
    int base = letter == 'd' || letter == 'u' ? 10 : letter == 'i' ? 0 : letter == 'o' ? 8 : letter == 'b' ? 2 : 16;
    bool is_nil = letter == 'p' && accept(input, text, '(');
    if (is_nil && !accept_word(input, text, "nil)"))
        return false;
    if (!is_nil) {
        accept_sign(input, text);
        bool has_zero = base != 10 && accept(input, text, '0');
        if (has_zero && base == 2)
            accept(input, text, 'b');
        else if (has_zero && base != 8 && accept(input, text, 'x'))
            base = 16;
        else if (base == 0)
            base = has_zero ? 8 : 10;
        if (!accept_digits(input, text, base) && !has_zero)
            return false;
    }
    append(text, 0);
    if (conversion->target && !text->is_incomplete) {
        bool is_signed = letter == 'd' || letter == 'i';
        uint64 value = is_signed ? (uint64)strtol(text->characters, NULL, base) : __isoc23_strtoul(text->characters, NULL, base);
        store_integer(conversion->target, letter == 'p' ? LONG : conversion->length, value);
    }
    return true;
}

/* As in glibc, an exponent that breaks off, as in "1e+", is consumed and ignored. */
static bool accept_float(struct input *input, struct text *text) {
    accept_sign(input, text);
    if (accept(input, text, 'n'))
        return accept_word(input, text, "an");
    if (accept(input, text, 'i'))
        return accept_word(input, text, "nf") && (!accept(input, text, 'i') || accept_word(input, text, "nity"));

    bool has_digits = accept(input, text, '0');
    bool is_hexadecimal = has_digits && accept(input, text, 'x');
    unsigned base = is_hexadecimal ? 16 : 10;
    has_digits = accept_digits(input, text, base) || (has_digits && !is_hexadecimal);
    bool has_point = accept(input, text, '.');
    if (has_point)
        has_digits |= accept_digits(input, text, base);
    if (has_digits && accept(input, text, is_hexadecimal ? 'p' : 'e')) {
        accept_sign(input, text);
        accept_digits(input, text, 10);
    }
    return has_digits || (is_hexadecimal && has_point);
}

static bool scan_float(struct input *input, struct text *text, const struct conversion *conversion) {
    if (!accept_float(input, text))
        return false;
    append(text, 0);
    if (!conversion->target || text->is_incomplete)
        return true;
    if (conversion->length == LONG_LONG)
        *(long double *)conversion->target = strtold(text->characters, NULL);
    else if (conversion->length == LONG)
        *(double *)conversion->target = strtod(text->characters, NULL);
    else
        *(float *)conversion->target = strtof(text->characters, NULL);
    return true;
}

/* Says whether c is in a scanset such as "^a-z]". */
static bool is_in_set(struct cursor set, int c) {
    bool is_negated = skip_character(&set, '^');
    do {
        int first = take_character(&set), last = first, after_dash;
        if (character_at(set, 0) == '-' && (after_dash = character_at(set, 1)) != ']' && after_dash >= first) {
            take_character(&set);
            last = after_dash; /* which is left, as it may begin another range */
        }
        if (c >= first && c <= last)
            return !is_negated;
    } while (character_at(set, 0) != ']');
    return is_negated;
}

static bool belongs(const struct conversion *conversion, int c) {
    if (c == EOF)
        return false;
    return conversion->letter == 's' ? !is_white_space(c) : conversion->letter == 'c' || is_in_set(conversion->set, c);
}

static inline void store_character(struct text *text, const struct conversion *conversion, size_t index, int c) {
    if (!conversion->target)
        return;
    if (conversion->allocates) {
        for (size_t i = 0; i < (conversion->length == LONG ? sizeof(wchar_t) : 1); i++)
            append(text, c >> 8 * i);
    } else if (conversion->length == LONG) {
        ((wchar_t *)conversion->target)[index] = c;
    } else {
        ((char *)conversion->target)[index] = c;
    }
}

static bool scan_characters(struct input *input, struct text *text, const struct conversion *conversion) {
    size_t count = 0;
    for (int c; belongs(conversion, c = peek(input)); advance(input))
        store_character(text, conversion, count++, c);
    if (count == 0)
        return false;
    if (conversion->letter != 'c')
        store_character(text, conversion, count, 0);
    if (!conversion->allocates || !conversion->target)
        return true;
    void *copy = *(void **)conversion->target = text->is_incomplete ? NULL : malloc(text->size);
    return copy && memcpy(copy, text->characters, text->size);
}

enum outcome { MATCHED, MISMATCHED, INPUT_ENDED };

static enum outcome match_literal(struct input *input, int c) {
    int next = peek(input);
    if (next != c)
        return next == EOF ? INPUT_ENDED : MISMATCHED;
    advance(input);
    return MATCHED;
}

static bool scan_field(struct input *input, struct text *text, const struct conversion *conversion) {
    switch (conversion->letter) {
    case 'd': case 'i': case 'u': case 'o': case 'x': case 'X': case 'b': case 'p':
        return scan_integer(input, text, conversion);
    case 'a': case 'e': case 'f': case 'g': case 'A': case 'E': case 'F': case 'G':
        return scan_float(input, text, conversion);
    case 'c': case 's': case '[':
        return scan_characters(input, text, conversion);
    default:
        return false;
    }
}

static enum outcome convert(struct input *input, const struct conversion *conversion) {
    if (conversion->letter == 'n') {
        if (conversion->target)
            store_integer(conversion->target, conversion->length, input->consumed);
        return MATCHED;
    }
    if (conversion->letter != 'c' && conversion->letter != '[')
        skip_white_space(input);
    if (conversion->letter == '%')
        return match_literal(input, '%');
    if (peek(input) == EOF)
        return INPUT_ENDED;

    size_t width = conversion->width ? conversion->width : conversion->letter == 'c';
    if (width)
        input->field_end = input->consumed + width;
    struct text text;
    begin_text(&text);
    bool has_matched = scan_field(input, &text, conversion) && !text.is_incomplete;
    end_text(&text);
    input->field_end = ULONG_MAX;
    return has_matched ? MATCHED : MISMATCHED;
}

static size_t read_number(struct cursor *format) {
    size_t n = 0;
    while (is_decimal_digit(character_at(*format, 0)))
        n = smaller(n * 10 + (take_character(format) - '0'), INT_MAX);
    return n;
}

/* Moves past the rest of a scanset, and says whether it is closed. */
static bool skip_set(struct cursor *format) {
    skip_character(format, '^');
    skip_character(format, ']');
    for (int c; (c = take_character(format)) != ']';)
        if (!c)
            return false;
    return true;
}

/* The arguments of a call. POSIX lets a format name them by position, as in "%2$d". */
struct arguments {
    va_list next, first;
};

static void *take_target(struct arguments *arguments, size_t position) {
    if (position) {
        va_end(arguments->next);
        va_copy(arguments->next, arguments->first);
        while (--position)
            va_arg(arguments->next, void *);
    }
    return va_arg(arguments->next, void *);
}

/* Reads what follows a "%", and says whether it is well formed. */
static bool read_conversion(struct cursor *format, struct conversion *conversion, struct arguments *arguments) {
    struct cursor start = *format;
    size_t position = read_number(format);
    if (!skip_character(format, '$')) {
        position = 0;
        *format = start;
    }
    bool is_suppressed = skip_character(format, '*');
    skip_character(format, '\''); /* the "C" locale does not group digits */
    *conversion = (struct conversion){.width = read_number(format)};
    conversion->allocates = skip_character(format, 'm');
    if (skip_character(format, 'w')) {
        bool is_fast = skip_character(format, 'f');
        conversion->length = length_of_width(read_number(format), is_fast);
    }
    for (int length; (length = next_length(conversion->length, conversion->letter = take_character(format))) >= 0;)
        conversion->length = length;
    if (conversion->letter == 'C' || conversion->letter == 'S') {
        conversion->letter = folded(conversion->letter);
        conversion->length = LONG;
    }
    conversion->set = *format;
    if (!conversion->letter || (conversion->letter == '[' && !skip_set(format)))
        return false;
    if (!is_suppressed && conversion->letter != '%')
        conversion->target = take_target(arguments, position);
    return true;
}

static int scan(FILE *stream, struct cursor string, struct cursor format, va_list list) {
    struct input input = {stream, string, 0, ULONG_MAX};
    struct arguments arguments;
    va_copy(arguments.next, list);
    va_copy(arguments.first, list);
    int assigned = 0;
    enum outcome outcome = MATCHED;
    for (int c; outcome == MATCHED && (c = take_character(&format));) {
        struct conversion conversion;
        if (is_white_space(c))
            skip_white_space(&input);
        else if (c != '%')
            outcome = match_literal(&input, c);
        else if (!read_conversion(&format, &conversion, &arguments))
            outcome = MISMATCHED;
        else if ((outcome = convert(&input, &conversion)) == MATCHED)
            assigned += conversion.target && conversion.letter != 'n';
    }
    va_end(arguments.next);
    va_end(arguments.first);
    return outcome == INPUT_ENDED && assigned == 0 ? EOF : assigned;
}

int vfscanf(FILE *stream, const char *format, va_list arguments) {
    LOCK_STREAM(stream);
    return scan(stream, narrow(NULL), narrow(format), arguments);
}

int vsscanf(const char *string, const char *format, va_list arguments) {
    return scan(NULL, narrow(string), narrow(format), arguments);
}

int vfwscanf(FILE *stream, const wchar_t *format, va_list arguments) {
    LOCK_STREAM(stream);
    fwide(stream, 1);
    return scan(stream, wide(NULL), wide(format), arguments);
}

int vswscanf(const wchar_t *string, const wchar_t *format, va_list arguments) {
    return scan(NULL, wide(string), wide(format), arguments);
}

int vscanf(const char *format, va_list arguments) { return vfscanf(stdin, format, arguments); }
int vwscanf(const wchar_t *format, va_list arguments) { return vfwscanf(stdin, format, arguments); }

int scanf(const char *format, ...) { RETURN_WITH_ARGUMENTS(vfscanf(stdin, format, arguments)); }
int fscanf(FILE *stream, const char *format, ...) { RETURN_WITH_ARGUMENTS(vfscanf(stream, format, arguments)); }
int sscanf(const char *string, const char *format, ...) { RETURN_WITH_ARGUMENTS(vsscanf(string, format, arguments)); }
int wscanf(const wchar_t *format, ...) { RETURN_WITH_ARGUMENTS(vfwscanf(stdin, format, arguments)); }
int fwscanf(FILE *stream, const wchar_t *format, ...) { RETURN_WITH_ARGUMENTS(vfwscanf(stream, format, arguments)); }

int swscanf(const wchar_t *string, const wchar_t *format, ...) {
    RETURN_WITH_ARGUMENTS(vswscanf(string, format, arguments));
}
