/* The system's limits. The compiler's <limits.h>, which has those of the integer types, reads this. */
#include <features.h>

#define MB_LEN_MAX 16

#ifdef __WANT_POSIX
#include <bits/thread_sizes.h>
#define PATH_MAX 4096
#define NAME_MAX 255
#define PIPE_BUF 4096
#define LINE_MAX 2048
#define HOST_NAME_MAX 64
#define TTY_NAME_MAX 32
#define LOGIN_NAME_MAX 256
#define NGROUPS_MAX 65536
#define IOV_MAX 1024
#define RE_DUP_MAX 32767
#define SSIZE_MAX LONG_MAX
#define PTHREAD_KEYS_MAX 1024
#define PTHREAD_DESTRUCTOR_ITERATIONS 4
#define SEM_VALUE_MAX 2147483647
#define _POSIX_PATH_MAX 256
#endif
