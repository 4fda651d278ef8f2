/* POSIX: from the names of a host and a service to the addresses of sockets, and back. */
#include <arpa/inet.h>
#include <ctype.h>
#include <name_tables.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>

/* A kind of socket, and the service's port there; that is negative if the kind is not wanted. */
struct kind {
    int type, protocol;
    const char *name;
    int port;
};

struct lookup {
    struct addrinfo hints;
    struct kind kinds[3];
    uint32 scope;
    struct addrinfo *first, **end;
    int error;
};

/* One allocation, so that any tail of the list can be freed. */
struct answer {
    struct addrinfo info;
    union {
        struct sockaddr_in version_4;
        struct sockaddr_in6 version_6;
    };
    char name[];
};

/* Returns the value of a text that is just a decimal number, or -1. */
static long decimal(const char *text) {
    size_t length = strspn(text, "0123456789");
    return length > 0 && length <= 10 && !text[length] ? atol(text) : -1;
}

static int choose_kinds(struct lookup *l, const char *service) {
    long port = service && *service ? decimal(service) : 0;
    if (port < 0 && l->hints.ai_flags & AI_NUMERICSERV)
        return EAI_NONAME;
    int error = l->hints.ai_socktype ? EAI_SOCKTYPE : EAI_SERVICE;
    bool takes_one = l->hints.ai_socktype || l->hints.ai_protocol, has_taken = false;
    for (struct kind *kind = l->kinds; kind < l->kinds + COUNT(l->kinds); kind++) {
        bool is_raw = kind->type == SOCK_RAW;
        kind->port = -1;
        if ((takes_one && has_taken) || (l->hints.ai_socktype && l->hints.ai_socktype != kind->type) ||
            (l->hints.ai_protocol && !is_raw && l->hints.ai_protocol != kind->protocol))
            continue;
        has_taken = true;
        if (is_raw) {
            kind->protocol = l->hints.ai_protocol;
            kind->port = takes_one && service ? -1 : port;
        } else {
            kind->port = port < 0 ? __find_service(service, 0, kind->name, &(struct row){0}) : port;
        }
        if (port > 65535)
            kind->port = -1;
        error = kind->port >= 0 || error == 0 ? 0 : EAI_SERVICE;
    }
    return error;
}

static void add_answers(struct lookup *l, struct host_address address, const char *name) {
    if (address.family == AF_INET && l->hints.ai_family == AF_INET6)
        address = (struct host_address){AF_INET6, {.s6_addr32 = {0, 0, htonl(0xffff), address.bytes.s6_addr32[0]}}};
    for (const struct kind *kind = l->kinds; kind < l->kinds + COUNT(l->kinds); kind++) {
        if (kind->port < 0)
            continue;
        bool is_named = l->hints.ai_flags & AI_CANONNAME && !l->first;
        struct answer *answer = calloc(1, sizeof *answer + (is_named ? strlen(name) + 1 : 0));
        if (!answer) {
            l->error = EAI_MEMORY;
            return;
        }
        if (address.family == AF_INET)
            answer->version_4 = (struct sockaddr_in){AF_INET, htons(kind->port), {address.bytes.s6_addr32[0]}};
        else
            answer->version_6 = (struct sockaddr_in6){AF_INET6, htons(kind->port), 0, address.bytes, l->scope};
        answer->info = (struct addrinfo){
            l->hints.ai_flags, address.family, kind->type, kind->protocol,
            .ai_addrlen = address.family == AF_INET ? sizeof answer->version_4 : sizeof answer->version_6,
            .ai_addr = (struct sockaddr *)&answer->version_4,
            .ai_canonname = is_named ? strcpy(answer->name, name) : NULL,
        };
        *l->end = &answer->info;
        l->end = &answer->info.ai_next;
    }
}

static bool wants(const struct lookup *l, int family) { return !l->hints.ai_family || l->hints.ai_family == family; }

static bool wants_mapped(const struct lookup *l) {
    return l->hints.ai_family == AF_INET6 && l->hints.ai_flags & AI_V4MAPPED;
}

/* An address of version 6 may end in % and the number of its scope. */
static bool parse_address(const char *host, struct host_address *address, uint32 *scope) {
    if (!strpbrk(host, " \t\n\v\f\r") && inet_aton(host, (struct in_addr *)&address->bytes)) {
        address->family = AF_INET;
        return true;
    }
    char text[INET6_ADDRSTRLEN] = "";
    size_t length = strcspn(host, "%");
    long number = host[length] ? decimal(host + length + 1) : 0;
    if (length >= sizeof text || number != (uint32)number)
        return false;
    address->family = AF_INET6;
    *scope = number;
    return inet_pton(AF_INET6, memcpy(text, host, length), &address->bytes) == 1;
}

static void add_listed(struct lookup *l, const char *host, int family) {
    FILE *file = __open_hosts();
    struct host_address address;
    for (struct row row; __next_host(file, host, &address, &row);)
        if (address.family == family)
            add_answers(l, address, row.name);
    __close_table(file);
}

static void add_own(struct lookup *l) {
    bool is_any = l->hints.ai_flags & AI_PASSIVE;
    if (wants(l, AF_INET))
        add_answers(l, (struct host_address){AF_INET, {.s6_addr32 = {htonl(is_any ? INADDR_ANY : INADDR_LOOPBACK)}}}, NULL);
    if (wants(l, AF_INET6))
        add_answers(l, (struct host_address){AF_INET6, is_any ? in6addr_any : in6addr_loopback}, NULL);
}

