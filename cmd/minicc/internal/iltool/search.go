package iltool

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// A search looks for inputs and results of actions on which two terms have different traces.
type search struct {
	sides [2]side
	seed  uint64
	runs  int
	fuel  int64 // zero for the default

	random *rand.Rand
	// notable holds the numbers at which behaviour is likely to change: those in the terms, and the limits of the types.
	notable []int64
}

func (s *search) addFlags(c *command) {
	c.Uint64Var(&s.seed, "seed", 1, "")
	c.IntVar(&s.runs, "runs", 1000, "")
	c.Int64Var(&s.fuel, "fuel", 0, "")
}

func (s *search) checkFlags(c *command) error {
	if s.runs < 1 || c.Changed("fuel") && s.fuel < 1 {
		return errors.New("--runs and --fuel must be at least 1")
	}
	return nil
}

// termFuel is the default for each run of a term.
const termFuel = 10_000

func (s *search) fuelOr(fallback int64) int64 { return cmp.Or(s.fuel, fallback) }

func (s *search) compareTerms() (verdict string, different bool, err error) {
	s.random = rand.New(rand.NewPCG(s.seed, 0))
	s.findNotable()
	unfinished, stuck := 0, 0
	for run := range s.runs {
		inputs := s.inputs(run)
		actions := script{more: func() int64 { return s.number(run) }}
		var outcomes [2]interp.Outcome
		for i, side := range s.sides {
			config := interp.Config{Semantics: side.semantics, Fuel: s.fuelOr(termFuel), Extern: actions.replay(), Tolerant: true, OpenWorld: true, DetectLoops: true}
			if outcomes[i], err = side.execute(config, inputs); err != nil {
				return "", false, err
			}
		}
		switch a, b := outcomes[0], outcomes[1]; {
		case !a.Agrees(b):
			return s.witness(inputs, actions.results, a, b), true, nil
		case a.End == interp.OutOfFuel || b.End == interp.OutOfFuel:
			unfinished++
		case a.End == interp.Stuck:
			stuck++
		}
	}
	return fmt.Sprintf("no difference found in %d runs (%d ran out of fuel, %d were stuck on both sides)\n", s.runs, unfinished, stuck), false, nil
}

// A script gives the nth action of each run the same result.
type script struct {
	results []int64
	more    func() int64
}

// replay returns an interp.Config's Extern, for one run.
func (s *script) replay() func(string, []interp.Value) (int64, bool) {
	next := 0
	return func(string, []interp.Value) (int64, bool) {
		if next++; next > len(s.results) {
			s.results = append(s.results, s.more())
		}
		return s.results[next-1], true
	}
}

func (s *search) findNotable() {
	s.notable = []int64{math.MinInt64, math.MaxInt64, math.MinInt32, math.MaxInt32, math.MaxUint32, 255, 64}
	for _, side := range s.sides {
		p := side.term
		for v := range il.Value(len(p.Values)) {
			if n, ok := p.IntValue(v); ok {
				s.notable = append(s.notable, n)
			}
		}
		for _, b := range p.Blocks {
			for _, c := range b.Term.Cases {
				s.notable = append(s.notable, c.Lo, c.Hi)
			}
		}
	}
}

// number returns a value for the given run. The early runs have small ones, which make the simplest witnesses.
func (s *search) number(run int) int64 {
	const smallRuns = 50
	switch kind := s.random.IntN(10); {
	case run < smallRuns:
		return s.random.Int64N(int64(2 + run/5))
	case kind < 4:
		return s.random.Int64N(24) - 8
	case kind < 8:
		return s.notable[s.random.IntN(len(s.notable))] + s.random.Int64N(3) - 1
	}
	return int64(s.random.Uint64()) >> s.random.IntN(64)
}

// inputs returns a value for each input of either side, as "il run" takes them.
func (s *search) inputs(run int) (args []string) {
	types := make(map[string]il.Type)
	var names []string
	for _, side := range s.sides {
		for _, v := range side.term.Entry().Params {
			name, t := side.term.Values[v].Name, side.term.TypeOf(v).Elem()
			if types[name] == il.Void {
				names = append(names, name)
			}
			types[name] = min(t, cmp.Or(types[name], t)) // a value of the narrower type suits both
		}
	}
	slices.Sort(names)
	for _, name := range names {
		if n, t := s.number(run), types[name]; t.IsInt() {
			args = append(args, fmt.Sprintf("%s=%d", name, t.Wrap(n)))
		} else {
			args = append(args, fmt.Sprintf("%s=%v", name, s.float(n)))
		}
	}
	return args
}

func (s *search) float(n int64) float64 {
	special := []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1)}
	if s.random.IntN(10) == 0 {
		return special[s.random.IntN(len(special))]
	}
	return float64(n) / float64(1+s.random.IntN(3))
}

// witness describes two traces that differ, with the arguments for "il run" that repeat them.
func (s *search) witness(inputs []string, supplied []int64, a, b interp.Outcome) string {
	shared := 0
	for shared < min(len(a.Trace), len(b.Trace)) && a.Trace[shared].Equal(b.Trace[shared]) {
		shared++
	}
	witness := spellRun(inputs, supplied[:min(shared+eventsShown, len(supplied))])
	return "different\n  witness: " + witness + "\n" + s.table(describe(a, shared), describe(b, shared))
}

// spellRun returns the arguments for "il run" that give a term its inputs, and its actions their results.
func spellRun(inputs []string, results []int64) string {
	var list []string
	for _, n := range results {
		list = append(list, strconv.FormatInt(n, 10))
	}
	if len(list) > 0 {
		inputs = append(inputs, "--extern="+strings.Join(list, ","))
	}
	return cmp.Or(strings.Join(inputs, " "), "none is needed, for there are no inputs")
}

// eventsShown is how many events of a trace are shown on either side of the first difference.
const eventsShown = 4

// describe spells the part of a trace around the event with the given index.
func describe(o interp.Outcome, around int) string {
	var parts []string
	first, end := max(around-eventsShown, 0), min(around+eventsShown, len(o.Trace))
	if first > 0 {
		parts = append(parts, "...")
	}
	for _, e := range o.Trace[first:end] {
		parts = append(parts, e.String())
	}
	switch {
	case end < len(o.Trace):
		parts = append(parts, "...")
	case o.End == interp.Returned:
		parts = append(parts, "result "+o.String())
	default:
		parts = append(parts, o.String())
	}
	return strings.Join(parts, "; ")
}
