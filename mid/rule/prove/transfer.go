package main

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/rule/prove/internal/gosym"
	"minicc/mid/rule/prove/internal/smt"
)

// scalarOps returns the computations on scalars that have all the flags.
func scalarOps(flags il.Flags) []il.Op {
	return slices.DeleteFunc(il.OpsWith(flags|il.Computes), func(op il.Op) bool { return op.Is(il.MovesLanes) })
}

// anyLet returns a well-typed let with that operation and one of these types, and operands for it that are not poison.
func (w *world) anyLet(op il.Op, among []il.Type) (l let, args []*value) {
	l = let{op: op, t: w.pickType("T", among), noWrap: no()}
	if op == il.Cmp {
		l.relation = w.anyRelation()
	}
	var types []il.Type
	for i, name := range []string{"x", "y", "z"}[:op.Info().Arity] {
		switch shape := op.Info().Shape; {
		case shape == il.Convert, shape == il.Special && i == 0, shape == il.Shift && i == 1:
			types = append(types, w.pickType(name, scalarTypes))
		case op == il.Cmp:
			types = append(types, types[0])
		default:
			types = append(types, l.t)
		}
		args = append(args, w.valueOf(types[i], w.fresh(name, w.width(types[i]))))
	}
	w.assume(l.isWellTyped(types...))
	return l, args
}

func (w *world) anyRelation() *smt.Term {
	c := pick(w, allRelations()...)
	w.picked = append(w.picked, c.String())
	return relation(c)
}

func allRelations() []il.Cond { return slices.Concat(il.CondsOn(il.I64), il.CondsOn(il.F64)) }

// analysis states claims about the Go of package analysis.
type analysis struct {
	*world
	*gosym.Program
}

// forEachOp makes a claim for each operation that may give an integer.
func forEachOp(program *gosym.Program, pos string, state func(analysis, il.Op)) (list []claim) {
	for _, op := range scalarOps(il.OnInts) {
		list = append(list, claim{op.Info().Name, pos, func(w *world) { state(analysis{w, program}, op) }})
	}
	return list
}

// call runs a function, which must not panic.
func (a analysis) call(function string, args ...gosym.Value) gosym.Value {
	result, panics := a.Call(a.Function("mid/analysis", function), args...)
	a.require(smt.Not(panics), function+" panics")
	return result
}

func goNumber[T ~uint8 | ~uint16 | ~int32](n T, bits int) gosym.Value {
	return gosym.Of(smt.Number(int64(n), bits))
}

// inGo returns an il.Proc, an il.Let of it, and a function that gives what is known of each operand.
func (a analysis) inGo(l let, args []*value, known []gosym.Value) (p, inProc, of gosym.Value) {
	record := func(name string, fields map[string]gosym.Value) gosym.Value {
		return gosym.Record(a.Type("mid/analysis", name), fields)
	}
	values, operands := []gosym.Value{record("il.ValueInfo", nil)}, []gosym.Value{}
	for _, arg := range args {
		kind := smt.If(arg.isConstant, goNumber(il.Number, 8).Term, goNumber(il.Variable, 8).Term)
		bits := smt.If(arg.isConstant, arg.number(), smt.Number(0, 64))
		values = append(values, record("il.ValueInfo", map[string]gosym.Value{"Kind": gosym.Of(kind), "Type": goNumber(arg.t, 8), "Bits": gosym.Of(bits)}))
		operands = append(operands, goNumber(il.Value(1+slices.Index(args, arg)), 32))
	}
	fields := map[string]gosym.Value{"Op": goNumber(l.op, 16), "Type": goNumber(l.t, 8), "Args": gosym.Tuple(operands...)}
	if l.op == il.Cmp {
		fields["Cond"] = gosym.Of(l.relation)
	}
	of.Call = func(_ *gosym.Run, _ *smt.Term, v ...gosym.Value) gosym.Value {
		if i, isConstant := v[0].Int64(); isConstant && args[i-1].t.IsInt() {
			return known[i-1]
		}
		fail("it asks about an operand that is no integer")
		return gosym.Value{}
	}
	return record("il.Proc", map[string]gosym.Value{"Values": gosym.Tuple(values...)}), record("il.Let", fields), of
}

// run returns the result of a let that is not stuck.
func (w *world) run(l let, args ...*value) *value {
	v, stuck := w.compute(l, args...)
	w.assume(smt.Not(stuck))
	return v
}

// Ranges

