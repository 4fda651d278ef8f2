/* The checked forms of sys/socket.h. */
#include <checked.h>
#include <sys/socket.h>

ssize_t __recv_chk(int fd, void *to, size_t n, size_t room, int flags) { return recv(fd, to, fitting(n, room), flags); }

ssize_t __recvfrom_chk(int fd, void *to, size_t n, size_t room, int flags, struct sockaddr *sender, socklen_t *size) {
    return recvfrom(fd, to, fitting(n, room), flags, sender, size);
}
