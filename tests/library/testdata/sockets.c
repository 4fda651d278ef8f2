/* The socket calls, on socket pairs alone, and addresses as text. No name is looked up. */
#include "random.h"
#include <arpa/inet.h>
#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define SHOW(call) (errno = 0, printf(#call " = %ld", (long)(call)), printf(", errno %d\n", errno))

static void streams(void) {
    int ends[2], type;
    char text[16] = "";
    socklen_t size = sizeof type;
    SHOW(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends));
    SHOW(getsockopt(ends[0], SOL_SOCKET, SO_TYPE, &type, &size) + type);
    SHOW(recv(ends[1], text, sizeof text, MSG_DONTWAIT));
    SHOW(setsockopt(ends[1], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){0, 1000}, sizeof(struct timeval)));
    SHOW(recv(ends[1], text, sizeof text, 0));
    SHOW(send(ends[0], "hello", 5, 0));
    SHOW(recv(ends[1], text, 2, MSG_PEEK));
    SHOW(recv(ends[1], text + 2, 5, MSG_WAITALL));
    puts(text);
    SHOW(listen(ends[0], 1));
    SHOW(accept(ends[0], NULL, NULL));
    SHOW(accept4(ends[0], NULL, NULL, SOCK_NONBLOCK));
    SHOW(shutdown(ends[0], SHUT_WR));
    SHOW(recv(ends[1], text, sizeof text, 0));
    SHOW(send(ends[0], "more", 4, MSG_NOSIGNAL));
    SHOW(socket(-1, SOCK_STREAM, 0));
}

static void named_datagrams(void) {
    int ends[2];
    char text[4];
    struct sockaddr_un first = {AF_UNIX, "first"}, second = {AF_UNIX, "second"};
    struct sockaddr_storage found;
    socklen_t size = sizeof found;
    socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
    SHOW(bind(ends[0], (struct sockaddr *)&first, SUN_LEN(&first)));
    SHOW(bind(ends[1], (struct sockaddr *)&second, sizeof second));
    SHOW(connect(ends[0], (struct sockaddr *)&second, sizeof second));
    SHOW(sendto(ends[0], "too long", 8, 0, (struct sockaddr *)&second, sizeof second));
    SHOW(recvfrom(ends[1], text, sizeof text, 0, (struct sockaddr *)&found, &size));
    printf("%.4s from %s\n", text, ((struct sockaddr_un *)&found)->sun_path);
    for (int i = 0; i < 2; i++) {
        size = sizeof found;
        (i ? getpeername : getsockname)(ends[0], (struct sockaddr *)&found, &size);
        printf("%u %s\n", size, ((struct sockaddr_un *)&found)->sun_path);
    }
}

static void passed_descriptor(void) {
    int ends[2], counter = eventfd(7, 0);
    union {
        struct cmsghdr header;
        char space[CMSG_SPACE(sizeof counter)];
    } control = {{CMSG_LEN(sizeof counter), SOL_SOCKET, SCM_RIGHTS}};
    struct msghdr message = {.msg_iov = &(struct iovec){(char[]){"x"}, 1}, .msg_iovlen = 1, &control, sizeof control};
    memcpy(CMSG_DATA(CMSG_FIRSTHDR(&message)), &counter, sizeof counter);
    socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends);
    SHOW(sendmsg(ends[0], &message, 0));
    close(counter);
    memset(&control, 0, sizeof control);
    SHOW(recvmsg(ends[1], &message, 0));
    for (struct cmsghdr *header = CMSG_FIRSTHDR(&message); header; header = CMSG_NXTHDR(&message, header)) {
        eventfd_t count;
        memcpy(&counter, CMSG_DATA(header), sizeof counter);
        SHOW(eventfd_write(counter, 2));
        SHOW(eventfd_read(counter, &count) + count);
    }
}

