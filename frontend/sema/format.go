package sema

import (
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// A formatPlace says which argument of a function is a format, and which is
// the first that it formats. Both count from 1; the zero value means no format.
type formatPlace struct {
	format, first int
	style         string // as "printf" or "scanf", which are the two whose conversions are checked
}

func (c *checker) formatAttribute(args []cc.ExpressionNode) formatPlace {
	style := strings.TrimPrefix(syntax.WithoutUnderscores(identifierOf(args[0])), "gnu_")
	format, _ := c.integerConstant(args[1], "the position of a format")
	first, _ := c.integerConstant(args[2], "the position of the first formatted argument")
	return formatPlace{int(format), int(first), style}
}

func (c *checker) formatOf(g *global) formatPlace {
	if g.format != (formatPlace{}) || c.Freestanding || g.Linkage != tree.External {
		return g.format
	}
	switch g.identifier {
	case "printf":
		return formatPlace{1, 2, "printf"}
	case "fprintf", "sprintf", "dprintf":
		return formatPlace{2, 3, "printf"}
	case "snprintf":
		return formatPlace{3, 4, "printf"}
	case "scanf":
		return formatPlace{1, 2, "scanf"}
	case "fscanf", "sscanf":
		return formatPlace{2, 3, "scanf"}
	}
	return formatPlace{}
}

// A formatChecker compares the conversions of a format with the arguments (C11 7.21.6.1).
type formatChecker struct {
	c    *checker
	pos  diag.Pos
	args []tree.Expr
	next int
}

func (c *checker) checkFormat(g *global, args []tree.Expr) {
	where := c.formatOf(g)
	if where.format < 1 || where.first <= where.format || where.first-1 > len(args) {
		return
	}
	format, ok := literalText(args[where.format-1])
	switch e := args[where.format-1]; {
	case ok || c.isKnownFormat(e):
	case len(args) >= where.first:
		c.log.Warnf(e.Position(), "format-nonliteral", "the format is not a string literal, so its arguments are not checked")
	case c.log.Asks("format-security"):
		c.log.Warnf(e.Position(), "format-security", "the format is not a string literal, and has no arguments")
	default:
		c.log.Warnf(e.Position(), "format-nonliteral", "the format is not a string literal, and has no arguments")
	}
	if !ok || where.style != "printf" && where.style != "scanf" {
		return
	}
	f := formatChecker{c: c, pos: args[where.format-1].Position(), args: args, next: where.first - 1}
	for ok {
		start := strings.IndexByte(format, '%')
		if start < 0 {
			if f.next < len(args) {
				c.log.Warnf(args[f.next].Position(), "format-extra-args", "too many arguments for the format")
			}
			return
		}
		if where.style == "scanf" {
			format, ok = f.scanConversion(format[start:])
		} else {
			format, ok = f.conversion(format[start:])
		}
	}
}

// isKnownFormat reports whether the text of a format is fixed at compile time, or is a translation of such a text.
func (c *checker) isKnownFormat(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.IntConst:
		return true
	case *tree.Convert:
		return c.isKnownFormat(e.X)
	case *tree.Conditional:
		return c.isKnownFormat(e.Then) && c.isKnownFormat(e.Else)
	case *tree.PointerAdd:
		return isConstant(e.Index) && c.isKnownFormat(e.Pointer)
	case *tree.Call:
		g := c.directCallee(e.Callee)
		position := formatArgOf(g)
		return 1 <= position && position <= len(e.Args) && c.isKnownFormat(e.Args[position-1])
	case *tree.Load:
		if ref, ok := e.From.(*tree.VarRef); ok {
			return c.varFacts[ref.Var].isKnownFormat
		}
		return isConstObject(e.From)
	case *tree.Address:
		if element, ok := e.Of.(*tree.Deref); ok {
			return c.isKnownFormat(element.Pointer)
		}
		return asStringLiteral(e.Of) != nil || isConstObject(e.Of)
	}
	return false
}

// isConstObject reports whether object is a const variable whose initialiser may be in sight.
func isConstObject(object tree.Lvalue) bool {
	ref, isStatic := object.(*tree.SymbolRef)
	_, isAutomatic := object.(*tree.VarRef)
	return isReadOnly(object.Type()) && (isAutomatic || isStatic && ref.Symbol.Data != nil)
}

