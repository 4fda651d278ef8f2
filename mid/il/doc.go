// Package il defines IL, the one language that minicc uses from the front end
// to the encoder.
//
// IL is the first-order language of Schneider, Smolka and Hack, with types,
// procedures and memory added. A term has two readings. As IL/I a let assigns
// a variable and an application is a goto. As IL/F a let binds a variable and a
// function is a closure. The readings agree on coherent programs, and a program
// that is renamed apart (every variable is bound once) is both coherent and in
// SSA form.
//
// A term is stored flat. A [Proc] is a list of blocks. A [Block] is an IL
// function: parameters, lets, a group of nested definitions (the blocks whose
// Parent it is) and one terminator. There is no φ instruction: an [Edge]
// passes arguments to parameters. Operands are [Value] handles, dense enough
// that what a pass knows about them fits in a slice.
//
//	fun loop (i, sum) =          a Block with two Params
//	  let c = i < n in           a Let
//	  if c then ... else ...     its Term, with two Succs
//	in loop (0, 0)               an Edge of loop's Parent
//
// A pass that changes control flow calls [Proc.Nest] before it returns, so
// between passes blocks nest by dominance and stand in reverse postorder.
package il
