// Package objects has the checkers' own facts about memory: the object that a value
// belongs to, which objects escape, and so what each let may read and write.
// They follow "Pointers", "Memory" and "Calls" of docs/meaning.md.
//
// The facts ignore control flow, and are found when they are first asked for. About other
// procedures they use only the traits of symbols, and summaries that [Verify] has accepted.
package objects

import (
	"math"
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Facts is about one procedure at a time, and keeps its memory for the next.
type Facts struct {
	p         *il.Proc
	handles   int // the values of p that stay what they are
	summaries *Summaries

	traced, scanned bool
	owner           []Object // by value
	objects         []object
	matters         []bool // by value: something but a comparison depends on it
	bySymbol        map[*il.Symbol]Object
	// leaksGlobal is set if tracing loses a global that is private in the module.
	leaksGlobal bool
}

// Object is what a value belongs to. It has a meaning within one [Facts], until the next Reset.
type Object int32

// Each variable starts as null, and rises to Unknown by way of at most one of the others.
const (
	null   Object = iota // reaches no memory
	offset               // belongs to no object
	// Unknown may belong to any object that has escaped.
	Unknown
	firstSlot
)

type origin uint8

// An object with one of the origins after pointee is apart from every other such object.
const (
	untraced   origin = iota
	pointee           // whatever a parameter belongs to
	restricted        // what is accessed through a restrict parameter
	symbol
	slot // also the copy of an aggregate argument
	alloca
	heap
)

type object struct {
	origin origin
	// escapes and read are final once the procedure is scanned.
	escapes, read bool
	global        annot.Global
	param         int
	size          int64 // of a slot or a symbol: the bytes that surely exist
	sym           *il.Symbol
}

func (o *object) isIdentified() bool { return o.origin > pointee }

// Reset turns f to p, at no cost until f is asked. The summaries may be nil.
func (f *Facts) Reset(p *shadow.Proc, summaries *Summaries) {
	f.reset(&p.Proc, p.NumHandles(), summaries)
}

func (f *Facts) reset(p *il.Proc, handles int, summaries *Summaries) {
	f.p, f.handles, f.summaries = p, handles, summaries
	f.traced, f.scanned, f.leaksGlobal = false, false, false
}

// Of returns the object that v belongs to.
func (f *Facts) Of(v il.Value) Object {
	if int(v) >= f.handles {
		return f.OfConstant(&f.p.Values[v])
	}
	f.trace()
	return max(f.owner[v], Unknown)
}

// OfConstant is Of for a constant that has no handle in the procedure.
func (f *Facts) OfConstant(c *il.ValueInfo) Object {
	f.trace()
	return max(f.constant(c), Unknown)
}

func (f *Facts) add(o object) Object {
	f.objects = append(f.objects, o)
	return Object(len(f.objects) - 1)
}

func (f *Facts) constant(c *il.ValueInfo) Object {
	switch c.Kind {
	case il.Number:
		if !il.IsNull(c.Bits) {
			return offset
		}
	case il.SlotAddr:
		if int(c.Slot) >= len(f.p.Slots) {
			return Unknown
		}
		return firstSlot + Object(c.Slot)
	case il.SymAddr:
		if f.bySymbol[c.Sym] == null {
			f.bySymbol[c.Sym] = f.addSymbol(c.Sym)
		}
		return f.bySymbol[c.Sym]
	}
	return null
}

func (f *Facts) addSymbol(sym *il.Symbol) Object {
	// The linker names the ends of a section, and so gives other names to what is in it.
	if sym.AliasOf != nil || sym.Section != "" && sym.Data != nil && !isReadOnly(sym) {
		return Unknown
	}
	o := object{origin: symbol, sym: sym, global: f.summaries.global(sym)}
	o.escapes, o.read = !o.global.Private, o.global.Read
	if sym.IsFinal() && sym.Data != nil {
		o.size = sym.Data.Size
	}
	return f.add(o)
}

func isReadOnly(sym *il.Symbol) bool { return sym != nil && sym.Data != nil && sym.Data.ReadOnly }

func isCopied(sig *il.Signature, i int) bool { return i < len(sig.Params) && sig.Params[i].Agg != nil }

func (f *Facts) trace() {
	if !f.traced {
		f.findOwners()
	}
}

func (f *Facts) findOwners() {
	p := f.p
	if f.traced = true; f.bySymbol == nil {
		f.bySymbol = map[*il.Symbol]Object{}
	}
	clear(f.bySymbol)
	f.objects = append(f.objects[:0], object{}, object{}, object{escapes: true})
	for _, s := range p.Slots {
		f.add(object{origin: slot, size: s.Size})
	}
	f.owner = shadow.Cleared(f.owner, f.handles)
	for v := range f.owner {
		if c := &p.Values[v]; c.Kind != il.Variable {
			f.owner[v] = f.constant(c)
		}
	}
	for i, v := range p.Entry().Params {
		switch sig := p.Sig; {
		case p.TypeOf(v) != il.I64:
		case isCopied(sig, i):
			f.owner[v] = f.add(object{origin: slot})
		case i < len(sig.Params) && (sig.Params[i].Restrict || i == 0 && sig.ResultAgg != nil):
			f.owner[v] = f.add(object{origin: restricted, param: i})
		default:
			f.owner[v] = f.add(object{origin: pointee, param: i})
		}
	}
	// To keep the time linear, the parameters of blocks go to the top after so many sweeps.
	const patience = 9
	for sweeps := 1; f.sweep(); sweeps++ {
		if sweeps == patience {
			for _, b := range p.Blocks[1:] {
				for _, v := range b.Params {
					f.owner[v] = Unknown
				}
			}
		}
	}
}

// sweep raises each variable to what it is bound to. It reports whether one rose behind its back.
func (f *Facts) sweep() (unsettled bool) {
	for _, b := range f.p.Blocks {
		for _, l := range b.Lets {
			for _, v := range l.Outs {
				if f.p.TypeOf(v) == il.I64 {
					f.owner[v] = join(f.owner[v], f.result(l, v))
				}
			}
		}
		for i := range b.Succs {
			e := &b.Succs[i]
			for k, v := range e.To.Params {
				if o := join(f.owner[v], f.owner[e.Args[k]]); o != f.owner[v] {
					f.owner[v], unsettled = o, unsettled || e.To.ID <= b.ID
				}
			}
		}
	}
	return unsettled
}

func join(x, y Object) Object {
	if x != y && x != null && y != null {
		return Unknown
	}
	return max(x, y)
}

func (f *Facts) result(l *il.Let, v il.Value) Object {
	made := untraced
	switch l.Op {
	case il.Copy, il.Freeze, il.ThreadAddr:
		return f.owner[l.Args[0]]
	case il.Select:
		return join(f.owner[l.Args[1]], f.owner[l.Args[2]])
	case il.Add:
		return f.sum(f.owner[l.Args[0]], f.owner[l.Args[1]])
	case il.Mul, il.Neg, il.Shl, il.ShrS, il.DivS, il.DivU, il.RemS, il.RemU, il.SExt, il.ZExt, il.Cmp:
		return offset
	case il.And:
		if n, isInt := f.p.IntValue(l.Args[1]); isInt && 0 <= n && n <= math.MaxInt32 {
			return offset
		}
	case il.Alloca:
		made = alloca
	case il.Call:
		if sym := f.p.Callee(l); sym != nil && sym.Is(il.Allocates) {
			made = heap
		}
	}
	if made == untraced {
		return Unknown
	}
	if f.owner[v] == null {
		return f.add(object{origin: made})
	}
	return f.owner[v]
}

// sum takes the operand that is more surely an address for the address.
func (f *Facts) sum(x, y Object) Object {
	if x < Unknown || y < Unknown {
		return max(x, y, offset)
	}
	switch isX, isY := f.objects[x].isIdentified(), f.objects[y].isIdentified(); {
	case isX == isY:
		return Unknown
	case isX:
		return x
	}
	return y
}

// object returns all that is known of o.
func (f *Facts) object(o Object) *object {
	if !f.scanned {
		f.scan()
	}
	return &f.objects[o]
}

// scan looks at each use of a value, and comes to all uses of a let's result before the let.
func (f *Facts) scan() {
	f.trace()
	f.scanned, f.matters = true, shadow.Cleared(f.matters, f.handles)
	for _, b := range slices.Backward(f.p.Blocks) {
		for i := range b.Succs {
			for k, v := range b.Succs[i].Args {
				f.matters[v] = true
				f.flow(f.owner[v], f.owner[b.Succs[i].To.Params[k]])
			}
		}
		f.scanLet(b.Term)
		for _, l := range slices.Backward(b.Lets) {
			// An address does not escape by a computation that is only compared, as in a test for overlap.
			if l.Op != il.Cmp && (!l.Op.Is(il.Computes) || l.Op == il.Opaque || f.matters[l.Dst()]) {
				f.scanLet(l)
			}
		}
	}
	if f.p.CallsReturnsTwice() {
		for i := range f.objects {
			if o := &f.objects[i]; o.origin != symbol {
				o.escapes = true
			}
		}
	}
}

// flow notes that a value which belongs to one object is carried on as belonging to another.
func (f *Facts) flow(from, to Object) {
	if from > Unknown && from != to {
		o := &f.objects[from]
		o.escapes, f.leaksGlobal = true, f.leaksGlobal || o.global.Private
	}
}

func (f *Facts) scanLet(l *il.Let) {
	for i, v := range l.Args {
		o := f.owner[v]
		if f.matters[v] = true; o <= Unknown {
			continue
		}
		switch info := &f.objects[o]; {
		case l.Op == il.If, l.Op == il.MemSet, i == 0 && (l.Op == il.Store || l.Op == il.MemCopy || l.Op == il.Select):
		case l.Op == il.Copy, l.Op == il.Freeze, l.Op == il.ThreadAddr, l.Op == il.Add, l.Op == il.Select:
			f.flow(o, f.owner[l.Dst()])
		case l.Op == il.Load, l.Op == il.MemCopy, l.Op == il.Call && (i == 0 || isCopied(l.Sig, i-1)):
			info.read = true
		case l.Op == il.Call && info.origin != symbol && f.callee(l).Captures&paramBit(i-1) == 0:
			info.read = true // but a global escapes, as the callee takes its parameters to reach no private one
		default:
			f.flow(o, Unknown)
		}
	}
}

// Symbol returns the symbol that o is, or nil.
func (f *Facts) Symbol(o Object) *il.Symbol { return f.objects[o].sym }

// IsReadOnly reports whether o never changes.
func (f *Facts) IsReadOnly(o Object) bool { return isReadOnly(f.objects[o].sym) }

// IsIdentified reports whether o is apart from every other object of which that is so.
func (f *Facts) IsIdentified(o Object) bool { return f.objects[o].isIdentified() }

// InFrame reports whether o ends with the run of the procedure.
func (f *Facts) InFrame(o Object) bool {
	return f.objects[o].origin == slot || f.objects[o].origin == alloca
}

// IsPrivate reports whether the procedure has made o, and o does not escape. No other thread sees a store to it.
func (f *Facts) IsPrivate(o Object) bool { return f.objects[o].origin >= slot && !f.object(o).escapes }

// IsNeverRead reports whether nothing, here or elsewhere, depends on what o holds.
func (f *Facts) IsNeverRead(o Object) bool {
	info := f.object(o)
	return info.origin >= symbol && !info.escapes && !info.read
}

// Apart reports whether x and y share no byte that is written.
func (f *Facts) Apart(x, y Object) bool {
	return x != y && (f.excludes(x, y) || f.excludes(y, x))
}

func (f *Facts) excludes(x, other Object) bool {
	if !f.objects[x].isIdentified() {
		return false
	}
	// What a parameter belongs to was there before the procedure made anything.
	return f.objects[other].isIdentified() || f.objects[other].origin == pointee && f.objects[x].origin != symbol || !f.object(x).escapes
}
