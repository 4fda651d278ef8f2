package scalar

import (
	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// SCCP is sparse conditional constant propagation, after Wegman and Zadeck. It
// assumes that a block does not run and that a parameter is constant until it
// sees otherwise, so it finds constants that folding alone cannot.
//
//	fun f (x, i) =                             fun f (i) =
//	  if x == 1 then                             if i then f (i - 1) else 1
//	    if i then f (x, i - 1) else x     =>   in f (n)
//	  else f (2, i)
//	in f (1, n)
func SCCP(p *il.Proc) bool { return ReplaceConstants(p, FindConstants(p)) }

// varying is the bottom of the lattice. Above it are the constants, then undef,
// and at the top None, for a variable whose binding has not run yet.
const varying il.Value = -1

// reader is a let, a terminator or an argument to look at again when a variable changes.
type reader struct {
	block *il.Block
	let   *il.Let
	param il.Value // gets the variable as an argument, if let is nil
	next  int32
}

type propagator struct {
	p          *il.Proc
	value      []il.Value // by variable
	executable []bool
	taken      []bool // by edge
	firstEdge  []int32
	readersOf  []int32 // by variable: the head of a list in readers
	readers    []reader
	blocks     []*il.Block // newly executable
	lowered    []il.Value
}

// FindConstants is the analysis of [SCCP].
func FindConstants(p *il.Proc) annot.Constants {
	s := &propagator{
		p: p, value: make([]il.Value, len(p.Values)), readersOf: make([]int32, len(p.Values)), readers: make([]reader, 1, 64),
		executable: make([]bool, len(p.Blocks)), firstEdge: make([]int32, len(p.Blocks)),
	}
	edges := 0
	for _, b := range p.Blocks {
		s.firstEdge[b.ID] = int32(edges)
		edges += len(b.Succs)
	}
	s.taken = make([]bool, edges)
	for _, v := range p.Entry().Params {
		s.value[v] = varying
	}
	s.reach(p.Entry())
	s.run()

	known := make([]il.Value, len(p.Values))
	for v, c := range s.value {
		known[v] = max(c, il.None)
	}
	return annot.Constants{Known: known, Executable: s.executable}
}

func (s *propagator) run() {
	for {
		switch {
		case len(s.lowered) > 0:
			v := s.lowered[len(s.lowered)-1]
			s.lowered = s.lowered[:len(s.lowered)-1]
			s.revisitReaders(v)
		case len(s.blocks) > 0:
			b := s.blocks[0]
			s.blocks = s.blocks[1:]
			for l := range b.All() {
				for _, v := range l.Args {
					s.watch(v, reader{block: b, let: l})
				}
				s.visit(b, l)
			}
		default:
			return
		}
	}
}

func (s *propagator) revisitReaders(v il.Value) {
	for i := s.readersOf[v]; i != 0; i = s.readers[i].next {
		if r := s.readers[i]; r.let != nil {
			s.visit(r.block, r.let)
		} else {
			s.lower(r.param, s.value[v])
		}
	}
}

// watch lists r among the readers of v, unless v can change no more.
func (s *propagator) watch(v il.Value, r reader) {
	if s.p.IsVar(v) && s.value[v] != varying {
		r.next, s.readersOf[v] = s.readersOf[v], int32(len(s.readers))
		s.readers = append(s.readers, r)
	}
}

func (s *propagator) valueOf(v il.Value) il.Value {
	if s.p.IsVar(v) {
		return s.value[v]
	}
	return v
}

func (s *propagator) isUndef(c il.Value) bool { return c > il.None && s.p.Values[c].Kind == il.Undef }

// lower records that v may have the value c.
func (s *propagator) lower(v, c il.Value) {
	old := s.value[v]
	switch {
	case old == c || old == varying || old != il.None && s.isUndef(c):
		return
	case old != il.None && !s.isUndef(old):
		c = varying
	}
	s.value[v] = c
	if s.readersOf[v] != 0 {
		s.lowered = append(s.lowered, v)
	}
}

func (s *propagator) visit(b *il.Block, l *il.Let) {
	if l == b.Term {
		s.visitTerminator(b)
		return
	}
	for _, v := range l.Outs {
		if s.value[v] != varying {
			s.lower(v, s.evaluate(l))
		}
	}
}

func (s *propagator) evaluate(l *il.Let) il.Value {
	if !s.p.IsPure(l) || len(l.Args) == 0 {
		return varying
	}
	x, y := s.valueOf(l.Args[0]), s.valueOf(l.Args[len(l.Args)-1])
	switch {
	case x == varying || l.Op == il.Copy:
		return x
	case l.Op == il.Select:
		if n, ok := s.p.IntValue(x); ok {
			return s.valueOf(l.Args[2-il.Truth(n != 0)])
		}
	case y != varying && len(l.Args) <= 2:
		if c := analysis.Fold(s.p, l, []il.Value{x, y}); c != il.None {
			return c
		}
	}
	return varying
}

func (s *propagator) visitTerminator(b *il.Block) {
	if b.Term.IsBranch() {
		if c := s.valueOf(b.Term.Args[0]); c != varying {
			if n, ok := s.p.IntValue(c); ok {
				s.take(b, b.Term.SuccessorFor(n))
				return
			}
		}
	}
	for i := range b.Succs {
		s.take(b, i)
	}
}

func (s *propagator) take(b *il.Block, index int) {
	taken := &s.taken[int(s.firstEdge[b.ID])+index]
	if *taken {
		return
	}
	*taken = true
	e := &b.Succs[index]
	for i, arg := range e.Args {
		s.watch(arg, reader{param: e.To.Params[i]})
		s.lower(e.To.Params[i], s.valueOf(arg))
	}
	s.reach(e.To)
}

func (s *propagator) reach(b *il.Block) {
	if !s.executable[b.ID] {
		s.executable[b.ID] = true
		s.blocks = append(s.blocks, b)
	}
}

// ReplaceConstants is the transformation of [SCCP].
func ReplaceConstants(p *il.Proc, constants annot.Constants) bool {
	check.Enforce(p, func() error { return check.Constants(p, constants) })
	step := certificate.SCCP(p, constants)
	var subst il.Subst
	isKnown := func(v il.Value) bool { return constants.Known[v] != il.None }
	for v, c := range constants.Known {
		if c != il.None {
			subst.Set(il.Value(v), c)
		}
	}
	subst.Apply(p)
	changed := false
	for _, b := range p.Blocks {
		changed = b.RemoveParams(isKnown) || changed
		changed = b.RemoveLets(func(l *il.Let) bool { return isKnown(l.Dst()) }) || changed
	}
	if opt.RemoveUnreachable(p, constants.Executable) {
		p.Nest()
		changed = true
	}
	step.End()
	return opt.Moved(p, changed, &subst)
}
