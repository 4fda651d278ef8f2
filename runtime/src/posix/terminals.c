/* POSIX: the modes of terminals. */
#include <kernel.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum { TCSETS = 0x5402, TCFLSH = 0x540b };

int tcgetattr(int fd, struct termios *modes) { return SYSTEM_CALL(SYS_ioctl, fd, TCGETS, modes); }
int tcflush(int fd, int queues) { return SYSTEM_CALL(SYS_ioctl, fd, TCFLSH, queues); }
int isatty(int fd) { return tcgetattr(fd, &(struct termios){0}) == 0; }

int tcsetattr(int fd, int when, const struct termios *modes) {
    return when < TCSANOW || when > TCSAFLUSH ? fail_with(EINVAL) : SYSTEM_CALL(SYS_ioctl, fd, TCSETS + when, modes);
}

void cfmakeraw(struct termios *modes) {
    modes->c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
    modes->c_oflag &= ~OPOST;
    modes->c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    modes->c_cflag = (modes->c_cflag & ~(CSIZE | PARENB)) | CS8;
    modes->c_cc[VMIN] = 1;
    modes->c_cc[VTIME] = 0;
}
