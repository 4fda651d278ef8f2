/* Of <fcntl.h>: the flags of open that differ by target. */
#define O_DIRECTORY 040000
#define O_NOFOLLOW 0100000
