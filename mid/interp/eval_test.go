package interp_test

import (
	"fmt"
	"testing"

	"minicc/mid/interp"
	"minicc/tests/toolchain"
)

func TestOperations(t *testing.T) {
	const ramp = "let v = setlane(setlane(setlane(splat.i32x4(-1), 1, 2), 2, 3), 3, 70000) in "
	for name, prefix := range map[string]string{"operations": "", "operations on the vector <-1, 2, 3, 70000>": ramp} {
		for src, want := range toolchain.Cases(t, name) {
			if got := runTerm(t, prefix+src, interp.Config{}).String(); got != want {
				t.Errorf("%s gives %s, want %s", src, got, want)
			}
		}
	}
}

// The state is amd64's: MXCSR has the mode in bits 13 and 14, and the flags in its lowest six.
func TestVolatileOperations(t *testing.T) {
	const program = `proc @f () = call @__minicc_set_fp_state(%d);
		let x = %s {volatile} in extern show (x, call @__minicc_get_fp_state() & 0x3f); return`
	for mode, state := range map[string]int{"to nearest": 0x1f80, "down": 0x3f80, "up": 0x5f80, "to zero": 0x7f80} {
		for src, want := range toolchain.Cases(t, "result and flags, rounding "+mode) {
			outcome := runTerm(t, fmt.Sprintf(program, state, src), interp.Config{})
			if got, want := fmt.Sprint(outcome.Trace), "[0 = show("+want+")]"; got != want {
				t.Errorf("%s, rounding %s, gives %s, want %s", src, mode, got, want)
			}
		}
	}
}
