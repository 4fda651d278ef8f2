package annot

import (
	"minicc/mid/il"
	"minicc/mid/machine"
)

// Selection is the witness of a step that replaces generic lets by a machine's. Blocks and edges stay as they are.
type Selection struct {
	// Target and Registers are no claims of the pass, but what the target is. Registers appends
	// the register of each parameter of a signature, or Nowhere, and then that of each result.
	Target    *machine.Description
	Registers func([]il.Location, *il.Signature) []il.Location

	// Replaced gives the variable whose register holds an old one, if that is another.
	Replaced *il.Subst
	// Zeroed tells the old variables above which their registers hold zeros.
	Zeroed func(il.Value) bool
	// Tables are the blocks that jump through a table, by its number.
	Tables []*il.Block
}

// Checker implements [il.Witness].
func (Selection) Checker() string { return "selection" }

// Combination is the witness of a step that joins machine lets of one block, or drops unused ones. Variables keep their values.
type Combination struct{ Target *machine.Description }

// Checker implements [il.Witness].
func (Combination) Checker() string { return "selection" }
