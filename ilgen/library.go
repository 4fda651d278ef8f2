package ilgen

import (
	"bytes"
	"slices"

	"minicc/frontend/libc"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// This file turns what package libc knows into the traits of symbols. One unit
// promises only what holds whatever it is linked with, and ReviewLibrary adds what
// depends on the rest of the program.

// isLibraryFunction reports whether s is the C library's function of that name.
func (g *generator) isLibraryFunction(s *tree.Symbol) bool {
	return s.HasLibraryType && !isDefined(s) && (s.Forwarder == nil || s.Forwarder.InlineOnly) && !s.Weak && g.mayAssume(s.Name)
}

func (g *generator) mayAssume(name string) bool {
	return !g.options.NoBuiltin && !slices.Contains(g.options.NoBuiltinNames, name)
}

const noEffect = il.NoMemory | il.Leaf

// libraryTraits returns what one unit can promise of the library's function of the given name.
func (g *generator) libraryTraits(name string) il.Traits {
	function, traits := libc.Lookup(name), il.Library
	switch function.Effect {
	case libc.Exits:
		traits |= il.NoReturn
	case libc.Allocates:
		traits |= il.Allocates
	case libc.Reads:
		traits |= il.NoWrites | il.Leaf
	case libc.Computes, libc.Rounds:
		traits |= noEffect
	case libc.ReportsErrors:
		if g.options.MathErrno == MathErrnoOff {
			traits |= noEffect
		}
	}
	if function.Has(libc.Seldom) {
		traits |= il.Cold
	}
	return traits
}

// ReviewLibrary fits the promises about the C library to all that m holds, which
// may be several units merged. If m is closed, it will be linked with nothing but that library.
func ReviewLibrary(m *il.Module, options Options, closed bool) {
	var used, defined libc.Role
	for _, sym := range m.Symbols {
		if role := libc.Lookup(sym.Name).Role; sym.IsDefined() && sym.Linkage != il.Local {
			defined |= role
		} else if !sym.IsDefined() {
			used |= role
		}
	}
	if used&libc.UsesFloatEnvironment != 0 { // also for the units that do not say so themselves
		for _, p := range m.Procs() {
			makeFloatsStrict(p)
		}
	}
	ownHeap := defined&libc.Replaceable != 0
	callsBack := !closed || ownHeap || used&libc.Hooks != 0
	strict := slices.ContainsFunc(m.Procs(), hasStrictFloats) || used&libc.UsesFloatEnvironment != 0
	errnoIsHidden := closed && options.MathErrno == MathErrnoIfNamed && used&libc.ShowsErrno == 0 && !slices.ContainsFunc(m.Symbols, mayPrintErrno)

	for _, sym := range m.Symbols {
		if !sym.Is(il.Library) {
			continue
		}
		switch effect := libc.Lookup(sym.Name).Effect; {
		case (effect == libc.Rounds || effect == libc.ReportsErrors) && strict:
			sym.Traits &^= noEffect
		case effect == libc.ReportsErrors && errnoIsHidden:
			sym.Traits |= noEffect
		case effect == libc.Allocates && ownHeap: // the result is part of the program's own objects
			sym.Traits &^= il.Allocates
		case effect == libc.ReportsErrors && closed, (effect == libc.Writes || effect == libc.Allocates) && !callsBack:
			sym.Traits |= il.Leaf
		}
	}
}

// mayPrintErrno reports whether sym may be a format that has printf describe errno.
func mayPrintErrno(sym *il.Symbol) bool {
	if sym.Data == nil {
		return false
	}
	text, _, _ := bytes.Cut(sym.Data.Bytes, []byte{0})
	return bytes.Contains(text, []byte("%m"))
}
