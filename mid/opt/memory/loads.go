package memory

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/ssa"
)

// ForwardLoads replaces a load by the value that was last stored or loaded at
// its address. Where paths with different values meet, the value becomes a
// parameter; where just one path lacks it, the load moves onto that path.
//
//	fun join () =                          fun join (x) = x
//	  let x = load (p) in x          =>    in if c then
//	in if c then                             store (p, 1); join (1)
//	  store (p, 1); join ()                else
//	else join ()                             let y = load (p) in join (y)
//
// From each load it searches backwards, for a bounded number of steps.
func ForwardLoads(p *il.Proc, env *opt.Env) bool {
	if !p.HasLet(il.Load) {
		return false
	}
	f := &forwarder{
		p: p, aliases: analysis.FindAliases(p, env.Summaries), env: env, home: p.DefBlocks(),
		events: make([][]memoryEvent, len(p.Blocks)), visits: make([]visit, len(p.Blocks)),
	}
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			f.subst.Rewrite(l.Args)
		}
		f.events[b.ID] = nil
		f.forwardBlock(b)
	}
	return opt.Moved(p, f.finish(), &f.subst)
}

// searchBudget is how many lets and blocks one search may pass.
const searchBudget = 160

// memoryEvent is a load, or a let that may write.
type memoryEvent struct {
	let *il.Let
	// ref is set for a plain load or write.
	ref   analysis.Ref
	plain bool
}

// supply is a place where the wanted bytes are at hand: the end of a block, by
// way of an event in it, or an edge that is to get a load.
type supply struct {
	block *il.Block
	event *memoryEvent
	skip  int64 // the bytes of the event's value that come before the wanted ones
	edge  *il.Edge
}

// forwarding is a load and its supplies.
type forwarding struct {
	load     *il.Let
	block    *il.Block
	supplies []supply
}

type visit struct {
	search int32
	place  analysis.Place
}

type forwarder struct {
	p       *il.Proc
	env     *opt.Env
	aliases *analysis.Aliases
	home    []*il.Block
	events  [][]memoryEvent // by block, made when first needed
	subst   il.Subst
	pending []forwarding // those that need new lets
	changed bool

	// The state of one search.
	load     *il.Let
	start    *il.Block // holds the load
	search   int32
	budget   int
	visits   []visit
	trail    []*il.Block
	supplies []supply
}

func (f *forwarder) eventsOf(b *il.Block) []memoryEvent {
	if f.events[b.ID] == nil {
		f.events[b.ID] = []memoryEvent{}
		for _, l := range b.Lets {
			f.record(b, l)
		}
	}
	return f.events[b.ID]
}

func (f *forwarder) record(b *il.Block, l *il.Let) {
	switch {
	case l.Op == il.Load && !l.Mem.Volatile || isPlainWrite(l):
		f.events[b.ID] = append(f.events[b.ID], memoryEvent{l, f.aliases.Ref(l), true})
	case f.aliases.WritesMemory(l):
		f.events[b.ID] = append(f.events[b.ID], memoryEvent{let: l})
	}
}

func (f *forwarder) forwardBlock(b *il.Block) {
	events := f.eventsOf(b)
	stale := false
	for i := range events {
		e := &events[i]
		if stale && e.plain {
			f.refresh(e)
		}
		if e.let.Op == il.Load && e.plain && f.find(b, events[:i], e) {
			stale = true
			f.changed = true
			f.replace(b, e.let)
		}
	}
}

// refresh takes the address of e apart again, now that a load in it may have been replaced.
func (f *forwarder) refresh(e *memoryEvent) {
	f.subst.Rewrite(e.let.Args)
	if sum := f.p.DefBy(e.let.Args[0], il.Add); sum != nil {
		f.subst.Rewrite(sum.Args)
	}
	e.ref = f.aliases.Ref(e.let)
}

