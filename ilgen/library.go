package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// isLibraryFunction reports whether s, if the C library has a function of that
// name, is that function: the names are reserved (C11 7.1.3).
func (g *generator) isLibraryFunction(s *tree.Symbol) bool {
	return s.Type.Kind == ctype.Func && !isDefined(s) && !s.Weak && g.mayAssume(s.Name)
}

func (g *generator) mayAssume(name string) bool {
	return !g.options.NoBuiltin && !slices.Contains(g.options.NoBuiltinNames, name)
}

// libraryTraits returns what is known of the C library's function of the given name.
func (g *generator) libraryTraits(name string) il.Traits {
	switch name {
	case "abort", "__assert_fail":
		return il.NoReturn | il.Cold
	case "exit", "_Exit", "_exit", "quick_exit", "longjmp", "_longjmp", "siglongjmp":
		return il.NoReturn
	case "malloc", "calloc", "aligned_alloc", "strdup", "strndup":
		return il.Allocates | il.Leaf
	case "abs", "labs", "llabs", "imaxabs", "__errno_location",
		"__ctype_b_loc", "__ctype_tolower_loc", "__ctype_toupper_loc":
		return il.NoMemory | il.Leaf
	case "memchr", "memcmp", "strchr", "strcmp", "strcspn", "strlen", "strncmp", "strnlen",
		"strpbrk", "strrchr", "strspn", "strstr", "strcasecmp", "strncasecmp",
		"isalnum", "isalpha", "isblank", "iscntrl", "isdigit", "isgraph", "islower",
		"isprint", "ispunct", "isspace", "isupper", "isxdigit", "tolower", "toupper":
		return il.NoWrites | il.Leaf
	case "free", "realloc", "posix_memalign", "rand", "srand", "clock", "time",
		"memcpy", "memmove", "memset", "strcat", "strcpy", "strncat", "strncpy",
		"atof", "atoi", "atol", "strtod", "strtol", "strtoll", "strtoul", "strtoull",
		"snprintf", "sprintf", "sscanf", "vsnprintf", "vsprintf",
		"printf", "putchar", "puts", "getchar":
		return il.Leaf
	case "perror":
		return il.Cold
	}
	kind := mathKindOf(name)
	if last := len(name) - 1; kind == notMath && last > 0 && (name[last] == 'f' || name[last] == 'l') {
		kind = mathKindOf(name[:last])
	}
	switch {
	case kind == notMath:
		return 0
	case kind == setsErrno && g.options.MathErrno == MathErrnoOn:
		return il.Leaf
	}
	return il.NoMemory | il.Leaf
}

// readsErrno reports whether a unit that mentions s can see errno through it.
func readsErrno(s *tree.Symbol) bool { return s.Name == "__errno_location" || s.Name == "perror" }

// A mathKind says whether a function of math.h has an effect.
type mathKind uint8

const (
	notMath   mathKind = iota
	pureMath           // depends on its arguments alone
	setsErrno          // and may report a domain or range error
)

func mathKindOf(name string) mathKind {
	switch name {
	case "asinh", "atan", "cbrt", "ceil", "copysign", "erf", "fabs", "floor", "fmax", "fmin",
		"nearbyint", "rint", "round", "tanh", "trunc":
		return pureMath
	case "acos", "acosh", "asin", "atan2", "atanh", "cos", "cosh", "erfc", "exp", "exp2", "expm1",
		"fdim", "fma", "fmod", "hypot", "ldexp", "llrint", "llround", "log", "log10", "log1p", "log2",
		"lrint", "lround", "pow", "remainder", "scalbn", "sin", "sinh", "sqrt", "tan", "tgamma":
		return setsErrno
	}
	return notMath
}
