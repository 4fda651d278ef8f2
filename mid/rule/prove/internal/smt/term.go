// Package smt builds formulas over truths, bit vectors and floats, and asks z3 whether they can hold.
//
// Terms are immutable, and those that are built alike have the same [Key]. Operations on constants are folded.
package smt

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"
)

// Sort is the type of a term: a truth if it has no bits, a float if it has an exponent, and otherwise a bit vector.
type Sort struct{ Bits, Exponent int }

func (s Sort) String() string {
	switch {
	case s.Bits == 0:
		return "Bool"
	case s.Exponent == 0:
		return fmt.Sprintf("(_ BitVec %d)", s.Bits)
	}
	return fmt.Sprintf("(_ FloatingPoint %d %d)", s.Exponent, s.Bits-s.Exponent)
}

// Key identifies a term by its structure.
type Key [sha256.Size]byte

// Term is a variable, a constant, or an operation of SMT-LIB on other terms.
type Term struct {
	Sort
	Key   Key
	op    string
	args  []*Term
	name  string   // of a variable
	value *big.Int // of a constant, without a sign
	low   int      // the first bit that an extract takes
}

func seal(t Term) *Term {
	text := append(make([]byte, 0, 160), byte(t.Bits), byte(t.Bits>>8), byte(t.Exponent), byte(t.low))
	text = append(append(append(append(text, t.op...), 0), t.name...), 0)
	if t.value != nil {
		text = append(text, t.value.Bytes()...)
	}
	for _, arg := range t.args {
		text = append(text, arg.Key[:]...)
	}
	t.Key = sha256.Sum256(text)
	return &t
}

// Var returns the variable of that name, which is a truth if it has no bits.
func Var(name string, bits int) *Term {
	return seal(Term{Sort: Sort{Bits: bits}, op: "var", name: name})
}

