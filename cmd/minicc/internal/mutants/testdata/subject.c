/* The program that is damaged. It has more live values than either target has
   registers, calls among them, and values that change places round loops. All
   that it computes reaches its output; subject.out is what gcc's build prints. */
int printf(const char *, ...);
typedef unsigned long word;
#define KEEP __attribute__((noinline))

/* The compiler cannot see which registers a call through these leaves alone. */
word (*volatile scramble)(word, word, word);
double (*volatile blend)(double, double);

KEEP word mix(word a, word b, word c)
{
	char text[8];
	int snprintf(char *, unsigned long, const char *, ...);
	snprintf(text, sizeof text, "%lu %.1f", a % 10, b % 7 * 0.5);
	return (a ^ b << 7 ^ c >> 3) * 0x9e3779b97f4a7c15 + text[0] + text[2];
}

KEEP double mean(double x, double y) { return (3 * x + y) / 4 + mix(1, 2, 3) % 2; }

KEEP word rotate(word a, word b, word c, word d, word e, int n)
{
	for (int i = 0; i < n; i++) {
		word t = a;
		if (i % 3 == 0) {
			a = b, b = c, c = d, d = e, e = t + i;
		} else if (i % 3 == 1) {
			a = e, e = t, t = b, b = d * 3, d = t;
		} else {
			a = scramble(c, b, a), c = t;
		}
	}
	return a + 3 * b + 5 * c + 7 * d + 11 * e;
}

#define EIGHT(f, x) f(x##0) f(x##1) f(x##2) f(x##3) f(x##4) f(x##5) f(x##6) f(x##7)
#define START(x) word x = seed = seed * 6364136223846793005 + 1;
#define STEP(x) x = (x ^ carry) + (carry >> 9), carry += x;
#define FOLD(x) carry = carry * 31 + x;

KEEP word crowd(word seed, int n)
{
	word carry = seed;
	EIGHT(START, a) EIGHT(START, b) EIGHT(START, c) EIGHT(START, d)
	for (int i = 0; i < n; i++) {
		EIGHT(STEP, a) EIGHT(STEP, b)
		if (carry & 16)
			carry = scramble(a1, b2, c3);
		EIGHT(STEP, c)
		if (carry & 32) {
			word t = a0;
			a0 = b0, b0 = c0, c0 = d0, d0 = t;
			continue;
		}
		EIGHT(STEP, d)
	}
	EIGHT(FOLD, a) EIGHT(FOLD, b) EIGHT(FOLD, c) EIGHT(FOLD, d)
	return carry;
}

#define PLACE(x) double x = seed += 0.37;
#define PULL(x) x = (x + centre) / 2 + 0.25, centre -= x / 16;
#define WEIGH(x) centre = centre * 0.75 + x;

KEEP double orbit(double seed, int n)
{
	double centre = 1;
	EIGHT(PLACE, x) EIGHT(PLACE, y)
	while (n--) {
		EIGHT(PULL, x)
		centre = blend(y3, centre);
		EIGHT(PULL, y)
		double t = x1;
		x1 = y1, y1 = x2, x2 = blend(t, x5);
	}
	EIGHT(WEIGH, x) EIGHT(WEIGH, y)
	return centre;
}

/* Each call has its arguments in another order, and values that outlive it. */
KEEP word relay(word a, word b, word c, word d, word e)
{
	word p = scramble(c, a, b), q = scramble(b, p, a), r = scramble(e, d, q);
	word s = rotate(e, d, c, b, a, 4), t = rotate(b, a, r, s, p, 5);
	word u = scramble(t, s, r) / (q % 100 + 1), v = scramble(u, a, e) << (p & 7);
	word w = scramble(d, v, c) % (t % 1000 + 1), x = scramble(w, u, b);
	return scramble(x, w, v) + a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * p + 7 * q + 8 * r + 9 * s + 10 * t;
}

KEEP word pass_on(word a, word b, word c, word d, word e, int n)
{
	switch (n % 5) {
	case 0:
		return rotate(b, c, d, e, a, n) + 1;
	case 1:
		return rotate(e, a, b, c, d, n) + 2;
	case 2:
		return relay(d, e, a, b, c) + 3;
	case 3:
		return relay(c, d, b, e, a) + 4;
	}
	return scramble(c, a, b) + scramble(e, d, a);
}

/* An irreducible loop, with constants that only conditional propagation finds. */
KEEP word wander(word x, int n)
{
	word y = 3, step = 2, scale = step * 5 + 1, limit = scale << 4;
	if (x & 1)
		goto odd;
even:
	y = y * scale + (x & limit);
	if (step != 2)
		step++;
	x = x / step + y;
odd:
	x = scramble(y, x, limit - scale);
	if (n-- > 0) {
		if (x & 4)
			goto even;
		y += x >> step;
		goto odd;
	}
	return x ^ y;
}

int main(void)
{
	scramble = mix, blend = mean;
	for (int i = 0; i < 10; i++) {
		printf("%lx %lx ", rotate(1, 2, 3, 4, i, 7 + i), crowd(i, 9));
		printf("%.12f %lx %lx\n", orbit(i, 3), pass_on(i, 11, 12, 13, 14, i), wander(i, 12));
	}
}
