/* Of <sys/types.h>: the types that differ by target. */
typedef unsigned nlink_t;
typedef int blksize_t;
