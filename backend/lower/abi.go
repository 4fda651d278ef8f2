package lower

import (
	"math/bits"
	"slices"

	"minicc/mid/il"
	"minicc/mid/track"
)

// Convention is a target's calling convention.
type Convention interface {
	Registers() *Registers
	// Classify applies the convention. Once register aggregates have been
	// replaced by their pieces, it must place everything as it did before.
	Classify(sig *il.Signature) *Passing
}

// Registers are those that a convention gives a role.
type Registers struct {
	// IntArgs and FloatArgs are the argument registers, in order.
	IntArgs, FloatArgs []il.Location
	// Indirect holds the callee of an indirect call. It is neither an argument register nor preserved.
	Indirect il.Location
}

// Passing says where the arguments and the results of a call travel.
type Passing struct {
	// Params is parallel to the signature's.
	Params []Place
	// Results holds the scalar results, or the pieces of an aggregate result.
	// It is empty if the callee writes the aggregate to memory.
	Results []Piece
	// ResultAddress is the register in which such a callee gives the address back, or Nowhere.
	ResultAddress il.Location
	// StackSize and StackAlign describe the arguments on the stack.
	StackSize, StackAlign int64
	// Ints and Floats count the argument registers that are used up.
	Ints, Floats int
}

// Place is where one argument travels.
type Place struct {
	// Reg holds a scalar. It is Nowhere for an aggregate, and for a scalar on the stack.
	Reg il.Location
	// Pieces hold an aggregate that travels in registers.
	Pieces []Piece
	// Stack is the offset of an argument that is in no register.
	Stack int64
	// ByReference marks an aggregate that the caller copies. Reg or Stack holds the copy's address.
	ByReference bool
	// Skips marks pieces that leave an integer register unused before them.
	Skips bool
}

// Piece is the part of a value that one register holds.
type Piece struct {
	Offset, Size int64
	// Type may be larger than Size.
	Type il.Type
	Reg  il.Location
}

// IntPiece returns the piece for up to eight bytes of agg in an integer register.
func IntPiece(agg *il.Aggregate, offset int64, reg il.Location) Piece {
	size := min(8, agg.Size-offset)
	return Piece{offset, size, il.IntOfSize(1 << bits.Len64(uint64(size-1))), reg}
}

// FloatPiece returns the piece for size bytes in a floating-point register, as a t if that has values.
func FloatPiece(t il.Type, offset, size int64, reg il.Location) Piece {
	if t == il.F16 {
		t = il.F32
	}
	return Piece{offset, size, t, reg}
}

// OnStack gives the next argument a place on the stack.
func (ps *Passing) OnStack(size, align int64) Place {
	align = max(align, 8)
	offset := il.AlignUp(ps.StackSize, align)
	ps.StackSize, ps.StackAlign = offset+il.AlignUp(size, 8), max(ps.StackAlign, align)
	return Place{Reg: il.Nowhere, Stack: offset}
}

// Aggregates passes the aggregates that travel in registers as the scalars that
// those registers hold, so that the optimiser can keep them out of memory.
//
//	call f ({i64, f64} s)    =>    let a = load.i64 s in
//	                               let b = load.f64 (s + 8) in
//	                               call f (a, b)
//
// The unnamed arguments of variadic calls wait until Expand, as va_arg does.
func Aggregates(target Convention, p *il.Proc) bool { return lowerAggregates(target, p, false) }

func lowerAggregates(target Convention, p *il.Proc, unnamedToo bool) (changed bool) {
	lw := &lowering{Builder: il.Builder{Proc: p}, target: target, unnamedToo: unnamedToo}
	changed = rewrite(&lw.Builder, func(l *il.Let) bool { return l.Op == il.Call && hasAggregates(l.Sig) }, lw.call)
	if hasAggregates(p.Sig) {
		lw.definition()
		changed = true
	}
	return changed
}

func hasAggregates(sig *il.Signature) bool {
	return sig.ResultAgg != nil || slices.ContainsFunc(sig.Params, func(p il.Param) bool { return p.Agg != nil })
}

type lowering struct {
	il.Builder
	target     Convention
	unnamedToo bool
}

// splitsResult reports whether sig has an aggregate result that travels in registers.
func splitsResult(sig *il.Signature, passing *Passing) bool {
	return sig.ResultAgg != nil && len(passing.Results) > 0
}

// signature returns sig with scalars for pieces. For each new parameter it
// calls visit with the index of the old one, and the piece if it is one.
func (lw *lowering) signature(sig *il.Signature, passing *Passing, visit func(old int, piece *Piece)) *il.Signature {
	lowered := &il.Signature{Results: sig.Results, ResultAgg: sig.ResultAgg, Variadic: sig.Variadic}
	for i, param := range sig.Params {
		place, named := &passing.Params[i], !sig.Variadic || i < sig.Fixed
		switch {
		case i == 0 && splitsResult(sig, passing):
			lowered.ResultAgg = nil
			for _, piece := range passing.Results {
				lowered.Results = append(lowered.Results, piece.Type)
			}
		case len(place.Pieces) > 0 && (named || lw.unnamedToo):
			pieces := place.Pieces
			if place.Skips {
				pieces = append([]Piece{{Type: il.I64}}, pieces...)
			}
			for j := range pieces {
				lowered.Params = append(lowered.Params, il.Param{Type: pieces[j].Type})
				visit(i, &pieces[j])
			}
		case place.ByReference && (named || lw.unnamedToo):
			lowered.Params = append(lowered.Params, il.Param{Type: il.I64})
			visit(i, &Piece{Size: param.Agg.Size, Type: il.Void})
		default:
			lowered.Params = append(lowered.Params, param)
			visit(i, nil)
		}
		if sig.Variadic && named {
			lowered.Fixed = len(lowered.Params)
		}
	}
	return lowered
}

