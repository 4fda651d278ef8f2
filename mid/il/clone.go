package il

import "slices"

// Clone returns a deep copy of p with the same handles, block numbers and
// nesting, but without its Debug. The symbol still refers to the original.
func (p *Proc) Clone() *Proc {
	c := &Proc{Sym: p.Sym, Sig: p.Sig, Bare: p.Bare, Machine: p.Machine, Pos: p.Pos, Checks: p.Checks}
	c.Values, c.Slots = slices.Clone(p.Values), slices.Clone(p.Slots)
	c.spareLets = make([]Let, p.Size())
	for i := range c.Values {
		c.Values[i].Def = nil
	}
	for _, b := range p.Blocks {
		nb := c.CloneBlock(b)
		nb.Globals, nb.first, nb.last = slices.Clone(b.Globals), b.first, b.last
		for _, l := range nb.Lets {
			for _, v := range l.Outs {
				c.Values[v].Def = l
			}
		}
	}
	for i, b := range p.Blocks {
		nb := c.Blocks[i]
		if b.Parent != nil {
			nb.Parent = c.Blocks[b.Parent.ID]
		}
		for j := range nb.Succs {
			nb.Succs[j].To = c.Blocks[nb.Succs[j].To.ID]
		}
	}
	c.FindPreds()
	return c
}

// CloneBlock adds a copy of b that binds the same variables and applies the
// same blocks. Within one procedure, the copy turns IL/F into IL/I: once its
// edges are in place, ssa.Construct renames the procedure apart again.
func (p *Proc) CloneBlock(b *Block) *Block {
	c := p.NewBlock(b.Name)
	c.Params, c.Remainder, c.Mark = slices.Clone(b.Params), b.Remainder, b.Mark
	c.Lets = make([]*Let, len(b.Lets))
	for i, l := range b.Lets {
		c.Lets[i] = p.CloneLet(l)
	}
	c.Term = p.CloneLet(b.Term)
	c.Succs = slices.Clone(b.Succs)
	for i := range c.Succs {
		c.Succs[i].Args = slices.Clone(c.Succs[i].Args)
	}
	if p.Debug != nil && len(b.Stops) > 0 {
		p.Debug.cloneStops(b, c)
	}
	return c
}
