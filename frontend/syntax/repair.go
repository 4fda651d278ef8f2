package syntax

import (
	"slices"

	"minicc/frontend/cpp"
)

// placeholder is a qualifier that means nothing, and makes the pointer that it qualifies mean nothing.
const placeholder = "_Nonnull"

// operandPrefix starts the name of an asm operand that has been renamed.
const operandPrefix = "__operand$"

// wrapTypeArguments makes expressions of the arguments of builtins that are not.
func (s *stream) wrapTypeArguments() {
	vaArg, offsetof := s.Names.Intern("__builtin_va_arg"), s.Names.Intern("__builtin_offsetof")
	compatible := s.Names.Intern("__builtin_types_compatible_p")
	convert := s.Names.Intern("__builtin_convertvector")
	wrap := func(from, to int) {
		if !s.startsType(from) {
			s.log.Errorf(s.at(from).Pos, "expected a type name %s", s.describe(from))
		}
		s.insert(from, "sizeof (")
		s.insert(to, ")")
	}
	hasAttribute := s.Names.Intern("__builtin_has_attribute")
	for i, t := range s.Tokens {
		if t.Name == hasAttribute && s.is(i+1, "(") {
			s.quoteAttribute(i + 1)
		}
		if t.Name != vaArg && t.Name != offsetof && t.Name != compatible && t.Name != convert || !s.is(i+1, "(") {
			continue
		}
		comma := s.seek(i+2, ",")
		if !s.is(comma, ",") {
			s.log.Errorf(t.Pos, "%s takes two arguments", s.text(i))
			continue
		}
		if t.Name != vaArg && t.Name != convert {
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
		case '(', ',':
			if t.Name == '(' {
				open = append(open, i)
			}
			if len(open) > 0 && s.is(open[len(open)-1], "(") && s.startsType(i+1) {
				s.repairDeclarator(i+1, open[len(open)-1])
				if t.Name == '(' && s.is(s.after(i), "{") && !s.isName(i-1) {
					s.repairCompoundLiteral(i + 1)
				}
			}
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
	case "sizeof", "__typeof__", "__typeof_unqual__", "_Alignas", "_Alignof", "_Atomic":
		if s.is(i+1, "(") && s.startsType(i+2) {
			s.repairSpecifiers(i + 2)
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
	case "__asm__":
		s.repairOperandNames(s.seek(i, "(;"))
	case "_Static_assert":
		if end := s.seek(i+2, ","); s.is(i+1, "(") && s.is(end, ")") {
			s.insert(end, `, ""`)
		}
	case "__auto_type":
		// The parser knows it only by itself, at the start of a declaration in a block or file.
		name := s.skipQualifiers(i + 1)
		equals := s.skipAttributes(name + 1)
		if s.isName(name) && s.is(equals, "=") && (equals > i+2 || s.startsType(i-1) || s.endsAttribute(i-1) || s.is(i-1, "(")) {
			initializer := s.Tokens[equals+1 : s.seek(equals, ",;")]
			s.replace(i, i+1, slices.Concat(s.tokensOf(i, "__typeof__ ( ( void ) 0 ,"), initializer, s.tokensOf(i, ")")))
		}
	}
}

// repairOperandNames renames each operand of an asm statement that has the name of a type. [OperandName] gives the name back.
func (s *stream) repairOperandNames(open int) {
	for i := open + 1; s.is(open, "(") && i < s.partner(open); i = s.after(i) {
		if s.is(i, "[") && s.class(i+1) == typedefName {
			s.replace(i+1, i+2, s.tokensOf(i+1, operandPrefix+s.text(i+1)))
		}
	}
}

// repairSpecifiers deals with the operand of sizeof, typeof and their like: typeof(const T) becomes typeof(T const).
func (s *stream) repairSpecifiers(from int) {
	switch first, end := s.skipQualifiers(from), s.skipSpecifiers(from); first {
	case from:
	case end:
		s.insert(from, "int")
	default:
		s.move(from, first, end)
	}
}

// repairCompoundLiteral lets the parser take the storage classes among the specifiers at from for qualifiers.
func (s *stream) repairCompoundLiteral(from int) {
	if s.text(from) == "_Alignas" {
		s.insert(from, placeholder)
	}
	for i, end := from, s.skipSpecifiers(from); i < end; i = s.after(i) {
		if word := s.text(i); word == "static" || word == "register" || word == "_Thread_local" || word == "__constexpr" {
			s.Tokens[i].Name = s.Names.Add(word)
			s.standIns[s.Tokens[i].Name] = placeholder
		}
	}
}
