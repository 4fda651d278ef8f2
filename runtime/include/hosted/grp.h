/* POSIX: the group database, read from /etc/group. */
#ifndef _GRP_H
#define _GRP_H

#include <features.h>
#include <sys/types.h>

struct group {
    char *gr_name, *gr_passwd;
    gid_t gr_gid;
    char **gr_mem;
};

struct group *getgrgid(gid_t), *getgrnam(const char *), *getgrent(void);
int getgrgid_r(gid_t, struct group *, char *, size_t, struct group **);
int getgrnam_r(const char *, struct group *, char *, size_t, struct group **);
void setgrent(void), endgrent(void);

#ifdef __WANT_BSD
int getgrouplist(const char *, gid_t, gid_t *, int *);
int setgroups(size_t, const gid_t *), initgroups(const char *, gid_t);
#endif

#endif
