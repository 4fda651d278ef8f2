// Package vector is the vectoriser. It takes a counted loop in canonical form
// whose only effects are stores, and puts before it a loop that runs several of
// its trips in lockstep: each let runs for all the lanes before the next starts.
//
// In an innermost loop both arms of a branch run, and masks select the results.
// In a nest the branches stay, so every lane must take them alike.
//
// The steps are: find what varies from lane to lane (survey.go), which integer
// sums may be regrouped (reduction.go), how narrow the lanes can be (width.go),
// and whether memory allows the new order (dependence.go). The code is then
// written on trial (emit.go), and kept if the target can run it faster. No
// floating-point operation is ever regrouped.
//
// Every trip of a chunk is one that the program makes, since the count is exact
// and the inner loops end. A let that runs under a false mask cannot be stuck: a
// load touches only what its trip touches anyway, and no lane is poison, because
// vector lets have no nowrap and scalars are frozen on their way in. A store under
// a false mask goes to a slot, or writes back what the program cannot tell from its own (memory.go).
package vector

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// Facts is what the vectoriser knows beyond the loop.
type Facts struct {
	Polys    *affine.Analysis
	Aliases  *analysis.Aliases
	Features *il.Features
}

// Transform vectorises l if it can and if that pays, and reports whether it did.
// The procedure is then IL/I, and the batch is the witness.
func Transform(l *form.Loop, facts Facts) (annot.Batch, bool) {
	b := &body{Loop: l, Facts: facts, count: facts.Polys.Guess(l)}
	if b.count == nil || !b.survey() {
		return annot.Batch{}, false
	}
	for _, s := range b.shapes() {
		setup := form.Before(l, b.Polys)
		if !setup.Confirm(b.count) || !b.requireIndependent(setup, s.lanes) {
			continue
		}
		e := newEmitter(b, s, setup)
		if e.emit(); !e.failed && b.pays(s, e.cost) {
			e.install()
			return annot.Batch{Way: annot.InLockstep, Preheader: l.Preheader, Finish: e.chunks.Finish, Backwards: b.direction < 0, StandsFor: e.standsFor}, true
		}
		e.chunks.Discard()
	}
	return annot.Batch{}, false
}

// A shape is the size of the vectors and the number of trips that run at once.
// A value whose lanes do not fit in one vector has several parts.
type shape struct{ bytes, lanes int64 }

const (
	minVectorBytes = 16
	// maxDoubledCost bounds a trip that is short enough for the loop's own branch to matter.
	maxDoubledCost = 14
	// maxDoubledLanes bounds the lanes of a doubled loop, because the trips that are left over run one by one.
	maxDoubledLanes = 8
)

// shapes lists the shapes to try, best first.
func (b *body) shapes() (shapes []shape) {
	bytes := int64(b.Features.VectorBytes)
	lanes := bytes / b.narrowest
	parts := int64(1)
	switch {
	case b.isNest():
		parts = b.partsForNest()
	case b.scalarCost <= maxDoubledCost && 2*lanes <= maxDoubledLanes && b.widest == b.narrowest:
		parts = 2
	}
	trips, known := b.count.Trips()
	if b.keepsLast {
		trips--
	}
	for ; parts > 1; parts /= 2 {
		if n := parts * lanes; !known || trips >= 4*n || trips > 0 && trips%n == 0 {
			shapes = append(shapes, shape{bytes, n})
		}
	}
	for ; bytes >= minVectorBytes; bytes, lanes = bytes/2, lanes/2 {
		if !known || trips >= 2*lanes || trips == lanes {
			shapes = append(shapes, shape{bytes, lanes})
		}
	}
	return shapes
}

// partsForNest returns how many independent chains hide the latency of an
// inner loop, as far as there are registers for their values and addresses.
func (b *body) partsForNest() int64 {
	const maxAccesses = 4
	accesses := 0
	for _, a := range b.accesses {
		if a.inner != nil && a.varies {
			if accesses++; !a.isContiguous(b.direction) {
				return 2
			}
		}
	}
	if accesses > maxAccesses || b.Features.VectorBytes > minVectorBytes || b.narrowest < 8 {
		return 2
	}
	return 4
}

// pays reports whether a chunk that has the given cost beats the trips that it replaces.
func (b *body) pays(s shape, cost float64) bool {
	const loopCost = 1
	margin := 0.8 // for the set-up and the remainder
	if b.isNest() {
		margin = 1.1 // the costs leave out the latency that is hidden
	}
	// However little a trip costs, it waits for the addition of the one before.
	const orderedCost = 10
	if b.scalarCost < orderedCost && slices.ContainsFunc(b.reductions, func(r *reduction) bool { return r.ordered }) {
		return false
	}
	return cost+loopCost < margin*float64(s.lanes)*(b.scalarCost+loopCost)
}

// weight returns how much an instruction in block counts towards the cost of a trip.
func (b *body) weight(block *il.Block) float64 {
	const innerTrips = 32
	if b.Owns(block) {
		return 1
	}
	return innerTrips
}

// scalarCostOf returns what let adds to a trip. The trips overlap, so instructions and stalls are all that counts.
func (b *body) scalarCostOf(let *il.Let) float64 {
	return float64(min(b.Proc.Cost(let), int(let.Op.Info().Size)+stall(let.Op)))
}

// stall returns the time beyond its instructions for which op holds up the next of its kind.
func stall(op il.Op) int {
	const pipelineDepth = 4
	if info := op.Info(); info.Latency > pipelineDepth {
		return int(info.Cost - info.Size)
	}
	return 0
}
