/* A clock that runs alike in every build of a program. Each tick also lets the
 * debugger look at the caller from within a call that has overwritten registers. */
__attribute__((weak)) volatile long ticks, tick_sum;

__attribute__((noinline, unused)) static void look(long a, long b, long c, long d, long e, long f, double x, double y, double z)
{
	tick_sum = a + b + c + d + e + f + (long)(x + y + z);
}

__attribute__((noinline, unused)) static void tick(void)
{
	look(~ticks, ~ticks, ~ticks, ~ticks, ~ticks, ~ticks, ~ticks, ~ticks, ~ticks);
	ticks++;
}

#define mix(x) (tick(), mix(x))
#define mix_real(x) (tick(), mix_real(x))
