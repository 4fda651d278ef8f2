package regalloc

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
)

// point numbers the moments of a procedure whose blocks stand in a row. A block
// has one for its parameters; then each let has one at which it reads and one
// at which it writes; the last is where the edges read.
type point int32

// segment says that a variable is live from one point of a block up to, but not at, another.
type segment struct {
	v        il.Value
	from, to point
	block    int32
}

// liveRanges holds the live sets of every point, as segments.
type liveRanges struct {
	loops    *analysis.Loops
	globals  [][]il.Value
	start    []point     // by block
	segments [][]segment // by block
	points   point
}

func (r *liveRanges) readPoint(b *il.Block, let int) point { return r.start[b.ID] + 1 + 2*point(let) }

func (r *liveRanges) end(b *il.Block) point { return r.readPoint(b, len(b.Lets)+1) + 1 }

func findLiveRanges(p *il.Proc) *liveRanges {
	r := &liveRanges{
		loops: analysis.FindLoops(p), globals: analysis.Liveness(p),
		start: make([]point, len(p.Blocks)), segments: make([][]segment, len(p.Blocks)),
	}
	count := 0
	for _, b := range r.loops.Order {
		r.start[b.ID] = r.points
		r.points = r.end(b)
		count += len(r.globals[b.ID]) + len(b.Params) + len(b.Lets)
	}
	pool := make([]segment, 0, count)
	until := make([]point, len(p.Values)) // zero for a variable that is not live
	read := func(v il.Value, to point) {
		if p.IsVar(v) {
			until[v] = max(until[v], to)
		}
	}
	for _, b := range r.loops.Order {
		first := len(pool)
		bind := func(vars []il.Value, at point) {
			for _, v := range vars {
				pool = append(pool, segment{v, at, max(until[v], at+1), int32(b.ID)})
				until[v] = 0
			}
		}
		for i := range b.Succs {
			for _, v := range r.globals[b.Succs[i].To.ID] {
				read(v, r.end(b))
			}
			for _, v := range b.Succs[i].Args {
				read(v, r.end(b))
			}
		}
		for i := len(b.Lets); i >= 0; i-- {
			l, write := letAt(b, i), r.readPoint(b, i)+1
			bind(l.Outs, write)
			for j, v := range l.Args {
				if p.ReadsLate(l, j) {
					read(v, write+1)
				} else {
					read(v, write)
				}
			}
		}
		bind(b.Params, r.start[b.ID])
		bind(r.globals[b.ID], r.start[b.ID])
		r.segments[b.ID] = pool[first:]
	}
	return r
}
