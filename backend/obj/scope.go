package obj

import "minicc/mid/decl"

// A Scope is the code of one copy of a scope of the source, and the places of its variables.
// Within another Scope, the body of a function stands for a call that was inlined.
type Scope struct {
	Decl *decl.Scope
	// Call is the line of an inlined call. Its Offset means nothing.
	Call Line
	// Ranges are ascending, do not touch, and cover those of Inner. There is at least one.
	Ranges []Range
	// Locations[i] is for Decl.Variables[i]. Each list is ascending, and a variable is optimised out where it says nothing.
	// A list may reach beyond Ranges.
	Locations [][]Location
	// Inner leaves out the scopes that have no code.
	Inner []*Scope
}

// A Range is the bytes of an atom from Start up to End.
type Range struct{ Start, End int32 }

// A Location says where a variable is while the program counter is within a range.
type Location struct {
	Range
	// Expression is a DWARF location description. Its frame base is the CFA.
	Expression []byte
	// Relocs fill in the addresses in Expression, from whose start their offsets count.
	Relocs []Reloc
}
