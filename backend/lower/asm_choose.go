package lower

import (
	"fmt"
	"slices"
	"strings"

	"minicc/backend/inline"
	"minicc/mid/analysis"
	"minicc/mid/il"
)

// This file decides, for each operand of an asm let, between a constant, memory and a register file.

// The costs of places.
const (
	natural    = iota
	converted  // in the other register file
	stored     // in memory, though it is a value
	impossible = 1 << 10
)

// chooseAlternative takes the cheapest of the alternatives that commas separate.
func (s *statement) chooseAlternative() {
	count := 1
	for _, o := range s.operands {
		count = max(count, 1+strings.Count(o.Constraint, ","))
	}
	best, least := 0, impossible
	for k := 0; k < count && count > 1; k++ {
		total := 0
		s.takeAlternative(k)
		for _, o := range s.operands {
			total += s.cost(o)
		}
		if total < least {
			best, least = k, total
		}
	}
	s.takeAlternative(best)
	for _, o := range s.operands {
		switch cost := s.cost(o); {
		case cost < impossible:
		case o.role == input && o.Registers == 0 && s.l.Op == il.TotalAsm:
			s.refuse("the immediate argument of an intrinsic is not a constant")
		case o.role == input && o.Registers == 0 && o.AllowsConstants():
			s.refuse("asm operand %d is not a constant that '%s' allows", o.index, o.AsmOperand.Places())
		default:
			s.refuse("asm operand %d cannot meet the constraint '%s'", o.index, o.AsmOperand.Places())
		}
		if o.role == input && o.Places.Tie > 0 {
			if s.tiedTo(s.operands[o.Places.Tie-1]) != nil {
				s.refuse("two asm inputs are tied to operand %d", o.Places.Tie-1)
			}
			o.role = tied
		}
	}
}

// takeAlternative gives each operand its alternative k, or its last if it has fewer.
func (s *statement) takeAlternative(k int) {
	for _, o := range s.operands {
		if o.role == bare {
			continue
		}
		text, i := "", 0
		for text = range strings.SplitSeq(o.AsmOperand.Places(), ",") {
			if i++; i > k {
				break
			}
		}
		var err error
		if o.Places, err = s.target.Parse(text); err != nil {
			s.refuse("%v", err)
		}
	}
}

func (s *statement) cost(o *asmOperand) int {
	ownFile, otherFile := s.files(o.Type)
	isValid := false
	switch {
	case o.role == bare:
		isValid = true
	case o.role == address:
		isValid = o.Memory
	case o.Condition != "":
		isValid = o.role == result && o.Type == il.I8
	case o.After > 0:
		isValid = o.After <= o.index && s.operands[o.After-1].role == o.role && ownFile != 0
	case o.Places.Tie > 0:
		isValid = o.role == input && o.Places.Tie <= len(s.operands) && s.operands[o.Places.Tie-1].role == result && s.operands[o.Places.Tie-1].Condition == ""
	case o.Registers&ownFile != 0, o.Registers&s.target.Stack != 0 && o.Type.IsFloat() && o.Type != il.F128, s.asConstant(o) != il.None:
		isValid = true
	case o.Registers&otherFile != 0:
		return converted
	case o.Memory:
		return stored
	}
	if !isValid {
		return impossible
	}
	return natural
}

// files returns the register file of the type t, and another that is wide enough for it. Either may be empty.
func (s *statement) files(t il.Type) (own, other il.RegSet) {
	switch {
	case t.IsInt():
		return s.target.Ints, s.target.Vectors
	case t == il.F80:
		return 0, 0
	case t.Size() <= 8:
		return s.target.Vectors, s.target.Ints
	}
	return s.target.Vectors, 0
}

// asConstant returns the constant that the text should have for o, or None.
func (s *statement) asConstant(o *asmOperand) il.Value {
	if o.role != input || !o.AllowsConstants() || !o.Type.IsInt() {
		return il.None
	}
	v, hasChoice := o.value, o.Registers != 0 || o.Memory
	if !hasChoice {
		budget := 1 << 10
		v = s.evaluate(v, &budget)
	}
	switch info := s.Values[v]; {
	case info.Kind == il.SymAddr && o.Symbol && (!hasChoice || o.PrefersSymbol && (o.Memory || !s.addressing.NeedsGOT(info.Sym))):
		return v
	case info.Kind != il.Number:
	case hasChoice && o.Numbers == "n" && info.Bits != int64(int32(info.Bits)): // few instructions could hold it
	case s.target.Accepts(o.Places, info.Bits):
		return v
	case o.Type < il.I32 && s.target.Accepts(o.Places, int64(o.Type.Unsigned(info.Bits))):
		return s.Resize(il.ZExt, il.I32, v)
	}
	return il.None
}

