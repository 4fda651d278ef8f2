package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/mid/rule"
	"minicc/mid/rule/prove/internal/gosym"
	"minicc/mid/rule/prove/internal/smt"
	"minicc/tests/toolchain"
)

func start(t *testing.T) *prover {
	toolchain.Find(t, "z3", "z3")
	t.Parallel()
	solver, err := smt.Start()
	toolchain.Check(t, err)
	t.Cleanup(solver.Close)
	return &prover{solver, true, map[smt.Key]bool{}}
}

func moduleRoot(t *testing.T) string {
	root, err := filepath.Abs("../../..")
	toolchain.Check(t, err)
	return root
}

func TestAllIsProvedAtTheNarrowestTypes(t *testing.T) {
	for i, part := range parts("") {
		t.Run(part.name, func(t *testing.T) {
			if _, err := start(t).provePart(parts(moduleRoot(t))[i], regexp.MustCompile(""), io.Discard); err != nil {
				t.Error(err)
			}
		})
	}
}

// A line whose comment says that it fails must fail so.
func TestFalseRulesHaveCounterexamples(t *testing.T) {
	p, root := start(t), moduleRoot(t)
	p.quick = false
	for _, test := range []struct {
		file, dir string
		others    []string
	}{
		{"mid/rule/prove/testdata/simplify.rules", "mid/opt/simplify", []string{"mid/opt/simplify/words.rules"}},
		{"mid/opt/simplify/testdata/false.rules", "mid/opt/simplify", []string{"mid/opt/simplify/words.rules"}},
		{"mid/rule/prove/testdata/amd64.rules", "backend/amd64", []string{"backend/isel/shared.rules", "backend/amd64/*.rules"}},
	} {
		set, err := rule.Load(root, append(test.others, test.file)...)
		toolchain.Check(t, err)
		claims := (&ruleSet{set, gosym.Open(root), test.dir, strings.HasPrefix(test.dir, "backend")}).claims()
		for i, line := range strings.Split(toolchain.Read(t, filepath.Join(root, test.file)), "\n") {
			_, want, fails := strings.Cut(line, "// fails: ")
			if strings.HasSuffix(test.file, "false.rules") && strings.Contains(line, "=>") {
				want, fails = "does not refine the pattern, for T.", true
			}
			at := slices.IndexFunc(claims, func(c claim) bool { return c.pos == fmt.Sprintf("%s:%d", filepath.Base(test.file), i+1) })
			if fails && at < 0 {
				t.Errorf("%s\nmakes no claim", line)
			} else if fails {
				if _, err := p.prove(claims[at]); !strings.Contains(fmt.Sprint(err), want) {
					t.Errorf("%s\ngets %v", line, err)
				}
			}
		}
	}
}

// The proofs are about the source as it stands.
func TestFaultsInTheSourceFail(t *testing.T) {
	p, root := start(t), t.TempDir()
	toolchain.Check(t, os.CopyFS(filepath.Join(root, "mid"), os.DirFS("../..")))
	for _, line := range strings.Split(strings.TrimSpace(toolchain.Read(t, "testdata/faults.txt")), "\n")[1:] {
		fields := strings.Split(line, " | ")
		name, only, _ := strings.Cut(fields[0], "/")
		src, all := toolchain.Read(t, filepath.Join(root, fields[1])), parts(root)
		toolchain.Write(t, root, fields[1], strings.Replace(src, fields[2], fields[3], 1))
		_, err := p.provePart(all[slices.IndexFunc(all, func(p part) bool { return p.name == name })], regexp.MustCompile("^"+only+"$"), io.Discard)
		if !strings.Contains(fmt.Sprint(err), fields[4]) {
			t.Errorf("%s\ngets %v", line, err)
		}
		toolchain.Write(t, root, fields[1], src)
	}
}

func TestTheDocsListTheBounds(t *testing.T) {
	var names []string
	for _, part := range parts(moduleRoot(t)) {
		claims, err := part.claims()
		toolchain.Check(t, err)
		for _, c := range claims {
			names = append(names, part.name+"/"+c.name)
		}
	}
	want := "| claims | proved only |\n|---|---|\n"
	for _, b := range bounds() {
		want += fmt.Sprintf("| `%s` | %v |\n", strings.Join(b.claims, "`, `"), b)
		for _, name := range b.claims {
			if !slices.Contains(names, name) {
				t.Errorf("there is no claim %s", name)
			}
		}
	}
	if !strings.Contains(toolchain.Read(t, "../../../docs/rules.md"), want+"\n") {
		t.Errorf("docs/rules.md must have this table:\n%s", want)
	}
}
