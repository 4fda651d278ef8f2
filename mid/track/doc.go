// Package track follows the variables of the source through the passes, for a debugger.
//
// The front end gives each statement and each call an [il.Stop], which lists a term for every
// variable in scope. A stop depends on no other, and a term only names what the code computes anyway.
// So a pass need not know of them. If it removes a block, the stops go too. If it removes or sinks a
// let, [Settle] finds the terms that have lost their ground, and works them out from other values or drops them.
//
//	stop {x: a}                     stop {x: a}
//	let b = a + 1 in        =>      stop {x: a + 1}
//	stop {x: b}                     return a
//	return a
//
// This asks two things of a pass, which the checkers ask too: a variable that stays keeps its value, and
// so does one that an [il.Subst] replaces. A variable in memory is only as good as the stores to it: see [Watch].
// At the end, [Holdings] tells which registers and spill slots still have the values.
//
// Every function here does nothing to a procedure without [il.Debug], unless its comment says that there must be one.
package track
