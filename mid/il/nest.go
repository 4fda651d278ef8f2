package il

// Nest restores the form that passes rely on. It drops the blocks that no chain
// of applications reaches, puts the rest in reverse postorder, renumbers them,
// finds their Preds, and makes each block's Parent its immediate dominator.
//
// This keeps the meaning of IL/I, and of IL/F that is renamed apart.
func (p *Proc) Nest() {
	preorder, treeParent := p.sortBlocks()
	p.FindPreds()
	findDominators(preorder, treeParent)

	p.NumberNesting()
}

// NumberNesting makes [Block.Dominates] follow the Parents as they are. A parent must precede its children.
func (p *Proc) NumberNesting() {
	// Sizes sum backwards, in Block.last, and ranges are dealt out forwards.
	for _, b := range p.Blocks {
		b.last = 0
	}
	for i := len(p.Blocks) - 1; i > 0; i-- {
		p.Blocks[i].Parent.last += p.Blocks[i].last + 1
	}
	p.Entry().first, p.Entry().last = 0, 0
	for _, b := range p.Blocks[1:] {
		b.first = b.Parent.last + 1
		b.Parent.last += b.last + 1
		b.last = b.first
	}
}

// Dominates reports whether other is b or is nested in b, as of the last Nest.
func (b *Block) Dominates(other *Block) bool { return b.first <= other.first && other.first <= b.last }

// NestingOrder returns the blocks in the order of the printed term, as of the
// last Nest: each block is followed by all that are nested in it.
func (p *Proc) NestingOrder() []*Block {
	order := make([]*Block, len(p.Blocks))
	for _, b := range p.Blocks {
		order[b.first] = b
	}
	return order
}

// FindPreds renumbers the blocks as they stand and recomputes their Preds.
func (p *Proc) FindPreds() {
	for i, b := range p.Blocks {
		b.ID = i
	}
	count := make([]int32, len(p.Blocks))
	total := 0
	for _, b := range p.Blocks {
		for i := range b.Succs {
			count[b.Succs[i].To.ID]++
		}
		total += len(b.Succs)
	}
	pool := make([]Pred, total)
	for i, b := range p.Blocks {
		b.Preds, pool = pool[:0:count[i]], pool[count[i]:]
	}
	for _, b := range p.Blocks {
		for i := range b.Succs {
			to := b.Succs[i].To
			to.Preds = append(to.Preds, Pred{b, i})
		}
	}
}

// sortBlocks leaves the reachable blocks in reverse postorder. It returns them
// in the preorder of its search, with the preorder number of each one's parent
// in the search tree.
func (p *Proc) sortBlocks() (preorder []*Block, treeParent []int32) {
	const unseen = -1
	for _, b := range p.Blocks {
		b.first = unseen
	}
	type frame struct {
		block *Block
		todo  int // successors are taken last to first, so that the first comes first in the result
	}
	n := len(p.Blocks)
	preorder, treeParent = make([]*Block, 0, n), make([]int32, 0, n)
	sorted := make([]*Block, n)
	stack := make([]frame, 0, min(n, 64))
	enter := func(b *Block, parent int32) {
		b.first = int32(len(preorder))
		preorder, treeParent = append(preorder, b), append(treeParent, parent)
		stack = append(stack, frame{b, len(b.Succs)})
	}
	enter(p.Entry(), 0)
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if top.todo == 0 {
			n--
			sorted[n] = top.block
			stack = stack[:len(stack)-1]
			continue
		}
		top.todo--
		if next := top.block.Succs[top.todo].To; next.first == unseen {
			enter(next, top.block.first)
		}
	}
	p.Blocks = sorted[n:]
	return preorder, treeParent
}

// findDominators sets each Parent by the semi-NCA algorithm of Georgiadis. It
// works on preorder numbers, which sortBlocks left in Block.first.
func findDominators(preorder []*Block, treeParent []int32) {
	n := len(preorder)
	scratch := make([]int32, 3*n)
	semi, least, ancestor := scratch[:n], scratch[n:2*n], scratch[2*n:]
	copy(ancestor, treeParent)
	var path []int32
	for w := int32(n - 1); w > 0; w-- {
		semi[w] = treeParent[w]
		for _, pred := range preorder[w].Preds {
			v := pred.From.first
			if v <= w {
				semi[w] = min(semi[w], v)
				continue
			}
			// Find the least semidominator above v among the finished blocks, and shorten the path.
			for u := v; ancestor[u] > w; u = ancestor[u] {
				path = append(path, u)
			}
			for ; len(path) > 0; path = path[:len(path)-1] {
				u := path[len(path)-1]
				least[u] = min(least[u], least[ancestor[u]])
				ancestor[u] = ancestor[ancestor[u]]
			}
			semi[w] = min(semi[w], least[v])
		}
		least[w] = semi[w]
	}
	idom := treeParent
	preorder[0].Parent = nil
	for w := 1; w < n; w++ {
		for idom[w] > semi[w] {
			idom[w] = idom[idom[w]]
		}
		preorder[w].Parent = preorder[idom[w]]
	}
}
