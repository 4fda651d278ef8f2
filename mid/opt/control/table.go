package control

import (
	"encoding/binary"
	"fmt"
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt"
)

// TabulateSwitches replaces a Switch that only chooses constants by loads from tables.
//
//	switch x                              data @f.table = 31, 28, 31, 30
//	  1 -> join (31)  2 -> join (28)      let i = x - 1 in
//	  3 -> join (31)  4 -> join (30)  =>  if i <= 3 then join (load (@f.table + i))
//	  else join (0)                       else join (0)
//
// Of addresses within one object, the table holds the offsets. So the result still
// belongs to that object, and a global that has not escaped does not do so now.
func TabulateSwitches(p *il.Proc, env *opt.Env) bool {
	changed := false
	for _, b := range p.Blocks {
		if rows := tableRows(p, env, b); rows != nil {
			tabulate(p, env, b, rows)
			changed = true
		}
	}
	if changed {
		p.Nest()
	}
	return opt.Moved(p, changed, nil)
}

// tableRows returns the edge that b takes for each value from its first case to
// its last, if they differ only in the constants that they pass.
func tableRows(p *il.Proc, env *opt.Env, b *il.Block) []*il.Edge {
	const minCases, maxRows, maxRowsPerCase, maxColumns = 4, 1024, 10, 3
	cases := b.Term.Cases
	if len(cases) < minCases {
		return nil
	}
	lo, span := cases[0].Lo, uint64(cases[len(cases)-1].Hi-cases[0].Lo)
	if span >= maxRows || span >= uint64(maxRowsPerCase*len(cases)) {
		return nil
	}
	first := &b.Succs[cases[0].Succ]
	rows := make([]*il.Edge, span+1)
	for i := range rows {
		if rows[i] = &b.Succs[b.Term.SuccessorFor(lo+int64(i))]; rows[i].To.IsStuck() {
			rows[i] = first
		}
		if rows[i].To != first.To {
			return nil
		}
	}
	columns := 0
	for i := range first.Args {
		if varies(rows, i) {
			columns++
			if commonBase(p, rows, i) == il.None && slices.ContainsFunc(rows, func(e *il.Edge) bool { return !fitsData(env, &p.Values[e.Args[i]]) }) {
				return nil
			}
		}
	}
	if columns > maxColumns {
		return nil
	}
	return rows
}

func varies(rows []*il.Edge, column int) bool {
	return slices.ContainsFunc(rows, func(e *il.Edge) bool { return e.Args[column] != rows[0].Args[column] })
}

func fitsData(env *opt.Env, c *il.ValueInfo) bool {
	return c.Kind == il.Number && !c.Type.IsVector() || c.Kind == il.SymAddr && env.Summaries.HasEscaped(c.Sym) && !c.Sym.Is(il.ThreadLocal)
}

// commonBase returns the address of the one object that a column points into, or None.
func commonBase(p *il.Proc, rows []*il.Edge, column int) il.Value {
	first := p.Values[rows[0].Args[column]]
	if first.Kind != il.SymAddr && first.Kind != il.SlotAddr ||
		slices.ContainsFunc(rows, func(e *il.Edge) bool { return !first.SameObject(&p.Values[e.Args[column]]) }) {
		return il.None
	}
	base, _ := p.SplitOffset(rows[0].Args[column])
	return base
}

func tabulate(p *il.Proc, env *opt.Env, b *il.Block, rows []*il.Edge) {
	build := p.At(b)
	index := build.BinaryInt(il.Sub, b.Term.Args[0], b.Term.Cases[0].Lo)
	inRange := build.Cmp(il.LeU, index, p.Int(p.TypeOf(index), int64(len(rows)-1)))
	lookUp := p.NewBlock("")
	build.End(il.If, []il.Value{inRange}, il.Edge{To: lookUp}, b.Succs[0])

	build.Block = lookUp
	index = build.Resize(il.ZExt, il.I64, index)
	args := slices.Clone(rows[0].Args)
	for i := range args {
		if !varies(rows, i) {
			continue
		}
		base := commonBase(p, rows, i)
		column := make([]il.ValueInfo, len(rows))
		for j, e := range rows {
			if column[j] = p.Values[e.Args[i]]; base != il.None {
				column[j].Kind = il.Number
			}
		}
		data, entry := columnData(column)
		table := &il.Symbol{Name: fmt.Sprintf("%s.table.%d", p.Sym.Name, len(env.NewData)), Linkage: il.Local, Data: data}
		env.NewData = append(env.NewData, table)
		loaded := build.Load(entry, build.Binary(il.Add, build.BinaryInt(il.Mul, index, entry.Size()), p.Addr(table, 0)), il.Access{})
		if args[i] = build.Resize(il.SExt, p.TypeOf(args[i]), loaded); base != il.None {
			args[i] = build.Binary(il.Add, base, args[i])
		}
	}
	build.Jump(rows[0].To, args...)
}

// columnData returns the table of one argument, and the type of its entries, which is as narrow as may be.
func columnData(column []il.ValueInfo) (data *il.Data, entry il.Type) {
	entry = il.I8
	for _, c := range column {
		if c.Kind != il.Number || c.Type.IsFloat() {
			entry = c.Type
		}
		for entry.Wrap(c.Bits) != c.Bits {
			entry++
		}
	}
	data = &il.Data{Size: entry.Size() * int64(len(column)), Align: entry.Size(), ReadOnly: true}
	for _, c := range column {
		if c.Kind == il.SymAddr {
			data.Relocs = append(data.Relocs, il.Reloc{Offset: int64(len(data.Bytes)), Sym: c.Sym, Addend: c.Bits})
			c.Bits = 0
		}
		data.Bytes = append(data.Bytes, binary.LittleEndian.AppendUint64(nil, uint64(c.Bits))[:entry.Size()]...)
	}
	return data, entry
}
