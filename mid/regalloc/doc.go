// Package regalloc takes IL/F over machine operations to IL/I over registers
// and spill slots. It knows a register file, an il.Machine, and no target.
//
//	Spill     brings the number of live variables down to the number of registers
//	Assign    finds a locally injective renaming of variables to locations
//	Rename    applies it, and meets fixed-register operands with copies
//	Destruct  replaces parameters by parallel moves
//
// Spill and Assign need a nested procedure that is renamed apart, in which only
// blocks with one successor pass arguments or apply a block with several
// predecessors. No step adds, removes or reorders blocks, or lets other than
// copies, which is what lets a checker compare the result with the input.
package regalloc
