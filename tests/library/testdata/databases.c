/* search.h; the machine's users, groups, services and protocols; catalogues of messages. */
#include "random.h"
#include <grp.h>
#include <langinfo.h>
#include <netdb.h>
#include <nl_types.h>
#include <pwd.h>
#include <search.h>

static int compare_numbers(const void *a, const void *b) { return ((long)a > (long)b) - ((long)a < (long)b); }
static int compare_bytes(const void *a, const void *b) { return *(const char *)a - *(const char *)b; }

static word sum;
static int deepest;

/* The shape of a tree is the library's choice, but not the order of its keys, nor that it is shallow. */
static void visit(const void *node, VISIT when, int depth) {
    if (when == postorder || when == leaf)
        sum = sum * 31 + *(const long *)node;
    deepest = depth > deepest ? depth : deepest;
}

static void destroy(void *key) { sum += (long)key; }

static void trees(void) {
    void *root = NULL;
    REPEAT(20000) {
        long key = below(500);
        if (below(3) == 0) {
            sum += tdelete((void *)key, &root, compare_numbers) != NULL;
        } else if (below(2)) {
            sum += *(long *)tsearch((void *)key, &root, compare_numbers);
        } else {
            sum += tfind((void *)key, &root, compare_numbers) != NULL;
        }
    }
    for (long key = 1000; key < 3000; key++)
        tsearch((void *)key, &root, compare_numbers);
    twalk(root, visit);
    tdestroy(root, destroy);
    printf("%lx %d\n", sum, deepest < 24);
}

static void tables(void) {
    static char keys[40][4];
    for (int size = 0; size < 30; size += 7) {
        hcreate(size);
        for (long i = 0; i < 60; i++) {
            int index = below(COUNT(keys));
            sprintf(keys[index], "%d", index);
            ENTRY *entry = hsearch((ENTRY){keys[index], (void *)i}, below(3) ? ENTER : FIND);
            printf(" %ld", entry ? (long)entry->data : -errno);
        }
        printf("\n");
        hdestroy();
    }

    char letters[27] = "";
    size_t count = 0;
    for (const char *c = "abracadabra"; *c; c++)
        lsearch(c, letters, &count, 1, compare_bytes);
    printf("%s %s %d\n", letters, (char *)lfind("c", letters, &count, 1, compare_bytes), !lfind("z", letters, &count, 1, compare_bytes));

    struct item {
        struct item *next, *previous;
    } items[4];
    insque(&items[0], NULL);
    for (int i = 1; i < COUNT(items); i++)
        insque(&items[i], &items[0]);
    remque(&items[2]);
    for (struct item *item = items; item; item = item->next)
        printf("%td after %td\n", item - items, item->previous ? item->previous - items : -1);
}

static void show_names(const char *name, char **others) {
    printf(" %s", name);
    while (*others)
        printf(",%s", *others++);
    printf("\n");
}

static void users_and_groups(void) {
    char room[4096];
    for (struct passwd *listed, copy, *found; (listed = getpwent());) {
        gid_t groups[100];
        int count = COUNT(groups);
        printf("%s %u %s", listed->pw_name, getpwnam(listed->pw_name)->pw_uid, getpwuid(listed->pw_uid)->pw_shell);
        printf(" %d", getpwnam_r(listed->pw_name, &copy, room, 4, &found) == ERANGE && !found);
        printf(" %s", getpwuid_r(listed->pw_uid, &copy, room, sizeof room, &found) ? "failed" : found->pw_dir);
        printf(" %d\n", getgrouplist(listed->pw_name, listed->pw_gid, groups, &count));
    }
    struct group copy, *found;
    for (struct group *listed; (listed = getgrent());) {
        printf("%u %s", getgrnam(listed->gr_name)->gr_gid, getgrgid(listed->gr_gid)->gr_passwd);
        printf(" %d", getgrgid_r(listed->gr_gid, &copy, room + 1, sizeof room - 1, &found));
        show_names(found->gr_name, found->gr_mem);
    }
    setgrent();
    printf("%s %d\n", getgrent()->gr_name, getgrnam_r("no such group", &copy, room, sizeof room, &found) == 0 && !found);
    endgrent();
    endpwent();
}

static void services_and_protocols(void) {
    for (int number = 0; number < 90; number++) {
        struct servent *service = getservbyport(htons(number), number % 2 ? "tcp" : NULL);
        if (service) {
            show_names(service->s_name, service->s_aliases);
            service = getservbyname(strdup(service->s_aliases[0] ? service->s_aliases[0] : service->s_name), NULL);
            printf("%d/%s\n", ntohs(service->s_port), service->s_proto);
        }
        struct protoent *protocol = getprotobynumber(number);
        if (protocol) {
            show_names(protocol->p_name, protocol->p_aliases);
            printf("%d\n", getprotobyname(strdup(protocol->p_name))->p_proto);
        }
    }
}

static void catalogues(void) {
    enum { WIDTH = 3, DEPTH = 2 };
    static const unsigned header[] = {0x960408de, WIDTH, DEPTH};
    /* Message m of set s is in column (s + 1) * m % WIDTH. */
    unsigned slots[DEPTH][WIDTH][3] = {{{3, 1, 0}, {2, 2, 4}}, {{2, 3, 8}}};
    FILE *file = fopen("fr-words.CA", "w");
    fwrite(header, sizeof header, 1, file);
    fwrite(slots, sizeof slots, 1, file);
    for (size_t i = 0; i < sizeof slots; i++)
        fputc(((char *)slots)[i ^ 3], file);
    fwrite("uno\0due\0tre", 12, 1, file);
    fclose(file);

    setenv("LANG", "fr_CA.UTF-8", 1);
    setenv("NLSPATH", "%L/%N:%l-%N.%t", 1);
    static const char *const names[] = {"words", "./fr-words.CA", "missing", "/etc/passwd"};
    for (int i = 0; i < COUNT(names); i++) {
        nl_catd catalogue = catopen(names[i], 0);
        for (int n = 0; n < 9; n++)
            printf(" %s", catgets(catalogue, n / 3, n % 3 + 1, "-"));
        printf(" %d\n", catclose(catalogue));
    }
    for (nl_item item = ABDAY_1; item <= ERA; item++)
        printf("%s|", nl_langinfo(item));
    static const nl_item others[] = {CODESET, RADIXCHAR, THOUSEP, CRNCYSTR, YESEXPR, NOEXPR};
    for (int i = 0; i < COUNT(others); i++)
        printf("%s|", nl_langinfo(others[i]));
}

int main(int argc, char **argv) {
    start(argc, argv);
    trees();
    tables();
    users_and_groups();
    services_and_protocols();
    catalogues();
}
