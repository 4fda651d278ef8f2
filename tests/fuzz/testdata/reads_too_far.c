volatile int one = 1;
int main(void) { char a[1] = {0}; volatile char beyond = a[one]; return 0; }
