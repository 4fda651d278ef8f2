/* The name under which gcc has its freestanding <stdint.h>. */
#include <stdint.h>
