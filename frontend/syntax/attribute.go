package syntax

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
)

// cc.Parse loses all but the first and last attribute of a list, silently drops
// attributes in some places and rejects them in others. These steps bring every
// attribute that matters to a place where it is kept.

// isAdvice reports whether an attribute can only change warnings or optimisation, in ways that minicc has no use for.
func isAdvice(name string) bool {
	switch name {
	case "nonnull", "returns_nonnull", "nothrow", "leaf", "access", "alloc_align", "artificial",
		"nonstring", "sentinel", "assume", "reproducible", "unsequenced":
		return true
	}
	return false
}

// isStandardAttribute reports whether C23 has an attribute that needs no vendor's prefix, and that the checker reads.
func isStandardAttribute(name string) bool {
	switch name {
	case "noreturn", "_Noreturn", "deprecated", "maybe_unused", "nodiscard", "unused":
		return true
	}
	return false
}

// WithoutUnderscores turns __name__ into name.
func WithoutUnderscores(name string) string {
	if len(name) > len("____") && strings.HasPrefix(name, "__") && strings.HasSuffix(name, "__") {
		return name[2 : len(name)-2]
	}
	return name
}

// simplifyAttributes turns every list of attributes, in GNU or C23 syntax, into one __attribute__ for each.
func (s *stream) simplifyAttributes() {
	for i := 0; i < len(s.Tokens); i++ {
		list := i + 1 // the inner bracket
		isGNU := s.class(i) == attributeWord
		if isGNU {
			list++
		} else if s.Tokens[i].Name != '[' || !s.is(list, "[") {
			continue
		}
		if isGNU && !(s.is(i+1, "(") && s.is(list, "(")) || s.partner(list-1) != s.after(list) {
			s.log.Errorf(s.at(i).Pos, "attributes must stand in a double pair of brackets")
			return
		}
		end := s.partner(list)
		s.replace(i, list+1, nil)
		for from := list + 1; from <= end; {
			to := s.seek(from, ",")
			s.simplifyAttribute(from, to, i, !isGNU)
			from = to + 1
		}
		s.replace(end+1, end+2, nil)
		i = list
	}
}

// simplifyAttribute rewrites the entry Tokens[from:to] of a list, and the comma or bracket after it. The list begins at start.
func (s *stream) simplifyAttribute(from, to, start int, standard bool) {
	at, vendor := from, ""
	if standard && s.is(at+1, ":") && s.is(at+2, ":") {
		at, vendor = at+3, strings.Trim(s.text(at), "_")
	}
	name := WithoutUnderscores(s.text(at))
	switch {
	case from == to || isAdvice(name):
	case name == "fallthrough":
		s.noteFallthrough(start)
	case (name == "unused" || name == "maybe_unused") && (!s.log.HasRequests() || s.noteSpareLabel(start, standard)):
	case s.at(at).Kind != cpp.Identifier:
		s.log.Errorf(s.at(at).Pos, "expected the name of an attribute %s", s.describe(at))
	case standard && vendor != "gnu" && !isStandardAttribute(name):
		s.log.Warnf(s.at(from).Pos, "attributes", "unknown attribute '%s' ignored", name)
	default:
		word := s.Tokens[at]
		word.Name = s.Names.Intern(strings.Replace(name, "_Noreturn", "noreturn", 1))
		s.replace(from, at+1, append(s.tokensOf(from, "__attribute__ ( ("), word))
		s.replace(to, to+1, s.tokensOf(to, ") )"))
		return
	}
	s.replace(from, to+1, nil)
}

// HasAttribute reports whether one of the attributes after t has the given name. The parser drops those of an enumerator.
func (u *Unit) HasAttribute(t cc.Token, name string) bool {
	s := u.stream
	for i := u.index(t) + 1; s.class(i) == attributeWord; i = s.after(i + 1) {
		if s.text(i+len("A((")) == name {
			return true
		}
	}
	return false
}

// placeAttributes moves attributes out of the places where the parser cannot keep them.
func (s *stream) placeAttributes() {
	for i := 0; i < len(s.Tokens); i++ {
		switch class := s.class(i); {
		case class == tagKeyword && s.text(i) != "enum":
			if brace := s.tagBody(i); s.is(brace, "{") {
				s.splitMembers(brace)
			}
		case class == attributeWord && s.is(i+1, "("):
			end := s.skipAttributes(i)
			s.placeRun(i, end)
			i = end - 1
		}
	}
}

