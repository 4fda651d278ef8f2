/* The wrappers of <poll.h>. */
#include <bits/fortify/base.h>

int __poll_chk(struct pollfd *, nfds_t, int, unsigned long);
__WRAPPER int poll(struct pollfd *__to, nfds_t __n, int __timeout) {
    return __poll_chk(__to, __n, __timeout, __ROOM(__to));
}
