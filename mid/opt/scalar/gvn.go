package scalar

import (
	"math/bits"
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// GVN is optimistic global value numbering. It sorts variables into classes
// that are sure to be equal, and replaces each by one of its class that is in
// scope. It assumes that the parameters of a loop are equal until their
// arguments show otherwise, so it finds variables that move in step.
//
//	fun f (i, j) =                     fun f (i) =
//	  let a = i + 1 in                   let a = i + 1 in
//	  let b = j + 1 in          =>       if a < n then f (a) else a
//	  if a < n then f (a, b) else b    in f (0)
//	in f (0, 0)
func GVN(p *il.Proc) bool { return ReplaceRedundant(p, FindNumbering(p)) }

type numberer struct {
	p     *il.Proc
	class []il.Value
	// apart holds, for a parameter, a digest of what earlier rounds learnt about
	// its backward edges. Parameters with different digests are never merged.
	apart []uint64
	table []*il.Let // open addressing
	// hopeful is cleared to give up on the parameters of loops.
	hopeful bool
	paramOf map[uint64]int // for the present block: a parameter's index, by its hash
}

// FindNumbering is the analysis of [GVN].
func FindNumbering(p *il.Proc) annot.Numbering {
	n := &numberer{
		p: p, class: make([]il.Value, len(p.Values)), apart: make([]uint64, len(p.Values)),
		table: make([]*il.Let, 2<<bits.Len(uint(p.Size()))), hopeful: true,
	}
	const maxRounds = 4
	for round := 1; ; round++ {
		n.number()
		if n.confirm() {
			break
		}
		n.hopeful = round < maxRounds
		clear(n.table)
	}
	return annot.Numbering{Class: n.class, Replacement: n.replacements()}
}

func mix(hash, word uint64) uint64 { return bits.RotateLeft64((hash^word)*0x9e3779b97f4a7c15, 29) }

func (n *numberer) number() {
	for v := range n.class {
		n.class[v] = il.Value(v)
	}
	for _, b := range n.p.Blocks {
		if b.ID > 0 && len(b.Params) > 1 && (n.hopeful || !b.ClosesCycle()) {
			n.numberParams(b)
		}
		for _, l := range b.Lets {
			if len(l.Outs) == 1 && n.p.IsPure(l) {
				n.class[l.Outs[0]] = n.lookUp(l).Outs[0]
			}
		}
	}
}

// numberParams merges the parameters of b that agree on its forward edges.
func (n *numberer) numberParams(b *il.Block) {
	if n.paramOf == nil {
		n.paramOf = make(map[uint64]int)
	}
	for i, v := range b.Params {
		hash := mix(mix(n.apart[v], uint64(b.ID)), uint64(n.p.TypeOf(v)))
		for _, pred := range b.Preds {
			if arg := pred.Edge().Args[i]; pred.From.ID < b.ID {
				hash = mix(hash, uint64(n.class[arg]))
			} else if def := n.p.Def(arg); def != nil {
				hash = mix(hash, uint64(def.Op)) // often saves a round
			}
		}
		j, seen := n.paramOf[hash]
		if seen && j < i && n.p.TypeOf(b.Params[j]) == n.p.TypeOf(v) && n.agree(b, i, j, b.ID) {
			n.class[v] = n.class[b.Params[j]]
		} else {
			n.paramOf[hash] = i
		}
	}
}

// agree reports whether parameters i and j get equal arguments from the blocks before limit.
func (n *numberer) agree(b *il.Block, i, j, limit int) bool {
	for _, pred := range b.Preds {
		if args := pred.Edge().Args; pred.From.ID < limit && n.class[args[i]] != n.class[args[j]] {
			return false
		}
	}
	return true
}

// confirm reports whether the backward edges bear out the merged parameters,
// and tells apart those for which they do not.
func (n *numberer) confirm() bool {
	confirmed := true
	digest := make([]uint64, 0, 16)
	for _, b := range n.p.Blocks {
		if len(b.Params) < 2 || !b.ClosesCycle() {
			continue
		}
		digest = digest[:0]
		index := make(map[il.Value]int, len(b.Params))
		for i, v := range b.Params {
			index[v] = i
			hash := n.apart[v]
			for _, pred := range b.Preds {
				hash = mix(hash, uint64(n.class[pred.Edge().Args[i]]))
			}
			digest = append(digest, hash)
			confirmed = confirmed && (n.class[v] == v || n.agree(b, i, index[n.class[v]], len(n.p.Blocks)))
		}
		for i, v := range b.Params {
			n.apart[v] = digest[i]
		}
	}
	return confirmed
}

// lookUp returns the first let that is congruent to l, which may be l itself.
func (n *numberer) lookUp(l *il.Let) *il.Let {
	// The sum does not depend on the order of the operands.
	var operands uint64
	for _, v := range l.Args {
		operands += mix(1, uint64(n.class[v]))
	}
	mask := uint64(len(n.table) - 1)
	for i := mix(operands, uint64(l.Op)<<16|uint64(l.Type)<<8|uint64(l.Cond)) & mask; ; i = (i + 1) & mask {
		if n.table[i] == nil {
			n.table[i] = l
		}
		if n.table[i] == l || n.congruent(n.table[i], l) {
			return n.table[i]
		}
	}
}

func (n *numberer) congruent(x, y *il.Let) bool {
	if x.Op != y.Op || x.Type != y.Type || x.From != y.From || x.Cond != y.Cond || len(x.Args) != len(y.Args) {
		return false
	}
	first := 0
	if n.p.Info(x.Op).Is(il.Commutative) && n.class[x.Args[0]] == n.class[y.Args[1]] && n.class[x.Args[1]] == n.class[y.Args[0]] {
		first = 2
	}
	for i := first; i < len(x.Args); i++ {
		if n.class[x.Args[i]] != n.class[y.Args[i]] {
			return false
		}
	}
	return true
}

// replacements walks the term from the top. Once a class's latest survivor is
// out of scope it never comes back, so one survivor for each class is enough.
func (n *numberer) replacements() []il.Value {
	type survivor struct {
		v    il.Value
		home int32
	}
	replacement, latest := make([]il.Value, len(n.class)), make([]survivor, len(n.class))
	meet := func(v il.Value, b *il.Block) {
		if s := &latest[n.class[v]]; s.v != il.None && n.p.Blocks[s.home].Dominates(b) {
			replacement[v] = s.v
		} else {
			*s = survivor{v, int32(b.ID)}
		}
	}
	for _, b := range n.p.NestingOrder() {
		for _, v := range b.Params {
			meet(v, b)
		}
		for _, l := range b.Lets {
			if len(l.Outs) == 1 {
				meet(l.Outs[0], b)
			}
		}
	}
	return replacement
}

// ReplaceRedundant is the transformation of [GVN].
func ReplaceRedundant(p *il.Proc, numbering annot.Numbering) bool {
	if !slices.ContainsFunc(numbering.Replacement, func(by il.Value) bool { return by != il.None }) {
		return false
	}
	check.Enforce(p, func() error { return check.Numbering(p, numbering) })
	step := certificate.GVN(p, numbering)
	var subst il.Subst
	for v, by := range slices.Backward(numbering.Replacement) {
		if by != il.None {
			subst.Set(il.Value(v), by)
		}
	}
	mayWrap := make([]bool, len(p.Values)) // by class
	// Congruence through parameters lets any member of a class stand in for any other.
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			mayWrap[numbering.Class[l.Dst()]] = mayWrap[numbering.Class[l.Dst()]] || !l.NoWrap
		}
	}
	isReplaced := func(v il.Value) bool { return numbering.Replacement[v] != il.None }
	for _, b := range p.Blocks {
		b.RemoveParams(isReplaced)
		b.RemoveLets(func(l *il.Let) bool { return isReplaced(l.Dst()) })
		for _, l := range b.Lets {
			l.NoWrap = l.NoWrap && !mayWrap[numbering.Class[l.Dst()]]
		}
	}
	subst.Apply(p)
	step.End()
	return opt.Moved(p, true, &subst)
}
