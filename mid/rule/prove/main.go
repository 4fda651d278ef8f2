// Prove proves with z3 what the optimiser takes on trust: its rewrite and selection rules, the transfer
// functions of its analyses, and what its tables say of operations. docs/rules.md says how far that goes.
//
//	go run ./mid/rule/prove [-quick] [-v] [PART[/CLAIM]...]
//
// It reads the rules and the Go from the module's source. CLAIM is a regular expression for a whole name.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"minicc/mid/rule/prove/internal/gosym"
	"minicc/mid/rule/prove/internal/smt"
)

// part is a group of claims that can be proved on its own.
type part struct {
	name   string
	claims func() ([]claim, error)
}

func parts(root string) []part {
	program := gosym.Open(root)
	rulesIn := func(dir string) func() ([]claim, error) {
		return func() ([]claim, error) {
			set, err := loadRules(program, root, dir)
			if err != nil {
				return nil, err
			}
			return set.claims(), nil
		}
	}
	return []part{
		{"simplify", rulesIn("mid/opt/simplify")},
		{"divide", func() ([]claim, error) {
			claims, err := rulesIn("mid/opt/scalar")()
			return append(claims, scalingClaims()...), err
		}},
		{"amd64", rulesIn("backend/amd64")},
		{"arm64", rulesIn("backend/arm64")},
		{"flags", func() ([]claim, error) { return flagClaims(), nil }},
		{"fold", func() ([]claim, error) { return foldClaims(program), nil }},
		{"ranges", func() ([]claim, error) { return rangeClaims(program), nil }},
		{"bits", func() ([]claim, error) { return forEachOp(program, "knownbits.go", analysis.stateKnownBits), nil }},
	}
}

func main() {
	quick := flag.Bool("quick", false, "prove each claim only at the narrowest types that it has")
	verbose := flag.Bool("v", false, "print a line for each claim")
	flag.Parse()
	log := io.Discard
	if *verbose {
		log = os.Stdout
	}
	if err := run(*quick, log, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(quick bool, log io.Writer, selections []string) error {
	root, err := os.Getwd()
	if err != nil {
		return err
	}
	solver, err := smt.Start()
	if err != nil {
		return fmt.Errorf("%w: install Debian's z3", err)
	}
	defer solver.Close()
	p, all := &prover{solver, quick, map[smt.Key]bool{}}, parts(root)
	for i := 0; len(selections) == i && i < len(all); i++ {
		selections = append(selections, all[i].name)
	}
	var failures []error
	for _, selection := range selections {
		name, pattern, _ := strings.Cut(selection, "/")
		i := slices.IndexFunc(all, func(p part) bool { return p.name == name })
		only, err := regexp.Compile("^(" + cmp.Or(pattern, ".*") + ")$")
		if err != nil || i < 0 {
			return fmt.Errorf("%s names no part", selection)
		}
		start, queries := time.Now(), solver.Queries
		proved, err := p.provePart(all[i], only, log)
		fmt.Printf("%-10s %4d claims proved, %6d queries, %5.1f s\n", name, proved, solver.Queries-queries, time.Since(start).Seconds())
		failures = append(failures, err)
	}
	return errors.Join(failures...)
}

// provePart proves the claims whose names match.
func (p *prover) provePart(part part, only *regexp.Regexp, log io.Writer) (proved int, err error) {
	defer catch(&err)
	claims, err := part.claims()
	claims = slices.DeleteFunc(claims, func(c claim) bool { return !only.MatchString(c.name) })
	if err == nil && len(claims) == 0 {
		return 0, fmt.Errorf("%s has no such claim", part.name)
	}
	for _, c := range claims {
		start, queries := time.Now(), p.Queries
		c.name = part.name + "/" + c.name
		widest, failure := p.prove(c)
		if proved++; failure != nil {
			proved--
			err = errors.Join(err, fmt.Errorf("%s: %s: %w", c.pos, c.name, failure))
		}
		fmt.Fprintf(log, "%-32s up to %3d bits, %5d queries, %5.2f s %v\n", c.name, widest, p.Queries-queries, time.Since(start).Seconds(), failure)
	}
	return proved, err
}
