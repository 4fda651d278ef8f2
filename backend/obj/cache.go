package obj

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"
	"strings"
)

// The cached form is cacheMagic, a CRC-32 of the rest, a head, three tables and the records that they
// point to. A table has 32-bit entries, so that one can be read alone. Other numbers are varints,
// and a list has its length first.
//
//	head     the machine, the Files, the Dir, and the atoms that a linker keeps unasked
//	atoms    where each atom's record is: the Atom, and the symbols that lie in it
//	symbols  where each symbol's record is
//	names    the symbols that are not Local, in order of name
const (
	cacheMagic = "minicc object 2\n"
	entrySize  = 4
)

// ErrDamaged is the answer to anything that MarshalCache did not write.
var ErrDamaged = errors.New("the cached object is damaged")

// MarshalCache returns the object in a form of which [OpenLibrary] need decode only what is used.
func MarshalCache(o *Object) []byte {
	var records encoder
	var atoms, symbols, names, roots []int32
	residents := make([][]int32, len(o.Atoms))
	for i, s := range o.Symbols {
		symbols = append(symbols, int32(len(records.data)))
		records.symbol(s)
		if s.Atom != Undefined {
			residents[s.Atom] = append(residents[s.Atom], int32(i))
		}
		if s.Binding != Local {
			names = append(names, int32(i))
		}
	}
	slices.SortFunc(names, func(a, b int32) int { return strings.Compare(o.Symbols[a].Name, o.Symbols[b].Name) })
	for i, a := range o.Atoms {
		atoms = append(atoms, int32(len(records.data)))
		records.atom(a)
		records.indices(residents[i])
		if a.IsRoot() {
			roots = append(roots, int32(i))
		}
	}

	e := encoder{data: append([]byte(cacheMagic), 0, 0, 0, 0)}
	start := len(e.data)
	e.numbers(int64(o.Arch.Machine), int64(len(o.Files)))
	for _, file := range o.Files {
		e.text(file)
	}
	e.text(o.Dir)
	e.indices(roots)
	for _, entries := range [][]int32{atoms, symbols, names} {
		e.table(entries)
	}
	e.data = append(e.data, records.data...)
	binary.LittleEndian.PutUint32(e.data[len(cacheMagic):], crc32.ChecksumIEEE(e.data[start:]))
	return e.data
}

type encoder struct{ data []byte }

func (e *encoder) numbers(values ...int64) {
	for _, v := range values {
		e.data = binary.AppendVarint(e.data, v)
	}
}

func (e *encoder) text(s string) {
	e.numbers(int64(len(s)))
	e.data = append(e.data, s...)
}

func (e *encoder) indices(values []int32) {
	e.numbers(int64(len(values)))
	for _, v := range values {
		e.numbers(int64(v))
	}
}

func (e *encoder) table(entries []int32) {
	e.numbers(int64(len(entries) * entrySize))
	for _, v := range entries {
		e.data = binary.LittleEndian.AppendUint32(e.data, uint32(v))
	}
}

func (e *encoder) symbol(s Symbol) {
	e.text(s.Name)
	e.numbers(int64(s.Atom), s.Offset, s.Size, int64(s.Type), int64(s.Binding), int64(s.Visibility))
}

func (e *encoder) atom(a *Atom) {
	var retain int64
	if a.Retain {
		retain = 1
	}
	e.numbers(int64(a.Kind), int64(a.Priority), retain, a.Align, a.Size)
	e.text(a.Section)
	e.text(string(a.Bytes))
	e.numbers(int64(len(a.Relocs)))
	for _, r := range a.Relocs {
		e.numbers(r.Offset, int64(r.Type), int64(r.Symbol), r.Addend)
	}
	e.numbers(int64(len(a.Lines)))
	for _, l := range a.Lines {
		e.numbers(int64(l.Offset), int64(l.File), int64(l.Line))
	}
	e.numbers(int64(len(a.Unwind)))
	for _, u := range a.Unwind {
		e.numbers(int64(u.Offset), int64(u.Op), int64(u.Register), u.Value)
	}
}

// OpenLibrary checks all that MarshalCache wrote of an object for arch, but decodes only its head.
// The atoms that come from the library share memory with data.
func OpenLibrary(data []byte, arch *Architecture) (*Library, error) {
	data, ok := bytes.CutPrefix(data, []byte(cacheMagic))
	if !ok || len(data) < crc32.Size || binary.LittleEndian.Uint32(data) != crc32.ChecksumIEEE(data[crc32.Size:]) {
		return nil, ErrDamaged
	}
	d := decoder{data: data[crc32.Size:]}
	machine := elf.Machine(d.number())
	l := &Library{head: Object{Arch: arch, Files: list(&d, d.text), Dir: d.text()}, roots: list(&d, d.index)}
	l.atoms, l.symbols, l.names = d.bytes(), d.bytes(), d.bytes()
	l.records = d.data
	if d.failed || machine != arch.Machine {
		return nil, ErrDamaged
	}
	return l, nil
}

// A table is a list of 32-bit entries.
type table []byte

func (t table) len() int { return len(t) / entrySize }

func (t table) at(i int32) int32 { return int32(binary.LittleEndian.Uint32(t[i*entrySize:])) }

// A decoder yields zeros once it has failed, so that only its last user need check.
type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) number() int64 {
	if len(d.data) > 0 && d.data[0] < 0x80 { // most numbers are one byte, with the sign in its lowest bit
		b := int64(d.data[0])
		d.data = d.data[1:]
		return b>>1 ^ -(b & 1)
	}
	v, n := binary.Varint(d.data)
	if n <= 0 {
		d.data, d.failed = nil, true
		return 0
	}
	d.data = d.data[n:]
	return v
}

func (d *decoder) index() int32 { return int32(d.number()) }

// length reads the length of a list, each element of which takes at least a byte.
func (d *decoder) length() int {
	n := d.number()
	if n < 0 || n > int64(len(d.data)) {
		d.data, d.failed = nil, true
		return 0
	}
	return int(n)
}

func (d *decoder) bytes() []byte {
	n := d.length()
	if n == 0 {
		return nil
	}
	b := d.data[:n:n]
	d.data = d.data[n:]
	return b
}

func (d *decoder) text() string { return string(d.bytes()) }

func list[T any](d *decoder, element func() T) []T {
	n := d.length()
	if n == 0 {
		return nil
	}
	elements := make([]T, n)
	for i := range elements {
		elements[i] = element()
	}
	return elements
}

func (d *decoder) atom() Atom {
	return Atom{
		Kind: Kind(d.number()), Priority: int(d.number()), Retain: d.number() != 0,
		Align: d.number(), Size: d.number(), Section: d.text(), Bytes: d.bytes(),
		Relocs: list(d, d.reloc), Lines: list(d, d.line), Unwind: list(d, d.unwind),
	}
}

func (d *decoder) reloc() Reloc {
	return Reloc{Offset: d.number(), Type: uint32(d.number()), Symbol: int32(d.number()), Addend: d.number()}
}

func (d *decoder) line() Line {
	return Line{Offset: int32(d.number()), File: int32(d.number()), Line: int32(d.number())}
}

func (d *decoder) unwind() Unwind {
	return Unwind{Offset: int32(d.number()), Op: UnwindOp(d.number()), Register: uint8(d.number()), Value: d.number()}
}

func (d *decoder) symbol() Symbol {
	return Symbol{
		Name: d.text(), Atom: int32(d.number()), Offset: d.number(), Size: d.number(),
		Type: SymbolType(d.number()), Binding: Binding(d.number()), Visibility: elf.SymVis(d.number()),
	}
}
