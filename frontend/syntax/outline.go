package syntax

// This file finds the parts of a declaration from its brackets and keywords
// alone, which is as much grammar as the rewriting steps need.

// skipAttributes returns the index after the attributes that start at i.
func (s *stream) skipAttributes(i int) int {
	for s.class(i) == attributeWord && s.is(i+1, "(") {
		i = s.after(i + 1)
	}
	return i
}

// skipQualifiers returns the index after the qualifiers and attributes that start at i.
func (s *stream) skipQualifiers(i int) int {
	for i = s.skipAttributes(i); s.class(i) == qualifier && !s.isAtomicSpecifier(i); {
		i = s.skipAttributes(i + 1)
	}
	return i
}

func (s *stream) isAtomicSpecifier(i int) bool { return s.text(i) == "_Atomic" && s.is(i+1, "(") }

// skipPointers returns the index after the stars, with their qualifiers, that start at i.
func (s *stream) skipPointers(i int) int {
	for s.is(i, "*") {
		i = s.skipQualifiers(i + 1)
	}
	return i
}

// tagBody returns the index after the tag of the struct, union or enum at i: that of the brace, if it has a body.
func (s *stream) tagBody(i int) int {
	if i = s.skipAttributes(i + 1); s.isName(i) {
		i++
	}
	return i
}

// skipUnderlyingType returns the index of the body of an enum if ": type" stands before it at i, and otherwise i.
func (s *stream) skipUnderlyingType(i int) int {
	if s.is(i, ":") && s.class(i+1) != notAWord && s.class(i+1) != tagKeyword {
		if brace := s.skipSpecifiers(i + 1); s.is(brace, "{") {
			return brace
		}
	}
	return i
}

// skipSpecifiers returns the index after the declaration specifiers that start at i.
// A name that comes before any other type is taken for a typedef name.
func (s *stream) skipSpecifiers(i int) int {
	for hasType := false; ; {
		switch class := s.class(i); {
		case class == tagKeyword:
			if i, hasType = s.skipUnderlyingType(s.tagBody(i)), true; s.is(i, "{") {
				i = s.after(i)
			}
		case class == typeOperator || class == attributeWord || s.isAtomicSpecifier(i):
			hasType = hasType || class != attributeWord && s.text(i) != "_Alignas"
			i = s.after(i + 1)
		case class == qualifier || class == storageClass:
			i++
		case class == typeKeyword || s.isName(i) && !hasType:
			i, hasType = i+1, true
		default:
			return i
		}
	}
}

// declaredName returns the index at which the declarator that starts at i has, or would have, its name.
func (s *stream) declaredName(i int) int {
	for i = s.skipQualifiers(i); s.is(i, "*("); {
		i = s.skipQualifiers(i + 1)
	}
	return i
}

// startsType reports whether a type name seems to start at i.
func (s *stream) startsType(i int) bool {
	class := s.class(i)
	return typedefName <= class && class <= attributeWord
}

// findTypedefs classifies the names that typedef declarations declare.
func (s *stream) findTypedefs() {
	typedef := s.Names.Intern("typedef")
	for i, t := range s.Tokens {
		if t.Name != typedef {
			continue
		}
		for at := s.skipSpecifiers(i); ; at++ {
			if name := s.declaredName(at); s.isName(name) {
				s.classes[s.at(name).Name] = typedefName
			}
			if at = s.seek(at, ",;"); !s.is(at, ",") {
				break
			}
		}
	}
}

// externalDeclaration returns where the declaration or function definition that starts at i
// ends, and the index of its body's brace, or zero. An old-style definition counts as several.
func (s *stream) externalDeclaration(start int) (end, body int) {
	for i := start; i < len(s.Tokens); i = s.after(i) {
		switch {
		case s.class(i) == tagKeyword:
			if brace := s.skipUnderlyingType(s.tagBody(i)); s.is(brace, "{") {
				i = brace
			}
		case s.is(i, ";="):
			return min(s.seek(i, ";")+1, len(s.Tokens)), 0
		case s.is(i, "{"):
			return s.after(i), i
		}
	}
	return len(s.Tokens), 0
}

// skipOperand returns the index after the cast expression that starts at i.
func (s *stream) skipOperand(i int) int {
	for s.is(i, "*&+-~!") || s.class(i) == keyword || s.is(i, "(") && s.startsType(i+1) && !s.is(s.after(i), "{") {
		i = s.after(i)
	}
	if s.is(i, ")]};") || i >= len(s.Tokens) {
		return i
	}
	for i = s.after(i); ; {
		switch text := s.text(i); text {
		case "(", "[", "{", "++", "--":
			i = s.after(i)
		case ".", "->":
			if !s.isName(i + 1) {
				return i
			}
			i += 2
		default:
			return i
		}
	}
}
