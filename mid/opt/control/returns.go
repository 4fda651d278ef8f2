package control

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt"
)

// JoinReturns gives a procedure one return. A choice between results is then a
// choice between arguments, as if-conversion and tables need it to be.
//
//	if a < b then return a      =>     fun out (r) = return r in
//	else return b                      if a < b then out (a) else out (b)
func JoinReturns(p *il.Proc) bool {
	returning := slices.DeleteFunc(slices.Clone(p.Blocks), func(b *il.Block) bool { return b.Term.Op != il.Return })
	if len(returning) < 2 {
		return false
	}
	out := &il.Builder{Proc: p, Block: p.NewBlock("out"), Line: returning[len(returning)-1].Term.Pos}
	for _, v := range returning[0].Term.Args {
		out.Block.Params = append(out.Block.Params, p.NewVar(p.TypeOf(v), ""))
	}
	out.Return(out.Block.Params...)
	for _, b := range returning {
		b.JumpTo(il.Edge{To: out.Block, Args: slices.Clone(b.Term.Args)})
	}
	p.Nest()
	return opt.Moved(p, true, nil)
}
