// version1.o is this file, as the first release with -flto compiled it with
// --target=amd64 -flto -fPIC -fstack-protector-strong -c. Never make it again.
int report(const char *, int);
static int calls;

int twice(int x)
{
	return report("twice", ++calls) + 2 * x;
}
