/* #embed, of this very file. */
#include "../show.h"

#define LIMIT 2 + 3
#define NAME "embed.c"

static const unsigned char whole[] = {
#embed NAME
};
static const char start[] = {
#embed "embed.c" limit(LIMIT) prefix('<',) __suffix__(, '>', 0) if_empty(1)
};
static const int empty[] = {
#embed "embed.c" limit(0) prefix(1,) if_empty(-1)
};
static const struct { short first; char rows[3][70]; long rest[100]; } spread = {
#embed "embed.c" limit(250) gnu::offset(3)
	, 1000
};

#if __has_embed("embed.c") != __STDC_EMBED_FOUND__ || __has_embed("embed.c" limit(0)) != __STDC_EMBED_EMPTY__ || \
	__has_embed("missing") != __STDC_EMBED_NOT_FOUND__ || __has_embed("embed.c" other::thing(1))
#error
#endif

static int first(int x, ...) { return x; }

static void show(const char *name, const void *object, int size)
{
	for (int i = 0; i < size; i++)
		digest(((const unsigned char *)object)[i]);
	show_digest(name);
}

int main(void)
{
	char local[300] = {[5] =
#embed "embed.c" limit(200)
		, [100] = 0
	};
	const char *literal = (char[]){
#embed "embed.c" limit(100)
	};
	show("whole", whole, sizeof whole);
	show("spread", &spread, sizeof spread);
	show("local", local, sizeof local);
	show("literal", literal, 100);
	SHOW_TEXT(start);
	SHOW(empty[0]);
	int argument = first(
#embed "embed.c" limit(100)
	);
	SHOW(argument);
}