/* Returns the error that holds if this adds nothing. Only a name server could say that a name does not exist. */
static int add_host(struct lookup *l, const char *host) {
    struct host_address address = {0};
    if (parse_address(host, &address, &l->scope)) {
        if (wants(l, address.family) || (address.family == AF_INET && wants_mapped(l)))
            add_answers(l, address, host);
        return EAI_ADDRFAMILY;
    }
    if (l->hints.ai_flags & AI_NUMERICHOST)
        return EAI_NONAME;
    if (wants(l, AF_INET))
        add_listed(l, host, AF_INET);
    if (wants(l, AF_INET6))
        add_listed(l, host, AF_INET6);
    if (wants_mapped(l) && (!l->first || l->hints.ai_flags & AI_ALL))
        add_listed(l, host, AF_INET);
    return EAI_FAIL;
}

int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints, struct addrinfo **result) {
    enum { FLAGS = AI_PASSIVE | AI_CANONNAME | AI_NUMERICHOST | AI_V4MAPPED | AI_ALL | AI_ADDRCONFIG | AI_NUMERICSERV };
    struct lookup l = {
        .hints = hints ? *hints : (struct addrinfo){AI_V4MAPPED | AI_ADDRCONFIG},
        .kinds = {{SOCK_STREAM, IPPROTO_TCP, "tcp"}, {SOCK_DGRAM, IPPROTO_UDP, "udp"}, {SOCK_RAW}},
        .end = &l.first,
    };
    if (!host && !service)
        return EAI_NONAME;
    if (l.hints.ai_flags & ~FLAGS || (l.hints.ai_flags & AI_CANONNAME && !host))
        return EAI_BADFLAGS;
    if (!wants(&l, AF_INET) && !wants(&l, AF_INET6))
        return EAI_FAMILY;
    int error = choose_kinds(&l, service);
    if (error)
        return error;
    if (host)
        error = add_host(&l, host);
    else
        add_own(&l);
    if (l.error || !l.first) {
        freeaddrinfo(l.first);
        return l.error ? l.error : error;
    }
    *result = l.first;
    return 0;
}

void freeaddrinfo(struct addrinfo *list) {
    for (struct addrinfo *next; list; list = next) {
        next = list->ai_next;
        free(list);
    }
}

static int name_host(struct host_address address, uint32 scope, char *text, size_t size, int flags) {
    struct row row;
    FILE *file = flags & NI_NUMERICHOST ? NULL : __open_hosts();
    bool is_listed = __next_host(file, NULL, &address, &row);
    __close_table(file);
    if (!is_listed && flags & NI_NAMEREQD)
        return flags & NI_NUMERICHOST ? EAI_NONAME : EAI_FAIL;
    const char *name = is_listed ? row.name : inet_ntop(address.family, &address.bytes, row.text, sizeof row.text);
    return (size_t)snprintf(text, size, scope && !is_listed ? "%s%%%u" : "%s", name, scope) < size ? 0 : EAI_OVERFLOW;
}

static int name_service(int port, char *text, size_t size, int flags) {
    struct row row;
    bool is_listed = !(flags & NI_NUMERICSERV) && __find_service(NULL, port, flags & NI_DGRAM ? "udp" : "tcp", &row) >= 0;
    size_t length = is_listed ? snprintf(text, size, "%s", row.name) : snprintf(text, size, "%d", port);
    return length < size ? 0 : EAI_OVERFLOW;
}

int getnameinfo(const struct sockaddr *socket_address, socklen_t size, char *host, socklen_t host_size, char *service,
                socklen_t service_size, int flags) {
    const struct sockaddr_in *version_4 = (const struct sockaddr_in *)socket_address;
    const struct sockaddr_in6 *version_6 = (const struct sockaddr_in6 *)socket_address;
    if (flags & ~(NI_NUMERICHOST | NI_NUMERICSERV | NI_NOFQDN | NI_NAMEREQD | NI_DGRAM))
        return EAI_BADFLAGS;
    struct host_address address = {socket_address && size >= sizeof *version_4 ? socket_address->sa_family : AF_UNSPEC};
    if (address.family == AF_INET)
        address.bytes.s6_addr32[0] = version_4->sin_addr.s_addr;
    else if (address.family == AF_INET6 && size >= sizeof *version_6)
        address.bytes = version_6->sin6_addr;
    else
        return EAI_FAMILY;
    uint32 scope = address.family == AF_INET6 ? version_6->sin6_scope_id : 0;
    int error = host && host_size ? name_host(address, scope, host, host_size, flags) : 0;
    if (error || !service || !service_size)
        return error;
    return name_service(ntohs(version_4->sin_port), service, service_size, flags);
}

const char *gai_strerror(int error) {
    static const char *const messages[] = {
        [-EAI_BADFLAGS] = "Bad value for ai_flags",
        [-EAI_NONAME] = "Name or service not known",
        [-EAI_AGAIN] = "Temporary failure in name resolution",
        [-EAI_FAIL] = "Non-recoverable failure in name resolution",
        [-EAI_NODATA] = "No address associated with hostname",
        [-EAI_FAMILY] = "ai_family not supported",
        [-EAI_SOCKTYPE] = "ai_socktype not supported",
        [-EAI_SERVICE] = "Servname not supported for ai_socktype",
        [-EAI_ADDRFAMILY] = "Address family for hostname not supported",
        [-EAI_MEMORY] = "Memory allocation failure",
        [-EAI_SYSTEM] = "System error",
        [-EAI_OVERFLOW] = "Result too large for supplied buffer",
    };
    return error < 0 && -(long)error < (long)COUNT(messages) ? messages[-error] : "Unknown error";
}
