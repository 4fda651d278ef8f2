package syntax

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
	"minicc/frontend/libc"
)

// namesFloatEnvironment reports whether a token names a function that sets the
// rounding mode or reads the exceptions. Including <fenv.h> is enough for that.
func (s *stream) namesFloatEnvironment() bool {
	var names []cpp.Name
	for _, function := range libc.Names(libc.UsesFloatEnvironment) {
		if name, ok := s.Names.Lookup(function); ok {
			names = append(names, name)
		}
	}
	return len(names) > 0 && slices.ContainsFunc(s.Tokens, func(t cpp.Token) bool { return slices.Contains(names, t.Name) })
}

// AccessesFloatEnvironment reports whether #pragma STDC FENV_ACCESS is on anywhere in the body of a function.
func (u *Unit) AccessesFloatEnvironment(body *cc.CompoundStatement) bool {
	settings := u.stream.settings
	if len(settings) == 0 {
		return false
	}
	within := settings[u.settingsUpTo(body.Token):u.settingsUpTo(body.Token2)]
	return u.settingAt(body.Token).fenvAccess || slices.ContainsFunc(within, func(s setting) bool { return s.fenvAccess })
}

// A braceCounter finds the depth of braces at indexes that never decrease.
type braceCounter struct{ index, depth int }

func (b *braceCounter) depthAt(s *stream, index int) int {
	for ; b.index < index; b.index++ {
		switch s.Tokens[b.index].Name {
		case '{':
			b.depth++
		case '}':
			b.depth--
		}
	}
	return b.depth
}
