package driver

import (
	"slices"

	"minicc/mid/opt"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/control"
	"minicc/mid/opt/loop"
	"minicc/mid/opt/memory"
	"minicc/mid/opt/scalar"
	"minicc/mid/opt/simplify"
)

// passTable is the compiler, from ilgen's output to machine code: one row for
// each run of a pass, with the reason for its place.
//
// A row that is required runs at -O0 too. An optional one can be switched off by
// its name, and is skipped if nothing has changed since that pass last ran. The
// passes that are methods of unit have a checker, or work on the module or the
// back end: see passes_checked.go, passes_module.go and passes_backend.go. The
// rows for loops are in passes_loops.go.
func passTable() []stage {
	return []stage{
		// The module as the front end leaves it.
		{wholeModule, []pass{
			landmark("ilgen"),
			optional("internalise", (*unit).internalise), // of a whole program, only main need be visible
			prune, // headers bring many inline procedures that nothing calls
		}},

		// From IL/I to IL/F, and a first tidying, so that the passes on the module see constants.
		{anyOrder, []pass{
			required("uce", (*unit).uce), // code behind if (0) may name what does not exist
			required("dve", (*unit).dve), // a dead variable needs no parameter
			required("ssa", (*unit).addParameters),
			required("rename-apart", (*unit).renameApart),
			required("settle-undef", plain(opt.SettleUndef)), // before any pass copies a constant
			simplification, // makes the offsets into slots constant,
			scalarise,      // which this needs
			simplification,
			dve,
			flow,
			mergeTests, // before threading takes the chains apart
			dve,
			compact,
		}},

		{wholeModule, []pass{
			prune,     // a dead caller would spoil what the next rows find
			arguments, // before inlining: a procedure shrinks once a parameter is constant
			summarise, // what each procedure reads and writes, for all that asks about aliases
			globals,
		}},

		// Inlining, from the leaves up. A procedure is optimised before its callers
		// judge its size, but by no pass that would make it larger.
		{calleesFirst, []pass{
			required("always-inline", (*unit).inlineRequired),
			optional("inline", (*unit).inline),
			flow, // joins the copies to their callers
			simplification,
			scalarise, // a slot whose address went only to an inlined callee
			sccp,
			simplification,
			optional("inline-indirect", (*unit).inlineIndirect), // a function pointer may now be a constant
			flow,
			optional("library", plain(calls.ExpandLibraryCalls)), // and so may a length
			gvn,   // equal addresses must be one variable
			loads, // before they can be compared
			pureCalls,
			simplification,
			gatherBytes, // a helper that reads an integer byte by byte becomes small
			thread,      // an inlined test returns a constant, which its caller branches on
			ranges,
			simplification,
			dve,        // empties blocks,
			flow,       // which then go
			mergeTests, // those that inlining has brought together
			optional("tail-recursion", plain(calls.LoopRecursion)), // once the call is plainly last; a loop can be inlined
			dve,
			compact,
		}},

		// Inlining has removed callers, and with them arguments, writes and escapes.
		{wholeModule, []pass{
			required("inline-only", (*unit).dropInlineBodies),
			prune,
			arguments,
			summarise,
			globals,
		}},

		{anyOrder, slices.Concat([]pass{
			optional("inline-recursion", (*unit).inlineRecursion), // no caller will copy the result
			flow,
			simplification,
			gvn,
			loads, // with the better summaries
			optional("hoist-common", plain(scalar.HoistCommon)), // shortens the arms for if-conversion
			pureCalls, // the copies of a recursive procedure repeat each other's calls
			simplification,
			dve,
			flow,
			optional("join-returns", plain(control.JoinReturns)), // the back end parts them again
			optional("states", plain(control.ThreadStates)),      // while the next state is still chosen by branches
			sccp, // in each copy the state is constant
			flow,
			optional("switch-tables", withEnv(control.TabulateSwitches)), // after inlining, which may decide the switch
		}, loopPasses(), []pass{
			// What would have hidden facts from the passes above.
			optional("signs", plain(scalar.DropSignExtensions)),
			divide,
			gatherBytes, // unrolling has made more
			optional("merge-stores", withEnv(memory.MergeStores)), // a wide store hides its parts from loads
			simplification,
			gvn,
			dve,
			optional("reassociate", plain(scalar.Reassociate)), // counts uses, so after GVN and DVE
			simplification,
			optional("contract", (*unit).contract), // only under -ffp-contract=fast; the vectoriser wants plain sums
			dve,
			hoist, // the invariants that it has grouped
			flow,
			optional("sink", plain(scalar.Sink)), // last, since GVN would not find a let that has sunk
			compact,
			required("optimised", (*unit).checkOptimised),
		})},

		{wholeModule, []pass{
			prune,
			optional("sincos", (*unit).pairSines), // after GVN has merged the angles, and calls have left their loops
			required("generator", (*unit).startGenerator),
		}},

		// The back end. Callees come first, so that a call can keep the registers that its callee leaves alone.
		{calleesFirst, []pass{
			required("abi", (*unit).lowerABI), // aggregates become scalars and copies
			simplification,
			scalarise,                              // a structure that now travels in registers
			required("legalize", (*unit).legalize), // the copies that are left become loads and stores
			simplification,
			gvn,
			flow,
			required("dve", (*unit).dve), // selection folds a let into its only user, so it must see no dead ones

			// From here on the operations are the machine's, and only DVE understands them.
			required("select", (*unit).selectInstructions),
			required("dve", (*unit).dve), // the lets that were folded
			required("spill", (*unit).spill),
			required("dve", (*unit).dve),           // reloads and parameters that turned out idle
			required("rassign", (*unit).assign),    // a locally injective renaming,
			required("rename", (*unit).rename),     // which gives IL/I over registers
			required("dessa", (*unit).destructSSA), // parameters become parallel moves
			required("encode", (*unit).encode),
		}},
	}
}

// The rows that stand in the table more than once.
var (
	simplification = optional("simplify", withEnv(simplify.Simplify))
	flow           = optional("flow", plain(control.CleanFlow))
	scalarise      = optional("scalarise", plain(memory.Scalarise))
	sccp           = optional("sccp", (*unit).sccp)
	gvn            = optional("gvn", (*unit).gvn)
	dve            = optional("dve", (*unit).dve)
	loads          = optional("loads", withEnv(memory.ForwardLoads))
	stores         = optional("stores", withEnv(memory.RemoveDeadStores))
	ranges         = optional("ranges", plain(scalar.ApplyRanges))
	thread         = optional("thread", plain(control.ThreadJumps))
	ifConvert      = optional("if-convert", withEnv(control.ConvertIfs))
	divide         = optional("divide", plain(scalar.ExpandDivisions))
	pureCalls      = optional("pure-calls", withEnv(calls.RemovePureCalls))
	mergeTests     = optional("merge-tests", plain(control.MergeTests))
	gatherBytes    = optional("gather-bytes", withEnv(memory.GatherBytes))
	hoist          = optional("hoist", onLoops(loop.Hoist))
	compact        = optional("compact", (*unit).compact)
	arguments      = optional("arguments", (*unit).trimArguments)
	summarise      = optional("summarise", (*unit).summarise)
	globals        = optional("globals", (*unit).settleGlobals)
	prune          = required("prune", (*unit).prune)
)
