/* Every kind of binding and visibility, on definitions and on references. */
#define WITH(...) __attribute__((__VA_ARGS__))
#define KINDS(name, ...)                                                     \
    __VA_ARGS__ int name##_data = 1, name##_tentative;                       \
    __VA_ARGS__ _Thread_local int name##_thread = 1, name##_thread_zero;     \
    __VA_ARGS__ int name##_function(void) { return 1; }                      \
    extern __VA_ARGS__ int name##_outside, name##_callee(void);              \
    extern __VA_ARGS__ int name##_unused, name##_uncalled(void);             \
    extern __VA_ARGS__ _Thread_local int name##_thread_outside;              \
    __VA_ARGS__ int name##_alias(void) WITH(alias("plain_function"));        \
    extern __VA_ARGS__ int name##_data_alias WITH(alias("plain_data"));      \
    int name##_user(void) { return name##_outside + name##_callee() + name##_thread_outside; }

KINDS(plain, )
KINDS(weak, WITH(weak))
KINDS(visible, WITH(visibility("default")))
KINDS(hidden, WITH(visibility("hidden")))
KINDS(protected, WITH(visibility("protected")))
KINDS(internal, WITH(visibility("internal")))
KINDS(weak_hidden, WITH(weak, visibility("hidden")))
#pragma GCC visibility push(protected)
KINDS(pushed, )
#pragma GCC visibility push(internal)
KINDS(nested, )
#pragma GCC visibility pop
KINDS(overridden, WITH(visibility("hidden")))
#pragma GCC visibility pop

int common WITH(common), never_common WITH(nocommon), initialised WITH(common) = 1;
int hidden_common WITH(common, visibility("hidden"));
const int constant_common WITH(common);
_Thread_local int thread_common WITH(common);
int in_section WITH(section("own"));
#pragma weak weak_by_pragma
int weak_by_pragma;
extern int declared_first WITH(visibility("protected"));
int declared_first = 1;
const int note[] WITH(section(".note.own")) = {0, 0, 1};
int (*early)(void) WITH(section(".preinit_array")) = plain_function;
int (*before)(void) WITH(section(".init_array.00200")) = plain_function;
int (*after)(void) WITH(section(".fini_array")) = plain_function;
