package sema

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/libc"
)

// suggestName returns the end of a message about a name that is not declared. With forCall it is called.
func (c *checker) suggestName(name string, forCall bool) string {
	if forCall && libc.Lookup(name).Type != "" {
		return "" // it is spelled right, and lacks only its header
	}
	return c.log.Suggest(name, func(yield func(string) bool) {
		for _, b := range slices.Backward(c.names.stack) {
			e := &b.meaning
			if e.kind == undeclared || e.global != nil && e.global.implicit || forCall && !isCallable(e.typ) {
				continue
			}
			if !yield(b.name) {
				return
			}
		}
		c.source.HiddenNames(forCall)(yield)
	})
}

// A calleeSuggestion is suggestName for a warning: the search is made only if that is shown.
type calleeSuggestion struct {
	c    *checker
	name string
}

func (s calleeSuggestion) String() string { return s.c.suggestName(s.name, true) }

func isCallable(t *ctype.Type) bool {
	return t.Kind == ctype.Func || t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Func
}

// suggestMember returns the end of a message about a member that t lacks.
func (c *checker) suggestMember(t *ctype.Type, name string) string {
	return c.log.Suggest(name, func(yield func(string) bool) {
		goesOn := true
		for i := 0; t.IsRecord() && i < len(t.Record.Fields); i++ {
			t.Record.Fields[i].EachName(func(member string) { goesOn = goesOn && yield(member) })
		}
	})
}

// suggestLabel returns the end of a message about a label that is not defined.
func (c *checker) suggestLabel(name string) string {
	return c.log.Suggest(name, func(yield func(string) bool) {
		for _, l := range c.fn.mentioned {
			if l.placedAt != 0 && !yield(l.Name) {
				return
			}
		}
	})
}