// placeRun deals with the attributes Tokens[from:to].
func (s *stream) placeRun(from, to int) {
	star := s.beforeQualifiers(from)
	hasBraces := slices.ContainsFunc(s.Tokens[from:to], func(t cpp.Token) bool { return t.Name == '{' })
	switch {
	case hasBraces && s.is(star, "*("): // after an error within the braces, the parser would never stop
		s.log.Errorf(s.at(from).Pos, "braces are not supported in an attribute within a declarator")
	case s.text(from-1) == "enum": // enum A e {...}  =>  enum e {...} A
		brace := s.tagBody(from - 1)
		if s.is(brace, ":") {
			brace = s.seek(brace, "{;")
		}
		if s.is(brace, "{") {
			s.move(from, to, s.after(brace))
		} else {
			s.replace(from, to, nil) // only a definition can have attributes
		}
	case s.is(from-1, "(") && !s.startsType(to) && !s.is(to, ")"): // (A *p)  =>  (* A _Nonnull *p)
		s.insert(from, "*")
		s.insert(to, placeholder)
	case s.is(to, "[(") && s.class(from-1) == identifier && s.class(from-2) != tagKeyword && (s.followsType(from-1) || s.continuesDeclaration(from-1)): // int a A [3]  =>  int (* A _Nonnull a) [3]
		s.insert(from-1, "( *")
		s.move(from, to, from-1)
		s.insert(from-1, placeholder)
		s.insert(to, ")")
	case s.is(from-1, ")") && s.is(to, "{") && s.class(s.partner(from-1)-1) == identifier: // int f() A {  =>  int A f() {
		s.move(from, to, s.beforeDeclarator(s.partner(from-1)-1)+1)
	case s.class(to) == identifier && s.is(to+1, ":") && s.is(from-1, ";{}:"), s.text(to) == "case", s.text(to) == "default":
		s.replace(from, to, nil) // those of a label are only hints
	case s.is(star, "["): // int a[A 3], where gcc ignores them too
		s.replace(from, to, nil)
	case s.is(from-1, ")]") && s.is(to, ",)") && s.parameterStart(from) > 0: // f(int (*)() A)  =>  f(A int (*)())
		s.move(from, to, s.parameterStart(from))
	case s.is(star, "*") && star < from-1: // * const A  =>  * A const
		s.move(from, to, star+1)
	}
}

// parameterStart returns the start of the parameter that holds token i, or 0 if it is in none.
func (s *stream) parameterStart(i int) int {
	start := 0
	for ; i > 0 && !s.is(i-1, "([{;"); i-- {
		if s.is(i-1, ",") && start == 0 {
			start = i
		} else if s.is(i-1, ")]}") {
			i = s.partner(i-1) + 1
		}
	}
	if start = cmp.Or(start, i); s.is(i-1, "(") && s.startsType(start) && s.class(i-2) <= typedefName {
		return start
	}
	return 0
}

// beforeQualifiers returns the index before the qualifiers and attributes that end at i.
func (s *stream) beforeQualifiers(i int) int {
	for i--; s.class(i) == qualifier || s.endsAttribute(i); i-- {
		if s.is(i, ")") {
			i = s.partner(i) - 1
		}
	}
	return i
}

func (s *stream) endsAttribute(i int) bool {
	return s.is(i, ")") && s.class(s.partner(i)-1) == attributeWord
}

// splitMembers gives each member with attributes a declaration that ends with it,
// in the struct whose body starts at brace: "int a A, b;" becomes "int a A; int b;".
func (s *stream) splitMembers(brace int) {
	for from := brace + 1; from < s.partner(brace); from = s.seek(from, ";") + 1 {
		declarators, isTagged := s.skipSpecifiers(from), false
		for comma := s.seek(declarators, ",;"); s.is(comma, ","); comma = s.seek(comma+1, ",;") {
			if !s.endsAttribute(comma - 1) {
				continue
			}
			specifiers := slices.Clone(s.Tokens[from:declarators])
			if body := s.seek(from, "{;"); body < declarators {
				var tag []cpp.Token
				if !s.isName(body - 1) { // the later members need a name for the type
					if tag = s.tokensOf(body, "__untagged"+strconv.Itoa(body)); !isTagged {
						s.replace(body, body, tag)
					}
					isTagged = true
				}
				specifiers = slices.Replace(specifiers, body-from, s.skipAttributes(s.after(body))-from, tag...)
			}
			s.replace(comma, comma+1, append(s.tokensOf(comma, ";"), specifiers...))
		}
	}
}

// quoteAttribute makes expressions of the arguments of __builtin_has_attribute, which start at open.
func (s *stream) quoteAttribute(open int) {
	comma := s.seek(open+1, ",")
	if !s.is(comma, ",") || s.class(comma+1) == notAWord {
		s.log.Errorf(s.at(open).Pos, "__builtin_has_attribute takes a type or an expression, and an attribute")
		return
	}
	if s.startsType(open + 1) {
		s.insert(open+1, "sizeof (")
		s.insert(comma, ")")
	}
	name := s.at(comma + 1)
	if s.partner(open) != comma+2 {
		s.log.Errorf(name.Pos, "__builtin_has_attribute of an attribute with arguments is not supported")
	}
	name.Kind, name.Name = cpp.String, s.Names.Add(strconv.Quote(WithoutUnderscores(s.text(comma+1))))
	s.replace(comma+1, comma+2, []cpp.Token{name})
}
