package sema

import (
	"strings"

	"minicc/frontend/ctype"
)

// scanConversion is conversion for a format of scanf (C11 7.21.6.2), with the flag m of POSIX.
func (f *formatChecker) scanConversion(format string) (rest string, ok bool) {
	end := 1 + span(format[1:], "*'I$m"+decimalDigits)
	flags, length := format[1:end], lengthModifier(format[end:])
	if end += len(length); end == len(format) {
		f.c.log.Warnf(f.pos, "format", "the format ends within a conversion")
		return "", false
	}
	letter := format[end]
	if strings.Contains(flags, "$") || letter == 'a' && f.c.isC89() {
		return "", false // numbered arguments are not checked, and in GNU C89 a is the flag m
	}
	if letter == '[' {
		// A bracket that comes first, or after the ^, is one of the set.
		set := strings.TrimPrefix(strings.TrimPrefix(format[end+1:], "^"), "]")
		closing := strings.IndexByte(set, ']')
		if closing < 0 {
			f.c.log.Warnf(f.pos, "format", "'%%[' has no closing ']' in the format")
			return "", false
		}
		end = len(format) - len(set) + closing
	}
	spec, rest := format[:end+1], format[end+1:]
	if width := strings.Trim(flags, "*'Im"); width != "" && strings.Trim(width, "0") == "" {
		f.c.log.Warnf(f.pos, "format", "the width in '%s' is zero", spec)
	}
	target := f.scannedType(length, letter)
	switch {
	case letter == '%':
		return rest, true
	case target == nil:
		f.c.log.Warnf(f.pos, "format", "unknown conversion '%s' in the format", spec)
		return "", false
	case strings.Contains(flags, "*"):
		return rest, true
	case strings.Contains(flags, "m"):
		target = ctype.PointerTo(target)
	}
	if f.next < len(f.args) {
		if arg := f.args[f.next]; arg.Type().Kind == ctype.Pointer && arg.Type().Elem.Quals&ctype.Const != 0 {
			f.c.log.Warnf(arg.Position(), "format", "'%s' writes to argument %d, which points to a const object", spec, f.next+1)
		}
	}
	return rest, f.take(spec, ctype.PointerTo(target))
}

// scannedType returns the type of the object that a conversion stores to, or nil if there is no such conversion.
func (f *formatChecker) scannedType(length string, letter byte) *ctype.Type {
	integer := integerForLength(length)
	switch is := func(letters string) bool { return strings.IndexByte(letters, letter) >= 0 }; {
	case is("din") && integer != nil:
		return integer
	case is("ouxXb") && integer != nil:
		return integer.Unsigned()
	case is("aAeEfFgG") && length == "":
		return ctype.Basic(ctype.Float)
	case is("aAeEfFgG") && length == "l":
		return ctype.Basic(ctype.Double)
	case is("aAeEfFgG") && length == "L":
		return f.c.Target.LongDouble()
	case is("cs[") && length == "":
		return f.c.Target.Char()
	case is("cs[") && length == "l", is("CS") && length == "":
		return f.c.Target.WideChar()
	case is("p") && length == "":
		return voidPointer()
	}
	return nil
}
