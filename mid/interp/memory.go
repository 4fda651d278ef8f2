package interp

import "minicc/mid/il"

// An octet is a byte of memory.
type octet struct {
	bits, arbitrary uint8
	// mark is the class and the field of the last store.
	mark il.Access
}

// contents holds an object's bytes, in chunks that are made when they are first used.
type contents struct {
	first       chunk
	rest        []*chunk
	hasPointers bool

	// At the start the bytes are either unwritten, or initial and then zeros.
	initial     []byte
	isUnwritten bool
	garbage     *chooser
}

const chunkSize = 1024

type chunk struct {
	octets []octet
	// pointers has the stored value that starts in each eight bytes. It is nil until there is one.
	pointers []storedPointer
}

// A storedPointer is the provenance of the eight bytes at an offset, while none of them is overwritten.
type storedPointer struct {
	offset int64
	object *object
	derivation
}

func (o *object) chunkAt(offset int64) *chunk {
	c := &o.first
	if i := offset / chunkSize; i > 0 {
		if o.rest == nil {
			o.rest = make([]*chunk, o.size/chunkSize)
		}
		if o.rest[i-1] == nil {
			o.rest[i-1] = new(chunk)
		}
		c = o.rest[i-1]
	}
	if c.octets == nil {
		o.fill(c, offset&^(chunkSize-1))
	}
	return c
}

func (o *object) fill(c *chunk, start int64) {
	c.octets = make([]octet, min(o.size-start, chunkSize))
	for i, b := range o.initial[min(start, int64(len(o.initial))):min(start+int64(len(c.octets)), int64(len(o.initial)))] {
		c.octets[i].bits = b
	}
	var word uint64
	for i := 0; o.isUnwritten && i < len(c.octets); i++ {
		if i%8 == 0 && o.garbage != nil {
			word = o.garbage.word()
		}
		c.octets[i] = octet{bits: uint8(word >> (i % 8 * 8)), arbitrary: 0xff}
	}
}

// A place is an offset within an object. Its methods check nothing.
type place struct {
	object *object
	offset int64
}

func (p place) plus(n int64) place { return place{p.object, p.offset + n} }

// run returns the first of the size bytes at p, as far as they lie together.
func (p place) run(size int64) []octet {
	octets := p.object.chunkAt(p.offset).octets[p.offset%chunkSize:]
	return octets[:min(size, int64(len(octets)))]
}

// each visits the size bytes at p.
func (p place) each(size int64, visit func(i int64, b *octet)) {
	for i := int64(0); i < size; {
		run := p.plus(i).run(size - i)
		for j := range run {
			visit(i, &run[j])
			i++
		}
	}
}

// pointer returns what is known of the eight bytes at p.
func (p place) pointer() provenance {
	if pointers := p.object.chunkAt(p.offset).pointers; pointers != nil {
		if stored := &pointers[p.offset%chunkSize/8]; stored.offset == p.offset {
			return provenance{object: stored.object, derivation: stored.derivation}
		}
	}
	return provenance{}
}

func (p place) setPointer(to provenance) {
	if to.object == nil && to.derivation == (derivation{}) {
		return
	}
	c := p.object.chunkAt(p.offset)
	if c.pointers == nil {
		c.pointers = make([]storedPointer, (len(c.octets)+7)/8)
	}
	c.pointers[p.offset%chunkSize/8] = storedPointer{p.offset, to.object, to.derivation}
	p.object.hasPointers = true
}

// overwrite forgets the pointers that overlap the size bytes at p.
func (p place) overwrite(size int64) {
	if size == 0 || !p.object.hasPointers {
		return
	}
	for word := max(p.offset-7, 0) &^ 7; word < p.offset+size; word += 8 {
		if pointers := p.object.chunkAt(word).pointers; pointers != nil {
			if stored := &pointers[word%chunkSize/8]; p.offset-8 < stored.offset && stored.offset < p.offset+size {
				*stored = storedPointer{}
			}
		}
	}
}

func (p place) read(t il.Type) datum {
	d, _ := p.readAs(t, il.Access{})
	return d
}

// readAs also returns the bytes whose marks contradict the access.
func (p place) readAs(t il.Type, access il.Access) (d datum, contradicted words) {
	v, f := Value{Type: t}, flaws{}
	p.each(t.StoredSize(), func(i int64, b *octet) {
		v.words.addByte(i, b.bits)
		if b.arbitrary != 0 {
			f.arbitrary.addByte(i, b.arbitrary)
		}
		if b.mark != access && b.mark.Contradicts(access) {
			contradicted.addByte(i, 0xff)
		}
	})
	if d = flawed(v, f); t == il.I64 && p.object.hasPointers {
		d.provenance = p.pointer()
	}
	return d, contradicted
}

