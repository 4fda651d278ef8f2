/* The wrappers of <strings.h>. */
#include <bits/fortify/base.h>

__WRAPPER void bcopy(const void *__from, void *__to, size_t __n) {
    (void)__builtin___memmove_chk(__to, __from, __n, __ROOM(__to));
}

__WRAPPER void bzero(void *__to, size_t __n) {
    (void)__builtin___memset_chk(__to, 0, __n, __ROOM(__to));
}
