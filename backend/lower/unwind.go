package lower

import (
	"minicc/mid/il"
)

// A Handler is what the unwinder is told of a procedure that mentions an [il.PerFrame] symbol.
type Handler struct {
	Personality *il.Symbol
	Word        il.Value // the address of the frame's copy
}

// keepWordInFrame gives the procedure its own copy of the PerFrame symbol that it mentions, if any.
func (e *Expander) keepWordInFrame() {
	for v := range il.Value(len(e.Values)) {
		info := e.Values[v]
		if info.Kind != il.SymAddr || !info.Sym.Is(il.PerFrame) {
			continue
		}
		if info.Bits != 0 || info.Sym.Personality() == nil || e.f.Handler != nil {
			panic(&Refusal{e.Pos, "'" + e.Sym.Name + "' may use only the first word of one perframe symbol, whose second holds a procedure"})
		}
		word := e.SlotAddr(e.NewSlot(info.Sym.Name, 8, 8), 0)
		e.f.Handler, e.f.FramePointer = &Handler{info.Sym.Personality(), word}, true
		e.replaced.Set(v, word)
		e.Store(word, e.Int(il.I64, 0), il.Access{})
	}
}

// restoreWordOnReentry makes each return from a call like setjmp find the word as it was at the
// call. A longjmp may have skipped an inlined procedure that was to put it back.
func restoreWordOnReentry(p *il.Proc, word il.Value) {
	at := &il.Builder{Proc: p}
	rewrite(at, p.ReturnsTwice, func(call *il.Let) {
		before := at.Load(il.I64, word, il.Access{})
		at.Append(call)
		at.Store(word, before, il.Access{})
	})
}
