/* Of <pthread.h>: the sizes that glibc has. */
#define __THREAD_ATTRIBUTES_SIZE 56
#define __MUTEX_SIZE 40
#define __ATTRIBUTE_WORDS 1
#define PTHREAD_STACK_MIN 16384
