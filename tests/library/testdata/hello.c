#include <stdio.h>

int main(int argc, char **argv) { printf("hello %f\n", argc * 1.5); }
