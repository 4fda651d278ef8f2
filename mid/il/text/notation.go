package text

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// An operator is an infix spelling. It stands for one operation on integers and
// for another on floats.
type operator struct {
	spelling           string
	precedence         int
	onInts, onFloats   il.Op
	intCond, floatCond il.Cond
}

// The operators bind as in C. && and || evaluate both sides.
var operators = [...]operator{
	{"||", 1, il.Or, il.Invalid, 0, 0},
	{"&&", 2, il.And, il.Invalid, 0, 0},
	{"|", 3, il.Or, il.Invalid, 0, 0},
	{"^", 4, il.Xor, il.Invalid, 0, 0},
	{"&", 5, il.And, il.Invalid, 0, 0},
	{"==", 6, il.Cmp, il.Cmp, il.Eq, il.FEq},
	{"!=", 6, il.Cmp, il.Cmp, il.Ne, il.FNe},
	{"<", 7, il.Cmp, il.Cmp, il.LtS, il.FLt},
	{"<=", 7, il.Cmp, il.Cmp, il.LeS, il.FLe},
	{">", 7, il.Cmp, il.Cmp, il.GtS, il.FGt},
	{">=", 7, il.Cmp, il.Cmp, il.GeS, il.FGe},
	{"<<", 8, il.Shl, il.Invalid, 0, 0},
	{">>", 8, il.ShrS, il.Invalid, 0, 0},
	{"+", 9, il.Add, il.Add, 0, 0},
	{"-", 9, il.Sub, il.Sub, 0, 0},
	{"*", 10, il.Mul, il.Mul, 0, 0},
	{"/", 10, il.DivS, il.Div, 0, 0},
	{"%", 10, il.RemS, il.Invalid, 0, 0},
}

func (o *operator) isLogical() bool { return o.precedence <= 2 }

// meaning returns what o stands for on operands of type t.
func (o *operator) meaning(t il.Type) (il.Op, il.Cond) {
	if t.Elem().IsFloat() {
		return o.onFloats, o.floatCond
	}
	return o.onInts, o.intCond
}

func operatorSpelled(spelling string) *operator {
	for i := range operators {
		if operators[i].spelling == spelling {
			return &operators[i]
		}
	}
	return nil
}

// operatorFor returns the operator for l on operands of type t, or nil.
func operatorFor(l *il.Let, t il.Type) *operator {
	for i := range operators {
		o := &operators[i]
		if op, cond := o.meaning(t); op == l.Op && cond == l.Cond && !o.isLogical() {
			return o
		}
	}
	return nil
}

func isKeyword(word string) bool {
	switch word {
	case "let", "in", "if", "then", "else", "fun", "letrec", "and", "extern",
		"return", "switch", "case", "call", "undef", "unlikely", "trap", "unreachable", "_":
		return true
	}
	return false
}

// startsItem reports whether word, before a symbol, starts an item of a module.
func startsItem(word string) bool {
	switch word {
	case "proc", "data", "declare", "alias", "constructor", "destructor":
		return true
	}
	return false
}

// traitNames[i] spells the trait 1<<i.
var traitNames = [...]string{
	"hidden", "preemptible", "threadlocal", "used", "tentative", "protected", "internal", "statictls", "perframe",
	"noreturn", "returnstwice", "nomemory", "nowrites", "allocates", "leaf",
	"cold", "noinline", "inline", "alwaysinline", "inlineonly", "library", "indirect", "canary", "nocanary",
}

// contentsNames spells what a slot holds.
var contentsNames = [...]string{il.Array: "array", il.Buffer: "buffer"}

// typeNamed returns the type with the given name, or Void.
func typeNamed(name string) il.Type {
	scalar, count, isVector := strings.Cut(name, "x")
	for t := il.I8; t <= il.F128; t++ {
		if t.String() != scalar {
			continue
		}
		if !isVector {
			return t
		}
		if n, _ := strconv.Atoi(count); 2 <= n && n <= il.MaxVectorSize/int(t.Size()) && bits.OnesCount(uint(n)) == 1 && t <= il.F64 {
			return il.Vector(t, n)
		}
	}
	return il.Void
}

