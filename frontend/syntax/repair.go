package syntax

import (
	"slices"
	"strconv"

	"minicc/frontend/cpp"
)

// placeholder is a qualifier that means nothing, and makes the pointer that it qualifies mean nothing.
const placeholder = "_Nonnull"

// wrapTypeArguments makes expressions of the arguments of builtins that are not.
func (s *stream) wrapTypeArguments() {
	vaArg, offsetof := s.Names.Intern("__builtin_va_arg"), s.Names.Intern("__builtin_offsetof")
	compatible := s.Names.Intern("__builtin_types_compatible_p")
	wrap := func(from, to int) {
		if !s.startsType(from) {
			s.log.Errorf(s.at(from).Pos, "expected a type name %s", s.describe(from))
		}
		s.insert(from, "sizeof (")
		s.insert(to, ")")
	}
	for i, t := range s.Tokens {
		if t.Name != vaArg && t.Name != offsetof && t.Name != compatible || !s.is(i+1, "(") {
			continue
		}
		comma := s.seek(i+2, ",")
		if !s.is(comma, ",") {
			s.log.Errorf(t.Pos, "%s takes two arguments", s.text(i))
			continue
		}
		if t.Name != vaArg {
			wrap(i+2, comma)
		}
		if t.Name == offsetof {
			s.insert(comma+1, "0 .")
		} else {
			wrap(comma+1, s.partner(i+1))
		}
	}
}

// repairGrammar rewrites the valid C that cc.Parse rejects.
func (s *stream) repairGrammar() {
	var open []int // the brackets around token i
	for i, t := range s.Tokens {
		switch t.Name {
		case '(':
			if len(open) > 0 && s.is(open[len(open)-1], "(") {
				s.repairParameter(i, open[len(open)-1])
			}
			open = append(open, i)
		case '[':
			s.repairArray(i)
			open = append(open, i)
		case '{':
			open = append(open, i)
		case ')', ']', '}':
			if t.Name == '}' && s.is(i-1, ":") { // a label that ends a block
				s.insert(i, ";")
			}
			open = open[:len(open)-1]
		default:
			if t.Name >= 128 && (t.Kind == cpp.Punctuator || t.Kind == cpp.Identifier && !s.isName(i)) {
				s.repairAfterWord(i)
			}
		}
	}
}

func (s *stream) parenthesise(from, to int) {
	s.insert(from, "(")
	s.insert(to, ")")
}

// repairAfterWord deals with what follows a keyword or an operator.
func (s *stream) repairAfterWord(i int) {
	switch word := s.text(i); word {
	case "sizeof", "__typeof__", "_Alignas", "_Alignof", "_Atomic":
		if s.is(i+1, "(") && s.startsType(i+2) {
			s.repairTypeName(i + 2)
		} else if word == "_Alignof" && !s.is(i+1, "(") { // __alignof__ x
			s.parenthesise(i+1, s.skipOperand(i+1))
		}
	case "++", "--", "__real__", "__imag__": // ++(T){0}.x, __real__ (T)x
		if s.is(i+1, "(") && s.startsType(i+2) {
			s.parenthesise(i+1, s.skipOperand(i+1))
		}
	case "enum": // in _Generic(x, enum e: 1) and "enum e : 2;", no underlying type follows
		if s.isName(i+1) && s.is(i+2, ":") && !s.startsType(i+3) {
			s.insert(i+2, "__attribute__ ( ( ) )")
		}
	case "_Static_assert":
		if end := s.seek(i+2, ","); s.is(i+1, "(") && s.is(end, ")") {
			s.insert(end, `, ""`)
		}
	case "__auto_type":
		// The parser knows it only at the start of a declaration in a block or file.
		if s.isName(i+1) && s.is(i+2, "=") && (s.startsType(i-1) || s.is(i-1, "(")) {
			initializer := s.Tokens[i+3 : s.seek(i+3, ",;")]
			s.replace(i, i+1, slices.Concat(s.tokensOf(i, "__typeof__ ( ( void ) 0 ,"), initializer, s.tokensOf(i, ")")))
		}
	}
}

// repairTypeName deals with the operand of sizeof, typeof and their like.
func (s *stream) repairTypeName(from int) {
	declarator := s.skipSpecifiers(from)
	if first := s.skipQualifiers(from); first > from { // typeof(const T)  =>  typeof(T const)
		if first == declarator {
			s.insert(from, "int")
		} else {
			s.move(from, first, declarator)
		}
	}
	for i := s.skipPointers(declarator); s.is(i, "("); i = s.skipPointers(i + 1) {
		switch {
		case s.is(i+1, ")") || s.startsType(i+1): // int(int)  =>  int (*_Nonnull)(int)
			s.insert(i, "( * "+placeholder+" )")
			return
		case s.is(i+1, "("): // int((*))
			s.insert(i+1, "* "+placeholder)
		}
	}
}

// repairArray deals with the brackets of array declarators.
func (s *stream) repairArray(i int) {
	size := i + 1
	for s.class(size) == qualifier || s.text(size) == "static" {
		size++
	}
	isStar := s.is(size, "*") && s.is(size+1, "]")
	switch {
	case s.is(i-1, "("): // int([3])
		s.insert(i, "* "+placeholder)
	case s.is(i-1, "{,") && s.isObsoleteDesignator(i): // {[1] 5}
		s.insert(s.after(i), "=")
	case s.isDeclaredName(i - 1):
		if isStar && size == i+1 {
			s.insert(size, placeholder)
		}
	case isStar: // any length that is not a constant will do
		s.replace(i+1, size+1, s.tokensOf(size, "( 0 , 1 )"))
	case size > i+1 && !s.is(i-1, "]"): // in an unnamed parameter, static and qualifiers mean nothing
		s.replace(i+1, size, nil)
	case s.is(size, "*") && s.class(i-1) == typeKeyword: // int[*p]
		s.parenthesise(size, s.partner(i))
	}
}

func (s *stream) isObsoleteDesignator(i int) bool {
	next := s.after(i)
	return !s.is(next, "=[.") && !(s.at(next).Kind == cpp.String && s.is(next+1, "(")) // not an operand of asm
}

// isDeclaredName reports whether token i, if it is in a parameter, is the parameter's name and not its type.
func (s *stream) isDeclaredName(i int) bool {
	before := i - 1
	for s.class(before) == qualifier || s.class(before) == storageClass {
		before--
	}
	return s.isName(i) && s.class(before) != tagKeyword && !s.is(before, "(,")
}

// repairParameter deals with a parameter such as int (*(*f)(void))(int), which starts
// its declarator at i in the list that starts at list. The parser needs it to have a
// name, and a second pair of parentheses. Those do an expression no harm either.
func (s *stream) repairParameter(i, list int) {
	inner := s.skipPointers(i + 1)
	end := s.partner(i)
	if inner == i+1 || !s.is(inner, "(") || s.startsType(inner+1) || s.seek(i+1, ",;") != end {
		return
	}
	if !s.startsType(i-1) && !s.is(i-1, "*") && s.class(i-2) != tagKeyword {
		return
	}
	if name := s.declaredName(i); s.is(name, ")") {
		if !s.isName(list-1) && !(s.is(list-1, ")") && s.is(s.after(list), ",;)")) {
			return // a cast, which the parser reads
		}
		s.insert(name, "__unnamed"+strconv.Itoa(name))
	}
	s.parenthesise(i, end+1)
}
