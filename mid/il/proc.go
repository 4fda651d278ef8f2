package il

import "slices"

// Proc is a procedure: one IL term, with its variables and stack slots.
type Proc struct {
	Sym *Symbol
	Sig *Signature
	// Blocks[0] is the entry. Its parameters are the procedure's, and nothing applies it.
	Blocks []*Block
	Values []ValueInfo
	Slots  []Slot
	// Bare marks a term that was written without a procedure around it. The
	// entry's parameters are its free variables, and it has one result.
	Bare bool
	// Machine is the table of machine operations, from the expansion just before instruction selection on.
	Machine *Machine
	Pos     Pos
	Checks  Checks
	// Debug is nil unless the procedure was compiled from C for a debugger.
	Debug *Debug

	constants map[constantKey]Value
	packed    map[packedKey]Value
	spareLets []Let
	// packedSize is the size at the last Pack, and strewn counts the lets that have been made since.
	packedSize, strewn int
}

// Slot is a piece of the stack frame that lives as long as the procedure runs.
type Slot struct {
	Name        string
	Size, Align int64
	// Kept gives it room even if nothing uses it, so that a debugger can.
	Kept bool
	// Holds tells the stack protector how likely the slot is to be overrun. It has no meaning.
	Holds Contents
}

// Contents is what a slot holds, at the worst.
type Contents uint8

// The contents, in order of risk.
const (
	Scalars Contents = iota
	Array
	Buffer // a long array of characters
)

// Pos is a line of source. File is 1 for the first of [Module.Files], and 0 if unknown.
type Pos struct {
	File, Line int32
	// Site is zero without [Debug].
	Site Site
}

// Block is an IL function. What is read by way of an edge comes first, to share a line of the cache.
type Block struct {
	// ID is the block's index in Proc.Blocks.
	ID int
	// first and last bound the preorder numbers of the blocks nested in this one.
	first, last int32
	Mark        Mark
	// Remainder marks the header of a loop that mops up after a faster copy of
	// itself, and so is not worth more code.
	Remainder bool
	// Parent is the block that defines this one, after its lets. Blocks with
	// one parent form a mutually recursive group. The entry has no parent.
	Parent *Block
	Params []Value
	Succs  []Edge
	Lets   []*Let
	Term   *Let
	// Preds lists the applications of this block, as of the last Nest or FindPreds.
	Preds []Pred
	// Name may be empty, and need not be unique. An unnamed block without
	// parameters that only its parent applies, once, prints inline.
	Name string
	// Globals is an annotation from IL text, or nil. Only the checker reads it.
	Globals []Value
	// Stops belong to the procedure's [Debug], and are in the order of the source.
	Stops []Stop
}

// Edge is the application of a block to arguments.
type Edge struct {
	To   *Block
	Args []Value
	// Unlikely is a hint that the edge is rarely taken.
	Unlikely bool
}

// Pred names the edge From.Succs[Index].
type Pred struct {
	From  *Block
	Index int
}

// Edge returns the edge that pred names.
func (pred Pred) Edge() *Edge { return &pred.From.Succs[pred.Index] }

// Let applies an operation to operands and binds its results. A terminator is
// a Let without results. Make one with [Proc.NewLet] or [Proc.CloneLet]; a
// copy of the struct would share its operands with the original.
type Let struct {
	Op Op
	// Type is the type of the first result, or of the value stored.
	Type Type
	// From is the operand type of a machine operation that has a second one.
	From Type
	Cond Cond
	// NoWrap makes the result of an Add, Sub, Mul, Neg or Shl poison if the
	// operation overflows as a signed one.
	NoWrap bool
	Mem    Access
	Pos    Pos
	Mark   Mark
	Outs   []Value
	Args   []Value
	// Sig describes a Call or a VaArg.
	Sig *Signature
	// Cases are those of a Switch: disjoint, and in ascending signed order.
	Cases []Case
	// Regs holds the fixed registers of a machine operation, or is nil.
	Regs *Constraint

	inline [6]Value // backs Outs and Args when they are short
}

// Dst returns the first result, or None.
func (l *Let) Dst() Value {
	if len(l.Outs) == 0 {
		return None
	}
	return l.Outs[0]
}

// Case sends the values from Lo to Hi, inclusive, to the successor Succ.
type Case struct {
	Lo, Hi int64
	Succ   int
}