func rangeClaims(program *gosym.Program) []claim {
	// Once saturate is known to give what it should, the other proofs need not look into it.
	list := forEachOp(program.With("minicc/mid/analysis.saturate", gosym.Value{Call: saturated}), "interval_transfer.go", analysis.stateRange)
	add := func(name, pos string, state func(analysis)) {
		list = append(list, claim{name, pos, func(w *world) { state(analysis{w, program}) }})
	}
	add("saturate", "interval_transfer.go", analysis.stateSaturate)
	add("Decides", "interval.go", analysis.stateDecides)
	add("Given", "interval.go", analysis.stateGiven)
	add("sets", "interval.go", analysis.stateSets)
	return list
}

// saturated returns the number of a type that is nearest to a true sum, difference or product, and whether it is that.
func saturated(_ *gosym.Run, _ *smt.Term, args ...gosym.Value) gosym.Value {
	op, _ := args[0].Int64()
	t, _ := args[1].Int64()
	if !slices.Contains([]il.Op{il.Add, il.Sub, il.Mul}, il.Op(op)) || !il.Type(t).IsInt() {
		fail("saturate gets an operation or a type that it is not proved for")
	}
	exact := computeInt(il.Op(op), args[2].Resize(128, true), args[3].Resize(128, true))
	least, greatest := smt.Number(il.Type(t).Min(), 128), smt.Number(il.Type(t).Max(), 128)
	nearest := smt.If(atMost(least, exact), smt.If(atMost(exact, greatest), exact, greatest), least)
	return gosym.Tuple(gosym.Of(nearest.Resize(64, true)), gosym.Of(smt.All(atMost(least, exact), atMost(exact, greatest))))
}

func (a analysis) stateSaturate() {
	op := pick(a.world, il.Add, il.Sub, il.Mul)
	a.picked = append(a.picked, op.Info().Name)
	args := []gosym.Value{goNumber(op, 16), goNumber(a.pickType("T", intTypes), 8), gosym.Of(a.fresh("x", 64)), gosym.Of(a.fresh("y", 64))}
	got, want := a.call("saturate", args...), saturated(nil, nil, args...)
	a.require(smt.Equal(got.Parts[0].Term, want.Parts[0].Term), "it is not the nearest number")
	a.require(smt.Equal(got.Parts[1].Term, want.Parts[1].Term), "it is wrong about being exact")
}

func atMost(x, y *smt.Term) *smt.Term { return smt.Not(smt.Less(y, x, true)) }

func isMember(n *smt.Term, r gosym.Value) *smt.Term {
	return smt.All(atMost(r.Parts[0].Term, n), atMost(n, r.Parts[1].Term))
}

// anyInterval returns one whose ends are numbers of the type t.
func (a analysis) anyInterval(name string, t il.Type) gosym.Value {
	end := func(field string) gosym.Value { return gosym.Of(a.fresh(name+field, a.width(t)).Resize(64, true)) }
	return gosym.Tuple(end(".Lo"), end(".Hi"))
}

// around returns any interval for each integer among the values, which holds it.
func (a analysis) around(values []*value) []gosym.Value {
	list := make([]gosym.Value, len(values))
	for i, v := range values {
		if first := slices.Index(values, v); first < i {
			list[i] = list[first]
		} else if v.t.IsInt() {
			list[i] = a.anyInterval([]string{"x", "y", "z"}[i], v.t)
			a.assume(isMember(v.number(), list[i]))
		}
	}
	return list
}

func (a analysis) staysIn(t il.Type, r gosym.Value) {
	a.require(smt.All(atMost(smt.Number(t.Min(), 64), r.Parts[0].Term), atMost(r.Parts[1].Term, smt.Number(t.Max(), 64))), "the interval leaves its type")
}

func (a analysis) stateRange(op il.Op) {
	l, args := a.anyLet(op, intTypes)
	if op.Info().Shape == il.Uniform && len(args) == 2 && pick(a.world, false, true) {
		args[1], a.picked = args[0], append(a.picked, "y is x")
	}
	l.noWrap = yes()
	v := a.run(l, args...)
	p, inProc, of := a.inGo(l, args, a.around(args))
	result := a.call("IntervalOfLet", p, inProc, of)
	r, fits := result.Parts[0], result.Parts[1].Term
	a.require(smt.Implies(smt.Not(v.poison), isMember(v.number(), r)), "the result lies outside the interval")
	a.require(smt.Implies(fits, smt.Not(v.poison)), "it is said to fit, but overflows")
	a.staysIn(l.t, r)
}

// related returns a relation, whether it holds of two integers, and the arguments with which a method of Interval is asked about them.
func (a analysis) related() (x *value, truth *smt.Term, args []gosym.Value) {
	t, c := a.pickType("T", intTypes), pick(a.world, il.CondsOn(il.I64)...)
	a.picked = append(a.picked, c.String())
	x, y := a.valueOf(t, a.fresh("x", a.width(t))), a.valueOf(t, a.fresh("y", a.width(t)))
	known := a.around([]*value{x, y})
	return x, holds(relation(c), x, y), []gosym.Value{known[0], goNumber(t, 8), goNumber(c, 8), known[1]}
}

