package ilgen

import (
	"slices"

	"minicc/mid/il"
)

// hasStrictFloats reports whether p has a floating-point operation that is an action.
func hasStrictFloats(p *il.Proc) bool {
	return slices.ContainsFunc(p.Blocks, func(b *il.Block) bool {
		return slices.ContainsFunc(b.Lets, func(l *il.Let) bool { return l.Mem.Volatile && p.UsesFloatEnvironment(l) })
	})
}

// makeFloatsStrict makes an action of each operation in p that may round or raise
// an exception, for a function that may look at the floating-point environment (C11 7.6.1).
func makeFloatsStrict(p *il.Proc) {
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			l.Mem.Volatile = l.Mem.Volatile || p.UsesFloatEnvironment(l)
		}
	}
}
