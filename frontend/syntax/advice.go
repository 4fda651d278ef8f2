package syntax

import (
	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// The parser keeps no attribute of a statement or of a label. Those that matter to warnings are noted before they go.

// afterList returns the index after the list of attributes, in either syntax, that begins at i.
func (s *stream) afterList(i int) int {
	if s.class(i) == attributeWord {
		i++
	}
	return s.after(i)
}

// noteFallthrough notes the empty statement that the list at start belongs to.
func (s *stream) noteFallthrough(start int) {
	end := s.afterList(start)
	if !s.is(end, ";") || !s.log.HasRequests() {
		return
	}
	if s.fallthroughs == nil {
		s.fallthroughs = map[diag.Pos]bool{}
	}
	s.Tokens[end].Pos = s.log.Unique(s.Tokens[end].Pos)
	s.fallthroughs[s.Tokens[end].Pos] = true
}

// IsFallthrough reports whether the semicolon of an empty statement has the attribute fallthrough.
func (u *Unit) IsFallthrough(semicolon cc.Token) bool {
	return u.stream.fallthroughs != nil && u.stream.fallthroughs[u.Pos(semicolon)]
}

// noteSpareLabel notes the label that the list at start allows to be unused, and reports whether there is one.
// A list in the standard syntax comes before its label, and one in GNU's after it.
func (s *stream) noteSpareLabel(start int, standard bool) bool {
	name := s.afterList(start)
	if !standard {
		for name = start - 1; s.endsAttribute(name); {
			name = s.partner(name) - 2
		}
		name--
	}
	if !s.isName(name) || !s.is(name+1, ":") || s.text(name-1) == "case" {
		return false
	}
	if s.spareLabels == nil {
		s.spareLabels = map[cpp.Token]bool{}
	}
	s.spareLabels[cpp.Token{Name: s.at(name).Name, Pos: s.at(name).Pos}] = true
	return true
}

// IsSpareLabel reports whether the label that is placed at name has the attribute unused.
func (u *Unit) IsSpareLabel(name cc.Token) bool {
	if u.stream.spareLabels == nil {
		return false
	}
	t := u.stream.at(u.index(name))
	return u.stream.spareLabels[cpp.Token{Name: t.Name, Pos: t.Pos}]
}