// evaluate returns the constant that v always is, or None. Without optimisation nothing has folded it.
func (pl *placer) evaluate(v il.Value, budget *int) il.Value {
	if *budget--; pl.IsConst(v) {
		return v
	} else if *budget < 0 || v == il.None {
		return il.None
	}
	l := pl.Def(v)
	if l == nil {
		return pl.evaluateParameter(v, budget)
	} else if !l.Op.Is(il.Computes) {
		return il.None
	}
	x := pl.evaluate(l.Args[0], budget)
	if n, isNumber := pl.IntValue(x); isNumber && l.Op == il.Select {
		return pl.evaluate(l.Args[2-il.Truth(n != 0)], budget)
	} else if l.Op == il.Copy || x == il.None {
		return x
	}
	args := []il.Value{x}
	for _, arg := range l.Args[1:] {
		args = append(args, pl.evaluate(arg, budget))
	}
	if n, isNumber := pl.IntValue(args[len(args)-1]); isNumber && l.Op == il.Add && pl.Values[x].Kind == il.SymAddr {
		return pl.Displaced(x, n)
	}
	return analysis.Fold(pl.Proc, l, args)
}

func (pl *placer) evaluateParameter(v il.Value, budget *int) (constant il.Value) {
	if pl.homes == nil {
		pl.homes = make([]*il.Block, len(pl.Values))
		for _, b := range pl.Blocks {
			for _, param := range b.Params {
				pl.homes[param] = b
			}
		}
	}
	b := pl.homes[v]
	for _, pred := range b.Preds {
		if pl.isNeverTaken(pred, budget) {
			continue
		}
		arg := pl.evaluate(pred.Edge().Args[slices.Index(b.Params, v)], budget)
		if arg == il.None || constant != il.None && constant != arg {
			return il.None
		}
		constant = arg
	}
	return constant
}

// isNeverTaken reports whether a branch on a constant keeps control from the edge.
func (pl *placer) isNeverTaken(e il.Pred, budget *int) bool {
	for ; *budget > 0; e, *budget = e.From.Preds[0], *budget-1 {
		if term := e.From.Term; term.Op == il.If {
			if n, ok := pl.IntValue(pl.evaluate(term.Args[0], budget)); ok && term.SuccessorFor(n) != e.Index {
				return true
			}
		}
		if len(e.From.Preds) != 1 {
			break
		}
	}
	return false
}

// settle makes o a constant, or puts it in memory or in one register file. A tied input goes with its result.
func (s *statement) settle(o *asmOperand) {
	if o.role != input && o.role != result {
		return
	}
	if constant := s.asConstant(o); constant != il.None {
		o.role, o.value, o.Type = immediate, constant, s.TypeOf(constant)
		return
	}
	file, other := s.files(o.Type)
	if o.After > 0 {
		o.Registers = s.fileOf(s.operands[o.After-1])
	}
	if o.Registers&file == 0 {
		file = other
	}
	if o.Registers &= file; o.Registers == 0 {
		s.putInMemory(o)
		return
	}
	s.convert(o, file)
	if in := s.tiedTo(o); in != nil {
		s.convert(in, file)
	}
}

func (s *statement) fileOf(o *asmOperand) il.RegSet {
	file, _ := s.files(o.Type)
	return file
}

// convert gives o a type of the file, with the same bits.
func (s *statement) convert(o *asmOperand, file il.RegSet) {
	own, other := s.files(o.Type)
	if own == file {
		return
	} else if other != file {
		s.refuse("asm operand %d does not fit the register of the output that it is tied to", o.index)
	}
	old, t := o.value, il.IntOfSize(o.Type.Size())
	if o.Type.IsInt() {
		t = max(o.Type, il.I32) - il.I32 + il.F32
	}
	isNarrow := t.Size() > o.Type.Size()
	switch o.value = s.NewVar(t, ""); {
	case o.role != result && isNarrow:
		wide := s.NewVar(il.I32, "")
		s.let(s.newLet(il.ZExt, wide, old))
		s.let(s.newLet(il.Bitcast, o.value, wide))
	case o.role != result:
		s.let(s.newLet(il.Bitcast, o.value, old))
	case isNarrow:
		wide := s.NewVar(il.I32, "")
		s.later = append(s.later, s.newLet(il.Bitcast, wide, o.value), s.newLet(il.Trunc, old, wide))
	default:
		s.later = append(s.later, s.newLet(il.Bitcast, old, o.value))
	}
	if o.Type = t; o.role != result {
		o.value = s.replaced.Get(o.value)
	}
}

