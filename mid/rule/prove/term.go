package main

import (
	"cmp"
	"strconv"

	"minicc/mid/il"
	"minicc/mid/rule"
	"minicc/mid/rule/prove/internal/gosym"
	"minicc/mid/rule/prove/internal/smt"
)

// item is what a term of the rule language stands for. It is one of these.
type item struct {
	// term is a truth, a number of 64 bits, or a relation of 8.
	term   *smt.Term
	typ    il.Type
	op     il.Op
	value  *value
	action *action
	// parts are those of a struct that the word maker makes, or else several results.
	parts []item
	maker string
}

// scope gives names their items, in a rule or in the meaning of a word.
type scope struct {
	*rewrite
	names map[string]item
	// path holds wherever the term at hand counts.
	path                  *smt.Term
	inMeaning, isSupposed bool
	// isExact is set where arithmetic does not wrap.
	isExact bool
	// calls has the results of words, so that to ask for the type of one does not call it twice.
	calls map[*rule.Term]item
}

func (s scope) where(c *smt.Term) scope {
	s.path = smt.All(s.path, c)
	return s
}

func (s scope) require(condition *smt.Term, what string) {
	if s.isSupposed {
		s.assume(smt.Implies(s.path, condition))
	} else {
		s.world.require(smt.Implies(s.path, condition), what)
	}
}

// lookUp finds a name that is bound, or that means something of itself.
func (s scope) lookUp(name string) (item, bool) {
	if it, ok := s.names[name]; ok {
		return it, true
	} else if word := s.Words[name]; word != nil && word.Params == nil {
		return s.call(&rule.Term{Text: name}, nil), true
	} else if t, ok := rule.TypeNamed(name); ok {
		return item{typ: t}, true
	} else if c, ok := rule.RelationNamed(name); ok {
		return item{term: relation(c)}, true
	}
	switch op, isOp := rule.OpNamed(name); {
	case name == "true" || name == "false":
		return item{term: smt.Truth(name == "true")}, true
	case name == "operand" && s.inMeaning:
		return item{value: s.operand}, true
	case name == "objectsMatter" && s.inMeaning:
		return item{term: s.objectsMatter()}, true
	default:
		return item{op: op}, isOp
	}
}

func (s scope) typeNamed(name string) il.Type { return s.eval(&rule.Term{Text: name}, il.Void).typ }

func (s scope) truth(t *rule.Term) *smt.Term {
	if t == nil {
		return yes()
	}
	return s.termOf(t, 0)
}

// exactBits are enough for a product of three numbers.
const exactBits = 256

func (s scope) number(t *rule.Term) *smt.Term {
	if !s.isExact {
		return s.termOf(t, 64)
	} else if t.Kind == rule.Operator {
		return s.termOf(t, exactBits)
	}
	s.isExact = false
	return s.number(t).Resize(exactBits, true)
}

func (s scope) termOf(t *rule.Term, bits int) *smt.Term {
	term := s.eval(t, il.Void).term
	if term == nil || term.Bits != bits {
		fail("%s is no %s", t.Text, map[int]string{0: "truth", 8: "relation", 64: "number"}[bits])
	}
	return term
}

func (s scope) value(t *rule.Term, place il.Type) *value {
	v := s.eval(t, place).value
	if v == nil {
		fail("%s is no value", t.Text)
	}
	return v
}

// eval returns what t stands for. Its place asks for a value of that type, unless that is void. Types are found as the generator finds them.
func (s scope) eval(t *rule.Term, place il.Type) item {
	if t.Type != "" {
		place = s.typeNamed(t.Type)
	}
	switch t.Kind {
	case rule.Name:
		it, ok := s.lookUp(t.Text)
		if !ok {
			fail("%s is not bound", t.Text)
		} else if it.value != nil && t.Type != "" && s.inMeaning {
			return item{value: s.as(it.value, place)}
		}
		return it
	case rule.Number:
		n, err := strconv.ParseInt(t.Text, 0, 64)
		if err != nil {
			fail("%v", err)
		} else if place == il.Void {
			return item{term: smt.Number(n, 64)}
		}
		return item{value: s.constant(place, smt.Number(n, 64))}
	case rule.Constant:
		if place == il.Void && s.inMeaning {
			place = il.I64
		}
		return item{value: s.constant(cmp.Or(place, s.typeNamed("T")), s.number(t.Args[0]))}
	case rule.Operator:
		return item{term: s.operate(t)}
	}
	if s.isOperation(t) {
		return s.apply(t, cmp.Or(place, s.typeOf(t), s.typeNamed("T")))
	} else if it, ok := s.builtIn(t, place); ok {
		return it
	} else if _, ok := s.calls[t]; !ok {
		var args []item
		for _, arg := range t.Args {
			args = append(args, s.eval(arg, il.Void))
		}
		s.calls[t] = s.call(t, args)
	}
	return s.calls[t]
}

