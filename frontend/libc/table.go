package libc

// A row describes the functions that have one type and one behaviour. If the type
// has an F or a C, each name stands for three functions: NAME, NAMEf and NAMEl.
type row struct {
	typ    string
	effect Effect
	role   Role
	names  string
}

var table = [...]row{
	// The end of the program, and jumps.
	{"v", Exits, Builtin | Seldom, "abort"},
	{"vkkuk", Exits, Seldom, "__assert_fail"},
	{"vi", Exits, Builtin, "exit _exit _Exit"},
	{"vi", Exits, 0, "quick_exit"},
	{"v*i", Exits, 0, "longjmp _longjmp siglongjmp"},
	{"", Anything, ReturnsTwice, "setjmp _setjmp __setjmp sigsetjmp _sigsetjmp __sigsetjmp savectx vfork _vfork __vfork getcontext"},
	{"", Anything, Hooks, "signal sigaction sigset bsd_signal sysv_signal __sysv_signal pthread_create pthread_cancel thrd_create"},

	// The heap.
	{"pz", Allocates, Builtin | Replaceable, "malloc"},
	{"pzz", Allocates, Builtin | Replaceable, "calloc aligned_alloc"},
	{"ppz", Writes, Builtin | Replaceable, "realloc"},
	{"vp", Writes, Builtin | Replaceable, "free"},
	{"i*zz", Writes, Builtin | Replaceable, "posix_memalign"},
	{"", Anything, Replaceable, "memalign valloc pvalloc reallocarray"},
	{"sk", Allocates, Builtin, "strdup"},
	{"skz", Allocates, Builtin, "strndup"},

	// Integers and characters.
	{"ii", Computes, Builtin, "abs"},
	{"ll", Computes, Builtin, "labs imaxabs"},
	{"qq", Computes, Builtin, "llabs"},
	{"ii", Anything, Builtin, "ffs isascii toascii"},
	{"ii", Reads, Builtin, "toupper tolower isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit"},
	{"iu", Anything, Builtin, "iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct iswspace iswupper iswxdigit"},
	{"uu", Anything, Builtin, "towlower towupper"},
	{"*", Computes, 0, "__ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc"},
	{"I", Computes, ShowsErrno, "__errno_location"},
	{"i", Writes, 0, "rand"},
	{"vu", Writes, 0, "srand"},
	{"dk", Writes, 0, "atof"},
	{"ik", Writes, 0, "atoi"},
	{"lk", Writes, 0, "atol"},
	{"dk*", Writes, 0, "strtod"},
	{"lk*i", Writes, 0, "strtol"},
	{"qk*i", Writes, 0, "strtoll"},
	{"zk*i", Writes, 0, "strtoul"},
	{"wk*i", Writes, 0, "strtoull"},
	{"bzpppii", Anything, Builtin, "__atomic_compare_exchange"},

	// Time.
	{"l", Writes, 0, "clock"},
	{"l*", Writes, 0, "time"},
	{"zszkc", Anything, Builtin, "strftime"},

	// Blocks and strings.
	{"ppcz", Writes, Builtin, "memcpy memmove"},
	{"ppcz", Anything, Builtin, "mempcpy"},
	{"ppiz", Writes, Builtin, "memset"},
	{"iccz", Reads, Builtin, "memcmp"},
	{"iccz", Anything, Builtin, "bcmp"},
	{"pciz", Reads, Builtin, "memchr"},
	{"vpz", Anything, Builtin, "bzero"},
	{"vcpz", Anything, Builtin, "bcopy"},
	{"zk", Reads, Builtin, "strlen"},
	{"zkz", Reads, Builtin, "strnlen"},
	{"ikk", Reads, Builtin, "strcmp strcasecmp"},
	{"ikkz", Reads, Builtin, "strncmp strncasecmp"},
	{"ssk", Writes, Builtin, "strcpy strcat"},
	{"ssk", Anything, Builtin, "stpcpy"},
	{"sskz", Writes, Builtin, "strncpy strncat"},
	{"sskz", Anything, Builtin, "stpncpy"},
	{"ski", Reads, Builtin, "strchr strrchr"},
	{"ski", Anything, Builtin, "index rindex"},
	{"skk", Reads, Builtin, "strstr strpbrk"},
	{"zkk", Reads, Builtin, "strspn strcspn"},

	// Streams and formats.
	{"i", Writes, 0, "getchar"},
	{"ii", Writes, Builtin, "putchar"},
	{"ik", Writes, Builtin, "puts"},
	{"ik*", Anything, Builtin, "fputs fputs_unlocked"},
	{"ii", Anything, Builtin, "putchar_unlocked"},
	{"ii*", Anything, Builtin, "fputc putc fputc_unlocked putc_unlocked"},
	{"zczz*", Anything, Builtin, "fwrite fwrite_unlocked"},
	{"ik.", Writes, Builtin, "printf"},
	{"ik.", Anything, Builtin, "scanf"},
	{"i*k.", Anything, Builtin, "fprintf fscanf"},
	{"isk.", Writes, Builtin, "sprintf"},
	{"iszk.", Writes, Builtin, "snprintf"},
	{"ikk.", Writes, Builtin, "sscanf"},
	{"ika", Anything, Builtin, "vprintf vscanf"},
	{"ikka", Anything, Builtin, "vsscanf"},
	{"i*ka", Anything, Builtin, "vfprintf vfscanf"},
	{"iska", Writes, Builtin, "vsprintf"},
	{"iszka", Writes, Builtin, "vsnprintf"},
	{"vk", Anything, ShowsErrno | Seldom, "perror"},
	{"", Anything, ShowsErrno, "err verr warn vwarn"},
	{"", Anything, Hooks, "fopencookie register_printf_function register_printf_specifier register_printf_type"},

	// What C23 added. The headers declare these only for it, since older programs have their own.
	{"ppiz", Anything, Builtin, "memset_explicit"},
	{"vpz", Anything, Builtin, "free_sized"},
	{"vpzz", Anything, Builtin, "free_aligned_sized"},
	{"zc", Anything, Builtin, "memalignment"},
	{"iszkf", Anything, Builtin, "strfromf"},
	{"iszkd", Anything, Builtin, "strfromd"},
	{"iszkL", Anything, Builtin, "strfroml"},
	{"FF", Anything, Builtin, "roundeven nextup nextdown"},
	{"FFF", Anything, Builtin, "fmaximum fminimum fmaximum_num fminimum_num fmaximum_mag fminimum_mag fmaximum_mag_num fminimum_mag_num"},

	// What glibc's headers call under _FORTIFY_SOURCE.
	{"ppczz", Anything, Builtin, "__memcpy_chk __memmove_chk __mempcpy_chk"},
	{"ppizz", Anything, Builtin, "__memset_chk"},
	{"sskz", Anything, Builtin, "__strcpy_chk __stpcpy_chk __strcat_chk"},
	{"sskzz", Anything, Builtin, "__strncpy_chk __stpncpy_chk __strncat_chk"},
	{"iik.", Anything, Builtin, "__printf_chk"},
	{"i*ik.", Anything, Builtin, "__fprintf_chk"},
	{"iika", Anything, Builtin, "__vprintf_chk"},
	{"i*ika", Anything, Builtin, "__vfprintf_chk"},
	{"isizk.", Anything, Builtin, "__sprintf_chk"},
	{"iszizk.", Anything, Builtin, "__snprintf_chk"},
	{"isizka", Anything, Builtin, "__vsprintf_chk"},
	{"iszizka", Anything, Builtin, "__vsnprintf_chk"},

	// Mathematics.
	{"FF", Computes, Builtin, "fabs"},
	{"FFF", Computes, Builtin, "copysign"},
	{"FF", Rounds, Builtin, "asinh atan cbrt ceil erf floor nearbyint rint round tanh trunc"},
	{"FFF", Rounds, Builtin, "fmax fmin"},
	{"FF", ReportsErrors, Builtin, "acos acosh asin atanh cos cosh erfc exp exp2 expm1 log log10 log1p log2 sin sinh sqrt tan tgamma"},
	{"FFF", ReportsErrors, Builtin, "atan2 fdim fmod hypot pow remainder"},
	{"FFFF", ReportsErrors, Builtin, "fma"},
	{"FFi", ReportsErrors, Builtin, "ldexp scalbn"},
	{"lF", ReportsErrors, Builtin, "lrint lround"},
	{"qF", ReportsErrors, Builtin, "llrint llround"},
	{"FF", Anything, Builtin, "exp10 lgamma logb significand j0 j1 y0 y1"},
	{"FiF", Anything, Builtin, "jn yn"},
	{"FFF", Anything, Builtin, "nextafter drem scalb"},
	{"FFl", Anything, Builtin, "scalbln"},
	{"FFL", Anything, Builtin, "nexttoward"},
	{"FFFI", Anything, Builtin, "remquo"},
	{"vFPP", Anything, Builtin, "sincos"},
	{"FFI", Anything, Builtin, "frexp"},
	{"FFP", Anything, Builtin, "modf"},
	{"iF", Anything, Builtin, "ilogb"},
	{"FC", Anything, Builtin, "cabs carg creal cimag"},
	{"CC", Anything, Builtin, "cacos cacosh casin casinh catan catanh ccos ccosh cexp clog clog10 conj cproj csin csinh csqrt ctan ctanh"},
	{"CCC", Anything, Builtin, "cpow"},
	{"", Anything, UsesFloatEnvironment, "fesetround fesetenv feupdateenv fetestexcept fegetexceptflag feenableexcept"},
}
