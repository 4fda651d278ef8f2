package analysis

import "minicc/mid/il"

// Summarise works out the Summaries of m, whose procedures are renamed apart and nested.
func Summarise(m *il.Module) *Summaries {
	s := &Summaries{
		procs: map[*il.Symbol]*effects{}, signatures: map[*il.Symbol]*il.Signature{},
		globals: make(map[*il.Symbol]globalFacts, len(m.Symbols)),
	}
	s.listGlobals(m)
	nodes := FindCallGraph(m).Nodes
	for start, end := 0, 0; start < len(nodes); start = end {
		for end < len(nodes) && nodes[end].Cycle == start {
			end++
		}
		s.summariseCycle(nodes[start:end])
	}

	var exposed globalSet
	exposed.add(0) // the bit of all that the module does not define
	for _, sym := range m.Symbols {
		if facts := s.globals[sym]; !facts.private {
			exposed.add(facts.bit)
		}
	}
	for _, e := range s.procs {
		e.reads.exposed, e.writes.exposed = e.reads.globals.meets(&exposed), e.writes.globals.meets(&exposed)
	}
	return s
}

// listGlobals starts from the hope that no address escapes from a procedure.
func (s *Summaries) listGlobals(m *il.Module) {
	const bitsToShare = 255
	count := 0
	for _, sym := range m.Symbols {
		if sym.Data != nil && !sym.Data.ReadOnly {
			s.globals[sym] = globalFacts{bit: globalBit(1 + count%bitsToShare), private: true}
			count++
		}
	}
	for sym := range ExposedSymbols(m) {
		if facts, ok := s.globals[sym]; ok {
			s.globals[sym] = globalFacts{bit: facts.bit}
		}
	}
}

// summariseCycle gives the members of a cycle one summary between them.
func (s *Summaries) summariseCycle(cycle []*CallNode) {
	shared := &effects{returns: !cycle[0].Recursive}
	// While it is being worked out, a call within the cycle only lets its arguments escape.
	pending := &effects{captures: allParams}
	for _, node := range cycle {
		if sym := node.Proc.Sym; sym.IsFinal() && !sym.Is(il.InlineOnly) {
			s.procs[sym], s.signatures[sym] = pending, node.Proc.Sig
			s.order = append(s.order, sym)
		}
	}
	for _, node := range cycle {
		(&summariser{Aliases: FindAliases(node.Proc, s), effects: shared}).scan()
	}
	if cycle[0].Recursive {
		shared.captures = allParams
		for _, f := range []*footprint{&shared.reads, &shared.writes} {
			f.anywhere = f.anywhere || f.params != 0
		}
	}
	for _, node := range cycle {
		if s.procs[node.Proc.Sym] == pending {
			s.procs[node.Proc.Sym] = shared
		}
	}
}

// summariser adds what one procedure does to effects.
type summariser struct {
	*Aliases
	*effects
}

func (s *summariser) scan() {
	for _, b := range s.p.Blocks {
		for _, l := range b.Lets {
			s.let(l)
		}
		for _, e := range b.Succs {
			s.returns = s.returns && e.To.ID > b.ID
		}
		if b.Term.Op == il.Trap { // a handler of the signal may look at anything
			s.returns, s.jumps = false, true
		}
	}
	s.captures |= allParams &^ (paramBit(len(s.p.Sig.Params)) - 1)
	for _, info := range s.objects {
		switch {
		case !info.escapes:
		case info.kind == parameter || info.kind == restricted:
			s.captures |= paramBit(info.param)
		case info.kind == global:
			s.note(info.sym, func(facts *globalFacts) { facts.private = false })
		}
	}
}

func (s *summariser) note(sym *il.Symbol, change func(*globalFacts)) {
	if facts, ok := s.summaries.globals[sym]; ok {
		change(&facts)
		s.summaries.globals[sym] = facts
	}
}

func (s *summariser) let(l *il.Let) {
	switch {
	case l.Mem.Volatile:
		for _, addr := range l.Args {
			s.touch(&s.reads, addr, all)
			s.touch(&s.writes, addr, all)
		}
		s.reads, s.writes = everything, everything
	case l.Op == il.Load:
		s.touch(&s.reads, l.Args[0], classBit(l.Mem.Class))
	case l.Op == il.Store || l.Op == il.MemSet:
		s.touch(&s.writes, l.Args[0], classBit(l.Mem.Class))
	case l.Op == il.MemCopy:
		s.touch(&s.writes, l.Args[0], all)
		s.touch(&s.reads, l.Args[1], all)
	case l.Op == il.Call:
		s.call(l)
	case l.Op == il.Alloca || l.Op == il.StackSave || l.Op == il.StackRestore:
	case l.Op == il.Prefetch:
		s.returns = false // or a call that only prefetches would be deleted
	case !s.p.IsPure(l) || l.Op == il.FrameAddr || l.Op == il.ReturnAddr:
		s.reads, s.writes, s.returns, s.jumps = everything, everything, false, true
	}
}

func (s *summariser) call(l *il.Let) {
	callee := s.effectsOf(l)
	s.returns, s.jumps = s.returns && callee.returns, s.jumps || callee.jumps
	s.reads.include(&callee.reads)
	s.writes.include(&callee.writes)
	for i, arg := range l.Args[1:] {
		if isCopiedArgument(l.Sig, i) {
			s.touch(&s.reads, arg, all)
			continue
		}
		if callee.reads.params.has(i) && s.mayBeAddress(arg) {
			s.touch(&s.reads, arg, callee.reads.classes)
		}
		if callee.writes.params.has(i) && s.mayBeAddress(arg) {
			s.touch(&s.writes, arg, callee.writes.classes)
		}
	}
}

// touch adds to f, which is s.reads or s.writes, an access at addr.
func (s *summariser) touch(f *footprint, addr il.Value, classes uint64) {
	switch info := &s.objects[s.ObjectOf(addr)]; info.kind {
	case frame:
		return
	case parameter, restricted:
		f.params |= paramBit(info.param)
	case global:
		if info.sym.Data != nil && info.sym.Data.ReadOnly {
			return
		}
		f.globals.add(info.bit)
		s.note(info.sym, func(facts *globalFacts) {
			facts.read, facts.written = facts.read || f == &s.reads, facts.written || f == &s.writes
		})
	default:
		f.anywhere = true
	}
	f.classes |= classes
}
