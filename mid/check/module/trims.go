package module

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/objects"
	"minicc/mid/il"
)

// Trims decides whether the plan is sound, before it is carried out. It returns
// the procedures that are to change, and seals them as they must be afterwards.
func (l *Ledger) Trims(plan annot.Trims) (changing []*il.Proc, err error) {
	if len(plan) == 0 {
		return nil, nil
	}
	exposed, view := objects.Exposed(l.m), trimmed{plan: plan}
	for _, p := range l.m.Procs() {
		own, s := plan[p.Sym], l.seals[p.Sym]
		if own == nil && !slices.ContainsFunc(s.symbols, func(sym *il.Symbol) bool { return plan[sym] != nil }) {
			continue
		}
		if err := l.PickUp(p); err != nil {
			return nil, err
		}
		if own != nil && (exposed[p.Sym] || !mayTrim(p.Sig, own)) {
			return nil, check.Site{Proc: p}.Violates("arguments", "@%s may not get that signature", p.Sym.Name)
		}
		view.reset(p, own)
		if s.take(p, &view); view.fault != "" {
			return nil, check.Site{Proc: p}.Violates("arguments", "@%s %s", p.Sym.Name, view.fault)
		}
		changing = append(changing, p)
	}
	return changing, nil
}

// mayTrim reports whether the new signature is the old one less the dropped scalars, and perhaps less the results.
func mayTrim(old *il.Signature, t *annot.Trim) bool {
	for i, param := range old.Params {
		if t.Dropped[i] && (param.Agg != nil || i == 0 && old.ResultAgg != nil) {
			return false
		}
		if c := &t.Constant[i]; c.Kind != il.Absent && (c.Kind != il.Number && c.Kind != il.SymAddr || c.Type != param.Type || !t.Dropped[i]) {
			return false
		}
	}
	return !old.Variadic && !t.Sig.Variadic && t.Sig.ResultAgg == old.ResultAgg && slices.Equal(t.Sig.Params, kept(nil, old.Params, t)) &&
		(len(t.Sig.Results) == 0 || slices.Equal(t.Sig.Results, old.Results))
}

// kept appends to list the items whose parameters stay.
func kept[T any](list, items []T, t *annot.Trim) []T {
	for i, item := range items {
		if !t.Dropped[i] {
			list = append(list, item)
		}
	}
	return list
}

// trimmed shows a procedure as the plan will leave it, and notes what would go wrong.
type trimmed struct {
	plan   annot.Trims
	p      *il.Proc
	sig    *il.Signature
	params []il.Value
	// becomes holds, for a variable that goes, the constant in its place or an Absent one.
	becomes []*il.ValueInfo
	// callee is set while the next operand is the callee of a call that is trimmed.
	callee  il.Value
	scratch il.Let
	fault   string
}

func (t *trimmed) reset(p *il.Proc, own *annot.Trim) {
	t.p, t.sig, t.params = p, p.Sig, p.Entry().Params
	t.becomes = append(t.becomes[:0], make([]*il.ValueInfo, len(p.Values))...)
	if own != nil {
		t.sig, t.params = own.Sig, kept(nil, t.params, own)
		for i, v := range p.Entry().Params {
			if own.Dropped[i] {
				t.becomes[v] = &own.Constant[i]
			}
		}
	}
}

func (t *trimmed) value(v il.Value) *il.ValueInfo {
	info := t.becomes[v]
	if info == nil {
		info = &t.p.Values[v]
	}
	switch {
	case info.Kind == il.Absent:
		t.fault = "uses a parameter or a result that is dropped"
	case v == t.callee:
		t.callee = il.None
	case info.Sym != nil && t.plan[info.Sym] != nil:
		t.fault = "takes the address of @" + info.Sym.Name
	}
	return info
}

// let is asked about the lets in their order, in which a variable is bound before it is used.
func (t *trimmed) let(l *il.Let) *il.Let {
	if l.Op == il.Return && len(t.sig.Results) < len(t.p.Sig.Results) {
		return &il.Let{Op: il.Return, Type: l.Type}
	}
	if l.Op != il.Call || t.plan[t.p.Callee(l)] == nil {
		return l
	}
	callee := t.p.Callee(l)
	trim := t.plan[callee]
	if t.callee = l.Args[0]; callee.Proc == nil || !l.Sig.Matches(callee.Proc.Sig) {
		t.fault = "calls @" + callee.Name + " with another signature"
		return l
	}
	for i, arg := range l.Args[1:] {
		want, got := &trim.Constant[i], t.becomes[arg]
		if got == nil {
			got = &t.p.Values[arg]
		}
		if want.Kind != il.Absent && (got.Kind != want.Kind || got.Sym != want.Sym || got.Bits != want.Bits || want.Kind == il.Packed) {
			t.fault = "passes @" + callee.Name + " something else than the constant"
		}
	}
	now := &t.scratch
	*now = il.Let{Op: il.Call, Type: l.Type, Mem: l.Mem, Sig: trim.Sig, Outs: l.Outs, Args: kept(append(now.Args[:0], l.Args[0]), l.Args[1:], trim)}
	if len(trim.Sig.Results) == 0 {
		now.Type, now.Outs = il.Void, nil
		for _, v := range l.Outs {
			t.becomes[v] = &il.ValueInfo{}
		}
	}
	return now
}
