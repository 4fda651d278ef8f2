package room

import (
	"slices"

	"minicc/mid/il"
)

// A demand is what the copy of a procedure exchanges with its callers. The copy has further parameters:
// the shadow of each of params, and then, if it gives that of its result, the address to store it at.
type demand struct {
	params []int
	gives  bool
	// origin is set if the result may point to an object that the procedure itself knows.
	origin bool
	copy   *il.Symbol // made on first use
}

type demandKey struct {
	callee     *il.Symbol
	withResult bool
}

// demandOf returns nil if a copy of the callee would know no more than it does, or is not worth its code.
func (a *answerer) demandOf(callee *il.Symbol, withResult bool) *demand {
	const largestCopied = 200
	key := demandKey{callee, withResult}
	d, isTraced := a.demands[key]
	if isTraced || a.Copiers[callee] == nil || callee.Proc.Size() > largestCopied && !callee.Is(il.AlwaysInline) {
		return d
	}
	a.demands[key] = nil // for the calls that it makes of itself
	t := a.trace(callee.Proc, withResult)
	t.spread(t.origins)
	d = &demand{origin: t.knowsResult()}
	for i, v := range callee.Proc.Entry().Params {
		if t.matters[v] && callee.Proc.Sig.Params[i].Agg == nil && (i > 0 || callee.Proc.Sig.ResultAgg == nil) {
			d.params = append(d.params, i)
			t.spread([]il.Value{v})
		}
	}
	if d.gives = t.knowsResult(); withResult && !d.gives {
		d = a.demandOf(callee, false)
	} else if !d.gives && len(d.params) == 0 {
		d = nil
	}
	a.demands[key] = d
	return d
}

// A tracing finds the variables of a procedure that need a shadow. It ignores the order of the lets.
type tracing struct {
	*answerer
	p       *il.Proc
	results []il.Value
	// matters holds the values whose room may be asked for, and isKnown those of them that may have one.
	matters, isKnown map[il.Value]bool
	origins          []il.Value
	flowsTo          map[il.Value][]il.Value
	calls            map[*il.Let]*demand
	work             []il.Value
}

// trace goes back from the questions, and from the results if asked, to where their pointers come from.
func (a *answerer) trace(p *il.Proc, withResult bool) *tracing {
	t := &tracing{
		answerer: a, p: p, matters: map[il.Value]bool{}, isKnown: map[il.Value]bool{},
		flowsTo: map[il.Value][]il.Value{}, calls: map[*il.Let]*demand{},
	}
	assignments := make([][]*il.Let, len(p.Values))
	for _, b := range p.Blocks {
		for l := range b.All() {
			for _, v := range l.Outs {
				assignments[v] = append(assignments[v], l)
			}
			switch {
			case a.notes[l].kind == asks:
				t.need(l.Args[0], il.None)
			case l.Op == il.Call:
				t.traceCall(l, il.None)
			case l.Op == il.Return && withResult && len(l.Args) == 1:
				t.results = append(t.results, l.Args[0])
				t.need(l.Args[0], il.None)
			}
		}
	}
	for i := 0; i < len(t.work); i++ {
		v := t.work[i]
		if _, isOrigin := t.constantRoom(v); isOrigin {
			t.origins = append(t.origins, v)
		}
		for _, l := range assignments[v] {
			t.traceLet(l, v)
		}
	}
	return t
}

// need notes that the room of from matters, and may become that of to, unless that is None.
func (t *tracing) need(from, to il.Value) {
	if to != il.None {
		t.flowsTo[from] = append(t.flowsTo[from], to)
	}
	if !t.matters[from] {
		t.matters[from], t.work = true, append(t.work, from)
	}
}

func (t *tracing) traceLet(l *il.Let, v il.Value) {
	switch kind := t.notes[l].kind; {
	case kind == startsObject || l.Op == il.Alloca:
		t.origins = append(t.origins, v)
	case kind == startsMember:
		t.origins = append(t.origins, v)
		t.need(l.Args[0], v)
	case l.Op == il.Call:
		t.traceCall(l, v)
	case kind != asks:
		for _, from := range pointersIn(l) {
			t.need(from, v)
		}
	}
}

// pointersIn returns the operands that a pointer which l gives may have been made from.
func pointersIn(l *il.Let) []il.Value {
	switch {
	case l.Type != il.I64:
	case l.Op == il.Copy || l.Op == il.Add || l.Op == il.ThreadAddr:
		return l.Args[:1]
	case l.Op == il.Select:
		return l.Args[1:]
	}
	return nil
}

// traceCall follows a call, for the sake of its result unless that is None.
func (t *tracing) traceCall(l *il.Let, result il.Value) {
	callee := t.p.Callee(l)
	if callee == nil || callee.Proc == nil || !l.Sig.Matches(callee.Proc.Sig) {
		return
	}
	d := t.demandOf(callee, result != il.None)
	if d == nil {
		return
	}
	if t.calls[l] = d; !d.gives {
		result = il.None
	} else if d.origin {
		t.origins = append(t.origins, result)
	}
	for _, i := range d.params {
		t.need(l.Args[1+i], result)
	}
}

// constantRoom returns the room at the address of a slot or a symbol.
func (t *tracing) constantRoom(v il.Value) (room int64, known bool) {
	switch info := &t.p.Values[v]; info.Kind {
	case il.SlotAddr:
		return t.p.Slots[info.Slot].Size - info.Bits, true
	case il.SymAddr:
		size, known := t.Sizes[info.Sym]
		return size - info.Bits, known
	}
	return 0, false
}

// spread marks as known all that the given values flow to.
func (t *tracing) spread(from []il.Value) {
	work := slices.Clone(from)
	for len(work) > 0 {
		v := work[len(work)-1]
		if work = work[:len(work)-1]; !t.isKnown[v] {
			t.isKnown[v], work = true, append(work, t.flowsTo[v]...)
		}
	}
}

func (t *tracing) knowsResult() bool {
	return slices.ContainsFunc(t.results, func(v il.Value) bool { return t.isKnown[v] })
}
