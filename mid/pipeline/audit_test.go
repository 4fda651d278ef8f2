package pipeline

import (
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

func TestFaultyPasses(t *testing.T) {
	const source = "proc @f (x, y) -> i64 = let d = x - y in return d"
	swap := func(u *Unit) bool {
		args := u.Proc.Entry().Lets[0].Args
		args[0], args[1] = args[1], args[0]
		return true
	}
	justified := Optional("faulty", func(u *Unit) bool { swap(u); u.Proc.Justify(annot.Moves{}); return true }).Audited(annot.Moves{})
	for _, c := range []struct {
		what             string
		row              Row
		level            CheckLevel
		refusal, undoing string
	}{
		{"a false witness", justified, CheckDefault, "stand-in", ""},
		{"no witness", Optional("faulty", swap).Audited(annot.Moves{}), CheckDefault, "witness", ""},
		{"a change that is not reported", Optional("faulty", func(u *Unit) bool { return !swap(u) }).Audited(annot.Moves{}), CheckDefault, "unchanged", ""},
		{"a step that may be taken back", justified.orUndone(), CheckDefault, "", "stand-in"},
		{"the same under --check=all", justified.orUndone(), CheckAll, "stand-in", ""},
	} {
		file, err := text.Parse("f", source)
		if err != nil {
			t.Fatal(err)
		}
		var undoing string
		pl := &Pipeline{Check: c.level, Undone: func(e *Error) { undoing = e.Err.Error() }}
		p := file.Procs()[0]
		p.Nest()
		before := text.Proc(p)
		if _, err = pl.runOn(file.Module, c.row); !startsWith(err, c.refusal) || !strings.HasPrefix(undoing, c.undoing) || (undoing == "") != (c.undoing == "") {
			t.Errorf("%s: got the error %v, and the undoing %q", c.what, err, undoing)
		}
		if err == nil && text.Proc(p) != before {
			t.Errorf("%s: the procedure is left as\n%s", c.what, text.Proc(p))
		}
	}
}

func (pl *Pipeline) runOn(m *il.Module, row Row) (changed bool, err error) {
	stages, ids := number([]stage{{anyOrder, Rows{row}}})
	r := pl.newRunner(m, ids)
	r.inSSA = true
	return r.runStage(stages[0])
}

func startsWith(err error, rule string) bool {
	failure, _ := err.(*Error)
	return err == nil && rule == "" || failure != nil && rule != "" && failure.IsRejection() && strings.HasPrefix(failure.Err.Error(), rule)
}
