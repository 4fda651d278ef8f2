#include <stdio.h>
#include <string.h>

#define APART __attribute__((noinline))

APART static void soil(void) {
    volatile char junk[4000];
    for (int i = 0; i < 4000; i++)
        junk[i] = 0x55;
}

APART static void check(const char *name, const void *object, size_t size, int fill) {
    for (size_t i = 0; i < size; i++)
        if (((const unsigned char *)object)[i] != fill) {
            printf("byte %zu of %s is %#x\n", i, name, ((const unsigned char *)object)[i]);
            break;
        }
}

#define CHECK(object) check(#object, &object, sizeof object, FILL)

struct padded { char first; long second; char third; };

APART static void objects(int length) {
    char text[100], variable[length];
    struct padded record;
    double real;
    CHECK(text), CHECK(variable), CHECK(record), CHECK(real);
    check("alloca", __builtin_alloca(length), length, FILL);
}

/* An optimiser that took these for undefined would choose the other value. */
APART static void in_registers(int never) {
    unsigned number;
    char *pointer;
    if (never)
        number = 7, pointer = "";
    if (number != FILL * 0x01010101u || (unsigned long)pointer != FILL * 0x0101010101010101ul)
        puts("a variable in a register is not filled");
}

APART static void each_trip(int trips) {
    while (trips--) {
        int numbers[4];
        CHECK(numbers);
        memset(numbers, 1, sizeof numbers);
    }
}

APART static void skipped(int choice) {
    switch (choice) {
        long before_cases;
    case 1:
        CHECK(before_cases);
    }
}

APART static void padding(char value) {
    struct padded listed = {value, value, value};
    check("the padding of an initialised struct", (char *)&listed + 1, 7, 0);
    check("its tail", (char *)&listed + 17, 7, 0);
}

int main(int argc, char **argv) {
    soil(), objects(argc + 40);
    soil(), in_registers(argc - 1);
    soil(), each_trip(argc + 2);
    soil(), skipped(argc);
    soil(), padding(argc);
}
