/* Division and remainder by constants, which become products and shifts. */
#include "../show.h"

static volatile long long dividends[] = {
	0, 1, -1, 6, 7, 8, -6, -7, -8, 99, 100, -100, 640, 641, 65535, 2147483647, -2147483647 - 1,
	4294967295, 4294967296, 999999999999999999, 9223372036854775807, -9223372036854775807 - 1,
};

#define BY(d) digest(x / (__typeof__(x))(d)), digest(x % (__typeof__(x))(d))
#define TEST(T) \
	for (int i = 0; i < COUNT(dividends); i++) { \
		T x = dividends[i]; \
		BY(1), BY(2), BY(3), BY(7), BY(10), BY(14), BY(64), BY(100), BY(641), BY(1000000007); \
		BY(-2), BY(-3), BY(-7), BY(-64), BY(0x7ffffffd), BY(0x4000000000000003); \
	} \
	show_digest(#T)

int main(void)
{
	TEST(signed char);
	TEST(unsigned short);
	TEST(int);
	TEST(unsigned);
	TEST(long);
	TEST(unsigned long);
	SHOW(HIDE(-2147483647 - 1) / (-2147483647 - 1));
	SHOW(HIDE(0x80000000u) % 0x80000000u);
}