// formatArgOf returns the position of the argument that g, which may be nil, translates to a format, or 0.
func formatArgOf(g *global) int {
	switch {
	case g == nil:
		return 0
	case g.identifier == "gettext":
		return 1
	case g.identifier == "dgettext" || g.identifier == "dcgettext":
		return 2
	}
	return g.formatArg
}

// conversion checks the conversion with which format begins, and returns the
// rest, and whether it makes sense to go on.
func (f *formatChecker) conversion(format string) (rest string, ok bool) {
	end := 1 + span(format[1:], "-+ #0'I123456789.*$")
	flags, length := format[1:end], lengthModifier(format[end:])
	if end += len(length); end == len(format) {
		f.c.log.Warnf(f.pos, "format", "the format ends within a conversion")
		return "", false
	}
	spec, letter, rest := format[:end+1], format[end], format[end+1:]
	if strings.Contains(flags, "$") {
		return "", false // numbered arguments are not checked
	}
	for range strings.Count(flags, "*") {
		if !f.take(spec, intType()) {
			return "", false
		}
	}
	if letter == '%' || letter == 'm' {
		return rest, true
	}
	want := f.argumentType(length, letter)
	if want == nil {
		f.c.log.Warnf(f.pos, "format", "unknown conversion '%s' in the format", spec)
		return "", false
	}
	return rest, f.take(spec, want)
}

// lengthModifier returns the one with which text begins, if any.
func lengthModifier(text string) string {
	if strings.HasPrefix(text, "w") {
		return text[:span(text, "wf"+decimalDigits)]
	}
	return text[:span(text, "hlLqjzZt")]
}

func (f *formatChecker) argumentType(length string, letter byte) *ctype.Type {
	integer := integerForLength(length)
	switch {
	case strings.IndexByte("di", letter) >= 0 && integer != nil:
		return integer.Promoted()
	case strings.IndexByte("ouxXbB", letter) >= 0 && integer != nil:
		return integer.Promoted().Unsigned()
	case letter == 'n' && integer != nil:
		return ctype.PointerTo(integer)
	case strings.IndexByte("aAeEfFgG", letter) >= 0 && length == "L":
		return f.c.Target.LongDouble()
	case length != "" && length != "l":
		return nil
	case strings.IndexByte("aAeEfFgG", letter) >= 0:
		return ctype.Basic(ctype.Double)
	case letter == 'c' || letter == 'C':
		return intType()
	case letter == 's' && length == "":
		return ctype.PointerTo(f.c.Target.Char())
	case letter == 's' || letter == 'S':
		return ctype.PointerTo(f.c.Target.WideChar())
	case letter == 'p':
		return voidPointer()
	}
	return nil
}

func integerForLength(length string) *ctype.Type {
	switch length {
	case "hh", "w8", "wf8":
		return ctype.Basic(ctype.SChar)
	case "h", "w16":
		return ctype.Basic(ctype.Short)
	case "", "w32":
		return intType()
	case "l", "j", "z", "Z", "t", "w64", "wf16", "wf32", "wf64":
		return longType()
	case "ll", "q", "L":
		return ctype.Basic(ctype.LongLong)
	}
	return nil
}

// take checks the next argument, and reports whether there was one.
func (f *formatChecker) take(spec string, want *ctype.Type) bool {
	if f.next == len(f.args) {
		f.c.log.Warnf(f.pos, "format", "'%s' needs an argument of type '%s', and there is none", spec, want)
		return false
	}
	arg := f.args[f.next]
	f.next++
	if !suitsConversion(arg.Type(), want) {
		f.c.log.Warnf(arg.Position(), "format", "'%s' needs '%s', but argument %d is '%s'", spec, want, f.next, arg.Type())
	}
	return true
}

// suitsConversion compares types, leaving signs and qualifiers aside.
func suitsConversion(got, want *ctype.Type) bool {
	switch {
	case want.Kind == ctype.Pointer:
		return got.Kind == ctype.Pointer && (want.Elem.Kind == ctype.Void || suitsConversion(got.Elem, want.Elem))
	case want.IsInteger():
		return got.IsInteger() && got.Unsigned() == want.Unsigned()
	}
	return got.Kind == want.Kind
}
