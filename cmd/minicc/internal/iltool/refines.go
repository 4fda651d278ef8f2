package iltool

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"minicc/mid/interp"
)

// refines is "minicc il refines".
func (c *command) refines() error {
	var semantics reading
	var s search
	c.Var(&semantics, "semantics", "")
	entry := c.String("entry", "", "")
	s.addFlags(c)
	if err := c.parseFlags(2, math.MaxInt, "before.il after.il ..."); err != nil {
		return err
	}
	if err := s.checkFlags(c); err != nil {
		return err
	}
	var sides []side
	for _, path := range c.Args() {
		f, err := c.load(path, *entry)
		if err == nil {
			err = f.refuseMachineCode("run")
		}
		if err != nil {
			return err
		}
		if sides = append(sides, side{f, semantics.of(f)}); (f.term == nil) != (sides[0].term == nil) {
			return fmt.Errorf("of %s and %s, one is a term and the other a module", sides[0].name, f.name)
		}
	}
	test := s.refineTerms
	if sides[0].term == nil {
		test = s.refinePrograms
	}
	summary, err := test(sides[0], sides[1:])
	if b, ok := errors.AsType[*breach](err); ok {
		c.status = exitNo
		_, err = fmt.Fprintln(c.stdout, b)
	} else if err == nil {
		_, err = fmt.Fprintln(c.stdout, "no breach found", summary)
	}
	return err
}

// A breach is a run of a file that the original does not allow.
type breach struct{ name, reason string }

func (b *breach) Error() string { return fmt.Sprintf("does not refine: %s: %s", b.name, b.reason) }

// refinePrograms runs whole programs, without arguments or input.
func (s *search) refinePrograms(before side, later []side) (summary string, err error) {
	const defaultFuel = 100_000_000
	run, err := before.wholeRun()
	if err != nil {
		return "", err
	}
	original := interp.Record(run, s.fuelOr(defaultFuel))
	for _, after := range later {
		if run, err = after.wholeRun(); err != nil {
			return "", err
		}
		if err := original.RefinedBy(run); err != nil {
			return "", &breach{after.name, err.Error()}
		}
	}
	return "in one run, " + before.extent(original), nil
}

// wholeRun links s, and uses it up.
func (s side) wholeRun() (interp.Run, error) {
	program, err := s.program(s.semantics)
	return func(config interp.Config) interp.Outcome {
		config.Semantics = s.semantics
		return program.run(config)
	}, err
}

// extent says how much a run of f asks of the others.
func (f *file) extent(o interp.Original) string {
	switch {
	case o.IsComplete():
		return fmt.Sprintf("which is complete: %v after %d steps", o, o.Steps)
	case o.Fork != nil:
		return fmt.Sprintf("which is cut short: %s", f.locate(o.Fork.Stack, o.Fork.What+" depends on a choice"))
	case o.End == interp.Stuck && !o.Unsupported:
		return "which is undefined: " + f.locate(o.Stack, o.Reason)
	}
	return "which is cut short: " + f.locate(o.Stack, o.String())
}

func (s *search) refineTerms(before side, later []side) (summary string, err error) {
	complete := 0
	for _, after := range later {
		s.sides, s.random = [2]side{before, after}, rand.New(rand.NewPCG(s.seed, 0))
		s.findNotable()
		for run := range s.runs {
			inputs, actions := s.inputs(run), script{more: func() int64 { return s.number(run) }}
			runOf := func(side side) interp.Run {
				values, failure := parseInputs(side.term, inputs)
				err = cmp.Or(err, failure)
				return func(config interp.Config) interp.Outcome {
					config.Semantics, config.Extern, config.OpenWorld = side.semantics, actions.replay(), true
					return interp.Term(side.term, config, values)
				}
			}
			first, second := runOf(before), runOf(after)
			if err != nil {
				return "", err
			}
			original := interp.Record(first, s.fuelOr(termFuel))
			if err := original.RefinedBy(second); err != nil {
				return "", &breach{after.name, fmt.Sprintf("%v\n  witness: %s", err, spellRun(inputs, actions.results))}
			}
			if original.IsComplete() {
				complete++
			}
		}
	}
	return fmt.Sprintf("in %d runs, of which %d are complete", s.runs*len(later), complete), nil
}
