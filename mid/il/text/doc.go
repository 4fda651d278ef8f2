// Package text prints IL and parses it again.
//
// The notation is that of the papers, extended to all that minicc needs;
// docs/il.md has the grammar. A file is a bare term, whose free variables are
// its inputs,
//
//	fun f (j, p) = if p <= m then f (p * j, p + 1) else j in f (1, n)
//
// or a module:
//
//	il 1
//	data @format {local, readonly} = "%d\n\x00"
//	proc @show (p, n: i32) -> i32 =
//	  slot $copy {size 4, align 4}
//	  let x = load.i32(p + 8) in
//	  store($copy, x + n);
//	  let written = call.i32 @printf(@format, ..., x) in
//	  return 0
//
// Within a procedure, one name is one variable, however often it is bound. The
// parser keeps the nesting that the text has, since the meaning of IL/F depends
// on it; it does not call [il.Proc.Nest]. Nested expressions become unnamed
// temporaries. What the printer writes, the parser reads back as the same
// program, up to the numbering of blocks and values.
package text

// Version is the format version that module text carries.
const Version = 1
