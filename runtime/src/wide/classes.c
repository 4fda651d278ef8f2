/* C11 7.30: classes of wide characters. In the "C" locale only those of ASCII belong to any. */
#include <base.h>
#include <ctype.h>
#include <string.h>
#include <wctype.h>

int iswalnum(wint_t c) { return c < 128 && isalnum(c); }
int iswalpha(wint_t c) { return c < 128 && isalpha(c); }
int iswblank(wint_t c) { return c < 128 && isblank(c); }
int iswcntrl(wint_t c) { return c < 128 && iscntrl(c); }
int iswdigit(wint_t c) { return c < 128 && isdigit(c); }
int iswgraph(wint_t c) { return c < 128 && isgraph(c); }
int iswlower(wint_t c) { return c < 128 && islower(c); }
int iswprint(wint_t c) { return c < 128 && isprint(c); }
int iswpunct(wint_t c) { return c < 128 && ispunct(c); }
int iswspace(wint_t c) { return c < 128 && isspace(c); }
int iswupper(wint_t c) { return c < 128 && isupper(c); }
int iswxdigit(wint_t c) { return c < 128 && isxdigit(c); }
wint_t towlower(wint_t c) { return tolower(c); }
wint_t towupper(wint_t c) { return toupper(c); }

/* A wctype_t is a place in this table, counted from 1, and a wctrans_t is a function. */
static const struct {
    char name[7];
    int (*contains)(wint_t);
} classes[] = {
    {"alnum", iswalnum}, {"alpha", iswalpha}, {"blank", iswblank}, {"cntrl", iswcntrl},
    {"digit", iswdigit}, {"graph", iswgraph}, {"lower", iswlower}, {"print", iswprint},
    {"punct", iswpunct}, {"space", iswspace}, {"upper", iswupper}, {"xdigit", iswxdigit},
};

wctype_t wctype(const char *name) {
    size_t place = COUNT(classes);
    while (place > 0 && strcmp(classes[place - 1].name, name) != 0)
        place--;
    return place;
}

int iswctype(wint_t c, wctype_t class) { return class && classes[class - 1].contains(c); }

wctrans_t wctrans(const char *name) {
    return strcmp(name, "tolower") == 0 ? (wctrans_t)towlower : strcmp(name, "toupper") == 0 ? (wctrans_t)towupper : 0;
}

wint_t towctrans(wint_t c, wctrans_t mapping) { return mapping ? ((wint_t (*)(wint_t))mapping)(c) : c; }