// find looks for supplies for the load e, which comes after the events before in b.
func (f *forwarder) find(b *il.Block, before []memoryEvent, e *memoryEvent) bool {
	f.search++
	f.load, f.start, f.budget, f.supplies, f.trail = e.let, b, searchBudget, f.supplies[:0], f.trail[:0]
	if found, ended := f.scan(b, before, e.ref); ended {
		return found
	}
	if !f.mayLeave(b, e.ref) {
		return false
	}
	lacking, suppliedAround := -1, false
	for i, pred := range b.Preds {
		supplies, trail := len(f.supplies), len(f.trail)
		switch {
		case f.searchEdge(pred, e.ref):
			suppliedAround = suppliedAround || pred.From.ID >= b.ID
		case lacking >= 0 || len(b.Preds) == 1:
			return false
		default:
			lacking, f.supplies = i, f.supplies[:supplies]
			for _, visited := range f.trail[trail:] {
				f.visits[visited.ID].search = 0
			}
		}
	}
	if lacking < 0 {
		return true
	}
	f.supplies = append(f.supplies, supply{block: b.Preds[lacking].From, edge: b.Preds[lacking].Edge()})
	return (suppliedAround || !b.ClosesCycle()) && f.mayHoist(b, e.let)
}

// mayHoist reports whether load, in b, is sure to run once b is entered, and
// its address can be had on the edges into b.
func (f *forwarder) mayHoist(b *il.Block, load *il.Let) bool {
	base, _ := f.p.SplitOffset(load.Args[0])
	if int(base) < len(f.home) && f.home[base] == b && f.p.Def(base) != nil {
		return false
	}
	for _, l := range b.Lets[:min(len(b.Lets), searchBudget)] {
		if l == load {
			return true
		}
		if f.p.IsAction(l) && !isPlainWrite(l) {
			break
		}
	}
	return false
}

// scan goes backwards through events of b. It ends at one that supplies ref or that may change it.
func (f *forwarder) scan(b *il.Block, events []memoryEvent, ref analysis.Ref) (found, ended bool) {
	for i := len(events) - 1; i >= 0; i-- {
		e := &events[i]
		switch f.budget--; {
		case f.budget < 0:
			return false, true
		case e.plain && e.ref.Covers(ref) && f.canSupply(e.let, ref.Offset-e.ref.Offset) && f.promisesNoMore(e, ref):
			f.supplies = append(f.supplies, supply{block: b, event: e, skip: ref.Offset - e.ref.Offset})
			return true, true
		case e.let.Op == il.Load:
		case e.plain && f.aliases.MayFeed(e.ref, ref) && !f.aliases.IsReadOnly(ref), !e.plain && f.aliases.MayChangeLoad(e.let, ref):
			return false, true
		case e.let.Op == il.Call:
			// A value that has to survive a call takes a register or a spill, and a load is as cheap.
			f.budget -= searchBudget / 4
		}
	}
	return false, false
}

// canSupply reports whether the wanted value can be made of what l, which covers it from its byte skip on, loads or writes.
func (f *forwarder) canSupply(l *il.Let, skip int64) bool {
	switch wanted := f.load.Type; l.Op {
	case il.Load, il.Store:
		return l.Type == wanted || l.Type.HasConstants() && wanted.HasConstants() || isPartOf(l.Type, wanted, skip)
	case il.MemSet:
		return hasBytes(wanted) && f.p.Values[l.Args[1]].Kind == il.Number
	}
	return false
}

// promisesNoMore reports whether e gives the bytes that a load of ref would. A load
// that claims a type gives an arbitrary value where memory has another.
func (f *forwarder) promisesNoMore(e *memoryEvent, ref analysis.Ref) bool {
	return e.let.Op != il.Load || e.let.Mem.Common(ref.Mem) == e.let.Mem
}

// mayLeave reports whether the address of ref still has a meaning before b.
func (f *forwarder) mayLeave(b *il.Block, ref analysis.Ref) bool {
	return b.ID > 0 && !f.bindsIn(b, ref.Index) && (!f.bindsIn(b, ref.Base) || f.p.Def(ref.Base) == nil && ref.Index == il.None)
}

func (f *forwarder) bindsIn(b *il.Block, v il.Value) bool {
	return int(v) < len(f.home) && f.home[v] == b
}

