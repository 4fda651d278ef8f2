package meanings

import (
	"fmt"
	"math"
	"math/rand/v2"

	"minicc/backend/isel"
	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/machine"
)

// A form is a machine let with operands of given kinds. An integer variable is an I64, so that all of its register is seen.
type form struct {
	*search
	let      il.Let // without operands
	arity    int
	operands [maxOperands]il.ValueInfo
	// repeats is an operand that is the same variable as the first, or 0.
	repeats int
	// keeps is set if the operands live on after the let.
	keeps bool
}

func (f *form) source(i int) int {
	if i == f.repeats && f.operands[i] == f.operands[0] {
		return 0
	}
	return i
}

// shape leaves out the numbers and the relation.
func (f *form) shape() string {
	s := fmt.Sprint(f.let.Type, f.let.From, len(f.let.Outs))
	for _, info := range f.operands[:f.arity] {
		s += fmt.Sprint(" ", info.Kind)
	}
	return s
}

func (f *form) String() string {
	s := fmt.Sprintf("%s.%v from %v [%v]", f.name, f.let.Type, f.let.From, f.let.Cond)
	for i, info := range f.operands[:f.arity] {
		s += map[il.Kind]string{il.Absent: " _", il.Variable: fmt.Sprintf(" x%d.%v", f.source(i), info.Type), il.Number: fmt.Sprintf(" %#x.%v", info.Bits, info.Type)}[info.Kind]
	}
	return s
}

// search looks for the forms of one operation.
type search struct {
	random  *rand.Rand
	name    string
	op      il.Op
	target  *machine.Description
	meaning machine.Meaning
	types   []il.Type

	evaluator evaluator
	buffer    [maxOperands]machine.Value
}

func pick[T any](s *search, choices ...T) T { return choices[s.random.IntN(len(choices))] }

var (
	edgeInts   = []int64{0, 1, 2, 3, 4, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128, 255, 256, 4095, 4096, 0x7fff, 0xffff, 0xfff000, 1<<24 - 1, 1<<31 - 1, 1 << 31, 1<<32 - 1, 1 << 32, math.MaxInt64}
	edgeFloats = []float64{0, math.Copysign(0, -1), 1, -1, 0.5, -2.5, 3.5, 1e-3, 1e9, 3e9, 1 << 52, 1e19, -1e30, 5e-324, math.Inf(1), math.NaN()}
	// The fixed registers that an operation of amd64 may ask for.
	constraints = []*il.Constraint{
		nil, isel.Fixed([]il.Location{il.Nowhere, 1}, nil), isel.Fixed([]il.Location{0}, []il.Location{0}), isel.Fixed([]il.Location{0}, []il.Location{0, 2}),
	}
)

func (s *search) integer() int64 {
	return pick(s, pick(s, edgeInts...), -pick(s, edgeInts...), ^pick(s, edgeInts...), int64(s.random.Uint64()), s.random.Int64()<<32|pick(s, edgeInts...))
}

// immediate also gives counts, masks, and numbers that are made of two small fields.
func (s *search) immediate() int64 {
	small := func() int64 { return s.random.Int64N(pick[int64](s, 5, 12, 65)) }
	switch s.random.IntN(8) {
	case 0:
		return 0
	case 1, 2:
		return s.integer()
	case 3:
		return s.random.Int64N(16)<<8 | pick(s, 0, small())
	case 4:
		return pick(s, (1<<small()-1)<<small(), 0x0101010101010101*small())
	}
	return small()
}

func (s *search) scalar(t il.Type) interp.Value {
	if t.IsInt() {
		return interp.FromBits(t, s.integer())
	}
	return interp.Float(t, pick(s, pick(s, edgeFloats...), s.random.NormFloat64()*100))
}

func (s *search) value(t il.Type) interp.Value {
	if !t.IsVector() {
		return s.scalar(t)
	}
	v := interp.FromBits(t, s.scalar(t.Elem()).Bits())
	if s.random.IntN(4) == 0 { // or an operation on many lanes would seldom be in range in all
		return v
	}
	for i := range int64(t.Lanes()) {
		v, _ = interp.Eval(il.SetLane, t, 0, v, interp.Int(i), s.scalar(t.Elem()))
	}
	return v
}

func (f *form) variable() il.ValueInfo {
	return variableOf(pick(f.search, il.I64, f.let.Type, f.let.Type, f.let.From, f.let.Type.Elem()))
}

func variableOf(t il.Type) il.ValueInfo {
	if t.IsInt() {
		t = il.I64
	}
	return il.ValueInfo{Kind: il.Variable, Type: t}
}

func (f *form) constant() il.ValueInfo {
	t := pick(f.search, il.I64, f.let.Type, f.let.From)
	if !t.Elem().HasConstants() || t.IsInt() {
		return il.ValueInfo{Kind: il.Number, Type: il.I64, Bits: f.immediate()}
	}
	return il.ValueInfo{Kind: il.Number, Type: t, Bits: f.scalar(t.Elem()).Bits()}
}

