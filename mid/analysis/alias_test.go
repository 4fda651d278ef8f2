package analysis_test

import (
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/il/text"
)

func TestALoadMayDependOnWhatComesBefore(t *testing.T) {
	const module = `il 1
		data @open {size 8, align 8} data @hidden {local, size 8, align 8} data @fixed {readonly} = "constant"
		proc @fill (a) = store(a, 3); return
		proc @f (p, q, r restrict, i) -> i64 = slot $s {size 16, align 8} `
	for _, c := range []struct {
		before, load string
		may          bool
	}{
		{"store(p + 8, 1)", "load(p)", false},
		{"store(p + 7, 1)", "load(p)", true},
		{"store(p + i + 8, 1)", "load(p + i)", false},
		{"store(q, 1)", "load(p)", true},
		{"store(r, 1)", "load(p)", false},
		{"store(q, 1) {class 1}", "load(p) {class 2}", false},
		{"store(p + (i & 4), 1) {class 1}", "load(p) {class 2}", true},
		{"store(p, 1)", "load(@open)", true},
		{"store(p, 1)", "load(@hidden)", false},
		{"store(p, 1)", "load(@fixed)", false},
		{"store(q, @hidden); store(p, 1)", "load(@hidden)", true},
		{"store(load(p), 1)", "load($s)", false},
		{"store(q, $s); store(load(p), 1)", "load($s)", true},
		{"store(q, $s); store(p, 1)", "load($s)", false},
		{"store(opaque($s), 1)", "load($s)", true},
		{"store(select(i, $s, p), 1)", "load($s)", true},
		{"memcopy($s, p, i)", "load($s+8)", true},
		{"call @fill($s)", "load($s)", true},
		{"call @fill($s)", "load(@open)", false},
		{"call @unknown()", "load(@open)", true},
		{"call @unknown()", "load($s)", false},
	} {
		file, err := text.Parse("case.il", module+c.before+"; let v = "+c.load+" in return v")
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range file.Module.Procs() {
			p.Nest()
		}
		p := file.Module.Lookup("f").Proc
		aliases, lets := analysis.FindAliases(p, analysis.Summarise(file.Module)), p.Entry().Lets
		last := len(lets) - 1
		for !p.IsAction(lets[last]) {
			last--
		}
		if got := aliases.MayChangeLoad(lets[last], aliases.Ref(lets[len(lets)-1])); got != c.may {
			t.Errorf("%s; %s: got %v", c.before, c.load, got)
		}
	}
}
