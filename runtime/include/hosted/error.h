/* GNU: messages that start with the program's name. */
#ifndef _ERROR_H
#define _ERROR_H

extern unsigned error_message_count;

void error(int, int, const char *, ...), error_at_line(int, int, const char *, unsigned, const char *, ...);

#endif
