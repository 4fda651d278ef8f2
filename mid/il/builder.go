package il

// Builder appends lets to a block. A pass that rewrites a block sets its Lets
// aside, and appends the old ones that it keeps among the new.
type Builder struct {
	*Proc
	Block *Block
	// Line is the position that new lets get.
	Line Pos
}

// Append adds an existing let.
func (b *Builder) Append(l *Let) { b.Block.Lets = append(b.Block.Lets, l) }

// Let adds a let that binds dst, or nothing if dst is None.
func (b *Builder) Let(op Op, t Type, dst Value, args ...Value) *Let {
	l := b.NewLet(op, t, dst, args...)
	l.Pos = b.Line
	b.Append(l)
	return l
}

// Op adds a let that binds a new variable of type t, and returns the variable.
func (b *Builder) Op(op Op, t Type, args ...Value) Value {
	dst := b.NewVar(t, "")
	b.Let(op, t, dst, args...)
	return dst
}

// Binary is Op for an operation whose result has the type of x.
func (b *Builder) Binary(op Op, x, y Value) Value { return b.Op(op, b.TypeOf(x), x, y) }

// BinaryInt is Binary with a constant for the second operand.
func (b *Builder) BinaryInt(op Op, x Value, n int64) Value {
	return b.Binary(op, x, b.Int(b.TypeOf(x), n))
}

// Assign adds dst := src.
func (b *Builder) Assign(dst, src Value) { b.Let(Copy, b.TypeOf(dst), dst, src) }

// Cmp compares two scalars and returns 1 or 0 as an I32.
func (b *Builder) Cmp(cond Cond, x, y Value) Value {
	dst := b.Op(Cmp, I32, x, y)
	b.Def(dst).Cond = cond
	return dst
}

// Select returns x if c is not zero, and otherwise y.
func (b *Builder) Select(c, x, y Value) Value { return b.Op(Select, b.TypeOf(x), c, x, y) }

// Resize converts the integer x to t. If t is wider it uses extend, which is SExt or ZExt.
func (b *Builder) Resize(extend Op, t Type, x Value) Value {
	from := b.TypeOf(x)
	if n, ok := b.IntValue(x); ok {
		if extend == ZExt {
			n = int64(from.Unsigned(n))
		}
		return b.Int(t, n)
	}
	switch {
	case from == t:
		return x
	case from > t:
		return b.Op(Trunc, t, x)
	}
	return b.Op(extend, t, x)
}

// Offset returns the address that lies n bytes after addr.
func (b *Builder) Offset(addr Value, n int64) Value {
	switch kind := b.Values[addr].Kind; {
	case n == 0:
		return addr
	case kind == SymAddr || kind == SlotAddr || kind == Number:
		return b.Displaced(addr, n)
	}
	return b.BinaryInt(Add, addr, n)
}

// Load reads a t from addr.
func (b *Builder) Load(t Type, addr Value, mem Access) Value {
	dst := b.Op(Load, t, addr)
	b.Def(dst).Mem = mem
	return dst
}

// Store writes v at addr.
func (b *Builder) Store(addr, v Value, mem Access) {
	b.Let(Store, b.TypeOf(v), None, addr, v).Mem = mem
}

// Call adds a call that binds a new variable for each of sig's results.
func (b *Builder) Call(sig *Signature, callee Value, args ...Value) *Let {
	l := b.Let(Call, Void, None, callee)
	l.Args, l.Sig = append(l.Args, args...), sig
	for _, t := range sig.Results {
		b.Bind(l, b.NewVar(t, ""))
		l.Type = sig.Results[0]
	}
	return l
}

// End gives the block a terminator and its successors.
func (b *Builder) End(op Op, args []Value, succs ...Edge) *Let {
	l := b.NewLet(op, Void, None, args...)
	l.Pos = b.Line
	b.Block.Term, b.Block.Succs = l, succs
	return l
}

// Jump ends the block by applying to.
func (b *Builder) Jump(to *Block, args ...Value) { b.End(Jump, nil, Edge{To: to, Args: args}) }

// If ends the block with a choice between two blocks without parameters.
func (b *Builder) If(c Value, then, otherwise *Block) {
	b.End(If, []Value{c}, Edge{To: then}, Edge{To: otherwise})
}

// Return ends the block by leaving the procedure.
func (b *Builder) Return(results ...Value) { b.End(Return, results) }

// At returns a builder that adds to the end of b, on the line of its terminator.
func (p *Proc) At(b *Block) *Builder { return &Builder{Proc: p, Block: b, Line: b.Term.Pos} }
