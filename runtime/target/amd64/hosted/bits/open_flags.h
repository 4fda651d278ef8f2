/* Of <fcntl.h>: the flags of open that differ by target. */
#define O_DIRECTORY 0200000
#define O_NOFOLLOW 0400000
