/* Of <sys/epoll.h>: the kernel lays an event out as any other struct. */
#define __EPOLL_EVENT_LAYOUT
