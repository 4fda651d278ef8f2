/* The properties of the target that choose among the library's code. */
#define LONG_DOUBLE_IS_BINARY128 1 /* or else the x87's extended format */
#define HAS_WIDE_DIVISION 0        /* of two words by one, as __minicc_divide_wide */
#define THREAD_STORAGE_IS_BELOW 0  /* the thread pointer: variant II of ELF's layouts */

/* The name of clock_gettime in the vDSO. */
#define VDSO_CLOCK "__kernel_clock_gettime"
