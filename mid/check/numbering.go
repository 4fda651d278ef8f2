package check

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// Numbering checks the result of GVN, as the validator of the CompCert SSA paper
// does: the classes are a congruence, and each replacement is in scope.
func Numbering(p *il.Proc, numbering annot.Numbering) error {
	class := numbering.Class
	if len(class) != len(p.Values) || len(numbering.Replacement) != len(p.Values) {
		return Site{Proc: p}.Violates("congruence", "the numbering is for another procedure")
	}
	n, err := verifyNesting(p)
	if err != nil {
		return err
	}
	bindings, err := renamedApart(p)
	if err != nil {
		return err
	}
	for v := range il.Value(len(class)) {
		representative, at := class[v], bindings[v]
		s := Site{p, p.Blocks[at.block], at.let(p)}
		if representative != v && (class[representative] != representative || !congruent(p, class, at, bindings[representative]) ||
			p.TypeOf(v) != p.TypeOf(representative)) {
			return s.Violates("congruence", "%v and %v are in one class, but are not computed alike", v, representative)
		}
		switch by := numbering.Replacement[v]; {
		case by == il.None:
		case class[by] != representative || numbering.Replacement[by] != il.None:
			return s.Violates("congruence", "%v is replaced by %v, which is in another class or is replaced itself", v, by)
		case !n.covers(bindings[by], at) && (bindings[by] != at || at.index != asParameter):
			return s.Violates("replacement in scope", "%v is replaced by %v, which is not in scope there", v, by)
		}
	}
	return congruentArguments(p, class)
}

// congruent reports whether two bindings give equal values, if their operands
// of one class are equal. The arguments of parameters are left for later.
func congruent(p *il.Proc, class []il.Value, a, b binding) bool {
	x, y := a.let(p), b.let(p)
	if x == nil || y == nil {
		return a == b && a.index == asParameter && a.block != 0
	}
	if !p.IsPure(x) || !p.IsPure(y) || x.Op != y.Op || x.Type != y.Type || x.From != y.From || x.Cond != y.Cond ||
		len(x.Outs) != 1 || len(y.Outs) != 1 || len(x.Args) != len(y.Args) {
		return false
	}
	same := func(v, w il.Value) bool { return class[v] == class[w] }
	return slices.EqualFunc(x.Args, y.Args, same) || p.Info(x.Op).Is(il.Commutative) &&
		same(x.Args[0], y.Args[1]) && same(x.Args[1], y.Args[0]) && slices.EqualFunc(x.Args[2:], y.Args[2:], same)
}

// congruentArguments checks that parameters of one class get arguments of one class.
func congruentArguments(p *il.Proc, class []il.Value) error {
	var argument []il.Value // by parameter, on the edge at hand
	for _, b := range p.Blocks {
		for _, e := range b.Succs {
			if !slices.ContainsFunc(e.To.Params, func(v il.Value) bool { return class[v] != v }) {
				continue
			}
			if argument == nil {
				argument = make([]il.Value, len(p.Values))
			}
			for i, v := range e.To.Params {
				argument[v] = e.Args[i]
			}
			for _, v := range e.To.Params {
				if x, y := argument[v], argument[class[v]]; class[x] != class[y] {
					return Site{p, b, b.Term}.Violates("congruence", "%v and %v are in one class, but get %v and %v", v, class[v], x, y)
				}
			}
		}
	}
	return nil
}
