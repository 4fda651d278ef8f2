package interp

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"slices"

	"minicc/mid/il"
)

// An object is a piece of memory, with bounds and a life.
type object struct {
	address, size int64
	kind          objectKind
	name          string     // of a slot or a parameter
	sym           *il.Symbol // of a symbol
	born          birth

	isDead, hasEscaped bool
	// isInner marks the slot of a variable that lives only while control is within its block.
	isInner bool
	history *[]Note // of an allocation, in a run as C
	contents
	promises []*promise // those in force, oldest first
	stores   *storeSet  // if they are compared
}

type objectKind uint8

const (
	symbol     objectKind = iota
	outside               // a mapping, or what a process starts with
	allocation            // the result of a call that allocates
	slot                  // or the copy of an aggregate argument
	temporary             // an alloca, or unnamed arguments
)

// A birth orders the objects that procedures make. All others are there from the beginning.
type birth uint64

const beginning birth = 1

func (o *object) String() string {
	switch o.kind {
	case symbol:
		return "@" + o.sym.Name
	case outside:
		return "memory from outside"
	case allocation:
		return "an allocation"
	case slot:
		if o.name != "" {
			return "$" + o.name
		}
	}
	return "an object on the stack"
}

func (o *object) pointer(offset int64) datum {
	return datum{Value: Int(o.address + offset), provenance: provenance{object: o}}
}

func (o *object) holds(address, size int64) bool {
	offset := uint64(address - o.address)
	return offset <= uint64(o.size) && uint64(size) <= uint64(o.size)-offset
}

func (o *object) isOnStack() bool { return o.kind == slot || o.kind == temporary }

func (o *object) isReadOnly() bool { return o.sym != nil && o.sym.Data != nil && o.sym.Data.ReadOnly }

func (o *object) escape() {
	if o.hasEscaped = true; o.stores != nil {
		o.stores.isShared = true
	}
}

func (o *object) die() { o.isDead, o.contents = true, contents{} }

// The layout. No two objects are neighbours, and none is aligned more than it
// must be. A symbol's address follows from its name, and an allocation's from
// the ones before it, so only those on the stack can change in a pass.
const (
	gap = 256

	stackStart = 0x5a_c000_0000 // it grows downwards
	stackSpan  = 1 << 32
	stackSize  = 64 << 20 // without the gaps

	symbolsStart = 1 << 40
	symbolPlaces = 1 << 24
	symbolStride = 1 << 20

	heapStart = 0x3a_c000_0000 << 8
	maxMapped = 3 << 30
)

// barelyAligned returns the first odd multiple of align after address.
func barelyAligned(address, align int64) int64 {
	align = max(align, 1)
	return il.AlignUp(address, 2*align) + align
}

func isOnStack(address int64) bool { return stackStart-stackSpan <= address && address <= stackStart }

// A memory is the set of objects.
type memory struct {
	stack   []*object // by descending address
	others  []*object // by ascending address
	dead    int       // counts those among the others
	sp      int64
	used    int64 // bytes of the stack
	heapEnd int64
	mapped  int64 // bytes in the others
	births  birth

	addresses map[*il.Symbol]datum
	// protections holds what is allowed in each page that may not be written.
	protections map[int64]protection
	garbage     *chooser
	stores      map[storeKey]*storeSet
}

func newMemory(config Config) memory {
	return memory{sp: stackStart, heapEnd: heapStart, births: beginning, garbage: newChooser(config.Garbage),
		addresses: make(map[*il.Symbol]datum), protections: make(map[int64]protection), stores: make(map[storeKey]*storeSet)}
}

// objectAt returns the live object that holds the byte at an address, or nil.
func (m *memory) objectAt(address int64) *object {
	var o *object
	if isOnStack(address) {
		if i := m.firstBelow(address); i < len(m.stack) {
			o = m.stack[i]
		}
	} else if i := m.firstAbove(address); i > 0 {
		o = m.others[i-1]
	}
	if o == nil || o.isDead || address-o.address >= max(o.size, 1) {
		return nil
	}
	return o
}

// firstBelow returns the index of the first object on the stack that starts at or below an address.
func (m *memory) firstBelow(address int64) int {
	i, _ := slices.BinarySearchFunc(m.stack, address, func(o *object, a int64) int { return cmp.Compare(a, o.address) })
	return i
}

func (m *memory) firstAbove(address int64) int {
	i, _ := slices.BinarySearchFunc(m.others, address+1, func(o *object, a int64) int { return cmp.Compare(o.address, a) })
	return i
}

