package text

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// variable returns the name of v, and chooses it on first sight.
func (p *procPrinter) variable(v il.Value) string {
	if p.Variables[v] != "" {
		return p.Variables[v]
	}
	var name string
	switch info := &p.Values[v]; {
	case info.Loc.IsReg():
		name = p.variableNamer.distinct("%" + p.Machine.Registers[info.Loc])
	case info.Loc != il.Nowhere:
		name = "[" + p.variableNamer.distinct(fmt.Sprint(int(info.Loc-il.FirstSpillSlot))) + "]"
	case info.Spilled:
		name = "[" + p.variableNamer.fresh(info.Name, "t") + "]"
	default:
		name = p.variableNamer.fresh(info.Name, "t")
	}
	p.Variables[v] = name
	return name
}

// binder spells v where it is bound. The parser would infer the type inferred for it.
func (p *procPrinter) binder(v il.Value, inferred il.Type) string {
	known := p.typed[v]
	p.typed[v] = true
	if known || p.TypeOf(v) == inferred {
		return p.variable(v)
	}
	return p.variable(v) + ": " + p.TypeOf(v).String()
}

func (p *procPrinter) parameter(v il.Value) string {
	p.typed[v] = false
	return p.binder(v, il.I64)
}

// operand spells v where a number without a type would get the type want.
func (p *procPrinter) operand(v il.Value, want il.Type) string {
	info := &p.Values[v]
	s, plain := "undef", il.I64
	switch info.Kind {
	case il.Absent:
		return "_"
	case il.Variable:
		if !p.typed[v] {
			p.typed[v], p.usedFirst = true, append(p.usedFirst, v)
		}
		return p.variable(v)
	case il.SymAddr:
		return symbolName(info.Sym, info.Bits)
	case il.Code:
		return info.Sym.Asm.String()
	case il.SlotAddr:
		return p.slots[info.Slot] + signed(info.Bits)
	case il.Number:
		s, plain = spellNumber(info.Type.Elem(), info.Bits)
	case il.Packed:
		lanes := make([]string, info.Type.Lanes())
		for i := range lanes {
			lanes[i], _ = spellNumber(info.Type.Elem(), info.Lane(i))
		}
		return "<" + strings.Join(lanes, ", ") + ">:" + info.Type.String()
	}
	if cmp.Or(want, plain) != info.Type {
		s += ":" + info.Type.String()
	}
	return s
}

// spellNumber spells a scalar constant, and returns the type that the spelling has on its own.
func spellNumber(t il.Type, bits int64) (string, il.Type) {
	x := math.Float64frombits(uint64(bits))
	if t == il.F32 {
		x = float64(math.Float32frombits(uint32(bits)))
	}
	switch {
	case !t.IsFloat():
		return strconv.FormatInt(bits, 10), il.I64
	case math.IsNaN(x) || math.IsInf(x, 0):
		return fmt.Sprintf("%#x", t.Unsigned(bits)), il.I64
	}
	s := strconv.FormatFloat(x, 'g', -1, int(t.Bits()))
	if !strings.ContainsAny(s, ".e") {
		s += ".0"
	}
	return s, il.F64
}

// let spells a let. One that binds a variable that is bound elsewhere too is an assignment.
func (p *procPrinter) let(l *il.Let) string {
	e, inferred := p.expression(l)
	e += braced(p.attributes(l))
	binders := make([]string, len(l.Outs))
	for i, v := range l.Outs {
		if l.Op == il.Call && l.Sig != nil {
			inferred = typeAt(l.Sig.Results, i)
		}
		binders[i] = p.binder(v, inferred)
	}
	switch {
	case len(l.Outs) == 0:
		return e + ";"
	case len(l.Outs) == 1 && (p.bindings[l.Outs[0]] > 1 || p.Values[l.Outs[0]].Loc != il.Nowhere):
		return binders[0] + " := " + e + ";"
	}
	return "let " + strings.Join(binders, ", ") + " = " + e + " in"
}

