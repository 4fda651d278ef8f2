package emit

import (
	"fmt"

	"minicc/mid/il"
)

// pool is the read-only data of one procedure: its jump tables, and then its constants.
type pool struct {
	bytes     []byte
	align     int64
	constants map[string]int64 // by their bytes
	tables    []table
	relative  bool // an entry is the four-byte distance from the table, and not an address
}

type table struct {
	offset int64
	labels []Label
}

func (pl *pool) entrySize() int64 {
	if pl.relative {
		return 4
	}
	return 8
}

func (pl *pool) allocate(size, align int64) int64 {
	offset := il.AlignUp(int64(len(pl.bytes)), align)
	pl.bytes, pl.align = append(pl.bytes, make([]byte, offset+size-int64(len(pl.bytes)))...), max(pl.align, align)
	return offset
}

func (a *Assembler) poolName() string { return fmt.Sprintf(".LC%d", a.index) }

func (a *Assembler) addTable(labels []Label) {
	pl := &a.pool
	pl.relative = a.Options.PIC
	pl.tables = append(pl.tables, table{offset: pl.allocate(pl.entrySize()*int64(len(labels)), pl.entrySize()), labels: labels})
}

// Table returns the address of the jump table with a number in [Plan.Tables].
// Under PIC its entries are 32-bit distances from its start, and otherwise addresses.
func (a *Assembler) Table(number int64) Ref { return Ref{Offset: a.pool.tables[number].offset} }

// Constant returns the address of an aligned datum of type t with the given bits in every lane.
func (a *Assembler) Constant(t il.Type, bits int64) Ref {
	return a.Pooled(&il.ValueInfo{Kind: il.Number, Type: t, Bits: bits})
}

// Pooled returns the address of an aligned datum that holds a number or a vector.
func (a *Assembler) Pooled(c *il.ValueInfo) Ref {
	pl, bytes := &a.pool, c.Bytes()
	offset, ok := pl.constants[bytes]
	if !ok {
		if pl.constants == nil {
			pl.constants = map[string]int64{}
		}
		offset = pl.allocate(c.Type.Size(), c.Type.Size())
		copy(pl.bytes[offset:], bytes)
		pl.constants[bytes] = offset
	}
	return Ref{Offset: offset}
}