// unwritten returns an object that a procedure makes, still without an address.
func (m *memory) unwritten(kind objectKind, size int64) *object {
	m.births++
	return &object{kind: kind, size: size, born: m.births, contents: contents{isUnwritten: true, garbage: m.garbage}}
}

// newOnStack makes a slot or a temporary.
func (m *machine) newOnStack(kind objectKind, name string, size, align int64) *object {
	if m.used += stackShare(size); uint64(size) > stackSize || uint64(align) > stackSize || m.used > stackSize || !isOnStack(m.sp-stackSize*4) {
		m.unsupported("stack overflow")
	}
	o := m.unwritten(kind, size)
	if o.name, o.address = name, -barelyAligned(size+gap-m.sp, align); m.otherLayout {
		o.address -= max(align, 1) * int64(1+len(m.stack)%3)
	}
	m.sp, m.stack = o.address, append(m.stack, o)
	m.watchStores(o)
	return o
}

func stackShare(size int64) int64 { return max(size, 8) }

// cutStack ends the lives of the objects below sp.
func (m *memory) cutStack(sp int64) {
	for n := len(m.stack); n > 0 && m.stack[n-1].address < sp; n-- {
		m.stack[n-1].die()
		m.stack[n-1].isInner = false
		m.used -= stackShare(m.stack[n-1].size)
		m.stack = m.stack[:n-1]
	}
	m.sp = sp
}

func (m *memory) hasRoom(size int64) bool { return uint64(size) <= uint64(maxMapped-m.mapped) }

// placeInHeap gives o an address that no object has ever had.
func (m *machine) placeInHeap(o *object, align int64) *object {
	for o.address = barelyAligned(m.heapEnd+gap, align); !m.tryPlace(o, gap); {
		o.address = barelyAligned(o.address+pageSize, align)
	}
	m.heapEnd = o.address + o.size
	return o
}

// tryPlace adds o to the others, unless one of them lies within the given distance.
func (m *machine) tryPlace(o *object, distance int64) bool {
	i := m.firstAbove(o.address + o.size + distance - 1)
	if i > 0 && m.others[i-1].address+m.others[i-1].size+distance > o.address {
		return false
	}
	m.mapped, m.others = m.mapped+o.size, slices.Insert(m.others, i, o)
	m.watchStores(o)
	return true
}

// newOutside makes zeros that have escaped.
func (m *machine) newOutside(size, align int64) *object {
	o := m.placeInHeap(&object{kind: outside, size: size, born: beginning}, align)
	o.escape()
	return o
}

// release ends the life of an object in the heap.
func (m *memory) release(o *object) {
	o.die()
	m.mapped -= o.size
	if m.dead++; 2*m.dead > len(m.others) || o.kind == outside {
		m.others, m.dead = slices.DeleteFunc(m.others, func(o *object) bool { return o.isDead }), 0
	}
}

// addressOf gives memory to sym, and to all that its data refers to.
func (m *machine) addressOf(sym *il.Symbol) datum {
	address, ok := m.addresses[sym]
	switch {
	case ok:
		return address
	case sym.Is(il.Indirect):
		m.unsupported("@%s is an indirect function", sym.Name)
	case sym.AliasOf != nil:
		address = m.addressOf(sym.AliasOf)
	case sym.Linkage == il.Weak && !sym.IsDefined():
		address = number(0)
	default:
		address = m.placeSymbol(sym).pointer(0)
	}
	m.addresses[sym] = address
	if sym.Linkage != il.Local || sym.Is(il.Used) || sym.Section != "" {
		address.escape()
	}
	if sym.Data != nil {
		m.relocate(address.object)
	}
	return address
}

// relocate writes the addresses in a symbol's data.
func (m *machine) relocate(o *object) {
	for _, r := range o.sym.Data.Relocs {
		target := m.addressOf(r.Sym).plus(r.Addend)
		place{o, r.Offset}.write(&target, il.Access{})
	}
}

func (m *machine) placeSymbol(sym *il.Symbol) *object {
	const procedureAlignment = 16
	o, align := &object{kind: symbol, sym: sym, born: beginning}, max(sym.Align, procedureAlignment)
	if data := sym.Data; data != nil {
		if o.size, o.initial, align = data.Size, data.Bytes, data.Align; !m.hasRoom(o.size) || uint64(align) > maxMapped {
			m.unsupported("there is no room for the %d bytes of @%s", o.size, sym.Name)
		}
	}
	for hash := fnv.New64a(); ; fmt.Fprint(hash, o.address) {
		fmt.Fprint(hash, sym.Name, m.Library[sym])
		o.address = barelyAligned(symbolsStart+int64(hash.Sum64()%symbolPlaces)*symbolStride, align)
		if m.tryPlace(o, gap) {
			return o
		}
	}
}
