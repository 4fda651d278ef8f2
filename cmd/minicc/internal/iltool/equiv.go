package iltool

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
)

// A side is one of the two programs that are compared, with its reading.
type side struct {
	*file
	semantics interp.Semantics
}

// equiv is "minicc il equiv".
func (c *command) equiv() error {
	semantics, entry := c.StringSlice("semantics", nil, ""), c.String("entry", "", "")
	var s search
	s.addFlags(c)
	if err := c.parseFlags(2, 2, "a.il b.il"); err != nil {
		return err
	}
	if len(*semantics) > 2 {
		return errors.New("--semantics takes one reading for both sides, or one for each, as in f,i")
	}
	if err := s.checkFlags(c); err != nil {
		return err
	}
	for i := range s.sides {
		var r reading
		if len(*semantics) > 0 {
			if err := r.Set((*semantics)[i%len(*semantics)]); err != nil {
				return err
			}
		}
		f, err := c.load(c.Arg(i), *entry)
		if err != nil {
			return err
		}
		s.sides[i] = side{f, r.of(f)}
	}
	verdict, different, err := s.decide()
	if err != nil {
		return err
	}
	if different {
		c.status = exitNo
	}
	_, err = io.WriteString(c.stdout, verdict)
	return err
}

// decide returns one of the three verdicts.
func (s *search) decide() (verdict string, different bool, err error) {
	a, b := s.sides[0], s.sides[1]
	if (a.term == nil) != (b.term == nil) {
		return "", false, fmt.Errorf("of %s and %s, one is a term and the other a module", a.name, b.name)
	}
	switch {
	case a.isFunctional() && b.isFunctional() && alphaEquivalent(a.file, b.file):
		return "equivalent: they differ only in the names of what they bind (α-equivalence)\n", false, nil
	case a.semantics == b.semantics && text.Module(a.Module) == text.Module(b.Module):
		return "equivalent: they are the same program\n", false, nil
	}
	if err := errors.Join(a.refuseMachineCode("run"), b.refuseMachineCode("run")); err != nil {
		return "", false, err
	}
	if a.term == nil {
		return s.comparePrograms()
	}
	return s.compareTerms()
}

// isFunctional reports whether s has its IL/F traces. Only those are kept by α-equivalence.
func (s side) isFunctional() bool {
	return s.semantics == interp.Functional ||
		!slices.ContainsFunc(s.Procs(), func(p *il.Proc) bool { return check.Coherent(p) != nil })
}

func alphaEquivalent(a, b *file) bool {
	if a.term != nil && a.term.Bare && len(a.Procs())+len(b.Procs()) == 2 && !hasData(a) && !hasData(b) {
		return check.AlphaEquivalent(a.term, b.term)
	}
	return outline(a.Module) == outline(b.Module) && slices.EqualFunc(a.Procs(), b.Procs(), func(p, q *il.Proc) bool {
		return p.Sym.Name == q.Sym.Name && check.AlphaEquivalent(p, q)
	})
}

func hasData(f *file) bool {
	return slices.ContainsFunc(f.Symbols, func(sym *il.Symbol) bool { return sym.Data != nil })
}

// outline returns the text of m without the bodies of its procedures.
func outline(m *il.Module) string {
	bare := *m
	bare.Symbols = make([]*il.Symbol, len(m.Symbols))
	for i, sym := range m.Symbols {
		declaration := *sym
		declaration.Proc, bare.Symbols[i] = nil, &declaration
	}
	return text.Module(&bare)
}

// comparePrograms runs two whole programs, without arguments or input.
func (s *search) comparePrograms() (verdict string, different bool, err error) {
	const defaultFuel = 1_000_000_000
	var outcomes [2]interp.Outcome
	var streams [2][2]strings.Builder
	for i, side := range s.sides {
		config := interp.Config{Semantics: side.semantics, Fuel: s.fuelOr(defaultFuel), Tolerant: true, Stdout: &streams[i][0], Stderr: &streams[i][1]}
		if outcomes[i], err = side.execute(config, nil); err != nil {
			return "", false, err
		}
	}
	unfinished := outcomes[0].End == interp.OutOfFuel || outcomes[1].End == interp.OutOfFuel
	for stream, name := range []string{"standard output", "standard error"} {
		x, y := streams[0][stream].String(), streams[1][stream].String()
		if x == y || unfinished && (strings.HasPrefix(x, y) || strings.HasPrefix(y, x)) {
			continue
		}
		line, x, y := firstDifferentLine(x, y)
		return fmt.Sprintf("different: line %d of %s\n%s", line, name, s.table(fmt.Sprintf("%q", x), fmt.Sprintf("%q", y))), true, nil
	}
	if !outcomes[0].Agrees(outcomes[1]) {
		return "different: the runs end in different ways\n" + s.table(describe(outcomes[0], 0), describe(outcomes[1], 0)), true, nil
	}
	return "no difference found in one run\n" + s.table(outcomes[0].String(), outcomes[1].String()), false, nil
}

func firstDifferentLine(x, y string) (line int, left, right string) {
	xs, ys := append(strings.SplitAfter(x, "\n"), ""), append(strings.SplitAfter(y, "\n"), "")
	for xs[line] == ys[line] {
		line++
	}
	return line + 1, xs[line], ys[line]
}

// table says what each side did.
func (s *search) table(descriptions ...string) string {
	var lines strings.Builder
	for i, side := range s.sides {
		fmt.Fprintf(&lines, "  %s as %s: %s\n", side.name, side.semantics, descriptions[i])
	}
	return lines.String()
}
