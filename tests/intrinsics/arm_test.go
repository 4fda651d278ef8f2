package intrinsics

import (
	"path/filepath"
	"testing"

	"minicc/frontend/target"
	"minicc/tests/toolchain"
)

func armAttribute(string) string { return "arch=armv8.4-a+crypto+sha3" }

func TestNEON(t *testing.T) {
	t.Parallel()
	const commuting = `v(add|padd|mul|ml[as]|fm[as]).*`
	s := suite{
		table: "neon", prelude: "#include <arm_neon.h>\n", attribute: armAttribute,
		builds:       []build{{"-O0", ""}, {"-O2 -ffp-contract=off", ""}},
		skipped:      `vfm[as]_n_f64`, // which gcc does not fuse
		anySingleNaN: commuting + "_f32", anyDoubleNaN: commuting + "_f64",
	}
	s.run(t, toolchain.Target{Target: target.ARM64()})
}

func TestACLE(t *testing.T) {
	t.Parallel()
	s := suite{
		table: "acle", prelude: "#include <arm_acle.h>\n", attribute: armAttribute,
		builds:  []build{{"-O2", ""}},
		skipped: `__(ror|clz|cls|rbit|rev|nop|yield|wf|sev).*`,
	}
	s.run(t, toolchain.Target{Target: target.ARM64()})
}

// The functions that those two skip are held to the standard.
func TestACLEBeyondGCC(t *testing.T) {
	t.Parallel()
	program := filepath.Join(t.TempDir(), "acle")
	minicc.Compile(t, "testdata", "--target=arm64", "acle.c", "-o", program)
	toolchain.Run(t, ".", toolchain.Target{Target: target.ARM64()}.Command(t, program)...)
}

func TestNEONUnderPressure(t *testing.T) {
	t.Parallel()
	arm64, program := toolchain.Target{Target: target.ARM64()}, filepath.Join(t.TempDir(), "crowded")
	toolchain.Run(t, "testdata", arm64.Tool(t, "gcc"), "crowded.c", "-o", program)
	want := toolchain.Run(t, ".", arm64.Command(t, program)...)
	for _, level := range []string{"-O0", "-O2"} {
		minicc.Compile(t, "testdata", "--target=arm64", "--check=all", level, "crowded.c", "-o", program)
		if got := toolchain.Run(t, ".", arm64.Command(t, program)...); got != want {
			t.Errorf("at %s it prints %q, not %q", level, got, want)
		}
	}
}