// searchEdge reports whether ref is supplied on every path that ends in the edge.
func (f *forwarder) searchEdge(pred il.Pred, ref analysis.Ref) bool {
	if e := pred.Edge(); f.bindsIn(e.To, ref.Base) {
		offset := ref.Offset
		ref = f.aliases.RefAt(f.subst.Get(e.Through(ref.Base)), ref.Size, ref.Mem)
		ref.Offset += offset
	}
	b := pred.From
	if v := &f.visits[b.ID]; v.search == f.search {
		return v.place == ref.Place
	}
	f.visits[b.ID], f.trail = visit{f.search, ref.Place}, append(f.trail, b)
	if found, ended := f.scan(b, f.eventsOf(b), ref); ended {
		return found
	}
	if f.budget -= 2 * len(b.Preds); f.budget < 0 || b == f.start || !f.mayLeave(b, ref) {
		return false
	}
	for _, pred := range b.Preds {
		if !f.searchEdge(pred, ref) {
			return false
		}
	}
	return true
}

// replace acts on the supplies that find left.
func (f *forwarder) replace(b *il.Block, load *il.Let) {
	if only := f.supplies[0]; len(f.supplies) == 1 && only.event.let.Type == load.Type && only.event.let.Op != il.MemSet {
		f.subst.Set(load.Dst(), accessedValue(only.event.let))
		return
	}
	f.pending = append(f.pending, forwarding{load, b, slices.Clone(f.supplies)})
}

// accessedValue returns the value that a Load gives or that a Store writes.
func accessedValue(l *il.Let) il.Value {
	if len(l.Outs) > 0 {
		return l.Outs[0]
	}
	return l.Args[1]
}

// finish makes the pending loads copies of variables that their supplies assign.
func (f *forwarder) finish() bool {
	p := f.p
	before := make(map[*il.Let][]*il.Let)
	joins := false
	for _, fw := range f.pending {
		carrier := p.NewVarLike(fw.load.Dst())
		for _, s := range fw.supplies {
			b := &il.Builder{Proc: p, Block: s.block, Line: fw.load.Pos}
			switch {
			case s.edge != nil:
				b.Assign(carrier, loadOnEdge(b, s.edge, fw))
			case len(fw.supplies) == 1:
				b.Block = &il.Block{}
				b.Assign(carrier, suppliedValue(b, s, fw.load.Type))
				before[fw.load] = b.Block.Lets
			default:
				b.Assign(carrier, suppliedValue(b, s, fw.load.Type))
			}
		}
		joins = joins || len(fw.supplies) > 1
		fw.load.Become(il.Copy, carrier)
	}
	if f.changed {
		for _, b := range p.Blocks {
			b.InsertBefore(before)
			b.RemoveLets(func(l *il.Let) bool { return l.Op == il.Load && f.subst.Get(l.Dst()) != l.Dst() })
		}
		f.subst.Apply(p)
	}
	if joins {
		ssa.Construct(p)
	}
	return f.changed
}

func suppliedValue(b *il.Builder, s supply, t il.Type) il.Value {
	v := accessedValue(s.event.let)
	switch {
	case s.event.let.Op == il.MemSet:
		return b.FromBits(t, repeatByte(b.Values[v].Bits))
	case b.TypeOf(v) == t:
		return v
	case isPartOf(b.TypeOf(v), t, s.skip):
		return extract(b, v, t, s.skip)
	}
	return fromBits(b, t, shiftBytes(b, toBits(b, v), -s.skip))
}

// loadOnEdge repeats a load on an edge into its block, and leaves the builder there.
func loadOnEdge(b *il.Builder, e *il.Edge, fw forwarding) il.Value {
	switch {
	case e.To != fw.block: // an earlier load has split the edge
		b.Block = e.To
	case len(b.Block.Succs) > 1:
		b.Block = b.SplitEdge(e)
	}
	base, offset := b.Proc.SplitOffset(fw.load.Args[0])
	return b.Load(fw.load.Type, b.Offset(b.Block.Succs[0].Through(base), offset), fw.load.Mem)
}
