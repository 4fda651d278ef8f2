package iltool

import (
	"fmt"
	"path/filepath"
	"testing"

	"minicc/backend"
	"minicc/mid/il"
	"minicc/mid/opt/scalar"
	"minicc/tests/toolchain"
)

// localCSE removes each pure let that repeats an earlier one of its block, and returns how many it removes.
func localCSE(p *il.Proc) (removed int) {
	var subst il.Subst
	for _, b := range p.Blocks {
		first, kept := make(map[string]il.Value), b.Lets[:0]
		for _, l := range b.Lets {
			if subst.Rewrite(l.Args); p.Info(l.Op).Is(il.Commutative) && l.Args[0] > l.Args[1] {
				l.Args[0], l.Args[1] = l.Args[1], l.Args[0]
			}
			key := fmt.Sprint(l.Op, l.Type, l.Cond, l.Args)
			if earlier, repeats := first[key]; repeats && p.IsPure(l) {
				subst.Set(l.Dst(), earlier)
				removed++
			} else {
				first[key], kept = l.Dst(), append(kept, l)
			}
		}
		b.Lets = kept
	}
	subst.Apply(p)
	return removed
}

// This is the measurement of the CompCert SSA paper: GVN runs right after a CSE
// that looks at one block at a time. With -v it prints the figures of docs/checking.md.
func TestGVNRemovesMoreThanLocalCSE(t *testing.T) {
	kernels, _ := filepath.Glob("../../../../tests/bench/*.c")
	var lets, local, global int
	for _, kernel := range kernels {
		inspect(t, toolchain.Targets()[0], kernel, func(m *il.Module, compiler *backend.Compiler) error {
			compiler.Disabled, compiler.StopAfter = map[string]bool{"gvn": true}, "gvn"
			_, err := compiler.Run(m)
			for _, p := range m.Procs() {
				lets += p.Size() - len(p.Blocks)
				local += localCSE(p)
				before := p.Size()
				scalar.GVN(p)
				global += before - p.Size()
			}
			return err
		})
	}
	t.Logf("%d kernels, %d lets: local CSE removes %d, and GVN %d more (%d%%)", len(kernels), lets, local, global, 100*global/max(local, 1))
	if local == 0 || global < local/4 {
		t.Error("GVN should remove at least the quarter more that the paper reports")
	}
}
