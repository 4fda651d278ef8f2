/* From the entry point to main, and from exit back to the kernel. */
#include <base.h>
#include <kernel.h>
#include <loading.h>
#include <locks.h>
#include <paging.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <thread_storage.h>

__attribute__((weak)) char **environ;
const char *__program_name;
unsigned long __page_size;
const char *__vdso;
unsigned long __stack_chk_guard; /* the secret of the stack protector */
void (*__run_exit_handlers)(void);
void (*__flush_at_exit)(void);

int *__errno_location(void) {
    static PER_THREAD int number;
    return &number;
}

/* The linker defines these. */
typedef void constructor(int, char **, char **);
extern constructor *const __preinit_array_start[], *const __preinit_array_end[];
extern constructor *const __init_array_start[], *const __init_array_end[];
extern void (*const __fini_array_start[])(void);
extern void (*const __fini_array_end[])(void);

/* A request to fill a slot with the address of an indirect function. On arm64 a resolver gets the processor's capabilities. */
struct indirect_relocation {
    uint64 slot, type, resolver;
};
typedef void *resolver(uint64, const void *);
extern __attribute__((weak)) const struct indirect_relocation __rela_iplt_start[], __rela_iplt_end[];

int main(int, char **, char **);
void __minicc_set_thread_pointer(void *);
__attribute__((weak)) void __stack_chk_fail(void); /* null unless the program has canaries */

enum { AT_NULL = 0, AT_PHDR = 3, AT_PHNUM = 5, AT_PAGESZ = 6, AT_HWCAP = 16, AT_RANDOM = 25, AT_SYSINFO_EHDR = 33 };
enum { PT_LOAD = 1, PT_TLS = 7, PT_GNU_RELRO = 0x6474e552 };

struct program_header {
    uint32 type, flags;
    uint64 offset, address, physical_address, file_size, memory_size, alignment;
};

static char *copy_of(const struct storage_image *image) {
    long area = __builtin_syscall(SYS_mmap, 0, storage_area_size(image), PROT_READ | PROT_WRITE,
                                  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (is_kernel_error(area))
        _Exit(127);
    return lay_out_storage(image, area);
}

/* Gives the first thread its _Thread_local variables. If there can be no other, they stay where a debugger finds them. */
static void set_up_thread_storage(const struct program_header *header) {
    struct storage_image image = {(const void *)loaded(header->address), header->file_size, header->memory_size, header->alignment};
    char *thread_pointer = THREADED || image.size == 0 ? copy_of(&image) : use_image_as_storage(&image);
#if THREAD_STORAGE_IS_BELOW
    *(unsigned long *)(thread_pointer + CANARY_OFFSET) = __stack_chk_guard;
#endif
    __minicc_set_thread_pointer(thread_pointer);
#if THREADED
    __adopt_main_thread(&image);
#endif
}

/* Where the kernel gives huge pages unasked, they would make all of a large array resident that is used sparsely. */
static void limit_huge_pages(const struct program_header *image) {
    uint64 start = align_up(loaded(image->address) + image->file_size + MOST_ON_TRUST, HUGE_PAGE_SIZE);
    uint64 end = loaded(image->address) + image->memory_size;
    if (start < end)
        __builtin_syscall(SYS_madvise, start, end - start, MADV_NOHUGEPAGE);
}

/* The linker has given these constants their own pages. */
static void protect_constants(const struct program_header *image) {
    uint64 start = loaded(image->address) & -__page_size;
    if (__builtin_syscall(SYS_mprotect, start, loaded(image->address) + image->memory_size - start, PROT_READ) != 0)
        _Exit(127);
}

/* Returns the header of the constants that are still writable, or null. */
static const struct program_header *read_auxiliary_vector(const uint64 *entry) {
    const struct program_header *headers = NULL, *constants = NULL;
    size_t header_count = 0;
    for (; entry[0] != AT_NULL; entry += 2) {
        if (entry[0] == AT_PHDR)
            headers = (const struct program_header *)entry[1];
        else if (entry[0] == AT_PHNUM)
            header_count = entry[1];
        else if (entry[0] == AT_PAGESZ)
            __page_size = entry[1];
        else if (entry[0] == AT_SYSINFO_EHDR)
            __vdso = (const char *)entry[1];
        else if (entry[0] == AT_RANDOM) /* it starts with a null byte, so that no string can hold it */
            __stack_chk_guard = *(const unsigned long *)entry[1] << 8;
    }
    /* Canaries may need a thread pointer even without variables. The interpreter has neither those nor headers. */
    const struct program_header none = {0}, *storage = THREAD_STORAGE_IS_BELOW && __stack_chk_fail && headers ? &none : NULL;
    for (size_t i = 0; i < header_count; i++) {
        if (headers[i].type == PT_TLS)
            storage = &headers[i];
        else if (headers[i].type == PT_LOAD)
            limit_huge_pages(&headers[i]);
        else if (headers[i].type == PT_GNU_RELRO)
            constants = &headers[i];
    }
    if (storage)
        set_up_thread_storage(storage);
    return constants;
}

static void resolve_indirect_functions(const uint64 *entry) {
    for (const struct indirect_relocation *r = __rela_iplt_start; (uint64)r < (uint64)__rela_iplt_end; r++) {
        while (entry[0] != AT_NULL && entry[0] != AT_HWCAP)
            entry += 2;
        *(void **)loaded(r->slot) = ((resolver *)loaded(r->resolver))(entry[0] == AT_HWCAP ? entry[1] : 0, NULL);
    }
}

static void construct(constructor *const *list, size_t count, int argc, char **argv) {
    for (size_t i = 0; i < count; i++)
        list[i](argc, argv, environ);
}

/* The kernel leaves argc, the arguments, the environment and the auxiliary vector on the stack. */
ONCE_RELOCATED static void prepare_library(long *stack) {
    int argc = stack[0];
    char **argv = (char **)(stack + 1);
    char **variable = environ = argv + argc + 1;
    __program_name = argc > 0 ? argv[0] : "";
    while (*variable)
        variable++;
    const struct program_header *constants = read_auxiliary_vector((const uint64 *)(variable + 1));
    resolve_indirect_functions((const uint64 *)(variable + 1));
    if (constants)
        protect_constants(constants);
}

ONCE_RELOCATED static void run_program(int argc, char **argv) {
    construct(__preinit_array_start, __preinit_array_end - __preinit_array_start, argc, argv);
    construct(__init_array_start, __init_array_end - __init_array_start, argc, argv);
    exit(main(argc, argv, environ));
}

/* This much also runs before a program that has its own entry point. */
void __minicc_prepare(long *stack) {
    relocate_self();
    prepare_library(stack);
}

void __minicc_start(long *stack) {
    __minicc_prepare(stack);
    run_program(stack[0], (char **)(stack + 1));
}

void exit(int status) {
    static size_t destructors_begun; /* a destructor may itself call exit */
#if THREADED
    __claim_exit();
#endif
    if (__run_exit_handlers)
        __run_exit_handlers();
    size_t destructors = __fini_array_end - __fini_array_start;
    while (destructors_begun < destructors)
        __fini_array_start[destructors - ++destructors_begun]();
    if (__run_exit_handlers)
        __run_exit_handlers(); /* those that destructors have added */
    if (__flush_at_exit)
        __flush_at_exit();
    _Exit(status);
}

void _Exit(int status) {
    for (;;)
        __builtin_syscall(SYS_exit_group, status);
}

void _exit(int status) { _Exit(status); }
