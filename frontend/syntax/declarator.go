package syntax

import (
	"strconv"

	"minicc/frontend/cpp"
)

// The parser has separate code for the declarators of parameters and of type
// names, and each knows only the commoner shapes.

// A shape is the way into a declarator, to where its name is or would be.
type shape struct {
	groups []int // the opening parentheses on the way
	name   int
}

func (s *stream) shapeOf(declarator int) shape {
	d := shape{name: s.skipPointers(declarator)}
	for s.is(d.name, "(") && !s.is(d.name+1, ")") && !s.startsType(d.name+1) {
		d.groups = append(d.groups, d.name)
		d.name = s.skipPointers(d.name + 1)
	}
	return d
}

// repairDeclarator deals with the parameter or type name that starts at from, within the parentheses at list.
func (s *stream) repairDeclarator(from, list int) {
	d := s.shapeOf(s.skipSpecifiers(from))
	isFunction := s.is(d.name, "(") && s.is(s.after(d.name), ",):")
	if !s.isName(d.name) && !s.is(d.name, ")[") && !isFunction {
		return
	}
	before := s.class(list - 1)
	isOperand := before == typeOperator || before == keyword || before == qualifier && s.isAtomicSpecifier(list-1)
	next := s.after(list)
	endsDeclarator := s.is(next, ";,)=:") || s.class(next) == attributeWord || s.text(next) == "__asm__"
	switch {
	case !isOperand && (endsDeclarator || s.isName(list-1)):
		s.repairParameter(d)
	case !s.isName(d.name):
		for _, group := range d.groups {
			if !s.is(group+1, "*") { // int([3])  =>  int(*_Nonnull [3])
				s.insert(group+1, "* "+placeholder)
			}
		}
		// A cast cannot be to a function type, and "if (f())" holds no type at all.
		if word := s.text(list - 1); isFunction && (before == typeOperator || word == "sizeof" || word == "_Generic") {
			s.insert(d.name, "( * "+placeholder+" )") // int(int)  =>  int (*_Nonnull)(int)
		}
	}
}

// repairParameter deals with a parameter such as int (*(*)(void))(int). The parser needs
// it to have a name, and a second pair of parentheses around each pointer to a group.
func (s *stream) repairParameter(d shape) {
	isNested := len(d.groups) > 1 || len(d.groups) == 1 && s.is(d.name, "(")
	if !s.isName(d.name) && (isNested || s.is(d.name, "(") && s.class(d.name+1) == storageClass) {
		s.insert(d.name, "__unnamed"+strconv.Itoa(d.name))
	}
	for _, group := range d.groups[:max(len(d.groups)-1, 0)] {
		if s.is(group+1, "*") && s.seek(group+1, ",") == s.partner(group) {
			s.parenthesise(group, s.after(group))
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