func (p place) write(d *datum, mark il.Access) {
	size, arbitrary := d.Type.StoredSize(), d.arbitraryBits()
	mark.Volatile = false
	p.each(size, func(i int64, b *octet) { *b = octet{d.words.byteAt(i), arbitrary.byteAt(i), mark} })
	if p.overwrite(size); d.Type == il.I64 {
		p.setPointer(d.provenance)
		d.escape()
	}
}

func (p place) setBytes(bytes []byte) {
	p.each(int64(len(bytes)), func(i int64, b *octet) { *b = octet{bits: bytes[i]} })
	p.overwrite(int64(len(bytes)))
}

// copyFrom leaves the bytes without marks. The ranges may overlap.
func (p place) copyFrom(from place, size int64) {
	var pointers []storedPointer
	for i := int64(0); i+8 <= size && from.object.hasPointers; i++ {
		if found := from.plus(i).pointer(); found != (provenance{}) {
			pointers, i = append(pointers, storedPointer{i, found.object, found.derivation}), i+7
		}
	}
	bytes := make([][2]uint8, size)
	from.each(size, func(i int64, b *octet) { bytes[i] = [2]uint8{b.bits, b.arbitrary} })
	p.each(size, func(i int64, b *octet) { *b = octet{bits: bytes[i][0], arbitrary: bytes[i][1]} })
	p.overwrite(size)
	for _, stored := range pointers {
		p.plus(stored.offset).setPointer(provenance{object: stored.object, derivation: stored.derivation})
	}
}

// load gets an arbitrary byte for each whose mark contradicts it.
func (m *machine) load(t il.Type, address *datum, access il.Access) datum {
	if t.IsVector() && (m.isLibrary && !m.AsC || m.Tolerant) {
		if d, ok := m.loadAround(t, address); ok {
			return d
		}
		address.isVague = true // it may cover bytes that a restrict parameter is for
	}
	d, contradicted := m.access(address, t.StoredSize(), reading).readAs(t, access)
	if contradicted.isZero() {
		return d
	}
	if m.AsC {
		m.stuck("a read of %s that were stored with another type, which breaks the rules of aliasing", bytesOf(t.StoredSize()))
	}
	return flawed(m.choose(d.Value, contradicted), flaws{arbitrary: d.arbitraryBits().or(contradicted)}).with(d.provenance)
}

// loadAround loads a vector that lies outside its object, but within the pages that
// the object reaches. The library ignores the bytes out there, so they are not followed.
func (m *machine) loadAround(t il.Type, address *datum) (d datum, ok bool) {
	at, size, o := address.Bits(), t.Size(), address.object
	if o == nil {
		o = m.objectNear(at)
	}
	if o == nil || o.isDead || o.holds(at, size) || at < o.address&^(pageSize-1) || at > il.AlignUp(o.address+o.size, pageSize)-size {
		return d, false
	}
	m.decide(address, "an address")
	bytes := fromLanes(il.Vector(il.I8, int(size)), func(i int) datum {
		if !o.holds(at+int64(i), 1) {
			return datum{Value: m.choose(Value{Type: il.I8}, allBits(il.I8))}
		}
		return place{o, at + int64(i) - o.address}.read(il.I8)
	})
	return bytes.as(t), true
}

// objectNear returns the object that a vector at an address which belongs to none is likely to be for.
func (m *memory) objectNear(address int64) *object {
	for at := address + maxValueSize; at > address-gap/2; at-- {
		if o := m.objectAt(at); o != nil {
			return o
		}
	}
	return nil
}

func (m *machine) store(address, value *datum, access il.Access) {
	m.access(address, value.Type.StoredSize(), writing).write(value, access)
}

func (m *machine) loadWord(address datum) datum { return m.load(il.I64, &address, il.Access{}) }

func (m *machine) storeWord(address, value datum) { m.store(&address, &value, il.Access{}) }

func (m *machine) copyMemory(to, from *datum, size int64) {
	source, target := m.access(from, size, reading), m.access(to, size, writing)
	if distance := target.offset - source.offset; source.object == target.object && 0 < max(distance, -distance) && max(distance, -distance) < size && !m.Tolerant {
		m.stuck("a copy of %d bytes between ranges of %v that overlap", size, m.name(source.object))
	}
	target.copyFrom(source, size)
}

func (m *machine) setMemory(to, value *datum, size int64) {
	target, filler := m.access(to, size, writing), octet{bits: uint8(value.Bits()), arbitrary: uint8(value.arbitraryBits()[0])}
	target.each(size, func(_ int64, b *octet) { *b = filler })
	target.overwrite(size)
}
