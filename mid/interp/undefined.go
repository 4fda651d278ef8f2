package interp

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"minicc/mid/il"
)

// A run with [Config.AsC] is stuck where C is undefined, which is earlier than where IL is,
// and says why in C's terms. The library keeps to IL's rules, except in its accesses and decisions.

// The actions by which the front end says what IL alone does not.
const (
	// CheckShift takes a count, as the halves of a signed 128-bit number, and a width.
	CheckShift = "minicc.shift"
	// CheckWide takes an il.Op and the halves of its two signed 128-bit operands.
	CheckWide = "minicc.wide"
	// CheckIndex takes a subscript, and the length of an array that is part of a larger object.
	CheckIndex = "minicc.index"
	// EnterScope takes the slots of all the inner blocks that control is within from now on.
	EnterScope = "minicc.scope"
)

// A Note names a place that explains why a run is stuck.
type Note struct {
	What string
	Site Site
}

// isProgram reports whether C's rules for operators hold in the current frame.
func (m *machine) isProgram() bool { return m.AsC && !m.isLibrary }

func (m *machine) check(action string, args []datum) {
	if action != EnterScope && slices.ContainsFunc(args, func(d datum) bool { return d.isArbitrary() }) {
		return // the result depends on what was never written, which is found if it matters
	}
	switch action {
	case CheckShift:
		if args[1].Bits() != 0 || args[0].unsigned() >= args[2].unsigned() {
			m.stuck("a shift by %v of a value that has %d bits", wide(args[0:]), args[2].Bits())
		}
	case CheckWide:
		m.checkExact(il.Op(args[0].Bits()), wide(args[1:]), wide(args[3:]), 128)
	case CheckIndex:
		if args[0].unsigned() >= args[1].unsigned() {
			m.stuck("an access out of bounds, to element %d of an array of %d", args[0].Bits(), args[1].Bits())
		}
	case EnterScope:
		m.enterScope(args)
	}
}

func wide(halves []datum) *big.Int {
	n := big.NewInt(halves[1].Bits())
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(halves[0].unsigned()))
}

// checkExact is stuck unless a signed operation has a result that fits in so many bits.
func (m *machine) checkExact(op il.Op, x, y *big.Int, bits int64) {
	z, text := new(big.Int), ""
	switch op {
	case il.Add:
		z, text = z.Add(x, y), fmt.Sprint(x, " + ", y)
	case il.Sub:
		z, text = z.Sub(x, y), fmt.Sprint(x, " - ", y)
	case il.Mul:
		z, text = z.Mul(x, y), fmt.Sprint(x, " * ", y)
	case il.Neg:
		z, text = z.Neg(x), fmt.Sprint("-(", x, ")")
	case il.Abs:
		z, text = z.Abs(x), fmt.Sprint("the absolute value of ", x)
	case il.DivS, il.RemS, il.DivU, il.RemU:
		if y.Sign() == 0 {
			m.stuck("division by zero")
		}
		if op == il.DivS || op == il.RemS {
			z, text = z.Quo(x, y), fmt.Sprint(x, " / ", y)
		}
	}
	if z.Sign() < 0 {
		z.Not(z)
	}
	if int64(z.BitLen()) >= bits {
		m.stuck("signed overflow: %s does not fit in %d bits", text, bits)
	}
}

// checkOperation looks at an operation of the program on written values, for which [Eval] has given result and err.
func (m *machine) checkOperation(o operation, args []Value, result Value, err error) {
	x, y := args[0], args[len(args)-1]
	switch {
	case err == ErrUnspecified && (o.op == il.Clz || o.op == il.Ctz):
		m.stuck("__builtin_%s of zero", o.op.Info().Name)
	case err == ErrUnspecified && x.Type.IsFloat() && !o.volatile: // under FENV_ACCESS it raises an exception (C11 F.4)
		m.stuck("overflow in a conversion: %v does not fit in the integer type", x)
	case o.t.IsInt() && (err != nil || o.op == il.Abs && result.Bits() < 0 || o.noWrap && overflows(o, x.Bits(), y.Bits(), result.Bits())):
		m.checkExact(o.op, big.NewInt(x.Bits()), big.NewInt(y.Bits()), o.t.Bits())
	}
}

// usualNaN gives a NaN that an operation has made the sign that the target's processor would.
func (m *machine) usualNaN(nan Value, args []Value) Value {
	negative := m.platform().negativeNaN
	if i := slices.IndexFunc(args, isNaN); i >= 0 {
		negative = floatOperation(il.Abs, args[i].Type, args[i:i+1]) != args[i]
	}
	if nan = floatOperation(il.Abs, nan.Type, []Value{nan}); negative {
		return floatOperation(il.Neg, nan.Type, []Value{nan})
	}
	return nan
}

// enterScope ends the lives of the slots that are no longer listed, and gives a new life to those that are listed again.
func (m *machine) enterScope(listed []datum) {
	for _, address := range listed {
		address.object.isInner = true
	}
	for i, o := range m.slots {
		switch isListed := slices.ContainsFunc(listed, func(d datum) bool { return d.object == o }); {
		case isListed && o.isDead:
			m.slots[i] = m.unwritten(slot, o.size)
			m.slots[i].address, m.slots[i].name, m.slots[i].isInner = o.address, o.name, true
			m.stack[m.firstBelow(o.address)] = m.slots[i]
		case !isListed && o.isInner && len(m.reentries) == 0: // longjmp may come back into the block
			o.die()
		}
	}
}

