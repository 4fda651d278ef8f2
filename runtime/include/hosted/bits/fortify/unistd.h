/* The wrappers of <unistd.h>. */
#include <bits/fortify/base.h>

ssize_t __read_chk(int, void *, size_t, size_t);
__WRAPPER ssize_t read(int __fd, void *__to, size_t __n) {
    return __read_chk(__fd, __to, __n, __ROOM(__to));
}

ssize_t __pread_chk(int, void *, size_t, off_t, size_t);
__WRAPPER ssize_t pread(int __fd, void *__to, size_t __n, off_t __offset) {
    return __pread_chk(__fd, __to, __n, __offset, __ROOM(__to));
}

ssize_t __readlink_chk(const char *, char *, size_t, size_t);
__WRAPPER ssize_t readlink(const char *__path, char *__to, size_t __n) {
    return __readlink_chk(__path, __to, __n, __STRING_ROOM(__to));
}

char *__getcwd_chk(char *, size_t, size_t);
__WRAPPER char *getcwd(char *__to, size_t __n) {
    return __getcwd_chk(__to, __n, __STRING_ROOM(__to));
}

int __gethostname_chk(char *, size_t, size_t);
__WRAPPER int gethostname(char *__to, size_t __n) {
    return __gethostname_chk(__to, __n, __STRING_ROOM(__to));
}