// newLet returns a let that binds dst, and is yet to be expanded.
func (s *statement) newLet(op il.Op, dst il.Value, args ...il.Value) *il.Let {
	l := s.NewLet(op, s.TypeOf(dst), dst, args...)
	l.Pos = s.l.Pos
	return l
}

// putInMemory passes the value of o, and of an input that is tied to it, in a slot.
func (s *statement) putInMemory(o *asmOperand) {
	in, size := s.tiedTo(o), max(o.Type.Size(), StackAlign) // a carrier is copied as a whole register
	if in != nil {
		size = max(size, in.Type.Size())
	}
	slot := s.SlotAddr(s.NewSlot("operand", size, StackAlign), 0)
	for _, each := range [...]*asmOperand{o, in} {
		switch {
		case each == nil:
			continue
		case each.role == result:
			s.later = append(s.later, s.newLet(il.Load, each.value, slot))
		default:
			store := s.newLet(il.Store, il.None, slot, each.value)
			store.Type = each.Type
			s.let(store)
		}
		each.role, each.value, each.isOwn, each.Places = address, slot, true, inline.Places{Memory: true, BaseOnly: o.BaseOnly}
	}
	s.l.Op = il.Asm
}

// useStack has the template push its inputs for the x87 from memory, and pop its results to memory.
// As in gcc, the template itself pops an input that is tied to a result or that it clobbers.
func (s *statement) useStack() {
	onStack := func(o *asmOperand) bool {
		return (o.role == input || o.role == result) && o.Registers&s.target.Stack != 0 && o.Registers&s.fileOf(o) == 0 && o.Type.IsFloat()
	}
	if !slices.ContainsFunc(s.operands, onStack) {
		return
	}
	top := s.target.Stack.First()
	inputs, results := s.stackOrder(onStack)
	for depth, o := range slices.Backward(inputs) {
		if o == nil {
			s.refuse("no asm input is in %s, though one is beneath it", s.target.Name(top+il.Location(depth)))
		}
		s.before = append(s.before, fmt.Sprintf("fld%%z%d %%%[1]d", s.moveToStack(o, top+il.Location(depth))))
	}
	left := slices.DeleteFunc(slices.Clone(inputs), func(o *asmOperand) bool {
		return o.Places.Tie > 0 || s.clobbers.Has(top+il.Location(slices.Index(inputs, o)))
	})
	for depth, o := range results {
		if o == nil {
			s.refuse("no asm output is in %s, though one is beneath it", s.target.Name(top+il.Location(depth)))
		}
		s.after = append(s.after, fmt.Sprintf("fstp%%z%d %%%[1]d", s.moveToStack(o, top+il.Location(depth))))
	}
	for range left {
		s.after = append(s.after, "fstp %%st(0)")
	}
	s.clobbers |= il.Regs(top)
}

// stackOrder returns the operands that are on the x87 stack before and after the template, from the top down. It may leave gaps.
func (s *statement) stackOrder(onStack func(*asmOperand) bool) (inputs, results []*asmOperand) {
	put := func(list []*asmOperand, depth int, o *asmOperand) []*asmOperand {
		if list = append(list, make([]*asmOperand, max(0, depth+1-len(list)))...); list[depth] != nil || depth >= s.target.Stack.Len() {
			s.refuse("asm operand %d has no room on the x87 stack", o.index)
		}
		list[depth] = o
		return list
	}
	var anywhere []*asmOperand
	for _, o := range s.operands {
		switch depth := int((o.Registers & s.target.Stack).First() - s.target.Stack.First()); {
		case !onStack(o):
		case o.role == input && (o.Registers&s.target.Stack).Len() > 1:
			anywhere = append(anywhere, o)
		case o.role == input:
			inputs = put(inputs, depth, o)
		default:
			if results = put(results, depth, o); s.tiedTo(o) != nil {
				inputs = put(inputs, depth, s.tiedTo(o))
			}
		}
	}
	for _, o := range anywhere {
		inputs = put(inputs, slices.Index(append(inputs, nil), nil), o)
	}
	return inputs, results
}

// moveToStack makes the template see reg for o, and returns the number of a new operand that has o in memory.
func (s *statement) moveToStack(o *asmOperand, reg il.Location) int {
	if !o.Type.IsFloat() || o.Type == il.F128 {
		s.refuse("asm operand %d cannot be on the x87 stack", o.index)
	}
	inMemory := s.add(o.role, o.value, o.Type, 0)
	if o.role == tied {
		inMemory.role = input
	}
	s.putInMemory(inMemory)
	s.spellAs(o, reg)
	o.role = unused
	return inMemory.index
}
