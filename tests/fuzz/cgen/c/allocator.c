#ifdef __SANITIZE_ADDRESS__
#define malloc own_malloc
#define calloc own_calloc
#define realloc own_realloc
#define free own_free
#define strdup(s) strndup(s, -1ul)
#define strndup own_strndup
void *malloc(unsigned long);
static char *strndup(const char *s, unsigned long n) {
	n = n < strlen(s) ? n : strlen(s);
	char *copy = memcpy(malloc(n + 1), s, n);
	copy[n] = 0;
	return copy;
}
#endif
static u64 heap_calls, heap_bytes, heap_frees, heap_used;
static u8 *heap_start;
$void *malloc(unsigned long n) {
	if (!heap_start)
		heap_start = mmap(0, 1 << 24, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	u8 *block = heap_start + heap_used + 16;
	heap_calls++;
	heap_bytes += n;
	heap_used += 16 + (n + 15) / 16 * 16;
	memcpy(block - 16, &n, sizeof n);
	return block;
}
$void free(void *block) { heap_frees += block != 0; }
$void *calloc(unsigned long count, unsigned long size) { return malloc(count * size); }
$void *realloc(void *old, unsigned long n) {
	unsigned long had = 0;
	if (!old)
		return malloc(n);
	memcpy(&had, (u8 *)old - 16, sizeof had);
	return memcpy(malloc(n), old, had < n ? had : n);
}
