package ilgen

import (
	"strconv"
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// asm adds an Asm, a PureAsm or a TotalAsm. All that run the same text share one symbol, so that passes can see that they do.
func (f *function) asm(op il.Op, a il.Assembly, args ...il.Value) *il.Let {
	spelling := a.String()
	if f.codes[spelling] == nil {
		if f.codes == nil {
			f.codes = map[string]*il.Symbol{}
		}
		f.codes[spelling] = il.NewCode(&a)
	}
	return f.Asm(op, f.codes[spelling], args...)
}

// asmOperands gathers the operands of an asm let. Those of the statement keep their
// numbers. The upper halves of pairs, and the old values of outputs, come after them.
type asmOperands struct {
	list   []il.AsmOperand
	values []il.Value // of those that are inputs
	upper  map[int]int
	loaded map[*tree.Var]value
}

func (o *asmOperands) add(constraint string, t il.Type, v il.Value) int {
	o.list, o.values = append(o.list, il.AsmOperand{Constraint: constraint, Type: t}), append(o.values, v)
	return len(o.list) - 1
}

// addUpper adds the upper half of the pair that starts with operand i.
func (o *asmOperands) addUpper(i int, v il.Value) {
	lower := o.list[i]
	constraint := strings.TrimSuffix(lower.Constraint, lower.Places()) + "^" + strconv.Itoa(i)
	if tie, isTied := lower.Tie(); isTied {
		constraint = strconv.Itoa(o.upper[tie])
	}
	o.upper[i] = o.add(constraint, il.I64, v)
}

func (f *function) asmStatement(s *tree.Asm) {
	n := len(s.Operands)
	operands := &asmOperands{list: make([]il.AsmOperand, n), values: make([]il.Value, n), upper: map[int]int{}, loaded: map[*tree.Var]value{}}
	places := make([]place, n)
	for i := range s.Operands {
		places[i] = f.asmOperand(&s.Operands[i], i, operands)
	}
	var args []il.Value
	for i, o := range operands.list {
		if o.IsInput() {
			args = append(args, operands.values[i])
		}
	}
	op := il.PureAsm
	if s.Acts {
		op = il.Asm
	} else if f.definition.Intrinsic && len(operands.list)-len(args) == 1 {
		op = il.TotalAsm
	}
	f.at(s.Pos)
	results := f.asm(op, il.Assembly{Template: s.Template, Operands: operands.list, Clobbers: s.Clobbers, Labels: s.Labels}, args...).Outs
	for i, o := range operands.list {
		if o.IsResult() {
			operands.values[i], results = results[0], results[1:]
		}
	}
	for i, o := range s.Operands {
		if !operands.list[i].IsResult() {
			continue
		}
		// The copy is for the store to use up.
		v := scalar(f.Op(il.Copy, operands.list[i].Type, operands.values[i]))
		if o.IsPair {
			v.second = operands.values[operands.upper[i]]
		}
		f.store(places[i], f.fromRegisters(v, &o))
	}
	if s.Labels > 0 {
		f.store(f.place(s.Taken), scalar(f.Op(il.Copy, il.I32, results[0])))
	}
}

// asmOperand evaluates operand i. For an output it returns where the result goes.
func (f *function) asmOperand(o *tree.AsmOperand, i int, operands *asmOperands) (p place) {
	own := &operands.list[i]
	switch own.Constraint = o.Constraint; {
	case own.IsBare():
		own.Type = il.I64
	case own.IsAddress():
		own.Type, operands.values[i] = memoryType(o.X.Type()), f.snapshot(scalar(f.asmAddress(o.X))).first
	case own.IsInput():
		v := f.toRegisters(f.asmInput(o.X, operands), o)
		if own.Type, operands.values[i] = operandType(o), v.first; o.IsPair {
			operands.addUpper(i, v.second)
		}
	default:
		p = f.place(o.X.(tree.Lvalue))
		if own.Type, p.address = operandType(o), f.snapshot(scalar(p.address)).first; o.IsPair {
			operands.addUpper(i, il.None)
		}
		if o.IsRead {
			v := f.toRegisters(f.loadOnce(o.X, operands, func() value { return f.load(p) }), o)
			if old := operands.add(strconv.Itoa(i), operandType(o), v.first); o.IsPair {
				operands.addUpper(old, v.second)
			}
		}
	}
	return p
}

func (f *function) asmInput(e tree.Expr, operands *asmOperands) value {
	if load, ok := e.(*tree.Load); ok {
		return f.loadOnce(load.From, operands, func() value { return f.expr(e) })
	}
	return f.expr(e)
}

// loadOnce gives one value to all the operands that read a variable in memory, since they may have to share a register.
func (f *function) loadOnce(from tree.Expr, operands *asmOperands, load func() value) value {
	ref, ok := from.(*tree.VarRef)
	if !ok || !f.isKept(ref.Var) || ref.Var.Type.Quals&(ctype.Volatile|ctype.Atomic) != 0 {
		return load()
	}
	if _, ok := operands.loaded[ref.Var]; !ok {
		operands.loaded[ref.Var] = load()
	}
	return operands.loaded[ref.Var]
}

func (f *function) asmAddress(e tree.Expr) il.Value {
	if object, ok := e.(tree.Lvalue); ok {
		return f.locate(object, false).address
	}
	return f.inMemory(f.expr(e), e.Type())
}

// memoryType returns the type by which a template knows the size of a t in memory, or Void.
func memoryType(t *ctype.Type) il.Type {
	switch {
	case !t.IsComplete() || t.IsVLA() || shapeOf(t) == voidShape:
	case shapeOf(t) == scalarShape && t.Size() <= 32:
		return scalarType(t)
	case t.Size() <= 32 && t.Size()&(t.Size()-1) == 0 && t.Size() > 0:
		return bytesType(t.Size())
	}
	return il.Void
}

// bytesType returns a type of the given size, which is a power of two.
func bytesType(size int64) il.Type {
	if size > 8 {
		return il.Vector(il.I64, int(size/8))
	}
	return il.IntOfSize(size)
}

func isFlag(o *tree.AsmOperand) bool { return strings.HasPrefix(o.Constraint, "=@") }

// operandType returns the type in which the template has the value of o, or each half of a pair.
func operandType(o *tree.AsmOperand) il.Type {
	switch {
	case o.IsPair:
		return il.I64
	case isFlag(o):
		return il.I8
	case o.IsGeneral && o.X.Type().Kind == ctype.Vector:
		return bytesType(o.X.Type().Size())
	}
	return memoryType(o.X.Type())
}

// isHeldAsItIs reports whether the value of o is held in just the variables that the template wants.
func isHeldAsItIs(o *tree.AsmOperand) bool {
	if o.IsPair {
		return isInt128(o.X.Type())
	}
	return shapeOf(o.X.Type()) == scalarShape && scalarType(o.X.Type()) == operandType(o)
}

// toRegisters returns the bytes of v in the operandType of o, and safe from later assignments.
func (f *function) toRegisters(v value, o *tree.AsmOperand) value {
	if isHeldAsItIs(o) {
		return f.snapshot(v)
	}
	address := f.inMemory(v, o.X.Type().Unqualified())
	if v = scalar(f.Load(operandType(o), address, il.Access{})); o.IsPair {
		v.second = f.Load(il.I64, f.Offset(address, 8), il.Access{})
	}
	return v
}

// fromRegisters is the inverse of toRegisters.
func (f *function) fromRegisters(v value, o *tree.AsmOperand) value {
	switch {
	case isFlag(o):
		return scalar(f.Resize(il.ZExt, scalarType(o.X.Type()), v.first))
	case isHeldAsItIs(o):
		return v
	}
	p := f.scratch(o.X.Type().Unqualified())
	if f.Store(p.address, v.first, il.Access{}); o.IsPair {
		f.Store(f.Offset(p.address, 8), v.second, il.Access{})
	}
	return f.load(p)
}
