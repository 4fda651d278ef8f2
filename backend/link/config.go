package link

import "minicc/backend/obj"

// A Config says how to link.
type Config struct {
	Target Target
	// Runtime, if not nil, supplies what the inputs do not define. A program may define any of
	// its names too. The runtime then goes on using its own definition unless that is weak, so
	// a program can replace malloc, but its variable called "write" does not break printf.
	Runtime *obj.Object
	// Entry is the symbol at which the program starts; empty for "_start".
	Entry string
	// Loader, if not empty, is a routine of the runtime that runs first and then jumps to [EntryAlias].
	Loader string
	// OneThread says that the runtime starts no threads, and takes the image of thread-local data for the data itself.
	OneThread bool

	Strip      bool // leave out the symbol table and the debug information
	StripDebug bool // leave out only the latter
	// DropVariables leaves out the unused variables that are otherwise kept for a debugger.
	DropVariables bool
	// FirstDefinitionWins makes it no error to define a name twice.
	FirstDefinitionWins bool

	// Movable makes a position-independent executable, which must relocate itself.
	Movable bool
	// BindNow has such an executable say that it binds nothing lazily, which none does.
	BindNow bool
	// RelRO says whether constants that hold addresses are write-protected. Unless it is Off they
	// are, and if it is On a program header always says so.
	RelRO Choice
	// ExecutableStack lets code run from the stack. If it is Unset, no object may need that.
	ExecutableStack Choice
	// StackSize goes in the stack's program header.
	StackSize int64
	// SeparateCode pads the file, so that nothing but code is mapped with the right to run.
	SeparateCode bool
	// PageSize is the largest page with which the executable must load: a power of two, or 0 for the target's.
	PageSize int64
	// BuildID, if not nil, goes in a note.
	BuildID *BuildID
}

// A Choice is the state of an option that has an opposite.
type Choice uint8

// The states.
const (
	Unset Choice = iota
	On
	Off
)

// DefaultEntry is the symbol at which a program starts, unless the Config names another.
const DefaultEntry = "_start"

// EntryAlias is the name by which a loader refers to the program's entry point.
const EntryAlias = "__minicc_entry"
