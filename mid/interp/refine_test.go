package interp_test

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/tests/toolchain"
)

// runs returns a run of the body of @f for each of a few arguments.
func runs(t *testing.T, rest, body string) (all []interp.Run) {
	t.Helper()
	file, err := text.Parse("case", rest+"proc @f (n) -> i64 = "+body)
	if err == nil {
		err = file.Verify()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, body)
	}
	for _, n := range []int64{1, 0, 77, -5, 1 << 20, math.MaxInt64, math.MinInt64} {
		all = append(all, func(config interp.Config) interp.Outcome {
			config.Semantics, config.OpenWorld = interp.Imperative, true
			return interp.Call(file.Lookup("f").Proc, config, interp.Int(n))
		})
	}
	return all
}

// breaches returns all that the refinement test says of two bodies.
func breaches(t *testing.T, rest, before, after string) (said string) {
	t.Helper()
	later := runs(t, rest, after)
	for i, run := range runs(t, rest, before) {
		if err := interp.Record(run, 1000).RefinedBy(later[i]); err != nil {
			said += err.Error() + "\n"
		}
	}
	return said
}

func TestRefinement(t *testing.T) {
	with := regexp.MustCompile(`(?m)^with (.*\n)`)
	for _, c := range strings.Split(toolchain.Read(t, "testdata/refinement.txt"), "\n== ")[1:] {
		title, c, _ := strings.Cut(c, "\n")
		t.Run(title, func(t *testing.T) {
			rest := ""
			for _, match := range with.FindAllStringSubmatch(c, -1) {
				rest += match[1]
			}
			sides := strings.Split(with.ReplaceAllString(c, ""), "\n=")
			for _, side := range append(sides[1:], ">"+sides[0]) {
				if after, isRight := strings.CutPrefix(side, ">"); isRight {
					if said := breaches(t, rest, sides[0], after); said != "" {
						t.Errorf("%s\nis refused: %s", after, said)
					}
					continue
				}
				want, after, _ := strings.Cut(strings.TrimPrefix(side, "/> "), "\n")
				if said := breaches(t, rest, sides[0], after); !strings.Contains(said, want) {
					t.Errorf("of %s\nthe test says %q, want %q", after, said, want)
				}
			}
		})
	}
}
