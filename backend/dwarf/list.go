package dwarf

import (
	"debug/dwarf"
	"math"

	"minicc/backend/obj"
)

// The kinds of entry in lists of ranges and of locations (DWARF 5, §7.25 and §7.7.3).
const (
	listEnd        = 0
	listOffsetPair = 4

	rangeBase, rangeStartEnd, rangeStartLength = 5, 6, 7
	locationBase, locationStartEnd             = 6, 7
)

// withLists runs body between the start and the end of the sections of lists, and empties those that it has not used.
func (d *description) withLists(body func()) {
	if d.version == 4 {
		body()
		return
	}
	lists := [...]*section{d.ranges, d.locations}
	var start, header int64
	for _, s := range lists {
		start = s.beginLength()
		s.uint16(uint16(d.version))
		s.bytes(addressSize, 0)
		s.uint32(0) // no table of offsets
		header = s.size()
	}
	body()
	for _, s := range lists {
		if s.endLength(start); s.size() == header {
			s.Bytes = nil
		}
	}
}

// writeExtent writes the attributes of code that is in one piece.
func (u *unit) writeExtent(a *obj.Atom, start, end int64) {
	if u.attribute(dwarf.AttrLowpc, formAddress).address(a, start); u.isText() {
		u.attribute(dwarf.AttrHighpc, formAddress).address(a, end)
	} else {
		u.number(dwarf.AttrHighpc, end-start)
	}
}

// writeRanges writes the attributes that say where the code of a scope is.
func (u *unit) writeRanges(a *obj.Atom, ranges []obj.Range) {
	if len(ranges) == 1 {
		u.writeExtent(a, int64(ranges[0].Start), int64(ranges[0].End))
		return
	}
	u.offsetOfNext(dwarf.AttrRanges, u.ranges)
	u.beginList(u.ranges, rangeBase, a)
	for _, r := range ranges {
		u.writeRange(u.ranges, rangeStartEnd, a, r)
	}
	u.endList(u.ranges)
}

// writeWholeAtoms writes a list of ranges.
func (u *unit) writeWholeAtoms(code []*obj.Atom) {
	s := u.ranges
	for _, a := range code {
		if u.version == 4 || u.isText() {
			u.writeBounds(s, rangeStartEnd, a, obj.Range{End: int32(a.Size)})
			continue
		}
		s.bytes(rangeStartLength)
		s.address(a, 0)
		s.unsigned(a.Size)
	}
	u.endList(s)
}

// writeLocations writes the attribute that says where a variable is, within a scope that has the given ranges.
func (u *unit) writeLocations(a *obj.Atom, ranges []obj.Range, list []obj.Location) {
	switch {
	case len(list) == 0:
		return
	case len(list) == 1 && list[0].Start <= ranges[0].Start && list[0].End >= ranges[len(ranges)-1].End:
		u.attribute(dwarf.AttrLocation, formExpression).unsigned(int64(len(list[0].Expression)))
		u.info.expression(list[0])
		return
	}
	s := u.locations
	u.offsetOfNext(dwarf.AttrLocation, s)
	u.beginList(s, locationBase, a)
	for _, l := range list {
		size := len(l.Expression)
		if l.Start == l.End || size > math.MaxUint16 {
			continue
		}
		if u.writeRange(s, locationStartEnd, a, l.Range); u.version == 4 {
			s.uint16(uint16(size))
		} else {
			s.unsigned(int64(size))
		}
		s.expression(l)
	}
	u.endList(s)
}

func (s *section) expression(l obj.Location) {
	for _, r := range l.Relocs {
		s.Refs = append(s.Refs, obj.DebugRef{Offset: s.size() + r.Offset, Size: addressSize, Symbol: r.Symbol, Addend: r.Addend})
	}
	s.bytes(l.Expression...)
}

// beginList makes the start of an atom the base of a list, which saves a relocation for each bound.
func (u *unit) beginList(s *section, base byte, a *obj.Atom) {
	switch {
	case u.isText():
		return
	case u.version == 4:
		s.uint64(math.MaxUint64)
	default:
		s.bytes(base)
	}
	s.address(a, 0)
}

func (u *unit) writeRange(s *section, startEnd byte, a *obj.Atom, r obj.Range) {
	switch {
	case u.isText():
		u.writeBounds(s, startEnd, a, r)
	case u.version == 4:
		s.uint64(uint64(r.Start))
		s.uint64(uint64(r.End))
	default:
		s.bytes(listOffsetPair)
		s.unsigned(int64(r.Start))
		s.unsigned(int64(r.End))
	}
}

// writeBounds writes a range as two addresses.
func (u *unit) writeBounds(s *section, startEnd byte, a *obj.Atom, r obj.Range) {
	if u.version > 4 {
		s.bytes(startEnd)
	}
	s.address(a, int64(r.Start))
	s.address(a, int64(r.End))
}

func (u *unit) endList(s *section) {
	if u.version > 4 {
		s.bytes(listEnd)
		return
	}
	s.uint64(0)
	s.uint64(0)
}
