package calls

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// Sizes are in instructions, roughly.
const (
	// The largest callee for an ordinary call, for one that is declared inline,
	// and for a call that is estimated to run once or more for each trip round a loop.
	ordinaryLimit = 24
	hintedLimit   = 70
	hotLimit      = 130

	// What an argument adds to the limit, if the callee can make use of knowing it.
	constantBonus = 20
	slotBonus     = 30
	calleeBonus   = 120

	// A caller may grow by minGrowth, or by its own size if that is more.
	minGrowth = 700
	// A procedure with a single call moves into its caller while that stays below maxMerged.
	maxMerged = 2500
	// Each such move copies all that has moved before, so large ones nest only so deep.
	maxMergeDepth = 6

	// The bytes that a frame may grow by, and one that may be on the stack many times.
	maxFrameGrowth, maxRecursiveFrameGrowth = 4096, 128
)

// Inliner inlines within one module.
type Inliner struct {
	graph  *analysis.CallGraph
	bodies []func() *body // by node, measured when first asked for
	depths []int          // by node: how deep large callees are nested in it
}

// NewInliner returns an Inliner for the procedures of graph.
func NewInliner(graph *analysis.CallGraph) *Inliner {
	in := &Inliner{graph: graph, bodies: make([]func() *body, len(graph.Nodes)), depths: make([]int, len(graph.Nodes))}
	for i, node := range graph.Nodes {
		in.bodies[i] = sync.OnceValue(func() *body { return measure(node.Proc) })
	}
	return in
}

// body is what the cost model knows of a procedure.
type body struct {
	*il.Proc
	size      int
	frame     int64
	inlinable bool
	loops     bool
	allocates bool
	recursive bool
	roles     []role // by parameter
}

// role is a set of ways in which a parameter is used.
type role uint8

const (
	decides   role = 1 << iota // compared, branched on, or a divisor or a count
	addresses                  // loaded from or stored to
	isCalled
	isImmediate // an asm let takes only a constant, and so the callee cannot be compiled by itself
)

func sizeOf(p *il.Proc, l *il.Let) int {
	size := int(l.Op.Info().Size) + len(l.Cases)
	if l.Op == il.Call {
		size += len(l.Args) - 1
	} else if l.Op == il.Bitcast && l.Type.IsVector() && p.TypeOf(l.Args[0]).IsVector() {
		size = 0
	} else if l.Op.Is(il.Assembles) { // as many instructions as it has lines
		template := strings.TrimRight(p.AssemblyOf(l).Template, "\n\t; ")
		size += strings.Count(template, "\n") + strings.Count(template, ";") - strings.Count(template, ";\n")
	}
	return size
}

func measure(p *il.Proc) *body {
	m := &body{Proc: p, inlinable: !p.Sym.Is(il.NoInline|il.ReturnsTwice) && !p.CallsReturnsTwice()}
	roles := make([]role, len(p.Values))
	for _, b := range slices.Backward(p.Blocks) {
		m.loops = m.loops || b.ClosesCycle()
		m.size += sizeOf(p, b.Term) + len(b.Succs)/2
		if b.Term.IsBranch() {
			roles[b.Term.Args[0]] |= decides
		}
		for _, l := range slices.Backward(b.Lets) {
			m.size += sizeOf(p, l)
			m.note(l, roles)
		}
	}
	for _, v := range p.Entry().Params {
		m.roles = append(m.roles, roles[v])
	}
	for _, slot := range p.Slots {
		m.frame += slot.Size
	}
	return m
}

func (m *body) note(l *il.Let, roles []role) {
	m.noteImmediates(l, roles)
	switch l.Op {
	case il.VaStart, il.FrameAddr, il.ReturnAddr:
		m.inlinable = false
	case il.Alloca:
		m.allocates = true
	case il.Call:
		roles[l.Args[0]] |= isCalled
		m.recursive = m.recursive || m.Callee(l) == m.Sym
	case il.Load, il.Store, il.MemCopy:
		roles[l.Args[0]] |= addresses
	case il.DivS, il.DivU, il.RemS, il.RemU, il.Shl, il.ShrS, il.ShrU:
		roles[l.Args[1]] |= decides
	case il.Cmp, il.Add, il.And, il.SExt, il.ZExt:
		if m.IsConst(l.Args[len(l.Args)-1]) || len(l.Args) == 1 {
			roles[l.Args[0]] |= roles[l.Dst()]
		}
	}
}

func (m *body) noteImmediates(l *il.Let, roles []role) {
	if l.Op.Is(il.Assembles) {
		inputs := l.Args[1:]
		for _, o := range m.AssemblyOf(l).Operands {
			if o.Constraint == "i" || o.Constraint == "n" {
				roles[inputs[0]] |= isImmediate
			}
			inputs = inputs[il.Truth(o.IsInput()):]
		}
	} else if roles[l.Dst()]&isImmediate != 0 && l.Op.Is(il.Computes) {
		for _, v := range l.Args {
			roles[v] |= isImmediate
		}
	}
}

// insists reports whether the program counts on the callee being inlined.
func (m *body) insists() bool {
	return m.Sym.Is(il.AlwaysInline) || !m.recursive && slices.ContainsFunc(m.roles, func(r role) bool { return r&isImmediate != 0 })
}

