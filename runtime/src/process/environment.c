/* C11 7.22.4.6 and POSIX: environment variables. */
#include <base.h>
#include <kernel.h>
#include <locks.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>

/* Returns the entry of environ that defines the first length characters of name, or null. */
static char **find(const char *name, size_t length) {
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=')
            return entry;
    return NULL;
}

static bool is_valid_name(const char *name) { return name && *name && !strchr(name, '='); }

char *getenv(const char *name) {
    HOLD(ENVIRONMENT_LOCK);
    size_t length = strlen(name);
    char **entry = length > 0 ? find(name, length) : NULL;
    return entry ? *entry + length + 1 : NULL;
}

static int append(char *definition) {
    static char **allocated; /* environ, once it is no longer the kernel's or the program's */
    size_t count = 0;
    while (environ && environ[count])
        count++;
    char **grown = malloc((count + 2) * sizeof *grown);
    if (!grown)
        return -1;
    memcpy(grown, environ, count * sizeof *grown);
    grown[count] = definition;
    grown[count + 1] = NULL;
    free(allocated);
    environ = allocated = grown;
    return 0;
}

int putenv(char *definition) {
    HOLD(ENVIRONMENT_LOCK);
    const char *equals = strchr(definition, '=');
    if (!equals)
        return unsetenv(definition);
    char **entry = find(definition, equals - definition);
    if (!entry)
        return append(definition);
    *entry = definition;
    return 0;
}

/* A replaced definition is never freed: the program may still hold getenv's pointer into it. */
int setenv(const char *name, const char *value, int overwrite) {
    HOLD(ENVIRONMENT_LOCK);
    if (!is_valid_name(name))
        return fail_with(EINVAL);
    if (!overwrite && getenv(name))
        return 0;
    char *definition = malloc(strlen(name) + strlen(value) + 2);
    if (!definition)
        return -1;
    return putenv(strcat(strcat(strcpy(definition, name), "="), value));
}

int clearenv(void) {
    HOLD(ENVIRONMENT_LOCK);
    environ = NULL;
    return 0;
}

int unsetenv(const char *name) {
    HOLD(ENVIRONMENT_LOCK);
    if (!is_valid_name(name))
        return fail_with(EINVAL);
    for (char **entry; (entry = find(name, strlen(name)));)
        for (; *entry; entry++)
            entry[0] = entry[1];
    return 0;
}
