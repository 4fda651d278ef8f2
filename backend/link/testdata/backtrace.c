/* A debugger stops in leaf and must find its way back to main. */

volatile int sink;

__attribute__((noinline)) static int leaf(int n) {
    sink = n;
    return sink + 1;
}

__attribute__((noinline)) int middle(int n) {
    volatile char buffer[300];
    buffer[n] = 1;
    return leaf(n) + buffer[n] + n;
}

int main(void) {
    return middle(sink) - 2;
}
