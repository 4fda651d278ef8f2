/* Linux: the kind, size and use of a file system. */
#ifndef _SYS_STATFS_H
#define _SYS_STATFS_H

typedef unsigned long fsblkcnt_t, fsfilcnt_t;

typedef struct {
    int __val[2];
} fsid_t;

struct statfs {
    long f_type, f_bsize;
    fsblkcnt_t f_blocks, f_bfree, f_bavail;
    fsfilcnt_t f_files, f_ffree;
    fsid_t f_fsid;
    long f_namelen, f_frsize, f_flags, __reserved[4];
};

int statfs(const char *, struct statfs *), fstatfs(int, struct statfs *);

#endif
