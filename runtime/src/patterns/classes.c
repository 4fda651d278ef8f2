/* POSIX: the names of character classes. */
#include <character_class.h>
#include <ctype.h>
#include <string.h>

character_class *__find_class(const char *name, size_t length) {
    static const struct {
        char name[8];
        character_class *test;
    } classes[] = {
        {"alnum", isalnum}, {"alpha", isalpha}, {"blank", isblank}, {"cntrl", iscntrl},
        {"digit", isdigit}, {"graph", isgraph}, {"lower", islower}, {"print", isprint},
        {"punct", ispunct}, {"space", isspace}, {"upper", isupper}, {"xdigit", isxdigit},
    };
    for (size_t i = 0; i < COUNT(classes); i++)
        if (strlen(classes[i].name) == length && memcmp(classes[i].name, name, length) == 0)
            return classes[i].test;
    return NULL;
}
