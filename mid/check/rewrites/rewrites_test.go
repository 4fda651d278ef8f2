package rewrites_test

import (
	"slices"
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check/checktest"
	"minicc/mid/il"
)

// The words of a case are a reason, for changes in place or for the one step. That replaces the
// result of the variable named next, or the operand of the entry's if, or drops the first let.
// The replacement is what the entry's terminator now reads, and the step has made all the new lets.
func TestCases(t *testing.T) {
	checktest.Run(t, func(c *checktest.Case) il.Witness {
		why, entry := annot.Justification(strings.ReplaceAll(c.Words[0], "_", " ")), c.Entry()
		if len(c.Words) == 1 {
			return annot.Rewrites{InPlace: why}
		}
		step := annot.Step{Why: why, Operand: annot.Result, By: entry.Term.Args[0], Mark: 1}
		switch c.Words[1] {
		case "if":
			step.Operand, step.Mark = 0, il.Mark(len(entry.Lets)+1)
		case "first":
			step.By = il.None
		default:
			step.Dst = c.Var(c.Words[1])
			step.Mark = c.Def(step.Dst).Mark
		}
		var made []annot.Made
		for _, l := range entry.Lets {
			if l.Mark == 0 && l.Dst() != il.None {
				made = append(made, annot.Made{Op: l.Op, Type: l.Type, Cond: l.Cond, NoWrap: l.NoWrap, Outs: [1]il.Value{l.Dst()}})
				copy(made[step.Made].Args[:], l.Args)
				step.Made++
			}
		}
		return annot.Rewrites{Steps: []annot.Step{step}, Made: made, Legalized: slices.Contains(c.Words, "legalized")}
	})
}
