/* POSIX: the user database, read from /etc/passwd. */
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Splits a line into the fields of user, and says whether it has them all. */
static int parse(char *line, struct passwd *user) {
    char *fields[7];
    for (int i = 0; i < 7; i++)
        if (!(fields[i] = strsep(&line, ":\n")))
            return 0;
    *user = (struct passwd){fields[0], fields[1], atol(fields[2]), atol(fields[3]), fields[4], fields[5], fields[6]};
    return 1;
}

/* Finds a user by name or, if that is null, by number. */
static struct passwd *find(const char *name, uid_t number) {
    static char *line;
    static size_t capacity;
    static struct passwd user;
    FILE *file = fopen("/etc/passwd", "re");
    if (!file)
        return NULL;
    int is_found = 0;
    while (!is_found && getline(&line, &capacity, file) > 0)
        is_found = parse(line, &user) && (name ? strcmp(user.pw_name, name) == 0 : user.pw_uid == number);
    fclose(file);
    return is_found ? &user : NULL;
}

struct passwd *getpwnam(const char *name) { return find(name, 0); }
struct passwd *getpwuid(uid_t number) { return find(NULL, number); }
