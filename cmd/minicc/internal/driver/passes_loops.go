package driver

import "minicc/mid/opt/loop"

// loopPasses is the part of the pass table that works on loops.
func loopPasses() []pass {
	return []pass{
		optional("rotate", onLoops(loop.Rotate)), // the other loop passes need the test at the bottom
		simplify,                                 // the copied test is often decided
		flow,
		optional("unroll-fully", onLoops(loop.UnrollFully)),
		simplify,
		scalarise, // a local array whose indices have become constants
		sccp,
		flow,
		gvn,
		loads,
		stores,
		simplify,
		thread,
		ranges, // proves that counters do not wrap
		dve,
		flow,
		hoist, // makes invariant what the next rows look for
		optional("unswitch", onLoops(loop.Unswitch)),
		optional("promote", onLoops(loop.Promote)),
		simplify,
		dve,
		flow,
		ifConvert, // after unswitching, which is better; before the vectoriser, which needs it
		simplify,
		flow,
		optional("widen", onLoops(loop.Widen)), // addresses are affine only without sign extensions
		simplify,
		gvn,
		dve,
		optional("delete-loops", onLoops(loop.Delete)),
		optional("strength", onLoops(loop.ReduceStrength)), // last, since it hides which object an address is in
	}
}