static void waiting(void) {
    int ends[2], set = epoll_create1(EPOLL_CLOEXEC);
    const struct timespec moment = {0, 1000};
    sigset_t none;
    sigemptyset(&none);
    socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
    SHOW(epoll_ctl(set, EPOLL_CTL_ADD, ends[1], &(struct epoll_event){EPOLLIN, {.u64 = 0x123456789}}));
    for (int i = 0; i < 2; i++) {
        struct epoll_event events[2] = {0};
        fd_set readable;
        FD_ZERO(&readable);
        FD_SET(ends[1], &readable);
        SHOW(ppoll(&(struct pollfd){ends[1], POLLIN}, 1, &moment, &none));
        SHOW(pselect(ends[1] + 1, &readable, NULL, NULL, &moment, &none));
        SHOW(epoll_wait(set, events, 2, 0) + events[0].data.u64);
        write(ends[0], "x", 1);
    }
}

static void show_numeric_lookup(const char *host) {
    static const char *const services[] = {"80", "0", "65535", "x", NULL};
    struct addrinfo hints = {AI_NUMERICHOST | AI_NUMERICSERV}, *found;
    hints.ai_flags |= random_word() & (AI_PASSIVE | AI_CANONNAME | AI_V4MAPPED);
    hints.ai_family = below(2) ? AF_INET : AF_INET6;
    hints.ai_socktype = between(SOCK_STREAM, SOCK_DGRAM); /* with several answers, glibc would probe routes to sort them */
    int error = getaddrinfo(host, PICK(services), &hints, &found);
    printf(" %s", error ? gai_strerror(error) : "found");
    if (error)
        return;
    char name[64], port[8];
    error = getnameinfo(found->ai_addr, found->ai_addrlen, name, sizeof name, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    printf(" %d %s %s %d %d", error, name, port, found->ai_protocol, found->ai_next != NULL);
    printf(" %s", found->ai_canonname ? found->ai_canonname : "-");
    freeaddrinfo(found);
}

static void random_text(void) {
    static const char *const numbers[] = {"0", "0", "1", "12", "255", "256", "010", "0x1f", "ffff", "aB", "12345", "", "1.2.3.4"};
    char text[100] = "", again[INET6_ADDRSTRLEN];
    int is_version_4 = below(2);
    for (int count = is_version_4 ? between(1, 5) : between(2, 9); count > 0; count--) {
        strcat(text, below(2) ? "7" : PICK(numbers));
        strcat(text, count == 1 ? "" : is_version_4 ? "." : below(6) ? ":" : "::");
    }
    struct in6_addr address;
    int family = is_version_4 ? AF_INET : AF_INET6;
    printf("%s %s", text, inet_pton(family, text, &address) ? inet_ntop(family, &address, again, sizeof again) : "invalid");
    printf(" %s", inet_ntoa((struct in_addr){inet_addr(text)}));
    show_numeric_lookup(below(20) ? text : NULL);
    printf("\n");
}

static void random_address(void) {
    static const unsigned short groups[] = {0, 0, 0, 0, 0, 0, 0, 1, 0xffff, 0xfe80, 0xfec1};
    struct in6_addr address, again;
    char text[INET6_ADDRSTRLEN];
    for (int i = 0; i < 8; i++)
        address.s6_addr16[i] = (htons)(PICK(groups));
    printf("%s", inet_ntop(AF_INET6, &address, text, sizeof text));
    printf(" %d", inet_pton(AF_INET6, text, &again) && IN6_ARE_ADDR_EQUAL(&address, &again));
    printf(" %d%d%d%d%d%d%d", IN6_IS_ADDR_UNSPECIFIED(&address), IN6_IS_ADDR_LOOPBACK(&address), IN6_IS_ADDR_V4MAPPED(&address),
           IN6_IS_ADDR_V4COMPAT(&address), IN6_IS_ADDR_MULTICAST(&address), IN6_IS_ADDR_LINKLOCAL(&address),
           IN6_IS_ADDR_SITELOCAL(&address));
    printf(" %d\n", inet_ntop(AF_INET6, &address, text, 12) == NULL);
}

int main(int argc, char **argv) {
    start(argc, argv);
    streams();
    named_datagrams();
    passed_descriptor();
    waiting();
    REPEAT(2000) random_text();
    REPEAT(1000) random_address();
}
