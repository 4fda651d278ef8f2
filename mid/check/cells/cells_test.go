package cells_test

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check/checktest"
	"minicc/mid/il"
)

// The words of a case are VARIABLE@OFFSET for each piece of the first slot, and then the lengths. A case without words is a promotion.
func TestCases(t *testing.T) {
	checktest.Run(t, func(c *checktest.Case) il.Witness {
		if len(c.Words) == 0 {
			return promotion(c)
		}
		w := annot.Pieces{Slots: make([][]annot.Piece, len(c.Slots))}
		for _, word := range c.Words {
			name, offset, isPiece := strings.Cut(word, "@")
			n, _ := strconv.Atoi(cmp.Or(offset, word))
			if isPiece {
				w.Slots[0] = append(w.Slots[0], annot.Piece{Offset: int64(n), Var: c.Var(name)})
			} else {
				w.Lengths = append(w.Lengths, int32(n))
			}
		}
		return w
	})
}

// promotion puts the new blocks last, and makes a let that binds NAME_first a copy of the one that binds NAME.
func promotion(c *checktest.Case) il.Witness {
	slices.SortStableFunc(c.Blocks, func(x, y *il.Block) int { return cmp.Compare(uint32(x.Mark-1), uint32(y.Mark-1)) })
	c.FindPreds()
	lets := map[string]*il.Let{}
	for _, b := range c.Blocks {
		for _, l := range b.Lets {
			lets[c.Values[l.Dst()].Name] = l
		}
	}
	for name, l := range lets {
		if original, isCopy := strings.CutSuffix(name, "_first"); isCopy {
			l.Mark = lets[original].Mark
		}
	}
	return annot.Promotion{}
}