// expression spells the right side of l, and returns the type that a new variable gets from it.
func (p *procPrinter) expression(l *il.Let) (string, il.Type) {
	if p.isRegular(l) {
		if s, inferred := p.infix(l); s != "" {
			return s, inferred
		}
	}
	return p.prefix(l), cmp.Or(l.Type, il.I64)
}

// isRegular reports whether l is a general operation whose result and operands have the types that it says.
func (p *procPrinter) isRegular(l *il.Let) bool {
	if l.Op >= il.FirstMachineOp || len(l.Outs) != 1 || p.TypeOf(l.Dst()) != l.Type || l.From != il.Void {
		return false
	}
	first, end := typedBy(l.Op)
	return len(l.Args) == int(l.Op.Info().Arity) &&
		!slices.ContainsFunc(l.Args[first:end], func(v il.Value) bool { return p.TypeOf(v) != l.Type })
}

// hasOwnType reports whether the spelling of v says its type.
func (p *procPrinter) hasOwnType(v il.Value) bool {
	kind := p.Values[v].Kind
	return kind != il.Number && kind != il.Undef
}

// infix spells a regular let with an operator, or returns nothing.
func (p *procPrinter) infix(l *il.Let) (s string, inferred il.Type) {
	if len(l.Args) == 0 {
		return "", il.Void
	}
	x := l.Args[0]
	switch {
	case l.Op == il.Copy && (p.hasOwnType(x) || l.Type == il.I64):
		return p.operand(x, l.Type), l.Type
	case l.Op == il.Copy:
		return p.operand(x, l.Type), il.Void
	case l.Op == il.Neg && p.IsVar(x):
		return "-" + p.operand(x, il.Void), l.Type
	case l.Op == il.Not && p.IsVar(x):
		return "~" + p.operand(x, il.Void), l.Type
	}
	o := operatorFor(l, p.TypeOf(x))
	if o == nil {
		return "", il.Void
	}
	y := l.Args[1]
	wantX, wantY := l.Type, literalType(l.Op, l.Type, 1)
	switch {
	case l.Op == il.Cmp:
		wantX, wantY = p.comparedAs(x, y)
		inferred = il.I64
	case l.Type == il.I64 || p.hasOwnType(x) || p.hasOwnType(y) && l.Op.Info().Shape == il.Uniform:
		inferred = l.Type
	}
	return p.operand(x, wantX) + " " + o.spelling + " " + p.operand(y, wantY), inferred
}

// comparedAs returns the types that numbers get as the operands of a comparison.
func (p *procPrinter) comparedAs(x, y il.Value) (wantX, wantY il.Type) {
	if p.hasOwnType(y) {
		return p.TypeOf(y), il.Void
	}
	return il.Void, p.TypeOf(x)
}

// prefix spells l as a name, type suffixes and operands.
func (p *procPrinter) prefix(l *il.Let) string {
	if l.Op == il.Call && l.Sig != nil && len(l.Args) > 0 {
		return p.call(l)
	}
	name := p.ops.names[l.Op]
	if l.Op == il.Cmp && l.Cond != 0 {
		name = l.Cond.String()
	}
	if l.From != il.Void {
		name += "." + l.Type.String() + "." + l.From.String()
	} else if l.Type != il.Void && !p.typeIsImplied(l) {
		name += "." + l.Type.String()
	}
	args := make([]string, len(l.Args))
	for i, v := range l.Args {
		want := literalType(l.Op, l.Type, i)
		if l.Op == il.Cmp && len(args) == 2 {
			wantX, wantY := p.comparedAs(l.Args[0], l.Args[1])
			want = [...]il.Type{wantX, wantY}[i]
		}
		args[i] = p.operand(v, want)
	}
	if l.Op != il.Extern || len(args) == 0 {
		return name + parenthesised(args)
	}
	if action := strings.TrimPrefix(args[0], "@"); isIdentifier(action) && !isKeyword(action) {
		args[0] = action
	}
	return name + " " + args[0] + " " + parenthesised(args[1:])
}

