package il

import "slices"

// RemoveLets drops the lets of b for which dead holds, and reports whether there were any.
func (b *Block) RemoveLets(dead func(*Let) bool) bool {
	kept := b.Lets[:0]
	for _, l := range b.Lets {
		if !dead(l) {
			kept = append(kept, l)
		}
	}
	removed := len(kept) < len(b.Lets)
	b.Lets = kept
	return removed
}

// RemoveParams drops the parameters of b for which dead holds, with their
// arguments, and reports whether there were any.
func (b *Block) RemoveParams(dead func(Value) bool) bool {
	kept := 0
	for i, v := range b.Params {
		if dead(v) {
			continue
		}
		if kept < i {
			b.Params[kept] = v
			for _, pred := range b.Preds {
				args := pred.Edge().Args
				args[kept] = args[i]
			}
		}
		kept++
	}
	if kept == len(b.Params) {
		return false
	}
	b.Params = b.Params[:kept]
	for _, pred := range b.Preds {
		e := pred.Edge()
		e.Args = e.Args[:kept]
	}
	return true
}

// InsertBefore puts into b, before each let, those that the map has for it.
func (b *Block) InsertBefore(before map[*Let][]*Let) {
	if len(before) == 0 || !slices.ContainsFunc(b.Lets, func(l *Let) bool { return before[l] != nil }) {
		return
	}
	old := b.Lets
	b.Lets = nil
	for _, l := range old {
		b.Lets = append(append(b.Lets, before[l]...), l)
	}
}

// ExpandLets offers each let of blocks to expand, and reports whether that said yes to any. The
// lets that it has then built come before the one offered, on its line. A block stays whole meanwhile.
func (p *Proc) ExpandLets(blocks []*Block, expand func(build *Builder, b *Block, l *Let) bool) (changed bool) {
	build, before := &Builder{Proc: p, Block: &Block{}}, map[*Let][]*Let{}
	for _, b := range blocks {
		for _, l := range b.Lets {
			build.Block.Lets, build.Line = nil, l.Pos
			if expand(build, b, l) {
				before[l], changed = build.Block.Lets, true
			}
		}
		b.InsertBefore(before)
		clear(before)
	}
	return changed
}
