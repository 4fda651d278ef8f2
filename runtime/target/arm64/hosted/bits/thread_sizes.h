/* Of <pthread.h>: the sizes that glibc has. */
#define __THREAD_ATTRIBUTES_SIZE 64
#define __MUTEX_SIZE 48
#define __ATTRIBUTE_WORDS 2
#define PTHREAD_STACK_MIN 131072
