package sema

import (
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// librarySignature returns the type of a function of the C library, or "". The
// first letter is the result and the others are the parameters:
//
//	v void    i int      l long    q long long    z size_t    a va_list    . more
//	b _Bool   u wint_t           L long double
//	p void *  c const void *       s char *       k const char *
//	F the floating type that the name's suffix gives, and C its complex type
//	I a pointer to int, and P a pointer to F
func librarySignature(name string) (signature string, floating byte) {
	if signature := generalSignature(name); signature != "" {
		return signature, 0
	}
	if signature := mathSignature(name); signature != "" {
		return signature, 0
	}
	if last := len(name) - 1; last > 0 && (name[last] == 'f' || name[last] == 'l') {
		return mathSignature(name[:last]), name[last]
	}
	return "", 0
}

func generalSignature(name string) string {
	switch name {
	case "abort":
		return "v"
	case "exit", "_exit", "_Exit":
		return "vi"
	case "malloc":
		return "pz"
	case "calloc", "aligned_alloc":
		return "pzz"
	case "realloc":
		return "ppz"
	case "free":
		return "vp"
	case "abs", "ffs", "putchar", "toupper", "tolower", "isalnum", "isalpha", "isblank", "iscntrl", "isdigit",
		"isgraph", "islower", "isprint", "ispunct", "isspace", "isupper", "isxdigit", "isascii", "toascii":
		return "ii"
	case "iswalnum", "iswalpha", "iswblank", "iswcntrl", "iswdigit", "iswgraph", "iswlower", "iswprint", "iswpunct",
		"iswspace", "iswupper", "iswxdigit":
		return "iu"
	case "towlower", "towupper":
		return "uu"
	case "posix_memalign":
		return "ipzz"
	case "strftime":
		return "zszkc"
	case "__atomic_compare_exchange":
		return "bzpppii"
	case "labs", "imaxabs":
		return "ll"
	case "llabs":
		return "qq"
	case "memcpy", "memmove", "mempcpy":
		return "ppcz"
	case "memset":
		return "ppiz"
	case "memcmp", "bcmp":
		return "iccz"
	case "memchr":
		return "pciz"
	case "bzero":
		return "vpz"
	case "bcopy":
		return "vcpz"
	case "strlen":
		return "zk"
	case "strnlen":
		return "zkz"
	case "strcmp", "strcasecmp":
		return "ikk"
	case "strncmp", "strncasecmp":
		return "ikkz"
	case "strcpy", "stpcpy", "strcat":
		return "ssk"
	case "strncpy", "stpncpy", "strncat":
		return "sskz"
	case "strchr", "strrchr", "index", "rindex":
		return "ski"
	case "strstr", "strpbrk":
		return "skk"
	case "strspn", "strcspn":
		return "zkk"
	case "strdup":
		return "sk"
	case "strndup":
		return "skz"
	}
	return stdioSignature(name)
}

func stdioSignature(name string) string {
	switch name {
	case "puts":
		return "ik"
	case "fputs":
		return "ikp"
	case "fputc", "putc":
		return "iip"
	case "fwrite":
		return "zczzp"
	case "printf", "scanf":
		return "ik."
	case "fprintf", "fscanf":
		return "ipk."
	case "sprintf":
		return "isk."
	case "snprintf":
		return "iszk."
	case "sscanf":
		return "ikk."
	case "vprintf", "vscanf":
		return "ika"
	case "vsscanf":
		return "ikka"
	case "vfprintf", "vfscanf":
		return "ipka"
	case "vsprintf":
		return "iska"
	case "vsnprintf":
		return "iszka"
	case "__memcpy_chk", "__memmove_chk", "__mempcpy_chk":
		return "ppczz"
	case "__memset_chk":
		return "ppizz"
	case "__strcpy_chk", "__stpcpy_chk", "__strcat_chk":
		return "sskz"
	case "__strncpy_chk", "__stpncpy_chk", "__strncat_chk":
		return "sskzz"
	case "__printf_chk":
		return "iik."
	case "__fprintf_chk":
		return "ipik."
	case "__vprintf_chk":
		return "iika"
	case "__vfprintf_chk":
		return "ipika"
	case "__sprintf_chk":
		return "isizk."
	case "__snprintf_chk":
		return "iszizk."
	case "__vsprintf_chk":
		return "isizka"
	case "__vsnprintf_chk":
		return "iszizka"
	}
	return ""
}

func mathSignature(name string) string {
	switch name {
	case "acos", "acosh", "asin", "asinh", "atan", "atanh", "cbrt", "ceil", "cos", "cosh", "erf", "erfc", "exp", "exp2",
		"exp10", "expm1", "fabs", "floor", "lgamma", "log", "log10", "log1p", "log2", "logb", "nearbyint", "rint", "round",
		"sin", "sinh", "sqrt", "tan", "tanh", "tgamma", "trunc":
		return "FF"
	case "atan2", "copysign", "fdim", "fmax", "fmin", "fmod", "hypot", "nextafter", "pow", "remainder":
		return "FFF"
	case "fma":
		return "FFFF"
	case "ldexp", "scalbn":
		return "FFi"
	case "scalbln":
		return "FFl"
	case "nexttoward":
		return "FFL"
	case "remquo":
		return "FFFI"
	case "sincos":
		return "vFPP"
	case "frexp":
		return "FFI"
	case "modf":
		return "FFP"
	case "ilogb":
		return "iF"
	case "lrint", "lround":
		return "lF"
	case "llrint", "llround":
		return "qF"
	case "cabs", "carg", "creal", "cimag":
		return "FC"
	case "cacos", "cacosh", "casin", "casinh", "catan", "catanh", "ccos", "ccosh", "cexp", "clog", "conj", "cproj",
		"csin", "csinh", "csqrt", "ctan", "ctanh":
		return "CC"
	case "cpow":
		return "CCC"
	}
	return ""
}

// libraryBuiltin returns the library function that __builtin_name stands for, or "".
func libraryBuiltin(builtinName string) string {
	if name, ok := strings.CutPrefix(builtinName, "__builtin_"); ok {
		if signature, _ := librarySignature(name); signature != "" {
			return name
		}
	}
	return ""
}

// libraryType returns the type of a function of the C library, or nil.
func (c *checker) libraryType(name string) *ctype.Type {
	signature, suffix := librarySignature(name)
	if signature == "" {
		return nil
	}
	letters, variadic := strings.CutSuffix(signature, ".")
	types := make([]*ctype.Type, len(letters))
	for i := range types {
		types[i] = c.letterType(letters[i], c.floatingType(suffix))
	}
	return ctype.FuncOf(types[0], &ctype.Signature{Params: types[1:], Variadic: variadic})
}

// floatingType returns the type that the suffix of a function's name stands for.
func (c *checker) floatingType(suffix byte) *ctype.Type {
	switch suffix {
	case 'f':
		return ctype.Basic(ctype.Float)
	case 'l':
		return c.Target.LongDouble()
	}
	return ctype.Basic(ctype.Double)
}

func (c *checker) letterType(letter byte, floating *ctype.Type) *ctype.Type {
	switch letter {
	case 'v':
		return voidType()
	case 'b':
		return boolType()
	case 'u':
		return ctype.Basic(ctype.UInt)
	case 'L':
		return c.Target.LongDouble()
	case 'i':
		return intType()
	case 'l':
		return longType()
	case 'q':
		return ctype.Basic(ctype.LongLong)
	case 'z':
		return sizeType()
	case 'p':
		return voidPointer()
	case 'c':
		return ctype.PointerTo(voidType().Qualified(ctype.Const))
	case 's':
		return ctype.PointerTo(c.Target.Char())
	case 'k':
		return ctype.PointerTo(c.Target.Char().Qualified(ctype.Const))
	case 'I':
		return ctype.PointerTo(intType())
	case 'P':
		return ctype.PointerTo(floating)
	case 'C':
		return ctype.ComplexOf(floating)
	case 'a':
		if c.vaList.Kind == ctype.Array {
			return ctype.PointerTo(c.vaList.Elem)
		}
		return c.vaList
	}
	return floating
}

// libraryFunction returns a function of the C library, whether or not the program declares it.
func (c *checker) libraryFunction(pos diag.Pos, name string) tree.Expr {
	t, g := c.libraryType(name), c.globals.linked[name]
	if g == nil {
		g = c.globals.addLinked(name, pos, t)
		g.provisional, g.NoReturn = true, name == "abort" || strings.HasSuffix(name, "xit")
	}
	if g.Type.Kind != ctype.Func {
		return c.errorf(pos, "'%s' is needed as a function of the C library, but is declared as '%s'", name, g.Type)
	}
	return symbolRef(pos, g, t)
}

// libraryParameters returns the parameters of a library function that is called
// without a prototype, if the arguments suit them. Like gcc, the checker then
// converts the arguments, which old programs rely on for size_t and double.
func (c *checker) libraryParameters(g *global, args []tree.Expr) []*ctype.Type {
	if g == nil || c.Freestanding || g.Linkage != tree.External || g.definedAt != 0 {
		return nil
	}
	t := c.libraryType(g.identifier)
	if t == nil || len(args) < len(t.Sig.Params) || !ctype.Compatible(t.Elem, g.Type.Elem) {
		return nil
	}
	params := t.Sig.Params
	for i, param := range params {
		if from := args[i].Type(); !from.IsArithmetic() || !param.IsArithmetic() {
			params[i] = from.DefaultPromoted()
		}
	}
	return params
}
