#include <math.h>

double quotient(double x, double y) { return x / y; }
double root(double x) { return sqrt(x); }
void logarithm(double x) { log(x); }
