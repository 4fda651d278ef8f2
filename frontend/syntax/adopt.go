package syntax

import (
	"slices"

	"minicc/frontend/cpp"
)

// C23 took words that older programs use as names. In the default dialect each of them is
// a keyword, unless somewhere in the unit it stands where only a name can. A program
// must declare its names, so the places of declarations are the ones that matter.
// A program that has such keywords and no such names is in C23, and is read again as that.

// A newKeyword is what C23 makes of a word.
type newKeyword struct {
	usual    string
	role     role
	inHeader bool // a header declares it, so it is a keyword only of the default dialect
}

// A role is the way in which a keyword is used.
type role uint8

const (
	valueRole     role = iota // true
	typeRole                  // bool
	specifierRole             // constexpr
	operatorRole              // alignof(...)
)

// newKeywordOf returns the zero value for any other word.
func newKeywordOf(word string) newKeyword {
	switch word {
	case "true":
		return newKeyword{usual: "( ( _Bool ) 1 )", role: valueRole}
	case "false":
		return newKeyword{usual: "( ( _Bool ) 0 )", role: valueRole}
	case "nullptr":
		return newKeyword{usual: "( ( __nullptr_t ) 0 )", role: valueRole}
	case "bool":
		return newKeyword{usual: "_Bool", role: typeRole}
	case "constexpr":
		return newKeyword{usual: "__constexpr", role: specifierRole}
	case "thread_local":
		return newKeyword{usual: "_Thread_local", role: specifierRole}
	case "alignas":
		return newKeyword{usual: "_Alignas", role: operatorRole}
	case "alignof":
		return newKeyword{usual: "_Alignof", role: operatorRole}
	case "static_assert":
		return newKeyword{usual: "_Static_assert", role: operatorRole}
	case "typeof_unqual":
		return newKeyword{usual: "__typeof_unqual__", role: operatorRole}
	case "nullptr_t":
		return newKeyword{usual: "__nullptr_t", role: typeRole, inHeader: true}
	case "char8_t":
		return newKeyword{usual: "__typeof__ ( unsigned char )", role: typeRole, inHeader: true}
	case "unreachable":
		return newKeyword{usual: "__builtin_unreachable", role: operatorRole, inHeader: true}
	}
	return newKeyword{}
}

// adoptKeywords makes keywords of the undecided words that the unit does not use as names.
func (s *stream) adoptKeywords() {
	if len(s.undecided) == 0 {
		return
	}
	s.findTypedefs()
	places := make([][]int, len(s.undecided))
	for i, t := range s.Tokens {
		if word := slices.Index(s.undecided, t.Name); word >= 0 {
			places[word] = append(places[word], i)
		}
	}
	var adopted []int
	hasNames := false
	for word, name := range s.undecided {
		if s.isUsedAsName(name, places[word]) {
			hasNames = true
		} else {
			adopted = append(adopted, places[word]...)
		}
	}
	s.provesC23 = !hasNames && slices.ContainsFunc(adopted, func(i int) bool { return !s.log.InSystemHeader(s.at(i).Pos) })
	for _, i := range adopted {
		s.spell(i, newKeywordOf(s.text(i)).usual)
	}
	clear(s.classes) // typedefs are found again, with the keywords known
}

func (s *stream) isUsedAsName(name cpp.Name, places []int) bool {
	word := s.Names.Text(name)
	if _, hasStddef := s.Names.Lookup("max_align_t"); word == "unreachable" && !hasStddef {
		return true // a function that is declared by being called
	}
	role := newKeywordOf(word).role
	return s.continuesDeclaration(places[0]) || slices.ContainsFunc(places, func(i int) bool { return s.mustBeName(i, role) })
}

// mustBeName reports whether the tokens around i are such as no keyword of that role has.
func (s *stream) mustBeName(i int, role role) bool {
	if before := s.text(i - 1); before == "." || before == "->" || before == "goto" || s.class(s.beforeQualifiers(i)) == tagKeyword || s.is(i+1, "=") {
		return true
	}
	switch role {
	case valueRole:
		isLabel := s.is(i+1, ":") && s.is(i-1, ";{}")
		return isLabel || s.class(i-1) == qualifier || s.class(i-1) == storageClass || s.followsType(i) || s.is(i-1, "(") && s.followsType(i-1)
	case typeRole:
		return s.followsType(i) || s.is(i+1, ";") && !s.is(i-1, ":")
	case specifierRole:
		return s.class(i+1) == notAWord && !s.is(i+1, "*") && !(s.is(i+1, "(") && s.is(i+2, "*")) && !(s.is(i+1, "[") && s.is(i+2, "[")) ||
			s.class(i+1) == attributeWord && s.is(s.skipAttributes(i+1), ";,=")
	}
	if !s.is(i+1, "(") {
		return true
	}
	next := s.skipAttributes(s.after(i + 1))
	return s.followsType(i) && (s.text(i) != "alignas" || s.is(next, ";,){") || s.text(next) == "__asm__") || s.is(next, "{")
}

// beforeDeclarator returns the index before the declarator whose name would be at i.
func (s *stream) beforeDeclarator(i int) int {
	i = s.beforeQualifiers(i)
	for s.is(i, "*") || s.is(i, "(") && s.is(i+1, "*") || s.class(i) == storageClass {
		i = s.beforeQualifiers(i)
	}
	return i
}

// followsType reports whether a name at i would be that of the first declarator after a type.
func (s *stream) followsType(i int) bool {
	switch i = s.beforeDeclarator(i); {
	case s.is(i, "}"):
		return s.tagBefore(s.partner(i)) != ""
	case s.is(i, ")"):
		return s.text(s.partner(i)-1) == "__typeof__" || s.text(s.partner(i)-1) == "_Atomic"
	}
	return s.class(i) == typeKeyword || s.class(i) == typedefName || s.isName(i) && s.class(i-1) == tagKeyword
}

// tagBefore returns the keyword of the struct, union or enum whose body starts at brace, or "".
func (s *stream) tagBefore(brace int) string {
	i := s.beforeQualifiers(brace)
	if s.isName(i) {
		i = s.beforeQualifiers(i)
	}
	if s.class(i) != tagKeyword {
		return ""
	}
	return s.text(i)
}

// continuesDeclaration reports whether a name at i would be an enumerator, or that of a declarator after the first.
func (s *stream) continuesDeclaration(i int) bool {
	before := s.beforeDeclarator(i)
	if !s.is(before, ",{") {
		return false
	}
	for i = before; i >= 0 && !s.is(i, "([{;"); i-- {
		if s.is(i, "}") && !s.is(s.partner(i)-1, "=") && s.tagBefore(s.partner(i)) == "" {
			break // the end of a block
		} else if s.is(i, ")]}") {
			i = s.partner(i)
		}
	}
	if s.is(i, "[") || s.is(i, "(") && s.text(i-1) != "for" {
		return false
	}
	return s.is(i, "{") && s.tagBefore(i) == "enum" || s.is(before, ",") && s.startsType(i+1)
}