func (lw *lowering) call(l *il.Let) {
	sig, operands := l.Sig, slices.Clone(l.Args[1:])
	passing := lw.target.Classify(sig)
	l.Args = l.Args[:1]
	l.Sig = lw.signature(sig, passing, func(old int, piece *Piece) {
		v := operands[old]
		switch {
		case piece == nil:
		case piece.Type == il.Void:
			copied := lw.slotFor(sig.Params[old].Agg)
			lw.Let(il.MemCopy, il.Void, il.None, copied, v, lw.Int(il.I64, piece.Size))
			v = copied
		default:
			v = lw.loadPiece(v, *piece)
		}
		l.Args = append(l.Args, v)
	})
	lw.Append(l)
	if splitsResult(sig, passing) {
		l.Type = passing.Results[0].Type
		for _, piece := range passing.Results {
			v := lw.NewVar(piece.Type, "")
			lw.Bind(l, v)
			lw.storePiece(operands[0], piece, v)
		}
	}
}

// definition gives each aggregate that arrives or leaves in registers a slot.
func (lw *lowering) definition() {
	sig, entry := lw.Sig, lw.Entry()
	passing := lw.target.Classify(sig)
	params, body := entry.Params, entry.Lets
	lw.Block, lw.Line, entry.Params, entry.Lets = entry, lw.Pos, nil, nil
	var slots il.Subst
	pieces := make([][]track.Piece, len(params))
	lw.Sig = lw.signature(sig, passing, func(old int, piece *Piece) {
		v := params[old]
		if piece != nil && piece.Type != il.Void {
			if slots.Get(v) == v {
				slots.Set(v, lw.slotFor(sig.Params[old].Agg))
			}
			v = lw.NewVar(piece.Type, "")
			lw.storePiece(slots.Get(params[old]), *piece, v)
			if piece.Size > 0 && lw.Debug != nil {
				pieces[old] = append(pieces[old], track.Piece{Offset: piece.Offset, Variable: v})
			}
		}
		entry.Params = append(entry.Params, v)
	})
	for i, list := range pieces {
		if list != nil {
			track.ArrivesIn(lw.Proc, params[i], list)
		}
	}
	entry.Lets = append(entry.Lets, body...)
	if splitsResult(sig, passing) {
		result := lw.slotFor(sig.ResultAgg)
		slots.Set(params[0], result)
		for _, b := range lw.Blocks {
			if b.Term.Op != il.Return {
				continue
			}
			lw.Block, lw.Line = b, b.Term.Pos
			for _, piece := range passing.Results {
				b.Term.Args = append(b.Term.Args, lw.loadPiece(result, piece))
			}
		}
	}
	slots.Apply(lw.Proc)
}

func (lw *lowering) slotFor(agg *il.Aggregate) il.Value {
	// The convention may ignore an alignment that the type has, but that divides its size.
	return lw.SlotAddr(lw.NewSlot("", agg.Size, max(agg.Align, min(agg.Size&-agg.Size, 64))), 0)
}

func (piece Piece) asInteger() Piece {
	piece.Type = il.IntOfSize(piece.Type.Size())
	return piece
}

// loadPiece reads no byte beyond the piece.
func (lw *lowering) loadPiece(base il.Value, piece Piece) il.Value {
	if piece.Size == piece.Type.Size() {
		return lw.Load(piece.Type, lw.Offset(base, piece.Offset), il.Access{})
	}
	if piece.Type.IsFloat() {
		return lw.Op(il.Bitcast, piece.Type, lw.loadPiece(base, piece.asInteger()))
	}
	whole := lw.Undef(piece.Type)
	for _, c := range chunks(piece.Size, 8) {
		part := lw.Resize(il.ZExt, piece.Type, lw.Load(il.IntOfSize(c.size), lw.Offset(base, piece.Offset+c.at), il.Access{}))
		if c.at > 0 {
			part = lw.Binary(il.Or, whole, lw.BinaryInt(il.Shl, part, 8*c.at))
		}
		whole = part
	}
	return whole
}

func (lw *lowering) storePiece(base il.Value, piece Piece, v il.Value) {
	if piece.Size == piece.Type.Size() {
		lw.Store(lw.Offset(base, piece.Offset), v, il.Access{})
		return
	}
	if piece.Type.IsFloat() {
		v = lw.Op(il.Bitcast, piece.asInteger().Type, v)
	}
	for _, c := range chunks(piece.Size, 8) {
		part := v
		if c.at > 0 {
			part = lw.BinaryInt(il.ShrU, v, 8*c.at)
		}
		lw.Store(lw.Offset(base, piece.Offset+c.at), lw.Resize(il.ZExt, il.IntOfSize(c.size), part), il.Access{})
	}
}
