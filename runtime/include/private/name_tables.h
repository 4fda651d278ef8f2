/* /etc/hosts, /etc/services and /etc/protocols, whose lines hold a name, a value and aliases. */
#ifndef _PRIVATE_NAME_TABLES_H
#define _PRIVATE_NAME_TABLES_H

#include <base.h>
#include <netinet/in.h>
#include <stdio.h>

/* Aliases beyond what this has room for are dropped. */
struct row {
    char text[1024];
    char *name, *value, *aliases[36]; /* a null follows the last */
};

struct host_address {
    int family;
    struct in6_addr bytes; /* of which AF_INET uses the first four */
};

static inline size_t address_size(int family) { return family == AF_INET ? 4 : 16; }

/* Returns null if there is no such file, which the two below take for an empty one. */
FILE *__open_hosts(void);
void __close_table(FILE *);

/* Reads on to the next host that has the name, or else the address; it then fills in the other. */
bool __next_host(FILE *, const char *name, struct host_address *, struct row *);

/* Returns the port of the service with a name, or else with a port, or -1. The protocol may be null. */
int __find_service(const char *name, int port, const char *protocol, struct row *);

#endif
