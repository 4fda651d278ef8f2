/* C11 7.21: input and output. */
#ifndef _STDIO_H
#define _STDIO_H

#include <bits/seek.h>
#include <features.h>

typedef unsigned long size_t;
typedef struct __stream FILE;
typedef struct {
    long __offset, __reserved;
} fpos_t;

#ifndef NULL
#define NULL ((void *)0)
#endif
#define EOF (-1)
#define BUFSIZ 8192
#define FOPEN_MAX 16
#define FILENAME_MAX 4096
#define L_tmpnam 20
#define TMP_MAX 238328
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

extern FILE *stdin, *stdout, *stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr

int remove(const char *), rename(const char *, const char *);
FILE *tmpfile(void);
char *tmpnam(char *);
FILE *fopen(const char *, const char *), *freopen(const char *, const char *, FILE *);
int fclose(FILE *), fflush(FILE *);
void setbuf(FILE *, char *);
int setvbuf(FILE *, char *, int, size_t);

int printf(const char *, ...), vprintf(const char *, __builtin_va_list);
int fprintf(FILE *, const char *, ...), vfprintf(FILE *, const char *, __builtin_va_list);
int sprintf(char *, const char *, ...), vsprintf(char *, const char *, __builtin_va_list);
int snprintf(char *, size_t, const char *, ...);
int vsnprintf(char *, size_t, const char *, __builtin_va_list);
int scanf(const char *, ...), vscanf(const char *, __builtin_va_list);
int fscanf(FILE *, const char *, ...), vfscanf(FILE *, const char *, __builtin_va_list);
int sscanf(const char *, const char *, ...), vsscanf(const char *, const char *, __builtin_va_list);

int fgetc(FILE *), getc(FILE *), getchar(void), ungetc(int, FILE *);
int fputc(int, FILE *), putc(int, FILE *), putchar(int);
char *fgets(char *, int, FILE *);
int fputs(const char *, FILE *), puts(const char *);
size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);

int fseek(FILE *, long, int), fgetpos(FILE *, fpos_t *), fsetpos(FILE *, const fpos_t *);
long ftell(FILE *);
void rewind(FILE *), clearerr(FILE *), perror(const char *);
int feof(FILE *), ferror(FILE *);

#ifdef __WANT_POSIX
typedef long ssize_t, off_t;
typedef __builtin_va_list va_list;
#define P_tmpdir "/tmp"
FILE *fdopen(int, const char *), *popen(const char *, const char *);
FILE *fmemopen(void *, size_t, const char *), *open_memstream(char **, size_t *);
int renameat(int, const char *, int, const char *);
int fileno(FILE *), pclose(FILE *), fseeko(FILE *, off_t, int);
off_t ftello(FILE *);
ssize_t getline(char **, size_t *, FILE *), getdelim(char **, size_t *, int, FILE *);
int dprintf(int, const char *, ...), vdprintf(int, const char *, va_list);
void flockfile(FILE *), funlockfile(FILE *), setlinebuf(FILE *);
int getc_unlocked(FILE *), getchar_unlocked(void), putc_unlocked(int, FILE *), putchar_unlocked(int);
int ftrylockfile(FILE *), fputc_unlocked(int, FILE *), fgetc_unlocked(FILE *), fflush_unlocked(FILE *);
int feof_unlocked(FILE *), ferror_unlocked(FILE *), fileno_unlocked(FILE *);
void clearerr_unlocked(FILE *);
size_t fread_unlocked(void *, size_t, size_t, FILE *);
size_t fwrite_unlocked(const void *, size_t, size_t, FILE *);
#endif
#ifdef _GNU_SOURCE
typedef long off64_t;
typedef ssize_t cookie_read_function_t(void *, char *, size_t), cookie_write_function_t(void *, const char *, size_t);
typedef int cookie_seek_function_t(void *, off64_t *, int), cookie_close_function_t(void *);
typedef struct {
    cookie_read_function_t *read;
    cookie_write_function_t *write;
    cookie_seek_function_t *seek;
    cookie_close_function_t *close;
} cookie_io_functions_t;
FILE *fopencookie(void *, const char *, cookie_io_functions_t);
int asprintf(char **, const char *, ...), vasprintf(char **, const char *, va_list);
int fputs_unlocked(const char *, FILE *);
char *fgets_unlocked(char *, int, FILE *);
#endif

#if defined _FORTIFY_SOURCE && _FORTIFY_SOURCE > 0
#include <bits/fortify/stdio.h>
#endif

#endif
