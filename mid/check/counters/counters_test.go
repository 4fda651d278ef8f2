package counters_test

import (
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check/checktest"
	"minicc/mid/il"
)

// The words of a witness are twins, as wide=sext(narrow) or wide=zext(narrow), and
// replacements, as old>new. The word invariants makes them a witness of that kind.
func TestCases(t *testing.T) {
	checktest.Run(t, func(c *checktest.Case) il.Witness {
		var w annot.Counters
		for _, word := range c.Words {
			parts := strings.FieldsFunc(word, func(r rune) bool { return strings.ContainsRune("=()>", r) })
			switch len(parts) {
			case 2:
				w.Renamed = append(w.Renamed, annot.Replacement{Old: c.Var(parts[0]), New: c.Var(parts[1])})
			case 3:
				extension := map[string]il.Op{"sext": il.SExt, "zext": il.ZExt}[parts[1]]
				w.Twins = append(w.Twins, annot.Twin{Wide: c.Var(parts[0]), Narrow: c.Var(parts[2]), Extension: extension})
			}
		}
		if len(c.Words) > 0 && c.Words[0] == "invariants" {
			return annot.Invariants{Replaced: w.Renamed}
		}
		return w
	})
}
