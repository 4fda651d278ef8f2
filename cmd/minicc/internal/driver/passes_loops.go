package driver

import (
	"sync"

	"minicc/mid/il"
	"minicc/mid/opt/loop"
)

// loopPasses is the part of the pass table that works on loops.
func loopPasses() []pass {
	vectorise := optional("vectorise", onLoops(loop.Vectorise))
	return []pass{
		optional("rotate", onLoops(loop.Rotate)), // the other loop passes need the test at the bottom
		simplification,                           // the copied test is often decided
		flow,
		optional("unroll-fully", onLoops(loop.UnrollFully)),
		simplification,
		scalarise, // a local array whose indices have become constants
		sccp,
		flow,
		gvn,
		loads,
		stores,
		simplification,
		thread,
		ranges, // proves that counters do not wrap
		dve,
		flow,
		hoist, // makes invariant what the next rows look for
		optional("unswitch", onLoops(loop.Unswitch)),
		ifConvert,      // after unswitching, which is better
		simplification, // finds minima and maxima among the selections
		dve,
		flow,
		hoist, // what an unswitched branch has guarded

		// These want the loops as they were written, before any has a second version.
		optional("delete-loops", onLoops(loop.Delete)),
		optional("hoist-bounds", onLoops(loop.HoistBounds)), // the next rows need a count
		optional("split", onLoops(loop.Split)),
		optional("idioms", unlessLibrary(onLoops(loop.RecogniseIdioms))),
		optional("vectorise-nests", onLoops(loop.VectoriseNests)), // declines where the inner loop does better
		vectorise,
		simplification,
		gvn, // one variable for each address,
		dve,
		hoist, // and outside the loop, as promotion needs
		optional("promote", onLoops(loop.Promote)),
		simplification,
		dve,
		flow,
		ifConvert, // a store in one arm has become an assignment
		simplification,
		flow,
		vectorise, // and a sum in memory a reduction

		optional("unroll-rest", onLoops(loop.UnrollRest)),
		flow,           // joins the trips,
		simplification, // whose counters are constants
		optional("widen", onLoops(loop.Widen)),
		optional("unroll", onLoops(loop.Unroll)),
		simplification,
		gvn,
		dve,
		flow,
		optional("strength", onLoops(loop.ReduceStrength)), // last, since it hides which object an address is in
	}
}

// onLoops adapts a loop pass. The empty blocks of its canonical form do not count
// as a change: the rows that follow would find nothing new, and the next loop pass needs them too.
func onLoops(run func(*il.Proc, *loop.Env) bool) func(*unit) bool {
	return func(u *unit) bool {
		return u.p.HasCycle() && run(u.p, &loop.Env{Features: &u.env.Features, Summaries: u.env.Summaries})
	}
}

// unlessLibrary keeps a pass that makes calls of memset and memcpy out of a
// module that defines them, where it could make them call themselves.
func unlessLibrary(run func(*unit) bool) func(*unit) bool {
	var once sync.Once
	var defines bool
	return func(u *unit) bool {
		once.Do(func() {
			for _, name := range []string{"memset", "memcpy"} {
				sym := u.module.Lookup(name)
				defines = defines || sym != nil && sym.IsDefined()
			}
		})
		return !defines && run(u)
	}
}