func (s scope) isOperation(t *rule.Term) bool {
	_, isOp := rule.OpNamed(t.Text)
	return t.Kind == rule.Apply && isOp && (s.inMeaning || s.Words[t.Text] == nil && s.TableNamed(t.Text) == nil)
}

// typeOf returns the type that the value t has wherever it stands, or void.
func (s scope) typeOf(t *rule.Term) il.Type {
	switch op, _ := rule.OpNamed(t.Text); {
	case t.Type != "":
		return s.typeNamed(t.Type)
	case t.Kind == rule.Name || t.Kind == rule.Apply && !s.isOperation(t) && t.Text != "either":
		if v := s.eval(t, il.Void).value; v != nil {
			return v.t
		}
	case t.Kind != rule.Apply || len(t.Args) == 0:
	case op == il.Select || t.Text == "either":
		return s.typeOf(t.Args[len(t.Args)-1])
	case op.Info().Shape == il.Uniform || op.Info().Shape == il.Shift:
		return s.typeOf(t.Args[0])
	}
	return il.Void
}

func (s scope) operate(t *rule.Term) *smt.Term {
	left, right := t.Args[0], t.Args[len(t.Args)-1]
	switch {
	case t.Text == "!":
		return smt.Not(s.truth(left))
	case t.Text == "-" && len(t.Args) == 1:
		return s.number(left).Negated()
	case t.Text == "^" && len(t.Args) == 1:
		return smt.Xor.By(s.number(left), -1)
	case t.Text == "&&" || t.Text == "||":
		x := s.truth(left)
		if x.Is(t.Text == "||") {
			return x
		} else if t.Text == "||" {
			return smt.Any(x, s.where(smt.Not(x)).truth(right))
		}
		return smt.All(x, s.where(x).truth(right))
	case t.Text == "==" && s.isExact:
		return smt.Equal(s.number(left), s.number(right))
	case t.Text == "==":
		return s.same(left, right)
	case t.Text == "!=":
		return smt.Not(s.same(left, right))
	}
	result, panics := gosym.Operate(t.Text, s.number(left), s.number(right), true)
	if !s.inMeaning {
		s.require(smt.Not(panics), "the operator "+t.Text+" panics")
	}
	return result
}

// same compares two terms. All NaNs are the same.
func (s scope) same(left, right *rule.Term) *smt.Term {
	switch x := s.eval(left, il.Void); {
	case x.term != nil:
		return smt.Equal(x.term, s.termOf(right, x.term.Bits))
	case x.value != nil && s.inMeaning:
		y := s.as(s.value(right, x.value.t), x.value.t)
		return smt.Equal(cmp.Or(x.value.float, x.value.bits), cmp.Or(y.float, y.bits))
	case x.typ == il.Void && x.op == il.Invalid:
		fail("%s cannot be compared", left.Text)
		return nil
	default:
		y := s.eval(right, il.Void)
		return smt.Truth(x.typ == y.typ && x.op == y.op)
	}
}

