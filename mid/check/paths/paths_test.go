package paths_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check/checktest"
	"minicc/mid/il"
)

// The words of a case are inlining, looping, summing, or any number of
//
//	BLOCK:REASON:SUCCESSOR:TRIP    a decision, whose trip may be left out
//	PARAM=LO..HI                   a bound
func TestCases(t *testing.T) {
	checktest.Run(t, func(c *checktest.Case) il.Witness {
		switch strings.Join(c.Words, " ") {
		case "inlining":
			return annot.Inlining{Callees: c.Module.Procs()}
		case "looping":
			return annot.Looping{}
		case "summing":
			return annot.Looping{Combine: il.Add, Accumulator: c.Var("acc")}
		}
		w := annot.Paths{Decided: annot.Decisions{}}
		for _, word := range c.Words {
			if name, ends, isBound := strings.Cut(word, "="); isBound {
				bound := annot.Bound{Param: c.Var(name)}
				fmt.Sscanf(ends, "%d..%d", &bound.Lo, &bound.Hi)
				w.Bounds = append(w.Bounds, bound)
				continue
			}
			parts := strings.SplitN(word, ":", 3)
			d := annot.Decision{Reason: map[string]annot.Reason{
				"ranges": annot.ByRanges, "arrival": annot.ByArrival, "constant": annot.ByConstant, "test": annot.ByTest, "count": annot.ByCount,
			}[parts[1]]}
			fmt.Sscanf(parts[2], "%d:%d", &d.Succ, &d.Trip)
			w.Decided[c.Blocks[slices.IndexFunc(c.Blocks, func(b *il.Block) bool { return b.Name == parts[0] })]] = d
		}
		return w
	})
}
