/* Of <sys/types.h>: the types that differ by target. */
typedef unsigned long nlink_t;
typedef long blksize_t;