func (a analysis) stateDecides() {
	_, truth, args := a.related()
	answer := a.call("Interval.Decides", args...)
	a.require(smt.Implies(answer.Parts[1].Term, smt.Equal(answer.Parts[0].Term, truth)), "it decides wrongly")
}

func (a analysis) stateGiven() {
	x, truth, args := a.related()
	r := a.call("Interval.Given", args...)
	a.require(smt.Implies(truth, isMember(x.number(), r)), "it loses a member")
	a.staysIn(x.t, r)
}

func (a analysis) stateSets() {
	t := a.pickType("T", intTypes)
	n, x, y := a.fresh("n", a.width(t)).Resize(64, true), a.anyInterval("x", t), a.anyInterval("y", t)
	inX, inY := isMember(n, x), isMember(n, y)
	a.require(isMember(n, a.call("FullInterval", goNumber(t, 8))), "FullInterval loses a member")
	a.require(smt.Equal(smt.All(inX, inY), isMember(n, a.call("Interval.Meet", x, y))), "Meet is not the intersection")
	a.require(smt.Implies(smt.Any(inX, inY), isMember(n, a.call("Interval.Join", x, y))), "Join loses a member")
	a.require(smt.Implies(smt.All(inX, a.call("Interval.Within", x, y).Term), inY), "Within is wrong")
	a.require(smt.Implies(inX, smt.Not(a.call("Interval.IsEmpty", x).Term)), "IsEmpty is wrong")
	isNatural, bits := a.call("Interval.IsNatural", x).Term, a.call("Interval.Bits", x).Term
	rest := smt.ShrS.Of(n, smt.If(isNatural, bits, smt.Sub.By(bits, 1)))
	a.require(smt.Implies(inX, smt.Any(rest.Equals(0), smt.All(smt.Not(isNatural), rest.Equals(-1)))), "IsNatural or Bits is wrong")
}

// Known bits

func (a analysis) stateKnownBits(op il.Op) {
	l, args := a.anyLet(op, intTypes)
	isWithin := func(v *value, mask *smt.Term) *smt.Term {
		return smt.And.Of(v.bits.Resize(64, false), smt.Xor.By(mask, -1)).Equals(0)
	}
	masks := make([]gosym.Value, len(args))
	for i, v := range args {
		if !v.t.IsInt() {
			continue
		}
		name := []string{"x", "y", "z"}[i]
		masks[i] = gosym.Of(a.fresh("the mask of "+name, a.width(v.t)).Resize(64, false))
		if i == len(args)-1 && pick(a.world, false, true) {
			v.isConstant, masks[i].Term, a.picked = yes(), v.bits.Resize(64, false), append(a.picked, name+" is a constant")
		} else {
			a.assume(isWithin(v, masks[i].Term))
		}
	}
	p, inProc, of := a.inGo(l, args, masks)
	mask := a.call("OnesOfLet", p, inProc, of).Term
	a.require(isWithin(a.run(l, args...), mask), "the result has a bit that is said to be clear")
	a.require(smt.ShrU.By(mask, l.t.Bits()).Equals(0), "the mask leaves its type")
}

// Folding

func (a analysis) stateFold(op il.Op) {
	l, args := a.anyLet(op, intTypes)
	x, y := args[0], args[len(args)-1]
	a.assume(smt.Truth(x.t.IsInt()))
	var result gosym.Value
	switch {
	case op == il.Cmp:
		truth := a.call("Compare", gosym.Of(l.relation), goNumber(x.t, 8), gosym.Of(x.number()), gosym.Of(y.number()))
		result = gosym.Tuple(a.call("il.Truth", truth), gosym.Of(yes()))
	case op.Info().Shape == il.Convert:
		result = a.call("foldConversion", goNumber(op, 16), goNumber(l.t, 8), goNumber(x.t, 8), gosym.Of(x.number()))
	default:
		result = a.call("foldInt", goNumber(op, 16), goNumber(l.t, 8), gosym.Of(x.number()), gosym.Of(y.number()))
	}
	v, stuck := a.compute(l, args...)
	a.require(smt.Implies(result.Parts[1].Term, smt.All(smt.Not(stuck), refines(a.constant(l.t, result.Parts[0].Term), v))), "it is folded wrongly")
}

func foldClaims(program *gosym.Program) []claim {
	return slices.DeleteFunc(forEachOp(program, "fold.go", analysis.stateFold), func(c claim) bool { return c.name == "ftos" || c.name == "ftou" })
}
