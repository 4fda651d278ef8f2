package emit

import (
	"fmt"
	"strconv"

	"minicc/backend/inline"
	"minicc/backend/lower"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// MemorySpeller is an Emitter of a target on which a template may have any memory as an operand.
type MemorySpeller interface {
	// SpellMemory spells a t that is a spilled variable, a constant, or at an address of several operands.
	SpellMemory(operands []il.Value, t il.Type, modifier byte) string
}

// template writes the machine's form of an asm let: its template, with the places of the operands filled in.
func (w *writer) template(l *il.Let) {
	a := w.p.AssemblyOf(l)
	places, _ := machine.AsmPlaces(make([]machine.AsmPlace, 0, 8), a, machine.AsmForm(l.Op-w.m.target.Description().Asm))
	w.emitter.BeforeTemplate(l)
	// These are different in all the procedures of the module, and above the numbers that people give to local labels.
	unique := 1000 + w.templates*len(w.m.code) + w.index
	w.templates++
	text := make([]byte, 0, len(a.Template)+16)
	for piece := range inline.Pieces(a.Template) {
		switch piece.Kind {
		case inline.Percent:
			text = append(text, '%')
		case inline.Unique:
			text = strconv.AppendInt(text, int64(unique), 10)
		case inline.Operand:
			spelling := w.operand(l, a.Operands[piece.Index], places[piece.Index], piece.Modifier)
			if text = append(text, spelling...); spelling == "" {
				panic(&lower.Refusal{Pos: l.Pos, Reason: fmt.Sprintf("the modifier of '%s' does not apply to that asm operand", piece.Text)})
			}
		default:
			text = append(text, piece.Text...)
		}
	}
	if len(text) > 0 {
		w.Inline(string(text), l.Pos)
		w.mayClobberMore = w.mayClobberMore || w.p.IsAction(l)
	}
}

// operand spells an operand of the template of l. It returns "" if the modifier does not apply.
func (w *writer) operand(l *il.Let, o il.AsmOperand, place machine.AsmPlace, modifier byte) string {
	target := w.m.target.Inline()
	switch {
	case o.IsBare():
		reg, _ := target.Named(o.Places())
		return target.Register(reg, o.Type, modifier)
	case o.IsResult():
		return target.Register(w.p.Values[l.Outs[place.Index]].Loc, o.Type, modifier)
	case place.InMemory:
		return w.emitter.(MemorySpeller).SpellMemory(l.Args[place.Index:][:machine.AddressArgs], o.Type, modifier)
	}
	switch info := &w.p.Values[l.Args[place.Index]]; {
	case info.Loc.IsReg():
		return target.Register(info.Loc, o.Type, modifier)
	case place.Index == machine.AsmFoldedArg:
		return w.emitter.(MemorySpeller).SpellMemory(l.Args[place.Index:][:1], o.Type, modifier)
	case info.Kind == il.SymAddr:
		return target.Constant(w.Name(Ref{info.Sym, info.Bits}, ""), o.Type, modifier)
	default:
		return target.Constant(strconv.FormatInt(info.Bits, 10), o.Type, modifier)
	}
}
