package link

import "minicc/backend/obj"

// keepVariables keeps the program's variables that nothing uses, so that a debugger can print them. It does
// so with or without debug information, which must not move the code. It passes over one that is large,
// or that points to a missing symbol or to code that would not be kept otherwise.
func (k *marker) keepVariables() {
	var unfit []atomRef
	users := map[atomRef][]atomRef{}
	for _, m := range k.modules {
		for i := 0; m != k.runtime && i < len(m.Atoms); i++ {
			if ref := (atomRef{m, int32(i)}); !ref.place().kept && !k.noteUses(ref, users) {
				unfit = append(unfit, ref)
			}
		}
	}
	isUnfit := make(map[atomRef]bool, len(unfit))
	for i := 0; i < len(unfit); i++ {
		if ref := unfit[i]; !isUnfit[ref] {
			isUnfit[ref], unfit = true, append(unfit, users[ref]...)
		}
	}
	for _, m := range k.modules {
		for i := 0; m != k.runtime && i < len(m.Symbols); i++ {
			s := &m.Symbols[i]
			isVariable := (s.Type == obj.DataSymbol || s.Type == obj.ThreadLocalSymbol) && !s.IsAnonymous() && s.Atom != obj.Undefined
			if ref := (atomRef{m, s.Atom}); isVariable && !isUnfit[ref] && k.lookUp(m, int32(i)) == (definition{m, int32(i)}) {
				k.keep(ref)
			}
		}
	}
}

// noteUses adds an atom to the users of those that it points to. It reports whether the atom is cheap to keep if they are.
func (k *marker) noteUses(ref atomRef, users map[atomRef][]atomRef) bool {
	a := ref.atom()
	if a.Kind == obj.Text || a.Size >= obj.LargeSize {
		return false
	}
	for _, r := range a.Relocs {
		d := k.lookUp(ref.module, r.Symbol)
		if r.Type != k.arch.Absolute64 || !d.exists() || d.symbol().Type == obj.IndirectSymbol || d.module == k.runtime && !d.place().kept {
			return false
		}
		target := atomRef{d.module, d.symbol().Atom}
		users[target] = append(users[target], ref)
	}
	return true
}