// condNamed returns the relation with the given name, or zero.
func condNamed(name string) il.Cond {
	for c := range il.NumConds {
		if c.String() == name {
			return c
		}
	}
	return 0
}

// An opTable spells the operations of procedures for one machine, or for none.
// A machine's operation keeps its name, and the general one gets a prefix.
type opTable struct {
	names  []string // by Op
	byName map[string]il.Op
}

// opTables makes each machine's table when it is first needed.
type opTables map[*il.Machine]*opTable

func (tables opTables) of(m *il.Machine) *opTable {
	if t := tables[m]; t != nil {
		return t
	}
	t := &opTable{names: make([]string, il.FirstMachineOp), byName: make(map[string]il.Op)}
	if m != nil {
		spellings := newNamer(isKeyword)
		for i, info := range m.Ops {
			name := spellings.fresh(info.Name, "op")
			t.names = append(t.names, name)
			t.byName[name] = il.FirstMachineOp + il.Op(i)
		}
	}
	for _, op := range il.OpsWith(0) {
		name := op.Info().Name
		if _, taken := t.byName[name]; taken || name == "and" {
			name = "il." + name
		}
		if t.names[op] = name; !op.Info().Is(il.Terminator) {
			t.byName[name] = op
		}
	}
	tables[m] = t
	return t
}

// A spelledOp is an operation as text names it, such as ltu or load.i32.
type spelledOp struct {
	op    il.Op
	cond  il.Cond
	types []il.Type
}

// lookup splits word into an operation and its type suffixes.
func (t *opTable) lookup(word string) (s spelledOp, ok bool) {
	for {
		if s.op, ok = t.byName[word]; ok {
			break
		}
		if s.cond = condNamed(word); s.cond != 0 {
			s.op = il.Cmp
			break
		}
		dot := strings.LastIndexByte(word, '.')
		suffix := typeNamed(word[dot+1:])
		if dot < 0 || suffix == il.Void && word[dot+1:] != "void" {
			return s, false
		}
		s.types, word = append(s.types, suffix), word[:dot]
	}
	slices.Reverse(s.types)
	return s, true
}

// typedBy returns the range of operands that have the type of the operation,
// and from which that type is inferred.
func typedBy(op il.Op) (first, end int) {
	if op >= il.FirstMachineOp {
		return 0, 0
	}
	switch op {
	case il.SetLane, il.SlideOut, il.Permute:
		return 0, 1
	case il.Store, il.AtomicStore, il.AtomicSwap, il.AtomicAdd:
		return 1, 2
	case il.Select, il.AtomicCAS:
		return 1, 3
	}
	switch info := op.Info(); info.Shape {
	case il.Uniform:
		return 0, int(info.Arity)
	case il.Shift:
		return 0, 1
	}
	return 0, 0
}

// literalType returns the type of a number that is written without one as
// operand i of an operation of type t, or Void if the operation does not say.
func literalType(op il.Op, t il.Type, i int) il.Type {
	first, end := typedBy(op)
	switch {
	case op >= il.FirstMachineOp:
		return il.Void
	case first <= i && i < end:
		return t
	case op.Info().Shape == il.Shift, op == il.Splat, op == il.SetLane && i == 2:
		return t.Elem()
	case op == il.MemSet && i == 1:
		return il.I8
	}
	return il.Void
}

// stores reports whether op has a type although it has no result.
func stores(op il.Op) bool { return op == il.Store || op == il.AtomicStore }

// calleeSignature returns the signature of the procedure that v names, or an empty one.
func calleeSignature(p *il.Proc, v il.Value) *il.Signature {
	if sym := p.Values[v].Sym; sym != nil && sym.Proc != nil {
		return sym.Proc.Sig
	}
	return &il.Signature{}
}
