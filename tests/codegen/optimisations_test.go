package codegen

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/backend"
	"minicc/mid/pipeline"
)

// Each optimisation of the back end leaves a mark on the code of @f, and with -fno-NAME it does not.
var marks = map[string]struct {
	source string
	// amd64 and arm64 match the text of @f, in which a semicolon ends each line. One is empty if the target has no use for it.
	amd64, arm64 string
	// vanishes marks a pattern that the optimisation removes.
	vanishes bool
}{
	"callee-clobbers": {source: `
		proc @leaf (x) -> i64 {noinline} = return x * x
		proc @f (a, b) -> i64 = let c = call.i64 @leaf(a) in return c + b`,
		amd64: `pushq`, arm64: `x19`, vanishes: true},
	"shrink-wrap": {source: `
		declare @g
		proc @f (n) -> i64 = if n < 2 then return n else let m = call.i64 @g(n) in return m + n`,
		amd64: `^cmpq`, arm64: `^cmp`},
	"sibling-calls": {source: `
		declare @g
		proc @f (n) -> i64 = let m = call.i64 @g(n + 1) in return m`,
		amd64: `jmp g`, arm64: `;b g`},
	"hoist-constants": {source: `
		proc @f (x) -> i64 =
		  fun loop (y) = let z = y * 81985529216486895 + 1 in if z < 0 then loop (z) else return z
		  in loop (x)`,
		amd64: `movabsq.*:;`, arm64: `movk.*:;`},
	"sink-steps": {source: `
		declare @pause
		proc @f (p, n) -> i64 =
		  fun loop (i) = let j = i + 3 in store(p, i) {volatile}; if j < n then loop (j) else return 0
		  in loop (0)`,
		amd64: `movq %\w+, \(%rdi\);addq \$3`, arm64: `str [^;]*;add [^;]*#3`},
	"duplicate-tails": {source: `
		proc @f (p) -> i64 =
		  fun next (q, x) =
		    switch load.i64(q) & 3
		    case 0 then next (q + 8, x * x)
		    case 1 then next (q + 16, x + q)
		    case 2 then next (q + 24, x ^ 5)
		    case 3 then return x
		    else unreachable
		  in next (p, 1)`,
		amd64: `(jmp \*.*){3}`, arm64: `(;br .*){3}`},
	"combine-accesses": {source: `
		proc @f (p, x) -> i64 = store(p, x); store(p + 8, x); return p + 16`,
		arm64: `stp x1, x1, \[x0\], #16`},
	"align-loops": {source: `
		proc @f (p) -> i64 =
		  fun loop (q) = let r = load.i64(q) in if r != 0 then loop (r) else return q
		  in loop (p)`,
		amd64: `\.p2align 6,,`, arm64: `\.p2align 6,,`},
}

func TestOptimisationsOfTheBackEnd(t *testing.T) {
	rows := backend.Passes()
	rows = rows[slices.IndexFunc(rows, func(e pipeline.Entry) bool { return e.Name == "sink-steps" }):]
	for _, name := range pipeline.Names(rows, func(e pipeline.Entry) bool { return e.Optional }) {
		mark, ok := marks[name]
		if !ok {
			t.Errorf("%s has no test", name)
			continue
		}
		for target, pattern := range map[string]string{"amd64": mark.amd64, "arm64": mark.arm64} {
			if pattern == "" {
				continue
			}
			t.Run(name+"/"+target, func(t *testing.T) {
				t.Parallel()
				path := filepath.Join(t.TempDir(), "f.il")
				if err := os.WriteFile(path, []byte(mark.source), 0o644); err != nil {
					t.Fatal(err)
				}
				for flag, want := range map[string]bool{"-O1": !mark.vanishes, "-fno-" + name: mark.vanishes} {
					result := minicc.Run(t, ".", "--target="+target, "--semantics=f", "--check=all", flag, "-S", "-o", "-", path)
					if code := onOneLine(result.Stdout); result.Status != 0 || regexp.MustCompile(pattern).MatchString(code) != want {
						t.Errorf("with %s, a match for %s should be %v in\n%s%s", flag, pattern, want, code, result.Stderr)
					}
				}
			})
		}
	}
}

// onOneLine returns the instructions, labels and alignments of the function f.
func onOneLine(assembly string) string {
	_, body, _ := strings.Cut(assembly, "\nf:\n")
	body, _, _ = strings.Cut(body, "\t.cfi_endproc")
	var code strings.Builder
	for line := range strings.Lines(body) {
		if !strings.HasPrefix(line, "\t.cfi") {
			code.WriteString(strings.TrimSpace(line) + ";")
		}
	}
	return code.String()
}