// Access is what the source language knows about a load or a store. A store marks
// its bytes with it, and a load gets an arbitrary byte for each whose mark it
// [Access.Contradicts]. The zero Access contradicts none.
type Access struct {
	// Volatile makes an action of an access, or of a floating-point operation.
	Volatile bool
	// Class stands for the type, unless it is zero.
	Class uint8
	// Record and Field: the access is within the member at offset Field of a
	// structure of Record bytes, unless Record is zero.
	Record, Field uint16
}

// Contradicts reports whether the two have different classes, or are different members of structures of one size.
func (x Access) Contradicts(y Access) bool {
	return x.Class != y.Class && x.Class != 0 && y.Class != 0 || x.Record != 0 && x.Record == y.Record && x.Field != y.Field
}

// Common returns what is known of one access that stands for both x and y.
func (x Access) Common(y Access) Access {
	if x.Class != y.Class {
		x.Class = 0
	}
	if x.Record != y.Record || x.Field != y.Field {
		x.Record, x.Field = 0, 0
	}
	return x
}

// NewProc returns a procedure for sym, with an entry block that has a parameter
// for each of sig's and no terminator yet.
func NewProc(sym *Symbol, sig *Signature) *Proc {
	p := &Proc{Sym: sym, Sig: sig, Values: make([]ValueInfo, 0, 32)}
	p.addValue(ValueInfo{})
	sym.Proc = p
	entry := p.NewBlock("")
	for _, param := range sig.Params {
		entry.Params = append(entry.Params, p.NewVar(param.Type, ""))
	}
	return p
}

// Entry returns the block that the procedure starts in.
func (p *Proc) Entry() *Block { return p.Blocks[0] }

// NewBlock adds an empty block.
func (p *Proc) NewBlock(name string) *Block {
	b := &Block{ID: len(p.Blocks), Name: name}
	p.Blocks = append(p.Blocks, b)
	return b
}

// NewSlot adds a stack slot and returns its index.
func (p *Proc) NewSlot(name string, size, align int64) int32 {
	p.Slots = append(p.Slots, Slot{Name: name, Size: size, Align: align})
	return int32(len(p.Slots) - 1)
}

// NewLet returns a let, in no block yet, that binds dst (unless that is None).
func (p *Proc) NewLet(op Op, t Type, dst Value, args ...Value) *Let {
	if len(p.spareLets) == 0 {
		p.spareLets = slices.Grow([]Let(nil), min(7+len(p.Values)/8, 224))
		p.spareLets = p.spareLets[:cap(p.spareLets)] // all that the allocator has given
		p.strewn += len(p.spareLets)
	}
	l := &p.spareLets[0]
	p.spareLets = p.spareLets[1:]
	l.Op, l.Type = op, t
	l.Outs = l.inline[:0:1]
	l.Args = append(l.inline[1:1], args...)
	if dst != None {
		p.Bind(l, dst)
	}
	return l
}

// Bind makes v one more result of l.
func (p *Proc) Bind(l *Let, v Value) {
	l.Outs = append(l.Outs, v)
	p.Values[v].Def = l
}

// CloneLet returns a let like l, which may be another procedure's. It has the
// same operand and result handles, for the caller to rename.
func (p *Proc) CloneLet(l *Let) *Let {
	c := p.NewLet(l.Op, l.Type, None, l.Args...)
	c.Outs = append(c.Outs, l.Outs...)
	c.From, c.Cond, c.NoWrap, c.Mem, c.Pos = l.From, l.Cond, l.NoWrap, l.Mem, l.Pos
	c.Sig, c.Cases, c.Regs, c.Mark = l.Sig, slices.Clone(l.Cases), l.Regs, l.Mark
	return c
}

// Become turns l into another operation with the same results.
func (l *Let) Become(op Op, args ...Value) {
	l.Op, l.Args = op, append(l.Args[:0], args...)
	l.Cond, l.NoWrap, l.Mem, l.Sig, l.Cases = 0, false, Access{}, nil, nil
}

// JumpTo replaces the terminator of b by a jump along e.
func (b *Block) JumpTo(e Edge) {
	b.Term.Become(Jump)
	b.Succs = append(b.Succs[:0], e)
}

// SplitEdge puts a new block, which only jumps, on the edge e and returns it.
// The arguments move to the new block's jump.
func (p *Proc) SplitEdge(e *Edge) *Block {
	b := p.NewBlock("")
	b.Term = p.NewLet(Jump, Void, None)
	b.Succs = []Edge{{To: e.To, Args: e.Args}}
	e.To, e.Args = b, nil
	return b
}

// Size returns the number of lets and terminators.
func (p *Proc) Size() int {
	n := 0
	for _, b := range p.Blocks {
		n += len(b.Lets) + 1
	}
	return n
}
