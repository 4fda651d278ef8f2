/* The wrappers of <sys/socket.h>. */
#include <bits/fortify/base.h>

ssize_t __recv_chk(int, void *, size_t, size_t, int);
__WRAPPER ssize_t recv(int __fd, void *__to, size_t __n, int __flags) {
    return __recv_chk(__fd, __to, __n, __ROOM(__to), __flags);
}

ssize_t __recvfrom_chk(int, void *, size_t, size_t, int, struct sockaddr *, socklen_t *);
__WRAPPER ssize_t recvfrom(int __fd, void *__to, size_t __n, int __flags, struct sockaddr *__sender, socklen_t *__size) {
    return __recvfrom_chk(__fd, __to, __n, __ROOM(__to), __flags, __sender, __size);
}
