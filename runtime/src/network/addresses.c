/* POSIX: Internet addresses as text (RFC 4291 and RFC 5952), and their order of bytes. */
#include <arpa/inet.h>
#include <base.h>
#include <ctype.h>
#include <kernel.h>
#include <locks.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const struct in6_addr in6addr_any = IN6ADDR_ANY_INIT, in6addr_loopback = IN6ADDR_LOOPBACK_INIT;

uint16_t(htons)(uint16_t x) { return htons(x); }
uint16_t(ntohs)(uint16_t x) { return ntohs(x); }
uint32_t(htonl)(uint32_t x) { return htonl(x); }
uint32_t(ntohl)(uint32_t x) { return ntohl(x); }

/* One to four numbers as C writes them, of which the last fills the bytes that are left. */
int inet_aton(const char *text, struct in_addr *address) {
    uint32 whole = 0;
    for (int bits = 32; bits > 0 && isdigit((byte)*text); bits -= 8) {
        char *end;
        int saved = errno;
        uint64 part = strtoul(text, &end, 0);
        errno = saved;
        if (*end != '.') {
            if (part >> bits || (*end && !isspace((byte)*end)))
                return 0;
            if (address)
                address->s_addr = htonl(whole | part);
            return 1;
        }
        if (part > 255)
            return 0;
        whole |= part << (bits - 8);
        text = end + 1;
    }
    return 0;
}

in_addr_t inet_addr(const char *text) {
    struct in_addr address;
    return inet_aton(text, &address) ? address.s_addr : INADDR_NONE;
}

static bool parse_version_4(const char *text, byte *address) {
    for (int i = 0; i < 4; i++) {
        size_t length = strspn(text, "0123456789");
        if (length < 1 || length > 3 || (length > 1 && *text == '0') || text[length] != "..."[i] || atoi(text) > 255)
            return false;
        address[i] = atoi(text);
        text += length + 1;
    }
    return true;
}

static bool parse_version_6(const char *text, byte *address) {
    int count = 0, gap = -1; /* the bytes so far, and how many came before the two colons */
    if (text[0] == ':' && text[1] == ':') {
        text += 2;
        gap = 0;
    }
    while (*text || gap != count) {
        size_t length = strspn(text, "0123456789abcdefABCDEF");
        if (text[length] == '.' && count <= 12 && parse_version_4(text, address + count)) {
            count += 4;
            break;
        }
        if (length < 1 || length > 4 || count == 16 || (text[length] && text[length] != ':'))
            return false;
        int group = strtoul(text, NULL, 16);
        address[count++] = group >> 8;
        address[count++] = group;
        if (!text[length])
            break;
        text += length + 1;
        if (*text == ':' && gap < 0) {
            text++;
            gap = count;
        }
    }
    if (gap < 0 || count == 16)
        return gap < 0 && count == 16;
    memmove(address + 16 - (count - gap), address + gap, count - gap);
    memset(address + gap, 0, 16 - count);
    return true;
}

int inet_pton(int family, const char *text, void *address) {
    if (family != AF_INET && family != AF_INET6)
        return fail_with(EAFNOSUPPORT);
    byte parsed[16];
    if (!(family == AF_INET ? parse_version_4 : parse_version_6)(text, parsed))
        return 0;
    memcpy(address, parsed, family == AF_INET ? 4 : 16);
    return 1;
}

static void format_version_4(const byte *address, char *text) {
    sprintf(text, "%d.%d.%d.%d", address[0], address[1], address[2], address[3]);
}

static void format_version_6(const byte *address, char *text) {
    int groups[8], gap = -1, gap_length = 1; /* the first of the longest runs of zeros, if one has at least two */
    for (int i = 0, run = 0; i < 8; i++) {
        groups[i] = address[2 * i] << 8 | address[2 * i + 1];
        run = groups[i] ? 0 : run + 1;
        if (run > gap_length) {
            gap = i + 1 - run;
            gap_length = run;
        }
    }
    if (gap == 0 && (gap_length == 6 || (gap_length == 5 && groups[5] == 0xffff))) {
        format_version_4(address + 12, stpcpy(text, gap_length == 6 ? "::" : "::ffff:"));
        return;
    }
    for (int i = 0; i < 8; i += i == gap ? gap_length : 1) {
        bool is_first = i == 0 || (gap >= 0 && i == gap + gap_length);
        text += sprintf(text, i == gap ? "::" : is_first ? "%x" : ":%x", groups[i]);
    }
}

const char *inet_ntop(int family, const void *address, char *text, socklen_t size) {
    char formatted[INET6_ADDRSTRLEN];
    if (family != AF_INET && family != AF_INET6) {
        errno = EAFNOSUPPORT;
        return NULL;
    }
    (family == AF_INET ? format_version_4 : format_version_6)(address, formatted);
    if (strlen(formatted) >= size) {
        errno = ENOSPC;
        return NULL;
    }
    return strcpy(text, formatted);
}

char *inet_ntoa(struct in_addr address) {
    static PER_THREAD char text[INET_ADDRSTRLEN];
    format_version_4((const byte *)&address, text);
    return text;
}
