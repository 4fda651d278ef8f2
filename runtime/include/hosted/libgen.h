/* POSIX: the parts of a path. */
#ifndef _LIBGEN_H
#define _LIBGEN_H

#define basename __xpg_basename /* glibc has another function under the plain name */
char *__xpg_basename(char *), *dirname(char *);

#endif
