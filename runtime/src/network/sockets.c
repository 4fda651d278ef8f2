/* POSIX: sockets. */
#define _GNU_SOURCE
#include <base.h>
#include <kernel.h>
#include <sys/socket.h>

int socket(int family, int type, int protocol) { return SYSTEM_CALL(SYS_socket, family, type, protocol); }

int socketpair(int family, int type, int protocol, int *ends) {
    return SYSTEM_CALL(SYS_socketpair, family, type, protocol, ends);
}

int bind(int fd, const struct sockaddr *address, socklen_t size) { return SYSTEM_CALL(SYS_bind, fd, address, size); }
int listen(int fd, int backlog) { return SYSTEM_CALL(SYS_listen, fd, backlog); }
int shutdown(int fd, int how) { return SYSTEM_CALL(SYS_shutdown, fd, how); }
int connect(int fd, const struct sockaddr *peer, socklen_t size) { return BLOCKING_CALL(SYS_connect, fd, peer, size); }
int accept(int fd, struct sockaddr *peer, socklen_t *size) { return BLOCKING_CALL(SYS_accept, fd, peer, size); }

int accept4(int fd, struct sockaddr *peer, socklen_t *size, int flags) {
    return BLOCKING_CALL(SYS_accept4, fd, peer, size, flags);
}

int getsockname(int fd, struct sockaddr *own, socklen_t *size) { return SYSTEM_CALL(SYS_getsockname, fd, own, size); }
int getpeername(int fd, struct sockaddr *peer, socklen_t *size) { return SYSTEM_CALL(SYS_getpeername, fd, peer, size); }

int getsockopt(int fd, int level, int option, void *value, socklen_t *size) {
    return SYSTEM_CALL(SYS_getsockopt, fd, level, option, value, size);
}

int setsockopt(int fd, int level, int option, const void *value, socklen_t size) {
    return SYSTEM_CALL(SYS_setsockopt, fd, level, option, value, size);
}

int sockatmark(int fd) {
    enum { SIOCATMARK = 0x8905 };
    int is_at_mark;
    return SYSTEM_CALL(SYS_ioctl, fd, SIOCATMARK, &is_at_mark) < 0 ? -1 : is_at_mark;
}

ssize_t sendto(int fd, const void *from, size_t size, int flags, const struct sockaddr *peer, socklen_t peer_size) {
    return BLOCKING_CALL(SYS_sendto, fd, from, size, flags, peer, peer_size);
}

ssize_t recvfrom(int fd, void *to, size_t size, int flags, struct sockaddr *peer, socklen_t *peer_size) {
    return BLOCKING_CALL(SYS_recvfrom, fd, to, size, flags, peer, peer_size);
}

ssize_t send(int fd, const void *from, size_t size, int flags) { return sendto(fd, from, size, flags, NULL, 0); }
ssize_t recv(int fd, void *to, size_t size, int flags) { return recvfrom(fd, to, size, flags, NULL, NULL); }
ssize_t sendmsg(int fd, const struct msghdr *message, int flags) { return BLOCKING_CALL(SYS_sendmsg, fd, message, flags); }
ssize_t recvmsg(int fd, struct msghdr *message, int flags) { return BLOCKING_CALL(SYS_recvmsg, fd, message, flags); }

struct cmsghdr *__cmsg_nxthdr(struct msghdr *message, struct cmsghdr *header) {
    size_t left = (char *)message->msg_control + message->msg_controllen - (char *)header, size = header->cmsg_len;
    bool has_next = size >= sizeof *header && size <= left && CMSG_SPACE(size) <= left;
    return has_next ? (struct cmsghdr *)((char *)header + CMSG_ALIGN(size)) : NULL;
}
