package main

import (
	"cmp"
	"math/bits"
	"slices"

	"minicc/mid/il"
	"minicc/mid/rule"
	"minicc/mid/rule/prove/internal/smt"
)

// A pattern is read backwards: these methods return the most general thing that it matches, and bind its names.

// variable returns any value of the type t.
func (s scope) variable(name string, t il.Type) *value {
	v := s.valueOf(t, s.fresh(name, s.width(t)))
	if t.HasConstants() {
		v.isConstant = smt.Var("constant "+factName("", []item{{term: v.bits}}), 0)
	}
	if s.inRegisters {
		return v
	}
	v.poison = smt.All(smt.Var("poison "+factName("", []item{{term: v.bits}}), 0), smt.Not(v.isConstant))
	if name != "" {
		s.exhibits[len(s.exhibits)-1].poison = v.poison
	}
	if t == il.I64 && name != "" {
		v.object = smt.If(v.isConstant, v.object, s.fresh("the object of "+name, objectBits))
		s.asPointers = append(s.asPointers, smt.Any(v.object.Equals(0), smt.Less(smt.Number(1, 64), v.bits, false))) // no object lies at 0 or 1
	}
	return v
}

// bind gives a new name its item. If the name is not new, the two must be the same.
func (s scope) bind(name string, it item) {
	switch old, ok := s.lookUp(name); {
	case name == "":
	case !ok:
		s.names[name] = it
	case it.typ != il.Void:
		s.assume(smt.Truth(old.typ == it.typ))
	default:
		fail("%s cannot be bound twice", name)
	}
}

// matchTerm is for a number, a truth or a relation. A new name stands for any that has so many bits.
func (s scope) matchTerm(t *rule.Term, bits int, widen func(*smt.Term) *smt.Term) *smt.Term {
	if _, ok := s.lookUp(t.Text); t.Kind == rule.Name && !ok {
		s.names[t.Text] = item{term: widen(s.fresh(t.Text, bits))}
	}
	return s.eval(t, il.Void).term
}

func itself(t *smt.Term) *smt.Term { return t }

// typeFor returns each type among those given that a value which matches t may have.
func (s scope) typeFor(t *rule.Term, among []il.Type) il.Type {
	if known, ok := s.lookUp(t.Type); ok && t.Type != "" {
		s.assume(smt.Truth(slices.Contains(among, known.typ)))
		return known.typ
	} else if known := s.names[t.Text]; t.Kind == rule.Name && known.value != nil {
		s.assume(smt.Truth(slices.Contains(among, known.value.t)))
		return known.value.t
	}
	return s.pickType(cmp.Or(t.Alias, t.Text), among)
}

// match is for a value of the type typ.
func (s scope) match(t *rule.Term, typ il.Type) (v *value) {
	s.bind(t.Type, item{typ: typ})
	op, isOp := rule.OpNamed(t.Text)
	switch {
	case t.Kind == rule.Name:
		if _, ok := s.names[t.Text]; !ok {
			s.names[t.Text] = item{value: s.variable(t.Text, typ)}
		}
		v = s.value(&rule.Term{Text: t.Text}, il.Void)
		s.assume(smt.Truth(v.t == typ))
	case t.Kind == rule.Number || t.Kind == rule.Constant:
		s.assume(smt.Truth(typ.IsInt()))
		n := s.matchTerm(numberIn(t), s.width(typ), func(n *smt.Term) *smt.Term { return n.Resize(64, true) })
		v = s.constant(typ, n)
		s.assume(smt.Equal(v.number(), n))
	case isOp:
		v = s.matchLet(t, op, typ, false).value
		s.assume(smt.Truth(v != nil))
	case s.TableNamed(t.Text) != nil:
		v = s.matchView(s.TableNamed(t.Text), t.Args, typ)
	case len(t.Args) == 1:
		v = s.match(t.Args[0], typ)
		s.assume(s.call(&rule.Term{Text: t.Text}, []item{{value: v}}).term)
	default:
		fail("%s is no operation, and no word that guards one pattern", t.Text)
	}
	s.bind(t.Alias, item{value: v})
	return v
}

func numberIn(t *rule.Term) *rule.Term {
	if t.Kind == rule.Constant {
		return t.Args[0]
	}
	return &rule.Term{Kind: rule.Number, Text: t.Text}
}

// matchCount is for the count of a shift of the type typ. Only its low bits matter, so a constant without a name need not have each type.
func (s scope) matchCount(t *rule.Term, typ il.Type) *value {
	if t.Kind != rule.Number && t.Kind != rule.Constant {
		return s.match(t, s.typeFor(t, intTypes))
	}
	width := bits.TrailingZeros(uint(typ.Bits()))
	n := s.matchTerm(numberIn(t), width, func(n *smt.Term) *smt.Term { return n.Resize(64, false) })
	s.assume(smt.Equal(n.Extract(0, width).Resize(64, false), n))
	if t.Alias == "" && t.Type == "" {
		return s.constant(typ, n)
	}
	v := s.constant(s.typeFor(t, intTypes), smt.Concat(s.fresh("", 64-width), n.Extract(0, width)))
	s.bind(t.Type, item{typ: v.t})
	s.bind(t.Alias, item{value: v})
	return v
}

