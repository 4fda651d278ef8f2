package interp

import (
	"fmt"

	"minicc/mid/il"
)

// A fault is the panic by which memory leaves a run stuck.
type fault string

func faultf(format string, args ...any) { panic(fault(fmt.Sprintf(format, args...))) }

// A memory is a set of regions: one for the stack, one for each symbol and one
// for each mapping. The upper half of an address is the number of its region,
// so an access that strays from its object is noticed. Region 0 is never mapped.
type memory struct {
	regions   []region
	addresses map[*il.Symbol]int64
	mapped    int64 // bytes in all regions
	sp        int64
}

type region struct {
	// bytes is the upper end of the stack, as far as it has been used, and all of any other region.
	bytes    []byte
	start    int64 // the offset of bytes[0]
	sym      *il.Symbol
	readOnly bool
}

const (
	offsetBits  = 32
	stackRegion = 1
	stackSize   = 64 << 20
	maxMapped   = 3 << 30
	// slack rounds an object up, since library code may read a whole aligned word of which only a part is in it.
	slack = 16
)

func newMemory() memory {
	return memory{
		regions:   []region{stackRegion: {start: stackSize}},
		addresses: make(map[*il.Symbol]int64),
		sp:        stackRegion<<offsetBits + stackSize,
	}
}

// allocate takes bytes from the stack.
func (m *memory) allocate(size, align int64) int64 {
	const bottom = stackRegion << offsetBits
	if uint64(size) > stackSize || m.sp > bottom+stackSize || (m.sp-size)&^(max(align, 1)-1) < bottom {
		faultf("stack overflow")
	}
	m.sp = (m.sp - size) &^ (max(align, 1) - 1)
	if stack := &m.regions[stackRegion]; m.sp-bottom < stack.start {
		grown := make([]byte, min(2*(stackSize-(m.sp-bottom)), stackSize))
		copy(grown[len(grown)-len(stack.bytes):], stack.bytes)
		stack.bytes, stack.start = grown, stackSize-int64(len(grown))
	}
	return m.sp
}

// newRegion maps size bytes of zeros and returns their address, or 0 if there is no room.
func (m *memory) newRegion(size int64, sym *il.Symbol) int64 {
	if uint64(size) > uint64(maxMapped-m.mapped) {
		return 0
	}
	m.mapped += size
	m.regions = append(m.regions, region{bytes: make([]byte, size), sym: sym})
	return int64(len(m.regions)-1) << offsetBits
}

// regionOf returns the region that holds address, or region 0.
func (m *memory) regionOf(address int64) *region {
	if i := uint64(address) >> offsetBits; i < uint64(len(m.regions)) {
		return &m.regions[i]
	}
	return &m.regions[0]
}

// addressOf gives memory to sym, and to all that its data refers to.
func (m *memory) addressOf(sym *il.Symbol) int64 {
	var fresh []*il.Symbol
	place := func(sym *il.Symbol) int64 {
		for sym.AliasOf != nil {
			sym = sym.AliasOf
		}
		address, ok := m.addresses[sym]
		switch {
		case ok || sym.Linkage == il.Weak && !sym.IsDefined():
			return address
		case sym.Data == nil:
			address = m.newRegion(0, sym)
		default:
			if address = m.newRegion(alignUp(sym.Data.Size, slack), sym); address == 0 {
				faultf("there is no room for the %d bytes of @%s", sym.Data.Size, sym.Name)
			}
			fresh = append(fresh, sym)
		}
		m.addresses[sym] = address
		return address
	}
	address := place(sym)
	for i := 0; i < len(fresh); i++ {
		data, at := fresh[i].Data, m.addresses[fresh[i]]
		copy(m.regionOf(at).bytes, data.Bytes)
		for _, r := range data.Relocs {
			m.store(at+r.Offset, Int(place(r.Sym)+r.Addend))
		}
		m.regionOf(at).readOnly = data.ReadOnly
	}
	return address
}

func (m *memory) procedureAt(address int64) *il.Symbol {
	sym := m.regionOf(address).sym
	if sym == nil || sym.Data != nil || uint32(address) != 0 {
		faultf("a call of %#x, which is not the address of a procedure", uint64(address))
	}
	return sym
}

// readable returns the size bytes at address.
func (m *memory) readable(address, size int64) []byte {
	if size == 0 {
		return nil
	}
	r := m.regionOf(address)
	offset := int64(uint32(address)) - r.start
	switch {
	case offset >= 0 && size > 0 && size <= int64(len(r.bytes))-offset:
		return r.bytes[offset : offset+size]
	case r.sym == nil:
		faultf("an access to %d bytes at %#x, which are not mapped", size, uint64(address))
	case !r.sym.IsDefined():
		faultf("an access to @%s, which is not defined", r.sym.Name)
	}
	faultf("an access to %d bytes at @%s+%d, beyond its end", size, r.sym.Name, offset)
	return nil
}

func (m *memory) writable(address, size int64) []byte {
	if r := m.regionOf(address); r.readOnly && size != 0 {
		faultf("a store to @%s, which is read-only", r.sym.Name)
	}
	return m.readable(address, size)
}

// load lets a vector reach beyond a static object, as far as the end of its last
// page, as the hardware does. The string functions rely on that. They get zeros.
func (m *memory) load(t il.Type, address int64) Value {
	size := t.StoredSize()
	if r, offset := m.regionOf(address), int64(uint32(address)); t.IsVector() && r.sym != nil {
		if end := int64(len(r.bytes)); offset+size <= alignUp(end, pageSize) {
			size = min(size, max(end-offset, 0))
		}
	}
	return fromBytes(t, m.readable(address, size))
}

func (m *memory) loadWord(address int64) int64 { return m.load(il.I64, address).Bits() }

func (m *memory) store(address int64, v Value) { v.putBytes(m.writable(address, v.Type.StoredSize())) }

// pushString puts s and a zero byte on the stack.
func (m *memory) pushString(s string) int64 {
	terminated := append([]byte(s), 0)
	address := m.allocate(int64(len(terminated)), 1)
	copy(m.writable(address, int64(len(terminated))), terminated)
	return address
}

// pushWords puts an array of I64 on the stack.
func (m *memory) pushWords(words []int64) int64 {
	address := m.allocate(8*int64(len(words)), argumentAlignment)
	for i, word := range words {
		m.store(address+8*int64(i), Int(word))
	}
	return address
}
