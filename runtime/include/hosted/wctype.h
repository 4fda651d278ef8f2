/* C11 7.30: classes of wide characters, in the "C" locale. */
#ifndef _WCTYPE_H
#define _WCTYPE_H

#include <bits/wide_types.h>

typedef unsigned long wctype_t, wctrans_t;

int iswalnum(wint_t), iswalpha(wint_t), iswblank(wint_t), iswcntrl(wint_t);
int iswdigit(wint_t), iswgraph(wint_t), iswlower(wint_t), iswprint(wint_t);
int iswpunct(wint_t), iswspace(wint_t), iswupper(wint_t), iswxdigit(wint_t);
int iswctype(wint_t, wctype_t);
wctype_t wctype(const char *);
wint_t towlower(wint_t), towupper(wint_t), towctrans(wint_t, wctrans_t);
wctrans_t wctrans(const char *);

#endif
