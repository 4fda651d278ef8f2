package dwarf

import (
	"bytes"
	"encoding/binary"

	"minicc/backend/obj"
)

// A Place is an offset in an atom.
type Place struct {
	Atom   *obj.Atom
	Offset int64
}

// ReadFrames gives atoms their Frames from an object's .eh_frame section, in which targets
// says where the relocation at each offset leads. It passes over what it does not understand.
func ReadFrames(section []byte, targets map[int64]Place) {
	commons := map[int64]commonEntry{} // by offset
	for rest := (cursor{data: section}); len(rest.data) > 0; {
		start := int64(len(section) - len(rest.data))
		record := cursor{data: rest.take(rest.fixed(4))}
		back := record.fixed(4)
		if back == 0 {
			commons[start] = readCommonEntry(&record)
			continue
		}
		common, function := commons[start+4-back], targets[start+8]
		record.take(common.pointerSize) // the relocated address
		size := record.fixed(common.pointerSize)
		record.take(record.unsigned()) // augmentation data
		if a := function.Atom; common.CommonFrame != nil && a != nil && !record.failed && function.Offset >= 0 && size > 0 && size <= a.Size-function.Offset {
			a.Frames = append(a.Frames, obj.Frame{Offset: function.Offset, Size: size, Common: common.CommonFrame, Instructions: record.data})
		}
	}
}

type commonEntry struct {
	*obj.CommonFrame // nil if it was not understood
	pointerSize      int64
}

func readCommonEntry(c *cursor) commonEntry {
	c.take(1) // version
	augmentation, rest, _ := bytes.Cut(c.data, []byte{0})
	c.data = rest
	entry := commonEntry{&obj.CommonFrame{CodeFactor: c.unsigned(), DataFactor: c.signed(), ReturnAddress: c.fixed(1)}, addressSize}
	data := cursor{data: c.take(c.unsigned())}
	for _, letter := range augmentation {
		switch letter {
		case 'R':
			entry.pointerSize = encodedSize(data.fixed(1))
		case 'P':
			data.take(encodedSize(data.fixed(1)))
		case 'L':
			data.take(1)
		case 'S':
			entry.IsSignal = true
		}
	}
	if entry.Instructions = c.data; c.failed || data.failed || !bytes.HasPrefix(augmentation, []byte("z")) {
		return commonEntry{}
	}
	return entry
}

// encodedSize returns the size of a pointer that has an encoding of .eh_frame.
func encodedSize(encoding int64) int64 {
	const formatMask, twoBytes, fourBytes = 7, 2, 3
	switch encoding & formatMask {
	case twoBytes:
		return 2
	case fourBytes:
		return 4
	}
	return addressSize
}

// A cursor reads fields in turn. Past the end it fails and yields zeros.
type cursor struct {
	data   []byte
	failed bool
}

func (c *cursor) take(n int64) []byte {
	if n < 0 || n > int64(len(c.data)) {
		c.data, c.failed = nil, true
		return nil
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

// fixed reads an unsigned field of n bytes.
func (c *cursor) fixed(n int64) int64 {
	var field [8]byte
	copy(field[:], c.take(n))
	return int64(binary.LittleEndian.Uint64(field[:]))
}

func (c *cursor) unsigned() int64 {
	v, n := binary.Uvarint(c.data)
	if n <= 0 {
		n = -1
	}
	c.take(int64(n))
	return int64(v)
}

func (c *cursor) signed() int64 {
	before := len(c.data)
	v := c.unsigned()
	unused := max(0, 64-7*(before-len(c.data)))
	return v << unused >> unused
}
