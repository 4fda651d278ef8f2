package certificate

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// marked writes the indices that are marked, counting from first.
func (w *writer) marked(heading string, marks []bool, first int) {
	w.section(heading, func() {
		for i, isMarked := range marks {
			if isMarked {
				number(w, first+i)
			}
		}
	})
}

// sets writes a set of variables for each block, unless there are no sets at all.
func (w *writer) sets(heading string, byBlock [][]il.Value) {
	w.section(heading, func() {
		for id, set := range byBlock {
			w.line("")
			number(w, id+1)
			list(w, set, func(v il.Value) { number(w, v) })
		}
	})
}

// pairs writes each value with the operand that table has for it, if that says anything.
func (w *writer) pairs(heading string, p *il.Proc, table []il.Value, says func(v, entry il.Value) bool) {
	w.section(heading, func() {
		for v, entry := range table {
			if says(il.Value(v), entry) {
				number(w, v)
				w.operand(p, entry)
			}
		}
	})
}

// held returns how many bytes of its location a value of type t has. An integer has them all:
// copies move whole registers, and selection drops an extension if the upper bytes are zero anyway.
func held(t il.Type) int64 {
	if t.IsInt() {
		return il.I64.Size()
	}
	return t.Size()
}

// types writes the type of each variable, and the size and the registers of each type.
func (w *writer) types(p *il.Proc) {
	var used []il.Type
	w.section("variables", func() {
		for v := range il.Value(len(p.Values)) {
			if !slices.Contains(used, p.TypeOf(v)) {
				used = append(used, p.TypeOf(v))
			}
			if p.IsVar(v) {
				number(w, v)
				number(w, p.TypeOf(v))
			}
		}
	})
	w.section("types", func() {
		for _, t := range used {
			var registers il.RegSet
			if p.Machine != nil {
				registers = p.Machine.RegistersFor(t)
			}
			w.line("")
			number(w, t)
			number(w, held(t))
			w.locations(slices.Collect(registers.All()))
		}
	})
}

// slots writes the size of each spill slot.
func (w *writer) slots(p *il.Proc) {
	w.section("slots", func() {
		for _, info := range p.Values {
			if info.Kind == il.Variable && info.Loc >= il.FirstSpillSlot {
				number(w, info.Loc+1)
				number(w, info.Type.Size())
			}
		}
	})
}

// evaluations writes what the interpreter makes of each let that is said to be constant, if its operands are said to be numbers.
func (w *writer) evaluations(p *il.Proc, known []il.Value) {
	valueOf := func(v il.Value) il.Value {
		if int(v) < len(known) && known[v] != il.None {
			return known[v]
		}
		return v
	}
	evaluate := func(l *il.Let) {
		var operands []il.Value
		var args []interp.Value
		for _, v := range l.Args {
			info := &p.Values[valueOf(v)]
			if info.Kind != il.Number {
				return
			}
			operands, args = append(operands, valueOf(v)), append(args, interp.FromBits(info.Type, info.Bits))
		}
		// A vector is a number only if its lanes are equal.
		if result, err := interp.Eval(l.Op, l.Type, l.Cond, args...); err == nil && result == interp.FromBits(result.Type, result.Bits()) {
			w.line("")
			number(w, w.opcodes.of(p, l))
			w.operands(p, operands)
			w.constant(&il.ValueInfo{Kind: il.Number, Type: result.Type, Bits: result.Bits()})
		}
	}
	w.section("evaluations", func() {
		for _, b := range p.Blocks {
			for _, l := range b.Lets {
				if valueOf(l.Dst()) != l.Dst() {
					evaluate(l)
				}
			}
		}
	})
}
