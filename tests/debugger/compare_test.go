package debugger_test

import (
	"fmt"
	"slices"
	"strings"
)

// A tally counts what a comparison has found.
type tally struct {
	stops int
	// values counts those that the reference has at these stops, and shown those that gdb has for minicc too.
	values, shown int
	// undecided counts the stops that match none of the reference, at a time when it no longer recorded their line.
	undecided int
	// lostArguments counts the values that are not shown at the entry of their function.
	lostArguments int
	wrong         []string
}

func (t *tally) add(other tally) {
	t.stops, t.values, t.shown, t.undecided = t.stops+other.stops, t.values+other.values, t.shown+other.shown, t.undecided+other.undecided
	t.lostArguments, t.wrong = t.lostArguments+other.lostArguments, append(t.wrong, other.wrong...)
}

func (t tally) String() string {
	return fmt.Sprintf("%d stops, %d values, %d shown (%d%%); %d stops undecided, %d wrong",
		t.stops, t.values, t.shown, 100*t.shown/max(t.values, 1), t.undecided, len(t.wrong))
}

// compare finds each stop of a run among those of the reference. Optimised code passes some lines without a stop, but
// the others must come in the same order and at the same ticks, and all values of a stop must be those of one moment.
func compare(reference, run recording) (t tally) {
	type moment struct{ line, tick int }
	candidates, hasLine := map[moment][]int{}, map[int]bool{}
	for i, s := range reference.Stops {
		candidates[moment{s.Line, s.Tick}] = append(candidates[moment{s.Line, s.Tick}], i)
	}
	for _, p := range reference.places {
		hasLine[p.Line] = true
	}
	now := 0
	for _, s := range run.Stops {
		list := candidates[moment{s.Line, s.Tick}]
		if s.Line == atTick && list == nil || s.Line != atTick && !hasLine[s.Line] {
			continue
		}
		from, _ := slices.BinarySearch(list, now)
		var best *tally
		for _, i := range list[from:] {
			if found := compareStacks(reference.Stops[i], s); best == nil || len(found.wrong) < len(best.wrong) {
				best = &found
			}
			if len(best.wrong) == 0 {
				now = i
				break
			}
		}
		switch end, isFull := reference.Full[s.Line]; {
		case best != nil && len(best.wrong) == 0:
			t.add(*best)
		case isFull && end <= s.Tick:
			t.undecided++
		case best == nil:
			t.wrong = append(t.wrong, fmt.Sprintf("at %#x, tick %d: the source is not at line %d", s.Address, s.Tick, s.Line))
		default:
			t.wrong = append(t.wrong, fmt.Sprintf("at %#x, tick %d: %s", s.Address, s.Tick, strings.Join(best.wrong, "; ")))
		}
	}
	return t
}

// recordedFrames is as many as record.py looks at.
const recordedFrames = 3

// compareStacks allows for the frames that tail calls have replaced.
func compareStacks(reference, s stop) tally {
	t, rest := tally{stops: 1}, reference.Frames
	// A step, or a breakpoint on a line, stops short of the inlined calls that begin there.
	for len(s.Frames) > 1 && s.Line != atTick && s.Frames[0].IsInlined && s.Frames[0].Function != rest[0].Function {
		s.Frames = s.Frames[1:]
	}
	for depth, f := range s.Frames {
		isInnermost := depth == 0 && s.Line != atTick
		var best *tally
		for i, other := range rest {
			if other.Function == f.Function && (other.Line == f.Line || isInnermost && s.Line < 0) && (i == 0 || !isInnermost) {
				if found := compareFrames(other, f); best == nil || len(found.wrong) < len(best.wrong) {
					best = &found
				}
				if len(best.wrong) == 0 {
					rest = rest[i+1:]
					break
				}
			}
		}
		switch {
		case best != nil:
			if t.add(*best); isInnermost && s.Line < 0 {
				t.lostArguments += best.values - best.shown
			}
		case depth > 0 && len(reference.Frames) == recordedFrames:
			return t
		default:
			t.wrong = append(t.wrong, fmt.Sprintf("frame %d is %s, line %d", depth, f.Function, f.Line))
		}
	}
	return t
}

// holdsAddress recognises the integers in which package cgen hides a pointer.
func holdsAddress(name string) bool {
	return strings.HasPrefix(name, "word") || strings.HasPrefix(name, "bytes")
}

func compareFrames(reference, f frame) (t tally) {
	for name, want := range reference.Values {
		got, isThere := f.Values[name]
		if want == arbitrary || holdsAddress(name) {
			continue
		}
		if t.values++; !isThere || got == optimisedOut {
			continue
		}
		if t.shown++; got != want {
			t.wrong = append(t.wrong, fmt.Sprintf("%s in %s, line %d, is %s, not %s", name, f.Function, f.Line, got, want))
		}
	}
	slices.Sort(t.wrong)
	return t
}

// compareEverywhere is for a run that stops within statements too, where the reference has no
// moment to match. Each value must be one that its variable has in the reference at about that tick.
func compareEverywhere(reference, run recording) (t tally) {
	type variable struct {
		function, name string
		tick           int
	}
	had, incomplete := map[variable][]string{}, map[string]int{}
	for _, s := range reference.Stops {
		if end, isFull := reference.Full[s.Line]; isFull {
			old, ok := incomplete[s.Frames[0].Function]
			if !ok || end < old {
				incomplete[s.Frames[0].Function] = end
			}
		}
		for _, f := range s.Frames {
			for name, value := range f.Values {
				for tick := s.Tick - 1; tick <= s.Tick+1; tick++ {
					if v := (variable{f.Function, name, tick}); !slices.Contains(had[v], value) {
						had[v] = append(had[v], value)
					}
				}
			}
		}
	}
	for _, s := range run.Stops {
		t.stops++
		for _, f := range s.Frames {
			if end, ok := incomplete[f.Function]; ok && end <= s.Tick+1 {
				continue
			}
			for name, got := range f.Values {
				values := had[variable{f.Function, name, s.Tick}]
				if values == nil || slices.Contains(values, arbitrary) || holdsAddress(name) {
					continue
				}
				if t.values++; got == optimisedOut {
					continue
				}
				if t.shown++; !slices.Contains(values, got) {
					t.wrong = append(t.wrong, fmt.Sprintf("at %#x, tick %d: %s in %s, line %d, is %s, not one of %v", s.Address, s.Tick, name, f.Function, f.Line, got, values))
				}
			}
		}
	}
	return t
}
