/* C23 7.24.3 and 7.26.6.2: the small functions on memory that it added. */
#include <stdlib.h>
#include <string.h>

void free_sized(void *block, size_t size) { free(block); }
void free_aligned_sized(void *block, size_t alignment, size_t size) { free(block); }
size_t memalignment(const void *address) { return (size_t)address & -(size_t)address; }

/* The empty statement may read the block, so no optimiser can drop the stores. */
void *memset_explicit(void *block, int c, size_t size) {
    memset(block, c, size);
    __asm__ volatile("" : : "r"(block) : "memory");
    return block;
}
