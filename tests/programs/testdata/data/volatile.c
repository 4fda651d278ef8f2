/* Volatile objects are read and written each time, as a signal handler can see. */
#include "../show.h"
#include <signal.h>
#include <sys/time.h>

static volatile sig_atomic_t ticks;
static void tick(int signal_number) { ticks = signal_number == SIGALRM; }

struct device { int status : 4; long data; };

int main(void)
{
	signal(SIGALRM, tick);
	setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 2000}, 0);
	while (!ticks)
		;
	SHOW(ticks);

	volatile struct device device = {3, 4};
	struct device copy = device;
	device.status += 6;
	device;
	SHOW(copy.status), SHOW(device.status);
	device = copy;
	SHOW(device.status + device.data++), SHOW(device.data);
}
