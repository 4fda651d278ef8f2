package ctype

import (
	"cmp"
	"strconv"
	"strings"
)

var kindNames = [...]string{
	Invalid: "<error>", Void: "void", Bool: "_Bool",
	CharS: "char", CharU: "char", SChar: "signed char", UChar: "unsigned char",
	Short: "short", UShort: "unsigned short", Int: "int", UInt: "unsigned int",
	Long: "long", ULong: "unsigned long", LongLong: "long long", ULongLong: "unsigned long long",
	Int128: "__int128", UInt128: "unsigned __int128",
	BitInt: "_BitInt", UBitInt: "unsigned _BitInt",
	Float: "float", Double: "double", Float80: "long double", Float128: "long double",
	Struct: "struct", Union: "union",
}

// String returns the qualifiers as C spells them, each followed by a space.
func (q Qualifiers) String() string {
	var text string
	for i, name := range [...]string{"const ", "volatile ", "restrict ", "_Atomic ", "big-endian "} {
		if q>>i&1 != 0 {
			text += name
		}
	}
	return text
}

// String returns t as a C type name.
func (t *Type) String() string {
	declarator := ""
	for ; t.Kind == Pointer && !t.IsNullptr || t.Kind == Array || t.Kind == Func; t = t.Elem {
		if t.Kind != Pointer && strings.HasPrefix(declarator, "*") {
			declarator = "(" + declarator + ")"
		}
		switch {
		case t.Kind == Pointer:
			declarator = strings.TrimSpace("*" + t.Quals.String() + declarator)
		case t.Kind == Func:
			declarator += "(" + t.Sig.String() + ")"
		case t.Len == Variable:
			declarator += "[*]"
		case t.Len == Unknown:
			declarator += "[]"
		default:
			declarator += "[" + strconv.FormatInt(t.Len, 10) + "]"
		}
	}
	if declarator != "" && declarator[0] != '[' {
		declarator = " " + declarator
	}
	return t.Quals.String() + t.specifier() + declarator
}

func (t *Type) specifier() string {
	switch {
	case t.Enum != nil:
		return "enum " + cmp.Or(t.Enum.Tag, "<anonymous>")
	case t.IsRecord():
		return kindNames[t.Kind] + " " + cmp.Or(t.Record.Tag, "<anonymous>")
	case t.Kind == Vector:
		return "__vector(" + strconv.FormatInt(t.Len, 10) + ") " + t.Elem.specifier()
	case t.Kind == Complex:
		return "_Complex " + t.Elem.specifier()
	case t.IsNullptr:
		return "nullptr_t"
	case t.IsBitInt():
		return kindNames[t.Kind] + "(" + strconv.Itoa(t.Bits()) + ")"
	case t.Family == Interchange:
		return "_Float" + strconv.FormatInt(8*t.Size(), 10)
	case t.Family == Extended:
		return "_Float" + strconv.FormatInt(4*t.Size(), 10) + "x"
	case t.Family == Storage:
		return "__fp16"
	}
	return kindNames[t.Kind]
}

// String returns the parameter list, without parentheses.
func (s *Signature) String() string {
	if s.NoPrototype {
		return ""
	}
	var names []string
	for _, p := range s.Params {
		names = append(names, p.String())
	}
	if s.Variadic {
		names = append(names, "...")
	}
	return cmp.Or(strings.Join(names, ", "), "void")
}
