package annot

import "minicc/mid/il"

// Summaries says what the procedures of a module do to memory, and how its globals are reached.
//
// It is sound if it is inductive: given the claims about its callees, each procedure
// does no more than is claimed of it, and none does to a global what is denied of that.
type Summaries struct {
	// Procs has each procedure that Returns after all that it calls.
	Procs []Summary
	// Globals need not list a symbol whose Bit is zero and that is not Private.
	Globals map[*il.Symbol]Global
}

// Global describes a writable object of the module.
type Global struct {
	// Bit stands for the object in a Footprint. Objects may share one.
	Bit uint8
	// Private is set if the address does not escape. Only then do the other two mean anything.
	Private       bool
	Read, Written bool
}

// Summary is what a caller may know of a procedure.
type Summary struct {
	Sym           *il.Symbol
	Reads, Writes Footprint
	// Captures has bit i set if parameter i may escape. Bit 31 stands for the later ones too.
	Captures uint32
	// Returns is set if a call surely comes back, and Jumps if it may go on elsewhere or end the program.
	Returns, Jumps bool
}

// Footprint is the memory that a procedure reads, or that it writes, outside its frame.
type Footprint struct {
	// Anywhere stands for all that has escaped.
	Anywhere bool
	// Exposed is set if one of the Globals has escaped.
	Exposed bool
	// Params holds the parameters whose objects are accessed, as Captures does.
	Params  uint32
	Globals [4]uint64
	// Classes has bit c%64 set for an access of class c, and all bits for one of none.
	Classes uint64
}
