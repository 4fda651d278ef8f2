package certificate

import (
	"strconv"

	"minicc/mid/il"
)

// A writer spells procedures in the terms of mid/proofs/IL.v. Its numbers hold for one step.
type writer struct {
	text []byte
	// labels numbers the blocks of the input from 1. They keep their labels in the output.
	labels map[*il.Block]int
	// located has a variable written as one more than its location, and not as its handle.
	located bool

	opcodes       opcodes
	constants     map[constant]int
	constantTypes []il.Type
}

// A constant is an operand that is not a variable, an integer or undef.
type constant struct {
	kind  il.Kind
	t     il.Type
	slot  int32
	bits  int64
	sym   *il.Symbol
	lanes string
}

func newWriter(p *il.Proc) writer {
	w := writer{labels: make(map[*il.Block]int), opcodes: opcodes{numbers: make(map[operation]int)}, constants: make(map[constant]int)}
	w.label(p)
	return w
}

func (w *writer) label(p *il.Proc) {
	for i, b := range p.Blocks {
		w.labels[b] = i + 1
	}
}

func (w *writer) word(s string) {
	if n := len(w.text); n > 0 && w.text[n-1] != '(' && w.text[n-1] != '\n' {
		w.text = append(w.text, ' ')
	}
	w.text = append(w.text, s...)
}

// line starts a line with s.
func (w *writer) line(s string) { w.text = append(append(w.text, '\n'), s...) }

func number[N ~int | ~int32 | ~int64 | ~uint8](w *writer, n N) {
	w.word("")
	w.text = strconv.AppendInt(w.text, int64(n), 10)
}

// group puts what write writes in parentheses.
func (w *writer) group(write func()) {
	w.word("(")
	write()
	w.text = append(w.text, ')')
}

func list[T any](w *writer, items []T, write func(T)) {
	w.group(func() {
		for _, item := range items {
			write(item)
		}
	})
}

// section writes a heading, and a list.
func (w *writer) section(heading string, write func()) {
	w.line(heading)
	w.group(write)
}

func (w *writer) proc(heading string, p *il.Proc) {
	w.line(heading)
	list(w, p.Blocks, func(b *il.Block) {
		w.line("")
		number(w, w.labels[b])
		if parent := b.Parent; parent != nil && parent.ID < len(p.Blocks) && p.Blocks[parent.ID] == parent {
			number(w, w.labels[parent])
		} else {
			w.word("0")
		}
		w.variables(p, b.Params)
		list(w, b.Lets, func(l *il.Let) { w.let(p, l) })
		w.terminator(p, b)
		w.operands(p, b.Term.Args)
		list(w, b.Succs, func(e il.Edge) {
			number(w, w.labels[e.To])
			w.operands(p, e.Args)
		})
	})
}

func (w *writer) let(p *il.Proc, l *il.Let) {
	w.line(" ")
	w.variables(p, l.Outs)
	switch {
	case p.IsAction(l):
		w.word("action")
	case p.IsPure(l):
		w.word("pure")
	default:
		w.word("reads")
	}
	number(w, w.opcodes.of(p, l))
	w.operands(p, l.Args)
}

func (w *writer) terminator(p *il.Proc, b *il.Block) {
	w.line(" ")
	switch op := b.Term.Op; {
	case op == il.Jump:
		w.word("jump")
	case op == il.If:
		w.word("if")
	case op == il.Switch:
		w.word("switch")
		list(w, b.Term.Cases, func(c il.Case) { number(w, c.Lo); number(w, c.Hi); number(w, c.Succ) })
	case op == il.Unreachable || len(b.Succs) > 0:
		w.word("branch")
		number(w, w.opcodes.of(p, b.Term))
	default:
		w.word("return")
		number(w, w.opcodes.of(p, b.Term))
	}
}

func (w *writer) variable(p *il.Proc, v il.Value) int {
	if w.located {
		return int(p.Values[v].Loc) + 1
	}
	return int(v)
}

func (w *writer) variables(p *il.Proc, vs []il.Value) {
	list(w, vs, func(v il.Value) { number(w, w.variable(p, v)) })
}

func (w *writer) operands(p *il.Proc, vs []il.Value) {
	list(w, vs, func(v il.Value) { w.operand(p, v) })
}

func (w *writer) operand(p *il.Proc, v il.Value) {
	if p.IsVar(v) {
		number(w, w.variable(p, v))
	} else {
		w.constant(&p.Values[v])
	}
}

func (w *writer) constant(info *il.ValueInfo) {
	switch {
	case info.Kind == il.Undef:
		w.word("undef")
	case info.Kind == il.Number && info.Type.IsInt():
		w.word("int")
		number(w, info.Type)
		number(w, info.Bits)
	default:
		key := constant{info.Kind, info.Type, info.Slot, info.Bits, info.Sym, info.Name}
		if w.constants[key] == 0 {
			w.constants[key] = len(w.constants) + 1
			w.constantTypes = append(w.constantTypes, info.Type)
		}
		w.word("const")
		number(w, w.constants[key])
	}
}