// matchLet is for a let of the type typ. One that is not the root has run, so its result is settled.
func (s scope) matchLet(t *rule.Term, op il.Op, typ il.Type, isRoot bool) item {
	if len(t.Args) != int(op.Info().Arity) || (op == il.Cmp) != (t.Relation != nil) {
		fail("%s has the wrong form", t.Text)
	} else if !op.Is(il.Computes) {
		return s.matchAction(t, op, typ, isRoot)
	}
	l := let{op: op, t: typ, noWrap: no()}
	s.assume(smt.Truth(typ.IsInt() && op.Is(il.OnInts) || !typ.IsInt() && op.Is(il.OnFloats)))
	if op == il.Cmp {
		l.relation = s.matchTerm(t.Relation, 8, itself)
	}
	if t.NoWrap != nil {
		l.noWrap = s.matchTerm(t.NoWrap, 0, itself)
	}
	args, types := make([]*value, len(t.Args)), make([]il.Type, len(t.Args))
	for i, arg := range t.Args {
		switch {
		case op.Info().Shape == il.Shift && i == 1:
			args[i] = s.matchCount(arg, typ)
		case op == il.Select && i == 0, op == il.Lane && i == 1:
			args[i] = s.match(arg, s.typeFor(arg, intTypes))
		case op == il.Lane:
			args[i] = s.match(arg, il.Vector(typ, int(16/typ.Size())))
		case op == il.Cmp && i == 1:
			args[i] = s.match(arg, types[0])
		case op == il.Cmp || op.Info().Shape == il.Convert:
			isIllTyped := func(from il.Type) bool { return l.isWellTyped(from, from).Is(false) }
			args[i] = s.match(arg, s.typeFor(arg, slices.DeleteFunc(slices.Clone(scalarTypes), isIllTyped)))
		default:
			args[i] = s.match(arg, typ)
		}
		types[i] = args[i].t
	}
	s.assume(l.isWellTyped(types...))
	s.usePointers(op, args)
	v, stuck := s.compute(l, args...)
	if s.assume(smt.Not(stuck)); isRoot {
		s.operand = args[0]
		return item{value: v}
	}
	if v.isArbitrary, v.isRounded = no(), false; t.NoWrap == nil && op.Is(il.Overflows) && typ.IsInt() && !s.inRegisters {
		v.poison = smt.Any(v.poison, s.fresh("", 0)) // it may have made a promise
	}
	return item{value: v}
}

// usePointers assumes that a value which belongs to an object is used as C uses a pointer.
func (s scope) usePointers(op il.Op, args []*value) {
	x, y := args[0].object, args[len(args)-1].object
	condition := smt.All(x.Equals(0), y.Equals(0))
	switch op {
	case il.Copy, il.Freeze, il.Opaque, il.Cmp, il.Select:
		return
	case il.Add:
		condition = smt.Any(x.Equals(0), y.Equals(0))
	case il.Sub:
		condition = smt.Equal(x, y)
	}
	s.asPointers = append(s.asPointers, condition)
}

// matchView is for a value of the type typ, of which a table makes what the patterns match.
func (s scope) matchView(table *rule.Table, patterns []*rule.Term, typ il.Type) *value {
	v := s.variable("", typ)
	inner := s.enterTable(table, []item{{value: v}})
	switch inner.needs(table.Name, table.Meaning); {
	case s.makerOf(table.Result) != nil && table.Is != nil && table.Is.Text == "v":
		// The solver does better with the value that the parts make, than with one that equals it.
		result := item{maker: table.Result, parts: s.matchFields(table.Result, patterns)}
		s.assume(inner.meets(table, result))
		v.bits = s.as(s.supposing().meaningOf(result, typ).value, typ).bits
	case s.makerOf(table.Result) != nil:
		inner.supposeResult(table, item{maker: table.Result, parts: s.matchFields(table.Result, patterns)})
	case len(patterns) == 1:
		inner.supposeResult(table, item{value: s.match(patterns[0], s.typeFor(patterns[0], scalarTypes))})
	default:
		fail("%s takes one pattern", table.Name)
	}
	return v
}

// matchFields is for the parts of a struct.
func (s scope) matchFields(maker string, patterns []*rule.Term) (parts []item) {
	goTypes := s.fieldTypes(maker)
	if len(patterns) != len(goTypes) {
		fail("expected patterns for the parts of a %s", maker)
	}
	for i, t := range patterns {
		if goTypes[i] == "il.Value" {
			parts = append(parts, item{value: s.match(t, s.typeFor(t, scalarTypes))})
			continue
		} else if _, ok := s.lookUp(t.Text); t.Kind == rule.Name && !ok {
			s.names[t.Text] = s.anyOf(t.Text, goTypes[i])
		}
		parts = append(parts, s.eval(t, il.Void))
	}
	return parts
}
