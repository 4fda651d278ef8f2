package pipeline

import (
	"fmt"
	"slices"
)

// An ordering says why one pass must come before another.
type ordering struct {
	before, after, why string
}

// Every row of the first pass comes before every row of the second.
var strictOrderings = []ordering{
	{"ssa", "rename-apart", "renaming keeps the IL/F reading, which only a coherent program shares with IL/I"},
	{"settle-undef", "simplify", "a pass that copies constants would make two choices of one undef"},
	{"settle-undef", "arguments", "so would one that passes them on"},
	{"internalise", "summarise", "a global that others can name has escaped"},
	{"inline", "inline-only", "those bodies are there to be inlined"},
	{"inline", "unroll-fully", "a callee is judged by its size"},
	{"inline", "switch-tables", "a constant argument decides a switch, but not a table"},
	{"states", "if-convert", "the next state must still be chosen by branches"},
	{"rotate", "unroll-fully", "the loop passes need the test at the bottom"},
	{"rotate", "hoist", "only the body of a rotated loop is certain to run"},
	{"unswitch", "if-convert", "a branch on an invariant is better outside the loop than converted"},
	{"hoist-bounds", "vectorise", "the vectoriser needs a count"},
	{"idioms", "vectorise", "a loop that has a second version is no idiom"},
	{"vectorise-nests", "vectorise", "a nest with a vector loop inside is left alone"},
	{"vectorise", "contract", "the vectoriser wants plain sums"},
	{"vectorise", "strength", "strength reduction hides which object an address is in"},
	{"widen", "signs", "the loop passes can do more with a sign extension"},
	{"strength", "reassociate", "regrouping drops the promise not to wrap"},
	{"ranges", "divide", "a division tells more about its result than its expansion does"},
	{"loads", "merge-stores", "a wide store hides its parts from loads"},
	{"reassociate", "sink", "a chain lies within one block"},
	{"prune", "generator", "from there on no procedure may be added or removed"},
	{"simplify", "select", "it knows no machine operations"},
	{"gvn", "select", "nor does this"},
	{"strength", "sink-steps", "it adds counters, whose steps must sink too"},
	{"gvn", "sink-steps", "merging two equal steps keeps the earlier"},
	{"sink-steps", "select", "it knows no machine operations"},
	{"labels", "switches", "it looks for a switch that is still whole"},
	{"switches", "expand", "which splits the critical edges that the search trees have"},
	{"hoist-constants", "select", "selection acts on the decision"},
	{"sibling-calls", "select", "selection acts on the decision"},
	{"callee-clobbers", "select", "selection acts on the decision"},
	{"select", "combine-accesses", "it joins the machine's loads and stores"},
	{"combine-accesses", "shrink-wrap", "the copies at a prologue are of what is live in the end"},
	{"shrink-wrap", "spill", "only the copies that it makes are to be saved across calls"},
	{"duplicate-tails", "encode", "encoding acts on the decision"},
	{"align-loops", "encode", "encoding acts on the decision"},
	{"select", "spill", "the machine's operations say which registers they need"},
	{"spill", "rassign", "assignment needs a register for each live variable"},
	{"rename", "dessa", "the moves are between locations"},
}

// Before every row of the second pass, its stage has a row of the first, with no row of the second between them.
var preparations = []ordering{
	{"arguments", "summarise", "summaries speak of parameters by number"},
	{"summarise", "globals", "it must know every access"},
	{"simplify", "scalarise", "the offsets into a slot must be constants"},
	{"gvn", "loads", "equal addresses must be one variable"},
	{"hoist", "promote", "the address of a cell must be bound outside the loop"},
	{"dve", "reassociate", "it counts uses"},
	{"dve", "select", "it folds a let into its only user"},
	{"dve", "spill", "a let that selection has absorbed is still there, with no machine operation"},
}

// checkOrder returns an error for the first ordering that the stages break.
func checkOrder(stages []numberedStage) error {
	var names []string
	for _, s := range stages {
		start := len(names)
		for _, row := range s.rows {
			names = append(names, row.name)
			for _, o := range preparations {
				since := names[start : len(names)-1]
				if row.name == o.after && lastIndex(since, o.before) <= lastIndex(since, o.after) {
					return fmt.Errorf("%s needs %s before it: %s", row.label, o.before, o.why)
				}
			}
		}
	}
	for _, o := range strictOrderings {
		last, first := lastIndex(names, o.before), slices.Index(names, o.after)
		if last < 0 || first <= last {
			return fmt.Errorf("%s must come before %s: %s", o.before, o.after, o.why)
		}
	}
	return nil
}

func lastIndex(names []string, name string) int {
	for i, other := range slices.Backward(names) {
		if other == name {
			return i
		}
	}
	return -1
}
