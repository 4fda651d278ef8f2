/* POSIX: the databases of users and groups, read from /etc/passwd and /etc/group. */
#include <base.h>
#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A file of lines whose fields are a name, a password, a number, and then others. */
struct database {
    const char *path;
    int field_count;
    /* Returns the bytes that an entry needs. If there is that much room, it splits a copy of the line there. */
    size_t (*unpack)(const char *line, void *entry, char *room, size_t size);
    FILE *listing; /* of getpwent or getgrent */
};

/* The entry to look for; with neither a name nor a number, any. */
struct key {
    const char *name;
    const unsigned *number;
};

static int count_of(char c, const char *text) {
    int count = 0;
    for (; *text; text++)
        count += *text == c;
    return count;
}

static size_t unpack_user(const char *line, void *entry, char *room, size_t size) {
    size_t needed = strlen(line) + 1;
    if (needed > size)
        return needed;
    char *rest = strcpy(room, line), *fields[7];
    for (size_t i = 0; i < COUNT(fields); i++)
        fields[i] = strsep(&rest, ":");
    *(struct passwd *)entry =
        (struct passwd){fields[0], fields[1], atol(fields[2]), atol(fields[3]), fields[4], fields[5], fields[6]};
    return needed;
}

static size_t unpack_group(const char *line, void *entry, char *room, size_t size) {
    size_t list_size = (count_of(',', line) + 2) * sizeof(char *), needed = sizeof(char *) + list_size + strlen(line);
    if (needed > size)
        return needed;
    char **member = (char **)align_up((size_t)room, sizeof(char *));
    char *rest = strcpy((char *)member + list_size, line), *fields[3];
    for (size_t i = 0; i < COUNT(fields); i++)
        fields[i] = strsep(&rest, ":");
    *(struct group *)entry = (struct group){fields[0], fields[1], atol(fields[2]), member};
    while ((*member = strtok_r(NULL, ", ", &rest)))
        member++;
    return needed;
}

static struct database users = {"/etc/passwd", 7, unpack_user}, groups = {"/etc/group", 4, unpack_group};

static bool has_key(const char *line, struct key key) {
    size_t length = strcspn(line, ":");
    if (key.name)
        return strlen(key.name) == length && memcmp(key.name, line, length) == 0;
    return !key.number || *key.number == strtoul(strchr(line + length + 1, ':') + 1, NULL, 10);
}

/* Returns the next line that has the key, for the caller to free, or null. */
static char *next_line(const struct database *database, FILE *file, struct key key) {
    char *line = NULL;
    for (size_t capacity = 0; file && getline(&line, &capacity, file) > 0;) {
        line[strcspn(line, "\n")] = 0;
        if (*line != '#' && count_of(':', line) + 1 >= database->field_count && has_key(line, key))
            return line;
    }
    free(line);
    return NULL;
}

static void close_file(FILE **file) {
    if (*file)
        fclose(*file);
    *file = NULL;
}

/* Sets *error to 0 unless the file could not be read. */
static char *find_line(const struct database *database, struct key key, int *error) {
    FILE *file = fopen(database->path, "re");
    char *line = next_line(database, file, key);
    *error = line || (file ? feof(file) : errno == ENOENT) ? 0 : errno;
    close_file(&file);
    return line;
}

static int find_in_room(const struct database *database, struct key key, void *entry, char *room, size_t size,
                        void *result) {
    int error;
    char *line = find_line(database, key, &error);
    if (line && database->unpack(line, entry, room, size) > size)
        error = ERANGE;
    *(void **)result = line && !error ? entry : NULL;
    free(line);
    return error;
}

/* The result of a function that has no room from its caller. It lasts until that function's next call. */
struct kept {
    union {
        struct passwd user;
        struct group group;
    };
    char *room;
};

static void *keep(const struct database *database, char *line, struct kept *kept) {
    if (!line)
        return NULL;
    size_t size = database->unpack(line, kept, NULL, 0);
    free(kept->room);
    if ((kept->room = malloc(size)))
        database->unpack(line, kept, kept->room, size);
    free(line);
    return kept->room ? kept : NULL;
}

static void *find(const struct database *database, struct key key, struct kept *kept) {
    return keep(database, find_line(database, key, &(int){0}), kept);
}

static void *next_entry(struct database *database, struct kept *kept) {
    if (!database->listing)
        database->listing = fopen(database->path, "re");
    return keep(database, next_line(database, database->listing, (struct key){0}), kept);
}

static struct kept user_by_name, user_by_number, next_user, group_by_name, group_by_number, next_group;

struct passwd *getpwnam(const char *name) { return find(&users, (struct key){name}, &user_by_name); }
struct passwd *getpwuid(uid_t number) { return find(&users, (struct key){NULL, &number}, &user_by_number); }
struct passwd *getpwent(void) { return next_entry(&users, &next_user); }
void setpwent(void) { close_file(&users.listing); }
void endpwent(void) { close_file(&users.listing); }

struct group *getgrnam(const char *name) { return find(&groups, (struct key){name}, &group_by_name); }
struct group *getgrgid(gid_t number) { return find(&groups, (struct key){NULL, &number}, &group_by_number); }
struct group *getgrent(void) { return next_entry(&groups, &next_group); }
void setgrent(void) { close_file(&groups.listing); }
void endgrent(void) { close_file(&groups.listing); }

int getpwnam_r(const char *name, struct passwd *user, char *room, size_t size, struct passwd **result) {
    return find_in_room(&users, (struct key){name}, user, room, size, result);
}

int getpwuid_r(uid_t number, struct passwd *user, char *room, size_t size, struct passwd **result) {
    return find_in_room(&users, (struct key){NULL, &number}, user, room, size, result);
}

int getgrnam_r(const char *name, struct group *group, char *room, size_t size, struct group **result) {
    return find_in_room(&groups, (struct key){name}, group, room, size, result);
}

int getgrgid_r(gid_t number, struct group *group, char *room, size_t size, struct group **result) {
    return find_in_room(&groups, (struct key){NULL, &number}, group, room, size, result);
}

int getgrouplist(const char *user, gid_t first, gid_t *list, int *size) {
    struct database own = {groups.path, groups.field_count, groups.unpack};
    struct kept kept = {0};
    int count = 1, room = *size;
    if (room > 0)
        list[0] = first;
    for (const struct group *group; (group = next_entry(&own, &kept));) {
        char **member = group->gr_mem;
        while (*member && strcmp(*member, user) != 0)
            member++;
        if (*member && group->gr_gid != first && count++ < room)
            list[count - 1] = group->gr_gid;
    }
    close_file(&own.listing);
    free(kept.room);
    *size = count;
    return count <= room ? count : -1;
}
