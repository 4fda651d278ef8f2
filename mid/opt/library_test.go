package opt_test

import (
	"fmt"
	"testing"

	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/opt/calls"
)

// expandedResult runs the body after ExpandLibraryCalls. There is no library, so a call that is left gets stuck.
func expandedResult(t *testing.T, data, body string) (result int64, expanded bool) {
	t.Helper()
	m := parseModule(t, "declare @memcmp {library} declare @strlen {library} declare @strcmp {library}\n"+data+"\nproc @f () -> i64 = "+body)
	p := m.Lookup("f").Proc
	calls.ExpandLibraryCalls(p)
	checkModule(t, m)
	if outcome := interp.Call(p, interp.Config{}); outcome.End == interp.Returned {
		return outcome.Results[0].Bits(), true
	}
	return 0, !p.HasLet(il.Call)
}

func TestBlocksAreComparedInEveryByteAndNoOther(t *testing.T) {
	for size := int64(1); size <= 16; size++ {
		for changed := range size + 2 {
			body := fmt.Sprintf("store.i8(@b+%d, 1); let d = call.i32 @memcmp(@a+1, @b+1, %d) in return ne.i64(d, 0)", changed, size)
			if got, ok := expandedResult(t, "data @a {size 20} data @b {size 20}", body); !ok || got != il.Truth(1 <= changed && changed <= size) {
				t.Errorf("%s gives %d (expanded: %t)", body, got, ok)
			}
		}
	}
}

func TestCallsOnStrings(t *testing.T) {
	const data, stays = `data @s {readonly, size 6} = "ab\x00cd" data @open {readonly} = "abc" data @v {size 4} = "xy"`, -1
	for body, want := range map[string]int64{
		"let n = call.i64 @strlen(@s) in return n":                    2,
		"let n = call.i64 @strlen(@s+4) in return n":                  1,
		"let n = call.i64 @strlen(@open) in return n":                 stays,
		"let n = call.i64 @strlen(@v) in return n":                    stays,
		"let n = call.i64 @strlen(@v) in return n == 0":               0,
		"let n = call.i64 @strlen(@v+2) in return n == 0":             1,
		"let d = call.i32 @strcmp(@v, @s+2) in return sext.i64(d)":    'x',
		"let d = call.i32 @strcmp(@v, @s) in return sext.i64(d)":      stays,
		"let d = call.i32 @memcmp(@v, @s, 2) in return lts.i64(d, 0)": stays,
	} {
		if got, expanded := expandedResult(t, data, body); expanded != (want != stays) || expanded && got != want {
			t.Errorf("%s gives %d (expanded: %t), want %d", body, got, expanded, want)
		}
	}
}
