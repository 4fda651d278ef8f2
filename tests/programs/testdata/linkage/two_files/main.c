/* Names across files: static, tentative, inline, weak and thread-local. */
#include "../../show.h"
#include "shared.h"
#include "shared.h"

int total;
int total;
int unsized[];
static int private = 1;
static int helper(void) { return private; }

__attribute__((weak)) const char *overridable(void) { return "weak"; }
__attribute__((weak)) int setting = 1;

int main(void)
{
	SHOW(helper()), SHOW(other_private()), SHOW(total), SHOW(depth), SHOW(unsized[0]);
	SHOW(ticket()), SHOW(ticket()), SHOW(other_ticket());
	SHOW(clamp(12, (struct range){0, 9})), SHOW(other_clamp() == clamp);
	SHOW_TEXT(names[1]), SHOW_TEXT(overridable()), SHOW(setting);
	int total = 7;
	{
		extern int total;
		SHOW(total);
	}
	SHOW(total);
}