// builtIn applies one of the functions from which meanings are made.
func (s scope) builtIn(t *rule.Term, place il.Type) (it item, ok bool) {
	if !s.inMeaning || len(t.Args) == 0 {
		return it, false
	}
	switch x := t.Args[0]; t.Text {
	case "bits":
		it.term = smt.Number(s.eval(x, il.Void).typ.Bits(), 64)
	case "negated":
		r := s.termOf(x, 8)
		it.term = r
		for c := range il.NumConds {
			it.term = smt.If(smt.Equal(r, relation(c)), relation(c.Negated()), it.term)
		}
	case "typeOf":
		it.typ = s.value(x, il.Void).t
	case "num":
		it.term = s.value(x, il.Void).number()
	case "isPoison":
		it.term = s.value(x, il.Void).poison
	case "isConstant":
		it.term = s.value(x, il.Void).isConstant
	case "isCurrent":
		it.term = s.isCurrent(s.value(x, il.Void))
	case "register":
		it.value = s.as(s.value(x, il.Void), il.I64)
	case "exactly":
		s.isExact = true
		it.term = s.truth(x)
	case "results":
		it.parts = []item{s.eval(x, place), s.eval(t.Args[1], place)}
	case "result":
		i, _ := s.number(x).Int64()
		it = s.eval(t.Args[1], place).parts[i]
	case "either":
		it = s.either(s.truth(x), t.Args[1], t.Args[2], place)
	default:
		return it, false
	}
	return it, true
}

func (s scope) either(c *smt.Term, then, otherwise *rule.Term, place il.Type) item {
	if c.Is(true) {
		return s.eval(then, place)
	} else if c.Is(false) {
		return s.eval(otherwise, place)
	}
	x, y := s.where(c).eval(then, place), s.where(smt.Not(c)).eval(otherwise, place)
	switch {
	case x.term != nil && y.term != nil:
		return item{term: smt.If(c, x.term, y.term)}
	case x.value != nil && y.value != nil && x.value.t == y.value.t:
		return item{value: either(c, x.value, y.value)}
	case pick(s.world, true, false):
		s.assume(c)
		return x
	}
	s.assume(smt.Not(c))
	return y
}

// as returns v at the type t. Only a register can be read at another type than its value's.
func (s scope) as(v *value, t il.Type) *value {
	if v.t == t {
		return v
	}
	s.require(smt.Truth(s.inRegisters && v.t.IsInt() == t.IsInt()), "a value of the type "+v.t.String()+" stands for one of "+t.String())
	register := smt.Concat(v.above, v.bits)
	read := s.valueOf(t, register.Extract(0, s.width(t)))
	read.poison, read.above = v.poison, smt.Concat(read.above, register).Extract(read.bits.Bits, registerBits)
	return read
}

// apply makes a new let of the type typ.
func (s scope) apply(t *rule.Term, typ il.Type) item {
	op, _ := rule.OpNamed(t.Text)
	if len(t.Args) != int(op.Info().Arity) || (op == il.Cmp) != (t.Relation != nil) {
		fail("%s has the wrong form", t.Text)
	} else if !op.Is(il.Computes) {
		return s.act(t, op, typ)
	}
	l := let{op: op, t: typ, noWrap: no()}
	if t.NoWrap != nil {
		l.noWrap = s.truth(t.NoWrap)
	}
	if op == il.Cmp {
		l.relation, typ = s.termOf(t.Relation, 8), cmp.Or(s.typeOf(t.Args[0]), s.typeOf(t.Args[1]), s.typeNamed("T"))
	}
	args, types := make([]*value, len(t.Args)), make([]il.Type, len(t.Args))
	for i, arg := range t.Args {
		switch shape := op.Info().Shape; {
		case shape == il.Convert, op == il.Select && i == 0, shape == il.Shift && i == 1 && arg.Kind == rule.Apply:
			args[i] = s.value(arg, il.Void)
		case shape == il.Shift && i == 1:
			args[i] = s.value(arg, typ)
		default:
			args[i] = s.as(s.value(arg, typ), typ)
		}
		types[i] = args[i].t
	}
	isWellTyped := l.isWellTyped(types...)
	if s.require(isWellTyped, t.Text+" is ill typed"); isWellTyped.Is(false) {
		return item{value: s.valueOf(l.t, s.fresh("", s.width(l.t)))}
	}
	v, stuck := s.compute(l, args...)
	s.require(smt.Not(stuck), t.Text+" is stuck")
	v.isConstant = smt.Truth(s.inMeaning && op.Info().Shape == il.Convert && t.Args[0].Kind == rule.Constant) // as a float is written
	if op == il.Sub || op == il.MinS || op == il.MinU || op == il.MaxS || op == il.MaxU {
		s.escaped = append(s.escaped, args[0].object, args[1].object)
	}
	return item{value: v}
}
