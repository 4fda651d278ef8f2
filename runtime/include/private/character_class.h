/* The classes that [:name:] stands for in regular expressions and in the shell's patterns. */
#ifndef _PRIVATE_CHARACTER_CLASS_H
#define _PRIVATE_CHARACTER_CLASS_H

#include <base.h>

typedef int character_class(int);

/* Returns the function of <ctype.h> that tests for the class, or null. */
character_class *__find_class(const char *name, size_t length);

#endif
