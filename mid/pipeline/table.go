package pipeline

// table is the compiler, from ilgen's output to machine code, with the reason for
// the place of each row. passes.go says what each name runs, and order.go which
// orderings must not be broken.
func table(back Backend) []stage {
	return []stage{
		// The module as the front end leaves it.
		{wholeModule, Rows{
			landmark("ilgen"),
			internalise, // of a whole program, only main need be visible
			prune,       // headers bring many inline procedures that nothing calls
		}},

		// From IL/I to IL/F, and a first tidying, so that the passes on the module see constants.
		{anyOrder, Rows{
			uce,          // code behind if (0) may name what does not exist
			dve.always(), // a dead variable needs no parameter
			addParameters,
			renameApart,
			settleUndef,
			freeSlots,
			tidy,
			mergeTests, // before threading takes the chains apart
			putDown,
		}},
		{wholeModule, Rows{surveyModule}}, // before inlining: a procedure shrinks once a parameter is constant

		// Inlining, from the leaves up. A procedure is optimised before its callers
		// judge its size, but by no pass that would make it larger.
		{calleesFirst, Rows{
			alwaysInline,
			inline,
			flow,      // joins the copies to their callers
			freeSlots, // those whose address went only to an inlined callee
			sccp,
			ownEstimates, // a size that inlining has made known decides its check
			simplify,
			inlineIndirect, // a function pointer may now be a constant,
			flow,
			library, // and so may a length
			reuseLoads,
			pureCalls,
			simplify,
			gatherBytes, // a helper that reads an integer byte by byte becomes small
			decideTests, // an inlined test returns a constant, which its caller branches on
			tidy,
			mergeTests,    // those that inlining has brought together
			tailRecursion, // once the call is plainly last; a loop can be inlined
			putDown,
		}},
		{wholeModule, Rows{inlineOnly, surveyModule}}, // inlining has removed callers, and with them arguments, writes and escapes

		{anyOrder, Rows{afterInlining, shapeLoops, transformLoops, finishLoops, afterLoops, optimised}},
		{wholeModule, Rows{
			prune,
			sincos, // after GVN has merged the angles, and calls have left their loops
			back.Start,
		}},

		// The back end. Callees come first, so that a call can keep the registers that its callee leaves alone.
		{calleesFirst, Rows{
			back.LowerABI,        // aggregates become scalars and copies
			ifChanged(freeSlots), // a structure that now travels in registers
			back.Legalize,        // the copies that are left become loads and stores
			ifChanged(simplify, gvn, flow),
			sinkSteps,    // nothing moves a let after this
			dve.always(), // selection folds a let into its only user, so it must see no dead ones

			// From here on the operations are the machine's, and only DVE understands them.
			back.Select,
			dve.always(), // the lets that were folded
			spill,
			dve.always().CheckedBy("allocation"), // reloads and parameters that turned out idle
			rassign,                              // a locally injective renaming,
			rename,                               // which gives IL/I over registers
			dessa,                                // parameters become parallel moves
			back.Encode,
		}},
	}
}

// The sequences that recur.
var (
	// A pass leaves its litter. Simplifying takes the copies, DVE then empties blocks, and those go.
	tidy  = Rows{simplify, sweep}
	sweep = Rows{dve, flow}
	// After blocks are copied or joined: what has become constant, or equal.
	rejoin = Rows{flow, simplify}
	share  = Rows{simplify, gvn, dve}

	freeSlots   = Rows{simplify, scalarise} // the offsets into a slot must be constants
	reuseLoads  = Rows{gvn, loads}          // equal addresses must be one variable
	decideTests = Rows{thread, ranges}
	putDown     = Rows{dve, compact} // a procedure waits for the next stage at its smallest

	surveyModule = Rows{
		prune, // a dead caller would spoil what the next rows find
		arguments,
		summarise, // what each procedure reads and writes, for all that asks about aliases
		globals,
	}
)

// The stage that optimises each procedure for the last time.
var (
	afterInlining = Rows{
		estimates,       // no caller will tell more
		inlineRecursion, // no caller will copy the result
		rejoin,
		reuseLoads,  // with the better summaries
		hoistCommon, // shortens the arms for if-conversion
		pureCalls,   // the copies of a recursive procedure repeat each other's calls
		tidy,
		joinReturns, // the back end parts them again
		states,      // while the next state is still chosen by branches
		sccp,        // in each copy the state is constant
		flow,
		switchTables, // after inlining, which may decide the switch
	}

	// Each loop gets one test, at the bottom, and as few branches and invariants as may be.
	shapeLoops = Rows{
		rotate,
		simplify, // the copied test is often decided
		flow,
		unrollFully,
		freeSlots, // a local array whose indices have become constants
		sccp,
		flow,
		reuseLoads,
		stores,
		simplify,
		decideTests, // which also proves that counters do not wrap
		sweep,
		hoist, // makes invariant what the next rows look for
		unswitch,
		ifConvert, // after unswitching, which is better
		tidy,      // finds minima and maxima among the selections
		hoist,     // what an unswitched branch has guarded
	}

	// The first of these want the loops as they were written, before any has a second version.
	transformLoops = Rows{
		deleteLoops,
		hoistBounds, // the next rows need a count
		retired("split"),
		idioms,
		vectoriseNests, // declines where the inner loop does better
		vectorise,
		share, // one variable for each address,
		hoist, // and outside the loop, as promotion needs
		promote,
		tidy,
		ifConvert, // a store in one arm has become an assignment,
		simplify,
		flow,
		vectorise, // and a sum in memory a reduction
	}

	finishLoops = Rows{
		unrollRest,
		rejoin, // the trips, whose counters are constants
		widen,
		unroll,
		share,
		flow,
		strength,
	}

	// What would have hidden facts from the passes above.
	afterLoops = Rows{
		signs,
		divide,
		gatherBytes, // unrolling has made more
		mergeStores,
		share,
		reassociate, // counts uses, so after GVN and DVE
		simplify,
		contract,
		dve,
		hoist, // the invariants that it has grouped
		flow,
		sink,
		compact,
	}
)
