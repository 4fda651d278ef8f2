/* Of <sys/epoll.h>: the kernel leaves no gap in an event. */
#define __EPOLL_EVENT_LAYOUT __attribute__((__packed__))