// typeIsImplied reports whether the name of l's operation needs no type suffix.
func (p *procPrinter) typeIsImplied(l *il.Let) bool {
	first, end := typedBy(l.Op)
	if end > len(l.Args) {
		return false
	}
	if i := slices.IndexFunc(l.Args[first:end], p.hasOwnType); i >= 0 {
		return !slices.ContainsFunc(l.Args[first:end], func(v il.Value) bool { return p.TypeOf(v) != l.Type })
	}
	switch l.Op {
	case il.Extern, il.Syscall, il.Alloca, il.StackSave, il.VaArg, il.FrameAddr, il.ReturnAddr:
		return l.Type == il.I64 && len(l.Outs) == 1
	}
	return false
}

func (p *procPrinter) call(l *il.Let) string {
	name := p.ops.names[il.Call]
	for _, t := range l.Sig.Results {
		name += "." + t.String()
	}
	callee := calleeSignature(p.Proc, l.Args[0])
	name += " " + p.operand(l.Args[0], il.Void)
	args := make([]string, len(l.Args)-1)
	for i, v := range l.Args[1:] {
		// A number says its type even if the callee would, so that a procedure can be read alone.
		want := parameterType(callee, i)
		if want == p.TypeOf(v) {
			want = il.Void
		}
		args[i] = p.operand(v, want)
	}
	if l.Sig.Variadic {
		args = slices.Insert(args, min(l.Sig.Fixed, len(args)), "...")
	}
	return name + parenthesised(args)
}

// signatureIsImplied reports whether the spelling of the call l says all of its signature.
func (p *procPrinter) signatureIsImplied(l *il.Let) bool {
	return l.Op == il.Call && len(l.Args) > 0 && l.Sig.ResultAgg == nil &&
		slices.EqualFunc(l.Args[1:], l.Sig.Params, func(v il.Value, param il.Param) bool {
			return param == il.Param{Type: p.TypeOf(v)}
		})
}

func (p *procPrinter) attributes(l *il.Let) (list []string) {
	add := func(present bool, format string, args ...any) {
		if present {
			list = append(list, fmt.Sprintf(format, args...))
		}
	}
	add(l.Cond != 0 && l.Op != il.Cmp, "%s", l.Cond)
	add(l.NoWrap, "nowrap")
	add(l.Mem.Volatile, "volatile")
	add(l.Mem.Class != 0, "class %d", l.Mem.Class)
	add(l.Mem.Record != 0 || l.Mem.Field != 0, "field %d of %d", l.Mem.Field, l.Mem.Record)
	if l.Sig != nil && !p.signatureIsImplied(l) {
		list = append(list, "sig "+signature(l.Sig, nil))
	}
	if c := l.Regs; c != nil && p.Machine != nil {
		add(len(c.Args) > 0, "args %s", parenthesised(mapped(c.Args, p.register)))
		add(len(c.Outs) > 0, "results %s", parenthesised(mapped(c.Outs, p.register)))
		add(true, "clobbers %s", p.registerSet(c.Clobbers))
		add(c.ClobbersWide != 0, "wide %s", p.registerSet(c.ClobbersWide))
	}
	return append(list, p.position(l.Pos)...)
}

func (p *procPrinter) position(pos il.Pos) []string {
	if !p.Positions || pos == (il.Pos{}) {
		return nil
	}
	return []string{fmt.Sprintf("at %d:%d", pos.File, pos.Line)}
}

func (p *procPrinter) register(r il.Location) string {
	if result, isTied := r.Tie(); isTied {
		return strconv.Itoa(result)
	} else if !r.IsReg() {
		return "_"
	}
	return p.Machine.Registers[r]
}

// registerSet spells a set, with ranges for runs of three or more.
func (p *procPrinter) registerSet(set il.RegSet) string {
	var runs []string
	for first := range set.All() {
		if set.Has(first - 1) {
			continue
		}
		last := first
		for set.Has(last + 1) {
			last++
		}
		switch last - first {
		case 0:
			runs = append(runs, p.register(first))
		case 1:
			runs = append(runs, p.register(first), p.register(last))
		default:
			runs = append(runs, p.register(first)+".."+p.register(last))
		}
	}
	return parenthesised(runs)
}
