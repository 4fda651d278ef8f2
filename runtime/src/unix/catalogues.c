/* POSIX: catalogues of messages, in the format that glibc's gencat writes, and the words of the "C" locale. */
#include <base.h>
#include <fcntl.h>
#include <kernel.h>
#include <langinfo.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NO_CATALOGUE ((nl_catd)-1)

/*
 * The file starts with a hash table of width times depth slots. The same follows in the other order of bytes,
 * and then the texts.
 */
struct catalogue {
    size_t size; /* of the file, which is all that follows */
    uint32 magic, width, depth;
    struct slot {
        uint32 set_after, message, text; /* the set's number plus one, and an offset among the texts */
    } slots[];
};

static size_t start_of_texts(const struct catalogue *c) {
    return 3 * sizeof(uint32) + 2 * sizeof(struct slot) * c->width * c->depth;
}

static bool is_catalogue(struct catalogue *c) {
    const uint32 magic = 0x960408de;
    if (c->size < 3 * sizeof(uint32))
        return false;
    if (c->magic == __builtin_bswap32(magic)) {
        c->width = __builtin_bswap32(c->width);
        c->depth = __builtin_bswap32(c->depth);
    } else if (c->magic != magic) {
        return false;
    }
    return c->width > 0 && (uint64)c->width * c->depth < c->size && start_of_texts(c) <= c->size;
}

static nl_catd load(const char *path) {
    struct stat status;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return NO_CATALOGUE;
    struct catalogue *c = fstat(fd, &status) < 0 ? NULL : calloc(1, sizeof *c + status.st_size); /* so a null follows */
    if (c && (read(fd, &c->magic, c->size = status.st_size) != status.st_size || !is_catalogue(c))) {
        free(c);
        c = NULL;
        errno = EINVAL;
    }
    close(fd);
    return c ? c : NO_CATALOGUE;
}

/* Returns what a letter after % stands for in NLSPATH. A locale's name has the form language_territory.codeset. */
static const char *substitute(char letter, const char *name, const char *locale, size_t *length) {
    const char *territory = locale + strcspn(locale, "_."), *codeset = locale + strcspn(locale, ".");
    const char *text = letter == 'N'                   ? name
                       : letter == 'L' || letter == 'l' ? locale
                       : letter == 't'                 ? territory + (*territory == '_')
                       : letter == 'c'                 ? codeset + (*codeset == '.')
                                                       : "%";
    *length = strcspn(text, letter == 'l' ? "_." : letter == 't' ? "." : "");
    return text;
}

/* Tries each of some templates, which have colons between them. */
static nl_catd search(const char *templates, const char *name, const char *locale) {
    do {
        char path[PATH_MAX];
        size_t used = 0;
        for (; *templates && *templates != ':'; templates++) {
            size_t length = 1;
            const char *text = templates;
            if (*text == '%' && text[1] && strchr("NLltc%", text[1]))
                text = substitute(*++templates, name, locale, &length);
            if (used + length < sizeof path)
                *stpncpy(path + used, text, length) = 0;
            used += length;
        }
        nl_catd found = used < sizeof path ? load(used ? path : name) : NO_CATALOGUE;
        if (found != NO_CATALOGUE)
            return found;
    } while (*templates++);
    return NO_CATALOGUE;
}

nl_catd catopen(const char *name, int flags) {
    if (strchr(name, '/'))
        return load(name);
    bool trusts_caller = getuid() == geteuid() && getgid() == getegid(); /* messages are often formats of printf */
    const char *locale = flags == NL_CAT_LOCALE || !trusts_caller ? NULL : getenv("LANG");
    const char *templates = trusts_caller ? getenv("NLSPATH") : NULL;
    if (!locale || !*locale)
        locale = "C";
    nl_catd found = templates && *templates ? search(templates, name, locale) : NO_CATALOGUE;
    if (found != NO_CATALOGUE)
        return found;
    return search("/usr/share/locale/%L/%N:/usr/share/locale/%L/LC_MESSAGES/%N:"
                  "/usr/share/locale/%l/%N:/usr/share/locale/%l/LC_MESSAGES/%N", name, locale);
}

char *catgets(nl_catd catalogue, int set, int message, const char *otherwise) {
    struct catalogue *c = catalogue;
    if (catalogue == NO_CATALOGUE || set < 0 || message < 0)
        return (char *)otherwise;
    size_t column = (size_t)(int)((set + 1U) * message) % c->width;
    for (size_t row = 0; row < c->depth; row++) {
        const struct slot *slot = &c->slots[row * c->width + column];
        if (slot->set_after == set + 1U && slot->message == (uint32)message && start_of_texts(c) + slot->text < c->size)
            return (char *)&c->magic + start_of_texts(c) + slot->text;
    }
    errno = ENOMSG;
    return (char *)otherwise;
}

int catclose(nl_catd catalogue) {
    if (catalogue == NO_CATALOGUE)
        return fail_with(EBADF);
    free(catalogue);
    return 0;
}

char *nl_langinfo(nl_item item) {
    static char *const times[] = {
        "Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat",
        "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday",
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
        "January", "February", "March", "April", "May", "June",
        "July", "August", "September", "October", "November", "December",
        "AM", "PM", "%a %b %e %H:%M:%S %Y", "%m/%d/%y", "%H:%M:%S", "%I:%M:%S %p",
    };
    switch (item) {
    case CODESET:
        return "ANSI_X3.4-1968";
    case RADIXCHAR:
        return ".";
    case CRNCYSTR:
        return "-";
    case YESEXPR:
        return "^[yY]";
    case NOEXPR:
        return "^[nN]";
    default:
        return item >= ABDAY_1 && item <= T_FMT_AMPM ? times[item - ABDAY_1] : "";
    }
}
