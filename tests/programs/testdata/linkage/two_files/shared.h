#pragma once

struct range { long low, high; };

extern int total;
extern const char *const names[];
extern _Thread_local int depth;

/* An inline definition: other.c holds the external one. */
inline int clamp(int x, struct range r) { return x < r.low ? r.low : x > r.high ? r.high : x; }

static inline int ticket(void)
{
	static int issued;
	return ++issued;
}

int other_private(void);
int other_ticket(void);
int (*other_clamp(void))(int, struct range);
const char *overridable(void);
