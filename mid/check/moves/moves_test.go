package moves_test

import (
	"strconv"
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check/checktest"
	"minicc/mid/il"
)

// The words of a case are replacements, such as x=y or x=3, and perhaps the word tables.
func TestCases(t *testing.T) {
	checktest.Run(t, func(c *checktest.Case) il.Witness {
		w := annot.Moves{Replaced: new(il.Subst)}
		for _, word := range c.Words {
			from, to, isReplacement := strings.Cut(word, "=")
			if n, err := strconv.ParseInt(to, 10, 64); err == nil {
				w.Replaced.Set(c.Var(from), c.Int(c.TypeOf(c.Var(from)), n))
			} else if isReplacement {
				w.Replaced.Set(c.Var(from), c.Var(to))
			} else {
				w.JumpTables = true
			}
		}
		return w
	})
}
