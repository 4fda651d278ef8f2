package sema

import (
	"strconv"
	"strings"
)

// widthNamed returns the value of one of C23's macros such as INT_WIDTH, or 0. In the default dialect
// the headers leave those names to older programs, so they get their meaning only where they have no other.
func (c *checker) widthNamed(name string) int64 {
	stem, ok := strings.CutSuffix(name, "_WIDTH")
	if !ok {
		return 0
	}
	switch stem {
	case "BOOL":
		return 1
	case "CHAR", "SCHAR", "UCHAR", "INT_FAST8", "UINT_FAST8":
		return 8
	case "SHRT", "USHRT":
		return 16
	case "INT", "UINT", "WINT", "SIG_ATOMIC":
		return 32
	case "LONG", "ULONG", "LLONG", "ULLONG", "INTPTR", "UINTPTR", "INTMAX", "UINTMAX", "PTRDIFF", "SIZE":
		return 64
	case "WCHAR":
		return int64(c.Target.WideChar().Bits())
	}
	for _, bits := range [...]int64{8, 16, 32, 64} {
		switch n := strconv.FormatInt(bits, 10); strings.TrimPrefix(stem, "U") {
		case "INT" + n, "INT_LEAST" + n:
			return bits
		case "INT_FAST" + n:
			return 64
		}
	}
	return 0
}
