package warn

// A node is a part of a graph of control.
type node int32

// The nodes that every graph has. Every way out of the function leads to exit, a call that does not return too.
const (
	entry node = 1 + iota
	exit
)

type edge struct {
	to   node
	next int32 // the index of the one before it that leaves the same node, or 0
}

type vertex struct {
	lastEdge int32
	// order is its place in the source, from 1. An edge that does not lead to a higher one goes back.
	order int32
	// isLive says that it can be reached by the edges that were known when the last of them was added.
	isLive     bool
	isLoopExit bool
}

type graph struct {
	vertices []vertex
	edges    []edge
	placed   int32
}

func newGraph() graph {
	return graph{vertices: []vertex{entry: {isLive: true}, exit: {}}, edges: make([]edge, 1)}
}

func (g *graph) newNode() node {
	g.vertices = append(g.vertices, vertex{})
	return node(len(g.vertices) - 1)
}

// place makes n the next in the order of the source.
func (g *graph) place(n node) {
	g.placed++
	g.vertices[n].order = g.placed
}

func (g *graph) link(from, to node) {
	g.edges = append(g.edges, edge{to, g.vertices[from].lastEdge})
	g.vertices[from].lastEdge = int32(len(g.edges) - 1)
	g.vertices[to].isLive = g.vertices[to].isLive || g.vertices[from].isLive
}

func (g *graph) isLive(n node) bool   { return g.vertices[n].isLive }
func (g *graph) markLoopExit(n node)  { g.vertices[n].isLoopExit = true }
func (g *graph) orderOf(n node) int32 { return g.vertices[n].order }

// spread passes facts, one in each bit, along the edges that follows accepts, until nothing changes.
// What leaves a node is out(node, what enters it). It returns what enters each node.
// A node is visited again only when it gains a bit, so the time is linear.
func (g *graph) spread(reached []bool, out func(node, uint64) uint64, follows func(from, to node) bool) []uint64 {
	in, isWaiting := make([]uint64, len(g.vertices)), make([]bool, len(g.vertices))
	var waiting []node
	for n := node(len(g.vertices)) - 1; n > 0; n-- {
		if isWaiting[n] = reached[n]; reached[n] {
			waiting = append(waiting, n)
		}
	}
	for len(waiting) > 0 {
		from := waiting[len(waiting)-1]
		waiting, isWaiting[from] = waiting[:len(waiting)-1], false
		facts := out(from, in[from])
		for e := g.vertices[from].lastEdge; e != 0; e = g.edges[e].next {
			if to := g.edges[e].to; facts&^in[to] != 0 && follows(from, to) {
				if in[to] |= facts; !isWaiting[to] {
					waiting, isWaiting[to] = append(waiting, to), true
				}
			}
		}
	}
	return in
}

// reachable says of each node whether a path leads to it from the entry.
func (g *graph) reachable() []bool {
	reached := make([]bool, len(g.vertices))
	reached[entry] = true
	for waiting := []node{entry}; len(waiting) > 0; {
		from := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		for e := g.vertices[from].lastEdge; e != 0; e = g.edges[e].next {
			if to := g.edges[e].to; !reached[to] {
				waiting, reached[to] = append(waiting, to), true
			}
		}
	}
	return reached
}

// bypasses counts, for each place in the order of the source, the edges that jump forwards over it.
// It leaves out those that end where counts says no. A place without any is on every path.
func (g *graph) bypasses(reached []bool, counts func(to node) bool) []int32 {
	over := make([]int32, g.placed+2)
	for from, v := range g.vertices {
		for e := v.lastEdge; e != 0 && reached[from]; e = g.edges[e].next {
			to := g.edges[e].to
			end := g.orderOf(to)
			if end == 0 { // the exit, or a computed goto
				end = g.placed + 1
			}
			if end > v.order && counts(to) {
				over[v.order+1]++
				over[end]--
			}
		}
	}
	for i := 1; i < len(over); i++ {
		over[i] += over[i-1]
	}
	return over
}