// site is a call that can be inlined.
type site struct {
	call   *il.Let
	block  *il.Block
	callee *body
	node   *analysis.CallNode
	depth  int // the caller's, with the callee in it
	// urgency orders the sites, for when not all fit.
	urgency float64
}

// isOnlyUse reports whether nothing but this call names the callee.
func (s site) isOnlyUse() bool {
	return !s.node.Exposed && len(s.node.Calls) == 1 && s.node.Calls[0].Let == s.call
}

func (in *Inliner) sites(p *il.Proc) []site {
	var sites []site
	finished := in.graph.Node(p.Sym).Earlier()
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if l.Op != il.Call || p.Callee(l) == nil {
				continue
			}
			node := finished[p.Callee(l)]
			if node == nil || !p.Sym.Extensions.Includes(node.Proc.Sym.Extensions) {
				continue
			}
			sym := node.Proc.Sym
			if callee := in.bodies[node.Index](); callee.inlinable && l.Sig.Matches(callee.Sig) && (sym.IsFinal() || sym.Is(il.AlwaysInline)) {
				depth := in.depths[node.Index] + int(il.Truth(callee.size > hotLimit))
				sites = append(sites, site{call: l, block: b, callee: callee, node: node, depth: depth})
			}
		}
	}
	return sites
}

func (in *Inliner) choose(p *il.Proc, sites []site) map[*il.Let]*il.Proc {
	if len(sites) == 0 {
		return nil
	}
	loops := analysis.FindLoops(p)
	c := chooser{caller: measure(p), node: in.graph.Node(p.Sym), loops: loops, profile: analysis.Frequencies(p, loops)}
	c.growth, c.frameGrowth = max(minGrowth, c.caller.size), maxFrameGrowth
	if c.node.Recursive {
		c.frameGrowth = maxRecursiveFrameGrowth
	}
	for i, s := range sites {
		sites[i].urgency = c.profile.Block(s.block) / float64(1+s.callee.size)
	}
	slices.SortStableFunc(sites, func(x, y site) int { return cmp.Compare(y.urgency, x.urgency) })
	chosen := make(map[*il.Let]*il.Proc)
	for _, s := range sites {
		if s.callee.insists() || c.accept(s) {
			chosen[s.call] = s.callee.Proc
			in.depths[c.node.Index] = max(in.depths[c.node.Index], s.depth)
		}
	}
	return chosen
}

// chooser decides on the sites of one caller.
type chooser struct {
	caller      *body
	node        *analysis.CallNode
	loops       *analysis.Loops
	profile     *analysis.Profile
	growth      int // what is left of the allowance
	frameGrowth int64
}

// accept reports whether to inline s, and if so charges for it.
func (c *chooser) accept(s site) bool {
	callee := s.callee
	growth := callee.size - sizeOf(callee.Proc, s.call)
	switch {
	case callee.frame > c.frameGrowth || callee.allocates || callee.recursive || callee.Sym.Section != c.caller.Sym.Section:
		return false
	case callee.Sym.Is(il.Canary) || callee.frame > 0 && c.caller.Sym.Is(il.NoCanary):
		return false // it would lose its canary
	case growth <= 0:
	case c.profile.Cold(s.block) || callee.Sym.Is(il.Cold|il.NoReturn):
		return false
	case callee.loops && slices.ContainsFunc(callee.Sig.Params, func(param il.Param) bool { return param.Restrict }):
		return false // the promise would be lost
	case c.isOnlyCall(s) && c.caller.size+growth <= maxMerged && s.depth <= maxMergeDepth:
	case growth <= c.growth && callee.size <= c.limit(s):
		c.growth -= growth
	default:
		return false
	}
	c.caller.size += growth
	c.frameGrowth -= callee.frame
	return true
}

// isOnlyCall reports whether inlining s lets the callee go. It says no where a
// large callee would keep a small caller, with many calls, from being inlined.
func (c *chooser) isOnlyCall(s site) bool {
	if !s.isOnlyUse() {
		return false
	}
	isSlowPath := c.profile.Block(s.block) < 1 && c.caller.size <= hintedLimit && s.callee.size > ordinaryLimit
	return !isSlowPath || len(c.node.Calls) <= 1
}

// limit returns the size of the largest callee that pays at s.
func (c *chooser) limit(s site) int {
	limit := ordinaryLimit
	if s.callee.Sym.Is(il.InlineHint) {
		limit = hintedLimit
	}
	switch frequency := c.profile.Block(s.block); {
	case c.loops.Of(s.block) != nil && frequency >= 1 && !s.callee.loops:
		limit = hotLimit
	case c.loops.Of(s.block) != nil || c.caller.recursive:
		limit = max(limit, hotLimit/2)
	}
	for i, role := range s.callee.roles {
		switch arg := &c.caller.Values[s.call.Args[1+i]]; {
		case arg.Kind == il.Number && role&decides != 0:
			limit += constantBonus
		case arg.Kind == il.SymAddr && role&isCalled != 0:
			limit += calleeBonus
		case arg.Kind == il.SlotAddr && role&addresses != 0 && c.caller.Slots[arg.Slot].Size <= il.MaxListedSize:
			limit += slotBonus
		}
	}
	return limit
}
