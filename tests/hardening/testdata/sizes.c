/* The sizes are those of gcc -O2. */
#include <stdio.h>
#include <stdlib.h>

#define UNKNOWN ((size_t)-1)
#define EXPECT(size, wanted) ((size) == (wanted) || printf("line %d: %s is %ld\n", __LINE__, #size, (long)(size)))
#define SIZES(p, most, member_most, least, member_least) \
    (EXPECT(__builtin_object_size(p, 0), most), EXPECT(__builtin_object_size(p, 1), member_most), \
     EXPECT(__builtin_object_size(p, 2), least), EXPECT(__builtin_object_size(p, 3), member_least))
#define EXACTLY(p, size) SIZES(p, size, size, size, size)
#define DYNAMIC(p, size) (EXPECT(__builtin_dynamic_object_size(p, 0), size), EXPECT(__builtin_dynamic_object_size(p, 2), size))

struct record { char name[10]; int number; char tail[8]; } global, table[3];
struct flexible { int length; char text[]; };
char small[10], big[30];
_Thread_local char own[12];

__attribute__((alloc_size(2, 3), noinline)) void *allocate(int tag, size_t count, size_t size) { return calloc(count, size); }
static inline char *make(size_t size) { return malloc(size); }
static inline char *skip(char *text, int count) { return text + count; }
static inline size_t room_of(void *p) { return __builtin_object_size(p, 0); }
static inline size_t member_room_of(void *p) { return __builtin_object_size(p, 1); }
static inline size_t twice_removed(char *p) { return room_of(p + 1); }

static void named(void) {
    char local[20];
    EXACTLY(local, 20), EXACTLY(&local[5], 15), EXACTLY(local + 20, 0), EXACTLY("four", 5);
    SIZES(global.name, 24, 10, 24, 10), SIZES(&global.name[3], 21, 7, 21, 7), SIZES(&global.number, 12, 4, 12, 4);
    SIZES(table[1].tail, 32, 8, 32, 8);
    char *p = own;
    EXPECT(__builtin_object_size(p + 2, 0), 10);
}

__attribute__((noinline)) void flowing(int choice, size_t length) {
    char *p = big + 5;
    EXACTLY(p, 25);
    p -= 2;
    EXACTLY(p, 27);
    p = global.name;
    SIZES(p, 24, 10, 24, 10);
    p = choice ? small : big;
    SIZES(p, 30, 30, 10, 10), DYNAMIC(p, choice ? 10 : 30), DYNAMIC(p + length, (choice ? 10 : 30) - length);
    for (p = big; *p; p++)
        ;
    EXPECT(__builtin_object_size(p, 0), 30), EXPECT(__builtin_object_size(p, 2), 0);
    p = choice ? small : getenv("HOME");
    SIZES(p, UNKNOWN, UNKNOWN, 0, 0);
    p = small;
    SIZES(p++, UNKNOWN, UNKNOWN, 0, 0), EXPECT(p - small, 0);
}

__attribute__((noinline)) void allocated(size_t length) {
    char *p = malloc(40), variable[length];
    EXACTLY(p, 40);
    p = realloc(p, 50);
    EXACTLY(p + 8, 42);
    p = allocate(0, 6, 7);
    EXACTLY(p, 42);
    p = __builtin_alloca(24);
    EXACTLY(p, 24);
    p = calloc(length, 4);
    SIZES(p, UNKNOWN, UNKNOWN, 0, 0), DYNAMIC(p, 4 * length), DYNAMIC(variable, length);
    struct flexible *f = malloc(sizeof *f + 9);
    EXPECT(__builtin_object_size(f->text, 1), 9);
}

__attribute__((noipa)) void foreign(struct record *r) {
    EXPECT(__builtin_object_size(r->name, 0), UNKNOWN), EXPECT(__builtin_object_size(r->name, 1), 10);
    EXPECT(__builtin_object_size(r->tail, 1), UNKNOWN);
}

static void inlined(void) {
    EXPECT(room_of(big), 30), EXPECT(twice_removed(small), 9), EXPECT(member_room_of(global.name), 10);
    char *p = make(17), *q = skip(big, 4);
    EXPECT(__builtin_object_size(p, 0), 17), EXPECT(__builtin_object_size(q, 0), 26), EXPECT(room_of(getenv("HOME")), UNKNOWN);
}

int main(int argc, char **argv) {
    named(), inlined();
    flowing(argc, argc + 2), flowing(argc - 1, argc);
    allocated(argc + 4);
    foreign(argc ? &global : NULL);
}
