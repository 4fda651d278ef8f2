package calls_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"minicc/mid/check/audit"
	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/opttest"
)

// expandedResult runs the body after ExpandLibraryCalls. There is no library, so a call that is left gets stuck.
func expandedResult(t *testing.T, data, body string) (result int64, expanded bool) {
	t.Helper()
	m := opttest.ParseModule(t, "declare @memcmp {library} declare @strlen {library} declare @strcmp {library} declare @strncmp {library}\n"+data+"\nproc @f () -> i64 = "+body)
	p := m.Lookup("f").Proc
	audit.New().Open(p)
	calls.ExpandLibraryCalls(p)
	opttest.CheckModule(t, m)
	if outcome := interp.Call(p, interp.Config{}); outcome.End == interp.Returned {
		return outcome.Results[0].Bits(), true
	}
	if !p.HasLet(il.Call) {
		t.Errorf("%s: %s does not return", data, body)
	}
	return 0, false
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

// Each string fills its object, so a load past its end gets stuck.
func TestStringsAreComparedAsFarAsTheyAgree(t *testing.T) {
	for _, constant := range []string{"", "a", "ab", "\xffb"} {
		for _, variable := range []string{"", "a", "b", "ab", "ac", "abc", "bb", "\xffa"} {
			data := fmt.Sprintf("data @c {readonly} = %q data @v = %q", constant+"\x00", variable+"\x00")
			within := func(n int) int {
				return strings.Compare(variable[:min(n, len(variable))], constant[:min(n, len(constant))])
			}
			for call, want := range map[string]int{"strcmp(@v, @c)": within(9), "strcmp(@c, @v)": -within(9),
				"strncmp(@v, @c, 1)": within(1), "strncmp(@c, @v, 2)": -within(2), "strncmp(@v, @c, -1)": within(9)} {
				if got, ok := expandedResult(t, data, "let d = call.i32 @"+call+" in return sext.i64(d)"); !ok || cmp.Compare(got, 0) != want {
					t.Errorf("%s: %s gives %d (expanded: %t), want the sign %d", data, call, got, ok, want)
				}
			}
		}
	}
}

func TestCallsOnStrings(t *testing.T) {
	const data, stays = `data @s {readonly, size 6} = "ab\x00cd" data @open {readonly} = "abc" data @long {readonly, size 4} = "xyz" data @v {size 4} = "xy"`, -1
	for body, want := range map[string]int64{
		"let n = call.i64 @strlen(@s) in return n":                       2,
		"let n = call.i64 @strlen(@s+4) in return n":                     1,
		"let n = call.i64 @strlen(@open) in return n":                    stays,
		"let n = call.i64 @strlen(@v) in return n":                       stays,
		"let n = call.i64 @strlen(@v) in return n == 0":                  0,
		"let n = call.i64 @strlen(@v+2) in return n == 0":                1,
		"let d = call.i32 @strcmp(@v, @v+1) in return sext.i64(d)":       stays,
		"let d = call.i32 @strcmp(@v, @open+1) in return sext.i64(d)":    stays,
		"let d = call.i32 @strcmp(@v, @long) in return sext.i64(d)":      stays,
		"let d = call.i32 @strncmp(@v, @long, -1) in return sext.i64(d)": stays,
		"let d = call.i32 @strncmp(@v, @long, 3) in return sext.i64(d)":  -'z',
		"let d = call.i32 @strcmp(@long, @long) in return sext.i64(d)":   0,
		"let d = call.i32 @strcmp(@long+3, @long) in return sext.i64(d)": -'x',
		"let d = call.i32 @strcmp(@long, @s) in return sext.i64(d)":      'x' - 'a',
		"let d = call.i32 @strncmp(@long, @s, 0) in return sext.i64(d)":  0,
		"let d = call.i32 @strcmp(@long, @open) in return sext.i64(d)":   stays,
		"let d = call.i32 @memcmp(@v, @s, 2) in return lts.i64(d, 0)":    stays,
	} {
		if got, expanded := expandedResult(t, data, body); expanded != (want != stays) || expanded && got != want {
			t.Errorf("%s gives %d (expanded: %t), want %d", body, got, expanded, want)
		}
	}
}
