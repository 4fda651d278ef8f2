static long square(long x) { return x * x; }

long sum(const long *a, long n)
{
	long total = 0; /* </script><img src=x onerror="document.title='injected'"> <!-- & {{script}} */
	for (long i = 0; i < n; i++)
		total += square(a[i]);
	return total;
}

/* All thirty-two values are live until the last is read. */
#define EIGHT(f, p) f(p##0) f(p##1) f(p##2) f(p##3) f(p##4) f(p##5) f(p##6) f(p##7)
#define ALL(f) EIGHT(f, a) EIGHT(f, b) EIGHT(f, c) EIGHT(f, d)
#define READ(v) long v = *port;
#define WRITE(v) *port = v;
void crowded(volatile long *port)
{
	ALL(READ)
	ALL(WRITE)
}
