package analysis

import (
	"iter"
	"slices"

	"minicc/mid/il"
)

// CallGraph orders the procedures of a module from callees to callers. Taking
// a procedure's address counts as calling it, since it may turn into a call.
type CallGraph struct {
	// Nodes has each procedure after those that it mentions, except within a
	// cycle. The members of a cycle stand together.
	Nodes []*CallNode
	bySym map[*il.Symbol]*CallNode
}

// CallNode is a procedure in a CallGraph.
type CallNode struct {
	Sym  *il.Symbol
	Proc *il.Proc
	// Index is the node's place in Nodes, and Cycle that of the first of its cycle.
	Index, Cycle int
	// Recursive is set if the procedure can get back to itself by way of names.
	Recursive bool
	// Mentions lists the procedures that this one names, once each.
	Mentions []*CallNode
	// Takes lists those of them whose addresses it uses other than by calling them.
	Takes []*CallNode
	// Calls lists the direct calls of this procedure.
	Calls []CallSite
	// Exposed is set if there may be other calls than those.
	Exposed bool

	mentionedBy, takenBy *CallNode // the last to have done so
	number, low          int       // for Tarjan's algorithm
}

// Earlier returns those of the node's Mentions that come before it, by symbol.
// They are all that work on it waits for, when work goes from callees to callers.
func (node *CallNode) Earlier() map[*il.Symbol]*CallNode {
	earlier := make(map[*il.Symbol]*CallNode, len(node.Mentions))
	for _, other := range node.Mentions {
		if other.Index < node.Index {
			earlier[other.Sym] = other
		}
	}
	return earlier
}

// CallSite is a Call and the procedure that holds it.
type CallSite struct {
	Caller *il.Proc
	Let    *il.Let
}

// Node returns the node of sym, or nil if sym has no body.
func (g *CallGraph) Node(sym *il.Symbol) *CallNode { return g.bySym[sym] }

// FindCallGraph returns the call graph of m.
func FindCallGraph(m *il.Module) *CallGraph {
	procs := m.Procs()
	nodes := make([]CallNode, len(procs))
	g := &CallGraph{bySym: make(map[*il.Symbol]*CallNode, len(procs))}
	for i, p := range procs {
		nodes[i] = CallNode{Sym: p.Sym, Proc: p, Index: -1}
		g.bySym[p.Sym] = &nodes[i]
	}
	for sym := range ExposedSymbols(m) {
		if node := g.bySym[sym]; node != nil {
			node.Exposed = true
		}
	}
	for i := range nodes {
		g.scan(&nodes[i])
	}
	for i := range nodes {
		if nodes[i].number == 0 {
			g.sortFrom(&nodes[i])
		}
	}
	return g
}

// ExposedSymbols yields, perhaps several times, each symbol that can be reached
// other than through the operands of m's procedures.
func ExposedSymbols(m *il.Module) iter.Seq[*il.Symbol] {
	return func(yield func(*il.Symbol) bool) {
		for _, sym := range m.Symbols {
			if IsRoot(sym) && !yield(sym) || sym.AliasOf != nil && !yield(sym.AliasOf) {
				return
			}
			if sym.Data == nil {
				continue
			}
			for _, r := range sym.Data.Relocs {
				if !yield(r.Sym) {
					return
				}
			}
		}
		for _, hook := range slices.Concat(m.Constructors, m.Destructors) {
			if !yield(hook.Sym) {
				return
			}
		}
	}
}

// IsRoot reports whether something outside the module may refer to sym.
func IsRoot(sym *il.Symbol) bool {
	return sym.Linkage != il.Local || sym.Is(il.Used) || sym.Section != ""
}

func (g *CallGraph) scan(node *CallNode) {
	p := node.Proc
	for _, b := range p.Blocks {
		for l := range b.All() {
			operands := l.Args
			if l.Op == il.Call && p.Callee(l) != nil {
				if callee := g.mention(node, operands[0]); callee != nil {
					callee.Calls = append(callee.Calls, CallSite{p, l})
				}
				operands = operands[1:]
			}
			g.expose(node, operands)
		}
		for i := range b.Succs {
			g.expose(node, b.Succs[i].Args)
		}
	}
}

func (g *CallGraph) expose(node *CallNode, operands []il.Value) {
	for _, v := range operands {
		if other := g.mention(node, v); other != nil && other.takenBy != node {
			other.Exposed, other.takenBy = true, node
			node.Takes = append(node.Takes, other)
		}
	}
}

// mention returns the procedure whose address v is, if any, and adds it to node's Mentions.
func (g *CallGraph) mention(node *CallNode, v il.Value) *CallNode {
	sym := node.Proc.Values[v].Sym
	if sym == nil || sym.Proc == nil {
		return nil
	}
	other := g.bySym[sym]
	if other != nil && other.mentionedBy != node {
		other.mentionedBy = node
		node.Mentions = append(node.Mentions, other)
	}
	return other
}

// sortFrom is Tarjan's algorithm for strongly connected components. Within a
// component it keeps the order in which the search finishes with the nodes.
func (g *CallGraph) sortFrom(root *CallNode) {
	type frame struct {
		node     *CallNode
		next     int // among its Mentions
		finished int // the length of finished when the search got here
	}
	var finished []*CallNode
	count := 1
	root.number, root.low = count, count
	for stack := []frame{{node: root}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		node := top.node
		if top.next < len(node.Mentions) {
			switch other := node.Mentions[top.next]; {
			case other.number == 0:
				count++
				other.number, other.low = count, count
				stack = append(stack, frame{node: other, finished: len(finished)})
				continue // the edge is looked at again afterwards
			case other.Index < 0:
				node.low, node.Recursive = min(node.low, other.low), true
			}
			top.next++
			continue
		}
		finished = append(finished, node)
		if node.low == node.number {
			cycle := len(g.Nodes)
			for _, member := range finished[top.finished:] {
				member.Index, member.Cycle = len(g.Nodes), cycle
				g.Nodes = append(g.Nodes, member)
			}
			finished = finished[:top.finished]
		}
		stack = stack[:len(stack)-1]
	}
}