func power(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// Big returns the low bits of n.
func Big(n *big.Int, bits int) *Term {
	return seal(Term{Sort: Sort{Bits: bits}, op: "constant", value: new(big.Int).Mod(n, power(bits))})
}

// Number returns the low bits of n.
func Number(n int64, bits int) *Term { return Big(big.NewInt(n), bits) }

// Truth returns a constant.
func Truth(b bool) *Term {
	if b {
		return seal(Term{op: "constant", value: big.NewInt(1)})
	}
	return seal(Term{op: "constant", value: big.NewInt(0)})
}

// Int64 returns the value of a constant of at most 64 bits, without a sign if it has fewer.
func (t *Term) Int64() (n int64, isConstant bool) {
	if t.value == nil {
		return 0, false
	}
	return int64(t.value.Uint64()), true
}

// Is reports whether t is that constant truth.
func (t *Term) Is(b bool) bool { return t.value != nil && (t.value.Sign() != 0) == b }

func (t *Term) is(other *Term) bool { return t.Key == other.Key }

func (t *Term) contradicts(other *Term) bool {
	return t.op == "not" && t.args[0].is(other) || other.op == "not" && other.args[0].is(t)
}

func (t *Term) signedValue() *big.Int {
	if t.value.Bit(t.Bits-1) == 0 {
		return t.value
	}
	return new(big.Int).Sub(t.value, power(t.Bits))
}

// Apply applies an operation that this package knows nothing about, such as "fp.add RNE".
func Apply(op string, result Sort, args ...*Term) *Term {
	return seal(Term{Sort: result, op: op, args: args})
}

// Not negates a truth.
func Not(x *Term) *Term {
	switch {
	case x.value != nil:
		return Truth(x.Is(false))
	case x.op == "not":
		return x.args[0]
	case x.op == "or": // a solver finds more in conjuncts
		all := Truth(true)
		for _, arg := range x.args {
			all = All(all, Not(arg))
		}
		return all
	}
	return Apply("not", Sort{}, x)
}

// All is the conjunction of truths.
func All(list ...*Term) *Term { return join("and", true, list) }

// Any is their disjunction.
func Any(list ...*Term) *Term { return join("or", false, list) }

// Implies is false only if x is true and y is not.
func Implies(x, y *Term) *Term { return Any(Not(x), y) }

func join(op string, neutral bool, list []*Term) *Term {
	var args []*Term
	for _, x := range list {
		parts := []*Term{x}
		if x.Is(!neutral) {
			return x
		} else if x.op == op {
			parts = x.args
		}
		for _, part := range parts {
			if slices.ContainsFunc(args, part.contradicts) {
				return Truth(!neutral)
			} else if !part.Is(neutral) && !slices.ContainsFunc(args, part.is) {
				args = append(args, part)
			}
		}
	}
	switch len(args) {
	case 0:
		return Truth(neutral)
	case 1:
		return args[0]
	}
	return Apply(op, Sort{}, args...)
}

// If is x where c holds, and otherwise y.
func If(c, x, y *Term) *Term {
	switch mustAgree(x, y); {
	case c.Is(true) || x.Key == y.Key:
		return x
	case c.Is(false):
		return y
	case x.Bits == 0 && (x.value != nil || y.value != nil):
		return Any(All(c, x), All(Not(c), y))
	}
	return Apply("ite", x.Sort, c, x, y)
}

func mustAgree(x, y *Term) {
	if x.Sort != y.Sort {
		panic(fmt.Sprintf("smt: %v meets %v", x.Sort, y.Sort))
	}
}

// isChoice reports whether t picks one of two constants, as the result of a comparison does.
func (t *Term) isChoice() bool {
	return t.op == "ite" && t.args[1].value != nil && t.args[2].value != nil
}

func (t *Term) eachArm(f func(*Term) *Term) *Term { return If(t.args[0], f(t.args[1]), f(t.args[2])) }

// Equal is identity. All NaNs are one, and the two zeros are not.
func Equal(x, y *Term) *Term {
	switch mustAgree(x, y); {
	case x.Key == y.Key || x.value != nil && y.value != nil:
		return Truth(x.Key == y.Key)
	case x.isChoice() && (y.value != nil || y.isChoice()):
		return x.eachArm(func(arm *Term) *Term { return Equal(y, arm) })
	}
	return Apply("=", Sort{}, x, y)
}

// Less orders bit vectors.
func Less(x, y *Term, signed bool) *Term {
	switch mustAgree(x, y); {
	case x.value != nil && y.value != nil && signed:
		return Truth(x.signedValue().Cmp(y.signedValue()) < 0)
	case x.value != nil && y.value != nil:
		return Truth(x.value.Cmp(y.value) < 0)
	case signed:
		return Apply("bvslt", Sort{}, x, y)
	}
	return Apply("bvult", Sort{}, x, y)
}

// Op is an operation on two bit vectors of one width.
type Op string

// The operations, as in SMT-LIB. A shift by the width or more loses all bits.
const (
	Add  Op = "bvadd"
	Sub  Op = "bvsub"
	Mul  Op = "bvmul"
	DivS Op = "bvsdiv"
	DivU Op = "bvudiv"
	RemS Op = "bvsrem"
	RemU Op = "bvurem"
	And  Op = "bvand"
	Or   Op = "bvor"
	Xor  Op = "bvxor"
	Shl  Op = "bvshl"
	ShrS Op = "bvashr"
	ShrU Op = "bvlshr"
)

func (op Op) divides() bool { return op == DivS || op == DivU || op == RemS || op == RemU }
func (op Op) shifts() bool  { return op == Shl || op == ShrS || op == ShrU }

// Of applies op.
func (op Op) Of(x, y *Term) *Term {
	switch mustAgree(x, y); {
	case y.value == nil:
	case y.value.Sign() == 0 && (op == Add || op == Sub || op == Or || op == Xor || op.shifts()), op == And && y.signedValue().Cmp(big.NewInt(-1)) == 0:
		return x
	case (op == ShrS || op == ShrU) && Op(x.op) == Shl && x.args[1].is(y) && y.count() < x.Bits:
		return x.args[0].Extract(0, x.Bits-y.count()).Resize(x.Bits, op == ShrS)
	}
	if x.value == nil || y.value == nil || op.divides() && y.value.Sign() == 0 {
		return Apply(string(op), x.Sort, x, y)
	}
	a, b := x.value, y.value
	if op == DivS || op == RemS || op == ShrS {
		a = x.signedValue()
	}
	if op == DivS || op == RemS {
		b = y.signedValue()
	}
	if !op.shifts() {
		fold := map[Op]func(z, x, y *big.Int) *big.Int{
			Add: (*big.Int).Add, Sub: (*big.Int).Sub, Mul: (*big.Int).Mul, And: (*big.Int).And, Or: (*big.Int).Or, Xor: (*big.Int).Xor,
			DivS: (*big.Int).Quo, DivU: (*big.Int).Quo, RemS: (*big.Int).Rem, RemU: (*big.Int).Rem,
		}[op]
		return Big(fold(new(big.Int), a, b), x.Bits)
	} else if op == Shl {
		return Big(new(big.Int).Lsh(a, uint(y.count())), x.Bits)
	}
	return Big(new(big.Int).Rsh(a, uint(y.count())), x.Bits)
}

// count returns a constant, but no more than its width.
func (t *Term) count() int {
	if t.value.BitLen() > 16 {
		return t.Bits
	}
	return min(int(t.value.Int64()), t.Bits)
}

// By applies op to x and a number.
func (op Op) By(x *Term, n int64) *Term { return op.Of(x, Number(n, x.Bits)) }

// Equals compares t with a number.
func (t *Term) Equals(n int64) *Term { return Equal(t, Number(n, t.Bits)) }

// IsNegative is the top bit of t.
func (t *Term) IsNegative() *Term { return Less(t, Number(0, t.Bits), true) }

// Negated is -t.
func (t *Term) Negated() *Term { return Sub.Of(Number(0, t.Bits), t) }

// Resize cuts t, or extends it by its sign or by zeros.
func (t *Term) Resize(bits int, signed bool) *Term {
	switch {
	case bits <= t.Bits:
		return t.Extract(0, bits)
	case t.value != nil && signed:
		return Big(t.signedValue(), bits)
	case t.value != nil:
		return Big(t.value, bits)
	case t.isChoice():
		return t.eachArm(func(arm *Term) *Term { return arm.Resize(bits, signed) })
	case t.op == "zero_extend" || t.op == "sign_extend" && signed:
		return Apply(t.op, Sort{Bits: bits}, t.args[0])
	case signed:
		return Apply("sign_extend", Sort{Bits: bits}, t)
	}
	return Apply("zero_extend", Sort{Bits: bits}, t)
}

// Extract returns some bits of t, from the bit low upwards.
func (t *Term) Extract(low, bits int) *Term {
	switch {
	case bits == t.Bits:
		return t
	case t.value != nil:
		return Big(new(big.Int).Rsh(t.value, uint(low)), bits)
	case t.isChoice():
		return t.eachArm(func(arm *Term) *Term { return arm.Extract(low, bits) })
	case low == 0 && (t.op == "zero_extend" || t.op == "sign_extend"):
		return t.args[0].Resize(bits, t.op == "sign_extend")
	case t.op == "extract":
		return t.args[0].Extract(t.low+low, bits)
	case low == 0 && t.op == "concat" && bits <= t.args[1].Bits:
		return t.args[1].Extract(0, bits)
	case low == 0 && slices.Contains([]Op{Add, Sub, Mul}, Op(t.op)):
		return Op(t.op).Of(t.args[0].Extract(0, bits), t.args[1].Extract(0, bits))
	case low == 0 && Op(t.op) == Shl && t.args[1].op == "zero_extend" && t.args[1].args[0].Bits <= bits:
		return Shl.Of(t.args[0].Extract(0, bits), t.args[1].Extract(0, bits))
	}
	return seal(Term{Sort: Sort{Bits: bits}, op: "extract", args: []*Term{t}, low: low})
}

// Concat puts the bits of high above those of low.
func Concat(high, low *Term) *Term {
	if high.value != nil && low.value != nil {
		return Big(new(big.Int).Or(new(big.Int).Lsh(high.value, uint(low.Bits)), low.value), high.Bits+low.Bits)
	}
	return Apply("concat", Sort{Bits: high.Bits + low.Bits}, high, low)
}

// Length is the position above the highest one of t.
func (t *Term) Length() *Term {
	n := Number(0, 8)
	for i := range t.Bits {
		n = If(t.Extract(i, 1).Equals(1), Number(int64(i+1), 8), n)
	}
	return n.Resize(t.Bits, false)
}

// TrailingZeros counts the zeros below the lowest one of t.
func (t *Term) TrailingZeros() *Term {
	n := Number(int64(t.Bits), 8)
	for i := t.Bits - 1; i >= 0; i-- {
		n = If(t.Extract(i, 1).Equals(1), Number(int64(i), 8), n)
	}
	return n.Resize(t.Bits, false)
}

// Ones counts the ones of t.
func (t *Term) Ones() *Term {
	if t.Bits == 1 {
		return t
	}
	half, bits := t.Bits/2, big.NewInt(int64(t.Bits)).BitLen()
	return Add.Of(t.Extract(0, half).Ones().Resize(bits, false), t.Extract(half, t.Bits-half).Ones().Resize(bits, false)).Resize(t.Bits, false)
}

// Reversed has the bytes of t in the opposite order.
func (t *Term) Reversed() *Term {
	reversed := t.Extract(0, 8)
	for i := 8; i < t.Bits; i += 8 {
		reversed = Concat(reversed, t.Extract(i, 8))
	}
	return reversed
}

// parts returns t and the terms within it, each once, and after its own operands.
func (t *Term) parts() (list []*Term) {
	seen := map[Key]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if !seen[t.Key] {
			seen[t.Key] = true
			for _, arg := range t.args {
				visit(arg)
			}
			list = append(list, t)
		}
	}
	visit(t)
	return list
}