// fresh returns any form that has variables and then integers.
func (s *search) fresh() form {
	f := form{search: s, arity: s.random.IntN(maxOperands + 1)}
	t := pick(s, il.I64, il.I32, pick(s, s.types...), pick(s, s.types...))
	f.let = il.Let{Op: s.op, Type: t, From: pick(s, t, il.I64, pick(s, s.types...)), Outs: make([]il.Value, pick(s, 0, 1, 1, 1, 2))}
	f.let.Cond = pick(s, il.CondsOn(f.let.From)...)
	variables := f.arity - s.random.IntN(4)
	for i := range f.arity {
		if f.operands[i] = f.variable(); i >= variables {
			f.operands[i] = il.ValueInfo{Kind: il.Number, Type: il.I64, Bits: pick(s, 0, 1, s.immediate())}
		}
	}
	return f
}

// varied returns f with one part changed.
func (f form) varied() form {
	s := f.search
	i := s.random.IntN(max(1, f.arity))
	switch s.random.IntN(10) {
	case 0, 1:
		old, t := pick(s, f.let.Type, f.let.From), pick(s, s.types...)
		for _, part := range []*il.Type{&f.let.Type, &f.let.From} {
			if *part == old && s.random.IntN(4) > 0 {
				*part = t
			}
		}
		for i := range f.arity {
			if f.operands[i].Kind != il.Absent && (f.operands[i].Type == old || old.IsInt() && f.operands[i].Type.IsInt() && s.random.IntN(2) == 0) && !(old.IsInt() && t.IsInt()) {
				f.operands[i] = variableOf(t)
			}
		}
		fallthrough
	case 2:
		f.let.Cond = pick(s, il.CondsOn(f.let.From)...)
	case 3:
		f.operands[i] = pick(s, f.variable(), f.variable(), il.ValueInfo{})
	case 4:
		f.let.Outs = make([]il.Value, s.random.IntN(4))
	case 5:
		if f.arity = min(max(f.arity+pick(s, -1, 1), 0), maxOperands); f.arity > 0 {
			f.operands[f.arity-1] = f.variable()
		}
	default:
		f.operands[i] = f.constant()
	}
	f.repeats, f.keeps = s.random.IntN(2*maxOperands), s.random.IntN(2) == 0
	return f
}

// isMeaningful gives f the least constraint under which it has a meaning, if there is one.
func (f *form) isMeaningful() bool {
	for _, f.let.Regs = range constraints {
		if o, ok := f.evaluate(nil); ok && len(o.addresses) > 0 {
			_, _, _, ok = f.sample()
			return ok
		} else if ok {
			return true
		} else if f.target.FloatCount == il.Nowhere {
			break
		}
	}
	return false
}

// forms returns up to n, and as many shapes among them as it can. It walks at random from the first
// that it finds, which is often like one of another operation.
func (s *search) forms(n int, known []form) (forms []form) {
	const tries = 4_000_000
	f := s.fresh()
	for i := 0; !f.isMeaningful(); i++ {
		if i == tries {
			return nil
		} else if i%2 == 0 || len(known) == 0 {
			f = s.fresh()
			continue
		}
		f = known[len(known)-1-s.random.IntN(pick(s, len(known), min(len(known), 4*n)))]
		f.search, f.let.Op = s, s.op
		for range s.random.IntN(3) {
			f = f.varied()
		}
	}
	seen, others := map[string]bool{}, []form{f}
	for range 25 * n {
		if next := f.varied(); !next.isMeaningful() {
			continue
		} else if f = next; seen[f.shape()] {
			others = append(others, f)
		} else {
			forms, seen[f.shape()] = append(forms, f), true
		}
	}
	for _, list := range [][]form{forms, others} {
		s.random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	}
	forms = append(forms[:min(len(forms), n*3/4)], others...)
	return forms[:min(len(forms), n)]
}

// sample returns random operands and memory, and what the meaning makes of them. It moves one operand, so that accesses stay in the record.
func (f *form) sample() (before, after record, o outcome, ok bool) {
	for at := int64(memoryAt); at < recordSize; at += cell {
		before.set(at, f.value(pick(f.search, f.let.Type, f.let.From)))
	}
	for i, info := range f.operands[:f.arity] {
		at := operandsAt + int64(i)*cell
		if info.Kind == il.Variable {
			before.set(at, f.value(info.Type))
		}
		if other := f.random.IntN(4 * maxOperands); other < i { // equal operands would be rare
			before.set(at, before.get(operandsAt+int64(other)*cell, wholeCell))
		} else if other == i || info.Type == il.F80 && other < 2*maxOperands {
			before.set(at, before.get(memoryAt+cell, wholeCell))
		}
		if info.Type == il.F80 { // not all bits are a number
			before.set(at, interp.Float(il.F80, before.get(at, il.F64).Float()))
		}
	}
	after = before
	o, ok = f.evaluate(&after)
	wanted := int64(recordAddress + memoryAt + cell)
	for i, original := 0, before; len(o.addresses) > 0 && o.addresses[0] != wanted; i++ {
		if i == f.arity {
			return before, after, o, false
		}
		before, after = original, original
		if o, _ = f.evaluate(&after); f.operands[i].Type != il.I64 {
			continue
		}
		at := operandsAt + int64(i)*cell
		before.set(at, interp.Int(before.get(at, il.I64).Bits()+wanted-o.addresses[0]))
		after = before
		o, ok = f.evaluate(&after)
	}
	return before, after, o, ok
}