// programSite returns the innermost let outside the library.
func (m *machine) programSite() Site {
	for _, f := range slices.Backward(m.frames) {
		if !f.isLibrary {
			return Site{f.proc, f.current()}
		}
	}
	return Site{}
}

// stuckAt is stuck, and says where o comes from.
func (m *machine) stuckAt(o *object, format string, args ...any) {
	if o.history != nil {
		m.outcome.Notes = append(m.outcome.Notes, *o.history...)
	}
	m.stuck(format, args...)
}

// note adds the current place to the history of an allocation.
func (m *machine) note(o *object, what string) {
	if !m.AsC {
		return
	}
	if o.history == nil {
		o.history = new([]Note)
	}
	if site := m.programSite(); site.Let != nil {
		*o.history = append(*o.history, Note{what, site})
	}
}

// inC names an object as a C programmer would.
func (o *object) inC() string {
	switch {
	case o.kind == symbol && o.sym.Data == nil:
		return "the function '" + SourceName(o.sym) + "'"
	case o.kind == symbol && SourceName(o.sym) == "":
		return "a literal"
	case o.kind == symbol:
		return "'" + SourceName(o.sym) + "'"
	case o.kind == slot && o.name != "" && o.name != "tmp":
		return "'" + o.name + "'"
	case o.kind == allocation:
		return "an allocated block"
	case o.kind == temporary && o.name != "":
		return o.name
	}
	return o.String()
}

// SourceName returns the name that the program has for a symbol, or "" if it has none.
func SourceName(sym *il.Symbol) string {
	name, _, _ := strings.Cut(sym.Name, ".")
	return name
}

// name says which object o is, in the terms of the run.
func (m *machine) name(o *object) string {
	if m.AsC {
		return o.inC()
	}
	return o.String()
}

func bytesOf(size int64) string {
	if size == 1 {
		return "1 byte"
	}
	return fmt.Sprint(uint64(size), " bytes")
}

// reachInC returns the object that an access lies within. A pointer that has lost its object, by a cast or a copy of its bytes, may reach any.
func (m *machine) reachInC(address *datum, size int64, intent intent) *object {
	at, o := m.decide(address, "an address"), address.object
	if o == nil {
		o = m.objectAt(at)
	}
	if o != nil && !o.isDead && o.holds(at, size) && (intent == reading || !o.isReadOnly()) || o != nil && o.sym != nil && !o.sym.IsDefined() {
		return o
	}
	access := [...]string{reading: "a read of ", writing: "a write of "}[intent] + bytesOf(size)
	switch {
	case o == nil && il.IsNull(at):
		m.stuck("%s through a null pointer", access)
	case o == nil:
		m.stuck("%s at %#x, which is outside every live object", access, uint64(at))
	case o.isDead && o.kind == allocation:
		m.stuckAt(o, "use after free: %s of an allocated block", access)
	case o.isDead && o.isInner:
		m.stuck("use after the end of its block: %s of %s", access, o.inC())
	case o.isDead && o.isOnStack():
		m.stuck("use after its frame has ended: %s of %s", access, o.inC())
	case o.isDead:
		m.stuck("%s of memory that has been unmapped", access)
	case !o.holds(at, size):
		m.stuckAt(o, "an access out of bounds: %s at offset %d of %s, which has %s", access, at-o.address, o.inC(), bytesOf(o.size))
	}
	m.stuck("%s to %s, which is read-only", access, o.inC())
	return nil
}

// refuseRelease is stuck unless o, which the address belongs to, is a live allocation that starts there.
func (m *machine) refuseRelease(o *object, at int64, function string) {
	switch {
	case o == nil:
		m.stuck("%s of %#x, which is not a live allocated block", function, uint64(at))
	case o.kind != allocation:
		m.stuck("%s of %s, which was not allocated", function, o.inC())
	case o.isDead && function == "free":
		m.stuckAt(o, "double free: the block has been freed already")
	case o.isDead:
		m.stuckAt(o, "use after free: %s of a block that has been freed", function)
	case o.address != at:
		m.stuckAt(o, "%s of a pointer to offset %d of an allocated block", function, at-o.address)
	}
}

// checkStatus looks at what main gives to the library. A main without a result is taken to succeed.
func (m *machine) checkStatus(l *il.Let, results []datum) []datum {
	if len(results) == 0 || m.proc.Values[l.Args[0]].Kind == il.Undef {
		return []datum{number(0)}
	}
	if results[0].arbitraryBits()[0]&math.MaxUint8 != 0 {
		m.fork("the exit status")
	}
	return []datum{number(results[0].Bits())}
}

// optionalWords returns how many words of unnamed arguments a function of the library passes to the kernel, whether they are there or not.
func optionalWords(name string) int64 {
	switch name {
	case "open", "openat", "fcntl", "ioctl":
		return 1
	case "syscall":
		return 6
	}
	return 0
}

// flushStreams has the library write what the program printed before it got stuck.
func (m *machine) flushStreams(module *il.Module) {
	const fuel = 1 << 20
	if flush := module.Lookup("fflush"); flush != nil && m.Library[flush] && flush.Proc != nil {
		m.frames, m.frame, m.cellsUsed, m.used, m.Fuel = nil, nil, 0, 0, m.outcome.Steps+fuel
		m.run(func() { m.push(flush.Proc, []datum{number(0)}, m.sp) })
	}
}
