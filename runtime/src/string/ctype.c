/* C11 7.4: classes of characters, in the "C" locale. */
#include <ctype.h>

/* The bits that <ctype.h> tests. */
enum {
    BLANK = 0x1,
    CONTROL = 0x2,
    SPACE = 0x2000,
    PRINTING = 0x4000,
    GRAPHIC = 0x8000 | PRINTING,
    PUNCTUATION = 0x4 | GRAPHIC,
    ALPHANUMERIC = 0x8 | GRAPHIC,
    UPPER = 0x100 | 0x400 | ALPHANUMERIC,
    LOWER = 0x200 | 0x400 | ALPHANUMERIC,
    HEXADECIMAL = 0x1000,
    DIGIT = 0x800 | HEXADECIMAL | ALPHANUMERIC,
};

#define FROM(first, last) [128 + first ... 128 + last]

const unsigned short __ctype_classes[384] = {
    FROM(0, '\b') = CONTROL,
    FROM('\t', '\t') = CONTROL | SPACE | BLANK,
    FROM('\n', '\r') = CONTROL | SPACE,
    FROM(14, 31) = CONTROL,
    FROM(' ', ' ') = PRINTING | SPACE | BLANK,
    FROM('!', '/') = PUNCTUATION,
    FROM('0', '9') = DIGIT,
    FROM(':', '@') = PUNCTUATION,
    FROM('A', 'F') = UPPER | HEXADECIMAL,
    FROM('G', 'Z') = UPPER,
    FROM('[', '`') = PUNCTUATION,
    FROM('a', 'f') = LOWER | HEXADECIMAL,
    FROM('g', 'z') = LOWER,
    FROM('{', '~') = PUNCTUATION,
    FROM(127, 127) = CONTROL,
};

/* The parentheses keep the macros of the same names from expanding. */
int(isalnum)(int c) { return isalnum(c); }
int(isalpha)(int c) { return isalpha(c); }
int(isblank)(int c) { return isblank(c); }
int(iscntrl)(int c) { return iscntrl(c); }
int(isdigit)(int c) { return isdigit(c); }
int(isgraph)(int c) { return isgraph(c); }
int(islower)(int c) { return islower(c); }
int(isprint)(int c) { return isprint(c); }
int(ispunct)(int c) { return ispunct(c); }
int(isspace)(int c) { return isspace(c); }
int(isupper)(int c) { return isupper(c); }
int(isxdigit)(int c) { return isxdigit(c); }
int(tolower)(int c) { return tolower(c); }
int(toupper)(int c) { return toupper(c); }

int isascii(int c) { return (unsigned)c < 128; }
int toascii(int c) { return c & 127; }
