// flags: -std=gnu2x
/* What minicc takes from C23, spelt so that gcc 12 can give the answers. */
#include "../show.h"
#ifndef __minicc__
#include <stdbool.h>
#define nullptr ((void *)0)
#endif

int main(void)
{
	bool yes = 42, no = false;
	int *nowhere = nullptr;
	typeof(yes) also = true;
	typeof(int[3]) three = {0b1, 0B10, 0b11u};
	SHOW(yes + also + no), SHOW(sizeof(bool)), SHOW(nowhere == nullptr), SHOW(sizeof three + three[2]);
}
