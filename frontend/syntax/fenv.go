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

// FloatPragmas is a set of things that the standard pragmas say.
type FloatPragmas uint8

// The members.
const (
	AccessesEnvironment FloatPragmas = 1 << iota // FENV_ACCESS ON
	ForbidsContraction                           // FP_CONTRACT OFF
)

// FloatPragmas returns all that holds somewhere in the body of a function.
func (u *Unit) FloatPragmas(body *cc.CompoundStatement) FloatPragmas {
	all := u.settingAt(body.Token).float
	for _, s := range u.stream.settings[u.settingsUpTo(body.Token):u.settingsUpTo(body.Token2)] {
		all |= s.float
	}
	return all
}

// readStandardPragma obeys #pragma STDC name value (C11 6.10.6p2).
func (s *stream) readStandardPragma(state *pragmaState, e cpp.Event, name, value string) {
	var subject FloatPragmas
	holds := value == "ON"
	switch name {
	case "FENV_ACCESS":
		subject = AccessesEnvironment
	case "FP_CONTRACT":
		subject, holds = ForbidsContraction, value == "OFF"
	case "FLOAT_CONST_DECIMAL64":
		if holds {
			s.log.Errorf(e.Pos, "#pragma STDC FLOAT_CONST_DECIMAL64 ON is not supported")
		}
	}
	switch atFileScope := state.braces.depthAt(s, e.Index) == 0; {
	case atFileScope && holds:
		state.float |= subject
	case atFileScope:
		state.float &^= subject
	case holds: // It ends with its block, and counts for the whole function: a setting that covers no token will do.
		s.settings = append(s.settings, setting{index: e.Index, float: subject})
	}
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
