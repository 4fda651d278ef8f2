package backend

import (
	"slices"

	"minicc/backend/obj"
	"minicc/mid/il"
)

// A handler is what the unwinder is told of a procedure that mentions an [il.PerFrame] symbol.
type handler struct {
	personality *il.Symbol
	word        il.Value // the address of the frame's copy
	distance    int32    // of that from the frame pointer, once the frame is laid out
}

// keepWordInFrame gives the procedure its own copy of the PerFrame symbol that it mentions, if any.
func (e *Expander) keepWordInFrame() {
	for v := range il.Value(len(e.Values)) {
		info := e.Values[v]
		if info.Kind != il.SymAddr || !info.Sym.Is(il.PerFrame) {
			continue
		}
		if info.Bits != 0 || info.Sym.Personality() == nil || e.f.handler != nil {
			panic(&Refusal{e.Pos, "'" + e.Sym.Name + "' may use only the first word of one perframe symbol, whose second holds a procedure"})
		}
		word := e.SlotAddr(e.NewSlot(info.Sym.Name, 8, 8), 0)
		e.f.handler, e.f.framePointer = &handler{personality: info.Sym.Personality(), word: word}, true
		e.replaced.Set(v, word)
		e.Store(word, e.Int(il.I64, 0), il.Access{})
	}
}

// restoreWordOnReentry makes each return from a call like setjmp find the word as it was at the
// call. A longjmp may have skipped an inlined procedure that was to put it back.
func restoreWordOnReentry(p *il.Proc, word il.Value) {
	for _, b := range p.Blocks {
		if !slices.ContainsFunc(b.Lets, p.ReturnsTwice) {
			continue
		}
		lets, at := b.Lets, il.Builder{Proc: p, Block: b}
		b.Lets = nil
		for _, l := range lets {
			if at.Line = l.Pos; !p.ReturnsTwice(l) {
				at.Append(l)
				continue
			}
			before := at.Load(il.I64, word, il.Access{})
			at.Append(l)
			at.Store(word, before, il.Access{})
		}
	}
}

// addHandlers tells the atoms of procedures about their handlers.
func (b *objectBuilder) addHandlers() {
	for _, sym := range b.g.module.Symbols {
		if sym.Proc == nil || !sym.IsDefined() {
			continue
		}
		if h := b.g.functions[sym.Proc].handler; h != nil {
			b.atomOf(sym).Handler = &obj.Handler{Personality: b.atomOf(h.personality), Datum: h.distance}
		}
	}
}
