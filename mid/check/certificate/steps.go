package certificate

import (
	"cmp"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/il"
)

// Each function here starts one kind of step, on its input.

// Parameters starts the step that makes IL/I coherent. Its annotation is the globals of the output.
func Parameters(p *il.Proc) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	s, source := start("parameters", p), check.TakeSnapshot(p)
	s.finish = func() error {
		s.sets("globals", check.Globals(p))
		s.proc("output", p)
		return check.AddedParameters(source, p)
	}
	return s
}

// Renaming starts the step that renames apart.
func Renaming(p *il.Proc) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	s, source := start("renaming", p), check.TakeSnapshot(p)
	s.finish = func() error {
		s.proc("output", p)
		return check.Renaming(source, p)
	}
	return s
}

// UCE starts a step of unreachable code elimination.
func UCE(p *il.Proc, reachable annot.Reachability) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	s, verdict, rest := start("uce", p), check.Reachability(p, reachable), check.WithoutUnreachable(p, reachable)
	s.marked("reachable", reachable, 1)
	s.finish = func() error {
		s.proc("output", p)
		return cmp.Or(verdict, rest.Is(p))
	}
	return s
}

// DVE starts a step of dead variable elimination.
func DVE(p *il.Proc, liveness annot.TrueLiveness) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	var rest check.Digest
	s, verdict := start("dve", p), check.WithoutDead(p, liveness, &rest)
	s.marked("everywhere", liveness.Everywhere, 0)
	s.sets("entry", liveness.Entry)
	s.finish = func() error {
		s.proc("output", p)
		return cmp.Or(verdict, rest.Is(p))
	}
	return s
}

// SCCP starts a step of constant propagation.
func SCCP(p *il.Proc, constants annot.Constants) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	s, verdict := start("sccp", p), check.Constants(p, constants)
	s.types(p)
	s.pairs("known", p, constants.Known, func(_, known il.Value) bool { return known != il.None })
	s.marked("executable", constants.Executable, 1)
	s.evaluations(p, constants.Known)
	s.finish = func() error {
		s.proc("output", p)
		return verdict
	}
	return s
}

// GVN starts a step of value numbering.
func GVN(p *il.Proc, numbering annot.Numbering) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	s, verdict := start("gvn", p), check.Numbering(p, numbering)
	s.types(p)
	s.pairs("class", p, numbering.Class, func(v, class il.Value) bool { return class != v })
	s.pairs("replacement", p, numbering.Replacement, func(_, by il.Value) bool { return by != il.None })
	s.finish = func() error {
		s.proc("output", p)
		return verdict
	}
	return s
}

// Assignment starts the step that gives each variable of machine code a location. That leaves p as it is, so there is no output.
func Assignment(p *il.Proc, assignment []il.Location) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	s, verdict := start("assignment", p), check.Assignment(p, assignment)
	s.types(p)
	s.sets("globals", check.Globals(p))
	s.section("spilled", func() {
		for v := range p.Values {
			if p.Values[v].Spilled {
				number(&s.writer, v)
			}
		}
	})
	s.section("locations", func() {
		for v, loc := range assignment {
			if loc != il.Nowhere {
				number(&s.writer, v)
				number(&s.writer, loc+1)
			}
		}
	})
	s.finish = func() error { return verdict }
	return s
}

// Allocation starts the step that runs from before spilling to after de-SSA.
func Allocation(p *il.Proc) *Step {
	if p.Checks.Certify == nil {
		return nil
	}
	s, source := newStep("allocation", p), p.Clone()
	s.opcodes.copyWidth = func(p *il.Proc, l *il.Let) int64 {
		if s.located {
			return held(l.Type)
		}
		return min(held(l.Type), held(p.TypeOf(l.Dst())), held(p.TypeOf(l.Args[0])))
	}
	s.proc("input", p)
	s.types(p)
	s.finish = func() error {
		s.located = true
		s.label(p)
		s.slots(p)
		s.proc("output", p)
		return check.Allocation(source, p)
	}
	return s
}
