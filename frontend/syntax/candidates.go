package syntax

import (
	"iter"
	"strings"

	"minicc/frontend/cpp"
)

// This file lists the names that a wrong one may have been meant for.

// typeWords yields the words that can begin a declaration.
func (s *stream) typeWords(yield func(string) bool) {
	for word := range strings.FieldsSeq("char short int long float double signed unsigned void struct union enum const volatile static extern typedef") {
		if !yield(word) {
			return
		}
	}
	for name, class := range s.classes {
		isLeftOut := name < len(s.leftOut) && s.leftOut[name] != 0
		text := s.Names.Text(cpp.Name(name))
		if (class == typedefName || isLeftOut && strings.HasSuffix(text, "_t")) && !yield(strings.TrimSuffix(text, typeSuffix)) {
			return
		}
	}
}

// labelsAround yields the labels of the function that holds token i.
func (s *stream) labelsAround(i int) iter.Seq[string] {
	return func(yield func(string) bool) {
		from, to := 0, 0
		for ; to <= i && to < len(s.Tokens); to, _ = s.externalDeclaration(from) {
			from = to
		}
		for j := from; j < to; j++ {
			if s.isName(j) && s.is(j+1, ":") && s.is(j-1, ";{}:") && !yield(s.text(j)) {
				return
			}
		}
	}
}

// HiddenNames yields the names that the unit has and the tree lacks: the macros that take arguments, or without
// forCall the others, and what the declarations that were left out declare.
func (u *Unit) HiddenNames(forCall bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		s := u.stream
		for name, declarations := range s.leftOut {
			if declarations != 0 && !yield(s.Names.Text(cpp.Name(name))) {
				return
			}
		}
		for name, isFunctionLike := range s.MacroNames {
			if isFunctionLike == forCall && !yield(name) {
				return
			}
		}
	}
}
