/* POSIX: the names and numbers of network interfaces. */
#include <kernel.h>
#include <net/if.h>
#include <string.h>

enum { SIOCGIFNAME = 0x8910, SIOCGIFINDEX = 0x8933 };

struct interface {
    char name[IF_NAMESIZE];
    int index, unused[5];
};

/* The kernel answers through any socket, which need not be connected. */
static int ask(int request, struct interface *interface) {
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    int result = SYSTEM_CALL(SYS_ioctl, fd, request, interface);
    __builtin_syscall(SYS_close, fd);
    return result;
}

unsigned if_nametoindex(const char *name) {
    struct interface interface = {0};
    strncpy(interface.name, name, IF_NAMESIZE);
    int result = interface.name[IF_NAMESIZE - 1] ? fail_with(ENODEV) : ask(SIOCGIFINDEX, &interface);
    return result < 0 ? 0 : interface.index;
}

char *if_indextoname(unsigned index, char *name) {
    struct interface interface = {.index = index};
    if (ask(SIOCGIFNAME, &interface) == 0)
        return strcpy(name, interface.name);
    if (errno == ENODEV)
        errno = ENXIO;
    return NULL;
}
