//go:build linux

package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"
)

// kindOf returns the kind of pass that a file belongs to, or "" if it gets no faults.
func kindOf(path string) string {
	for _, k := range []struct{ name, files string }{
		{"", `^mid/opt/opttest/`},
		{"analyses", `^mid/analysis/`},
		{"SSA construction", `^mid/ssa/`},
		{"rewriting", `^mid/opt/simplify/`},
		{"control flow", `^mid/opt/control/`},
		{"memory", `^mid/opt/memory/`},
		{"calls", `^mid/opt/calls/`},
		{"vectors", `^mid/opt/loop/vector`},
		{"loops", `^mid/opt/loop/`},
		{"scalars", `^mid/opt/`},
		{"selection", `^backend/(isel/|\w+64/(select\w*|address|rules)\.go)`},
		{"registers", `^mid/regalloc/`},
	} {
		if regexp.MustCompile(k.files).MatchString(path) {
			return k.name
		}
	}
	return ""
}

// goEnvironment is that of the Makefile's builds, whose cache is then shared.
func goEnvironment() []string {
	return append(os.Environ(), "CGO_ENABLED=0", "GOFLAGS=-trimpath "+os.Getenv("GOFLAGS"))
}

// passPackages matches the packages that have files of some kind.
func passPackages() []string {
	return []string{"./mid/analysis/...", "./mid/ssa/...", "./mid/opt/...", "./mid/regalloc/...", "./backend/isel", "./backend/amd64", "./backend/arm64"}
}

// listFaults returns every fault that the wanted files of some packages can have.
func listFaults(ctx context.Context, root string, wanted func(path string) bool, patterns ...string) (faults []*fault, err error) {
	loaded, err := packages.Load(&packages.Config{
		Context: ctx, Dir: root, Env: goEnvironment(), Mode: packages.NeedName | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo,
	}, patterns...)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(loaded, func(a, b *packages.Package) int { return cmp.Compare(a.PkgPath, b.PkgPath) })
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			return nil, p.Errors[0]
		}
		for _, syntax := range p.Syntax {
			file := p.Fset.File(syntax.Pos())
			name := path.Join(strings.TrimPrefix(p.PkgPath, "minicc/"), filepath.Base(file.Name()))
			if !wanted(name) {
				continue
			}
			text, err := os.ReadFile(file.Name())
			if err != nil {
				return nil, err
			}
			faults = append(faults, findFaults(&source{path: name, text: string(text)}, file, syntax, p.TypesInfo)...)
		}
	}
	return faults, nil
}

// shuffle puts faults in the seed's order. Each line has one before any has a second,
// so the long lines of generated code weigh no more than others.
func shuffle(faults []*fault, seed uint64) {
	rand.New(rand.NewPCG(seed, 1)).Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
	type line struct {
		*source
		number int
	}
	random, seen, place := rand.New(rand.NewPCG(seed, 2)), map[line]int{}, map[*fault]float64{}
	for _, f := range faults {
		place[f] = float64(seen[line{f.source, f.line}]) + random.Float64()
		seen[line{f.source, f.line}]++
	}
	slices.SortStableFunc(faults, func(a, b *fault) int { return cmp.Compare(place[a], place[b]) })
}

// plant returns the text of each source with its faults of the batch in it. Their numbers count from 1.
func plant(batch []*fault) map[*source]string {
	type rankedEdit struct {
		edit
		// At one offset, brackets close from the inside and then open from the outside.
		rank int
	}
	edits := map[*source][]rankedEdit{}
	for i, f := range batch {
		open := f.open
		open.text = strings.ReplaceAll(open.text, "#", strconv.Itoa(i+1))
		edits[f.source] = append(edits[f.source], rankedEdit{open, f.rank}, rankedEdit{f.between, f.rank}, rankedEdit{f.close, -1 - f.rank})
	}
	texts := map[*source]string{}
	for s, list := range edits {
		list = append(list, rankedEdit{edit: edit{s.header, s.header, `; import "minicc/tests/mutants/planted"`}})
		slices.SortFunc(list, func(a, b rankedEdit) int { return cmp.Or(a.from-b.from, a.rank-b.rank) })
		var text strings.Builder
		done := 0
		for _, e := range list {
			text.WriteString(s.text[done:e.from] + e.text)
			done = e.to
		}
		texts[s] = text.String() + s.text[done:]
	}
	return texts
}

// build makes an executable of a package, with some of the module's sources replaced.
func build(ctx context.Context, root, pkg, executable string, texts map[*source]string) error {
	var overlay struct{ Replace map[string]string }
	overlay.Replace = map[string]string{}
	for s, text := range texts {
		file := executable + "-" + strings.ReplaceAll(s.path, "/", "-")
		overlay.Replace[filepath.Join(root, s.path)] = file
		if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
			return err
		}
	}
	list, _ := json.Marshal(overlay)
	if err := os.WriteFile(executable+".json", list, 0o644); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, "go", "build", "-overlay", executable+".json", "-ldflags=-w", "-o", executable, pkg)
	cmd.Dir, cmd.Env = root, goEnvironment()
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("building %s with the faults: %w\n%s", pkg, err, output)
	}
	return nil
}
