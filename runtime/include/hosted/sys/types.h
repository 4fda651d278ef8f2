/* POSIX: the types of the system interface. */
#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <bits/file_types.h>
#include <features.h>

typedef long ssize_t, off_t, time_t, clock_t, suseconds_t, blkcnt_t, int64_t;
typedef unsigned long size_t, dev_t, ino_t, u_int64_t;
typedef int pid_t, clockid_t, int32_t;
typedef unsigned mode_t, uid_t, gid_t, id_t, useconds_t, u_int32_t;
typedef short int16_t;
typedef signed char int8_t;
typedef unsigned short u_int16_t;
typedef unsigned char u_int8_t;

#ifdef __WANT_BSD
typedef char *caddr_t;
typedef unsigned char u_char;
typedef unsigned short u_short, ushort;
typedef unsigned u_int, uint;
typedef unsigned long u_long, ulong;
#endif

#endif
