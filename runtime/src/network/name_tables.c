/* POSIX: hosts, services and protocols, as the files in /etc list them. */
#include <arpa/inet.h>
#include <locks.h>
#include <name_tables.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>

static bool read_row(FILE *file, struct row *row) {
    static const char spaces[] = " \t\r";
    while (file && fgets(row->text, sizeof row->text, file)) {
        if (!strchr(row->text, '\n'))
            for (int c = 0; c != '\n' && c != EOF;)
                c = getc(file);
        row->text[strcspn(row->text, "#\n")] = 0;
        char *rest;
        if (!(row->name = strtok_r(row->text, spaces, &rest)) || !(row->value = strtok_r(NULL, spaces, &rest)))
            continue;
        size_t count = 0;
        while (count + 1 < COUNT(row->aliases) && (row->aliases[count] = strtok_r(NULL, spaces, &rest)))
            count++;
        row->aliases[count] = NULL;
        return true;
    }
    return false;
}

static bool has_name(const struct row *row, const char *name, int (*compare)(const char *, const char *)) {
    for (char *const *alias = row->aliases; *alias; alias++)
        if (compare(*alias, name) == 0)
            return true;
    return compare(row->name, name) == 0;
}

FILE *__open_hosts(void) { return fopen("/etc/hosts", "re"); }

void __close_table(FILE *file) {
    if (file)
        fclose(file);
}

bool __next_host(FILE *file, const char *name, struct host_address *address, struct row *row) {
    while (read_row(file, row)) {
        char *text = row->name; /* in this file the address comes first */
        row->name = row->value;
        row->value = text;
        struct host_address found = {strchr(text, ':') ? AF_INET6 : AF_INET};
        if (inet_pton(found.family, text, &found.bytes) != 1)
            continue;
        if (name ? has_name(row, name, strcasecmp) : memcmp(&found, address, sizeof found) == 0) {
            *address = found;
            return true;
        }
    }
    return false;
}

/* A value is a number; in /etc/services a slash and a protocol follow, which is what the row keeps of it. */
static int find_number(const char *path, const char *name, int wanted, const char *protocol, struct row *row) {
    FILE *file = fopen(path, "re");
    int found = -1;
    while (found < 0 && read_row(file, row)) {
        int number = strtol(row->value, &row->value, 10);
        row->value += *row->value == '/';
        if ((name ? has_name(row, name, strcmp) : number == wanted) && (!protocol || strcmp(row->value, protocol) == 0))
            found = number;
    }
    __close_table(file);
    return found;
}

int __find_service(const char *name, int port, const char *protocol, struct row *row) {
    return find_number("/etc/services", name, port, protocol, row);
}

static struct servent *service(const char *name, int port, const char *protocol) {
    static struct row row;
    static struct servent result;
    if ((port = __find_service(name, port, protocol, &row)) < 0)
        return NULL;
    result = (struct servent){row.name, row.aliases, htons(port), row.value};
    return &result;
}

struct servent *getservbyname(const char *name, const char *protocol) { return service(name, 0, protocol); }
struct servent *getservbyport(int port, const char *protocol) { return service(NULL, ntohs(port), protocol); }

static struct protoent *protocol(const char *name, int number) {
    static struct row row;
    static struct protoent result;
    if ((number = find_number("/etc/protocols", name, number, NULL, &row)) < 0)
        return NULL;
    result = (struct protoent){row.name, row.aliases, number};
    return &result;
}

struct protoent *getprotobyname(const char *name) { return protocol(name, 0); }
struct protoent *getprotobynumber(int number) { return protocol(NULL, number); }

int *__h_errno_location(void) {
    static PER_THREAD int number;
    return &number;
}

/* Finds the first host of the address's family. Only a name server could say that there is none. */
static struct hostent *host(const char *name, struct host_address wanted) {
    static struct row row;
    static struct host_address address;
    static char *addresses[] = {(char *)&address.bytes, NULL};
    static struct hostent result;
    address = wanted;
    bool is_found = name && strlen(name) < sizeof row.text && inet_aton(name, (struct in_addr *)&address.bytes);
    if (is_found) {
        row.name = memmove(row.text, name, strlen(name) + 1);
        row.aliases[0] = NULL;
    }
    FILE *file = is_found ? NULL : __open_hosts();
    while (!is_found && __next_host(file, name, &address, &row))
        is_found = address.family == wanted.family;
    __close_table(file);
    h_errno = is_found ? 0 : NO_RECOVERY;
    result = (struct hostent){row.name, row.aliases, address.family, address_size(address.family), addresses};
    return is_found ? &result : NULL;
}

struct hostent *gethostbyname(const char *name) {
    char kept[NI_MAXHOST]; /* the name may be that of the last result */
    snprintf(kept, sizeof kept, "%s", name);
    return host(kept, (struct host_address){AF_INET});
}

struct hostent *gethostbyaddr(const void *bytes, socklen_t size, int family) {
    struct host_address address = {size == address_size(family) ? family : AF_UNSPEC};
    memcpy(&address.bytes, bytes, smaller(size, sizeof address.bytes));
    return host(NULL, address);
}

const char *hstrerror(int error) {
    static const char *const messages[] = {
        [0] = "Resolver Error 0 (no error)",
        [HOST_NOT_FOUND] = "Unknown host",
        [TRY_AGAIN] = "Host name lookup failure",
        [NO_RECOVERY] = "Unknown server error",
        [NO_DATA] = "No address associated with name",
    };
    return (size_t)error < COUNT(messages) ? messages[error] : "Unknown resolver error";
}

void herror(const char *prefix) {
    bool has_prefix = prefix && *prefix;
    fprintf(stderr, "%s%s%s\n", has_prefix ? prefix : "", has_prefix ? ": " : "", hstrerror(h_errno));
}
