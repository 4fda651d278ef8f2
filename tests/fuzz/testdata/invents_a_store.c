volatile int zero;
int table[2];
int main(void) {
#ifdef FAULT
    table[zero + 1] = 0;
#else
    (void)zero;
#endif
    return table[zero];
}
