//go:build linux

package main

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"time"
)

// provedPart returns the part of make rules that reads a file's Go, or "" if none does.
func provedPart(path string) string {
	for _, p := range []struct{ part, files string }{
		{"fold", `^mid/analysis/fold\.go`},
		{"ranges", `^mid/analysis/interval`},
		{"bits", `^mid/analysis/knownbits\.go`},
		{"simplify", `^mid/opt/simplify/words\.go`},
		{"divide", `^mid/opt/scalar/divide\.go`},
	} {
		if regexp.MustCompile(p.files).MatchString(path) {
			return p.part
		}
	}
	return ""
}

// A prover runs make rules on a copy of the sources, which it reads as text.
type prover struct {
	*options
	sync.Mutex
	// holds has the parts that have been proved without a fault.
	holds map[string]bool
}

// judge asks the proofs about a fault that has got past the checkers. It tries only their quick form, which CI runs.
func (p *prover) judge(ctx context.Context, r result) (result, error) {
	part := provedPart(r.path)
	if r.verdict != survives || part == "" {
		return r, nil
	}
	p.Lock()
	defer p.Unlock()
	if err := p.prepare(ctx, part); err != nil {
		return r, err
	}
	file := filepath.Join(p.sources(), r.path)
	if err := os.WriteFile(file, []byte(r.mutated()), 0o644); err != nil {
		return r, err
	}
	if proof := p.prove(ctx, part); proof.ending != "" && !proof.overran {
		r.verdict, r.detail = disproved, complaint(proof)
	}
	return r, os.WriteFile(file, []byte(r.text), 0o644)
}

func (p *prover) sources() string    { return filepath.Join(p.scratch, "sources") }
func (p *prover) executable() string { return filepath.Join(p.scratch, "prove") }

// prepare makes sure that a failure of the part will be the fault's doing.
func (p *prover) prepare(ctx context.Context, part string) error {
	if p.holds == nil {
		p.holds = map[string]bool{}
		for _, folder := range []string{"mid", "backend"} {
			if err := os.CopyFS(filepath.Join(p.sources(), folder), os.DirFS(filepath.Join(p.root, folder))); err != nil {
				return err
			}
		}
		if err := build(ctx, p.root, "./mid/rule/prove", p.executable(), nil); err != nil {
			return err
		}
	}
	if p.holds[part] {
		return nil
	}
	p.holds[part] = true
	return p.prove(ctx, part).err("without a fault, the proofs of " + part)
}

func (p *prover) prove(ctx context.Context, part string) outcome {
	return run(ctx, p.sources(), 10*time.Minute, nil, p.executable(), "-quick", part)
}
