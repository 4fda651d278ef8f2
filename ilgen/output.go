package ilgen

import (
	"strings"

	"minicc/frontend/ctype"
	"minicc/mid/il"
)

// simplifyOutput replaces a call of printf or fprintf whose result is unused by
// one that needs no formatting, and reports whether it did. A program that only
// prints text then links no formatter.
func (f *function) simplifyOutput(c *preparedCall) bool {
	var stream []typed
	switch name := f.libraryName(c); {
	case name == "printf" && len(c.args) >= 1:
	case name == "fprintf" && len(c.args) >= 2 && c.args[0].t.Kind == ctype.Pointer:
		stream = c.args[:1]
	default:
		return false
	}
	format, ok := literalText(c.Args[len(stream)])
	if !ok {
		return false
	}
	name, operand := f.simplerOutput(format, c.args[len(stream):], stream != nil)
	if s := f.mentioned(name); name == "" || !f.mayAssume(name) || s != nil && !f.isLibraryFunction(s) {
		return false
	}
	f.at(c.Pos)
	f.callLibrary(name, f.libraryTraits(name), ctype.Basic(ctype.Int), append([]typed{operand}, stream...)...)
	return true
}

// simplerOutput returns the function that prints what the format does, and its
// first argument. The args are the format and its operands.
func (f *function) simplerOutput(format string, args []typed, toStream bool) (name string, operand typed) {
	putCharacter := "putchar"
	if toStream {
		putCharacter = "fputc"
	}
	plain := len(args) == 1 && !strings.Contains(format, "%")
	oneString := len(args) == 2 && args[1].t.Kind == ctype.Pointer
	switch {
	case format == "%c" && len(args) == 2 && hasType(args[1].t, il.I32):
		return putCharacter, args[1]
	case plain && len(format) == 1:
		return putCharacter, typed{scalar(f.Int(il.I32, int64(format[0]))), ctype.Basic(ctype.Int)}
	case toStream && plain:
		return "fputs", args[0]
	case toStream && format == "%s" && oneString:
		return "fputs", args[1]
	case !toStream && format == "%s\n" && oneString:
		return "puts", args[1]
	case !toStream && plain && strings.HasSuffix(format, "\n"):
		line := f.constantData(strings.TrimSuffix(format, "\n")+"\x00", 1)
		return "puts", typed{scalar(f.Addr(line, 0)), args[0].t}
	}
	return "", typed{}
}