// Replace returns t with one term in place of another, and folds what that makes constant.
func (t *Term) Replace(old, by *Term) *Term {
	return t.rewrite(func(part, rebuilt *Term) *Term {
		if part.Key == old.Key {
			return by
		}
		return rebuilt
	})
}

// rewrite builds t again. The function gets each part, and that part with its new operands.
func (t *Term) rewrite(f func(part, rebuilt *Term) *Term) *Term {
	become := map[Key]*Term{}
	for _, part := range t.parts() {
		args, rebuilt := make([]*Term, len(part.args)), part
		for i, arg := range part.args {
			args[i] = become[arg.Key]
		}
		if !slices.EqualFunc(args, part.args, (*Term).is) {
			rebuilt = part.with(args)
		}
		become[part.Key] = f(part, rebuilt)
	}
	return become[t.Key]
}

func (t *Term) with(args []*Term) *Term {
	switch x := args[0]; t.op {
	case "not":
		return Not(x)
	case "and", "or":
		return join(t.op, t.op == "and", args)
	case "ite":
		return If(x, args[1], args[2])
	case "=":
		return Equal(x, args[1])
	case "bvslt", "bvult":
		return Less(x, args[1], t.op == "bvslt")
	case "sign_extend", "zero_extend":
		return x.Resize(t.Bits, t.op == "sign_extend")
	case "extract":
		return x.Extract(t.low, t.Bits)
	case "concat":
		return Concat(x, args[1])
	}
	if t.op[:2] == "bv" {
		return Op(t.op).Of(args[0], args[1])
	}
	return Apply(t.op, t.Sort, args...)
}

// String returns a constant as a truth or a signed number, and any other term as "".
func (t *Term) String() string {
	switch {
	case t.value == nil:
		return ""
	case t.Bits == 0:
		return fmt.Sprint(t.Is(true))
	case t.Bits < 8:
		return t.value.String()
	}
	return t.signedValue().String()
}
