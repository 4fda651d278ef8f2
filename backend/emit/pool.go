package emit

import (
	"encoding/binary"
	"fmt"

	"minicc/mid/il"
)

// pool is the read-only data of one procedure: its jump tables, and then its constants.
type pool struct {
	bytes     []byte
	align     int64
	constants map[pooledConstant]int64
	tables    []table
	relative  bool // an entry is the four-byte distance from the table, and not an address
}

type pooledConstant struct {
	t    il.Type
	bits int64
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
	pl, key := &a.pool, pooledConstant{t, bits}
	offset, ok := pl.constants[key]
	if !ok {
		if pl.constants == nil {
			pl.constants = map[pooledConstant]int64{}
		}
		offset = pl.allocate(t.Size(), t.Size())
		lane := binary.LittleEndian.AppendUint64(nil, uint64(bits))[:t.Elem().Size()]
		for i := range t.Lanes() {
			copy(pl.bytes[int(offset)+i*len(lane):], lane)
		}
		pl.constants[key] = offset
	}
	return Ref{Offset: offset}
}
