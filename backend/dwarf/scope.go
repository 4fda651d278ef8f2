package dwarf

import (
	"debug/dwarf"
	"slices"

	"minicc/backend/obj"
	"minicc/mid/decl"
	"minicc/mid/decl/types"
)

const (
	opCallFrameCFA = 0x9c
	wasInlined     = 1 // DW_INL_inlined
)

// A functionCopy is the code of a function, or of one call of it that was inlined.
// Each copy declares its own locals, since the length of an array is in one of those.
type functionCopy struct {
	atom      *obj.Atom
	variables map[*decl.Variable]label // of those that hold a length
	types     map[decl.Type]label      // that depend on them
}

// An origin is the entry that the inlined copies of a function share, with its parameters.
type origin struct {
	function   label
	parameters []label
}

func (u *unit) writeFunction(a *obj.Atom) {
	u.inCopy(a, a.Scope, func() {
		u.parent(dwarf.TagSubprogram, func() {
			u.writeSignature(a.Scope.Decl.Function)
			u.writeExtent(a, 0, a.Size)
			u.attribute(dwarf.AttrFrameBase, formExpression).bytes(1, opCallFrameCFA)
		}, func() { u.writeScope(a.Scope, nil) })
	})
}

// inCopy runs write for the copy of a function that has the given body.
func (u *unit) inCopy(a *obj.Atom, body *obj.Scope, write func()) {
	outer := u.copy
	u.copy = &functionCopy{atom: a}
	for _, v := range body.Decl.Variables {
		if v.Name == "" && !v.IsParameter {
			put(&u.copy.variables, v, u.newLabel())
		}
	}
	write()
	u.copy = outer
}

func put[K comparable](m *map[K]label, key K, l label) {
	if *m == nil {
		*m = map[K]label{}
	}
	(*m)[key] = l
}

func (u *unit) writeSignature(f *decl.Function) {
	u.declaration(f.Name, f.Position)
	u.flag(dwarf.AttrExternal, f.External)
	if t := signatureOf(f); t != nil {
		u.flag(dwarf.AttrPrototyped, t.HasPrototype)
		u.writeTypeOf(t.Result)
	}
}

func signatureOf(f *decl.Function) *types.Function {
	t := f.Type
	for name, ok := t.(*types.Typedef); ok; name, ok = t.(*types.Typedef) {
		t = name.Of
	}
	signature, _ := t.(*types.Function)
	return signature
}

func (u *unit) writeEllipsis(f *decl.Function) {
	if t := signatureOf(f); t != nil && t.IsVariadic {
		u.leaf(dwarf.TagUnspecifiedParameters, func() {})
	}
}

// writeScope writes the children of a scope's entry. The first of its variables are the given parameters of an origin.
func (u *unit) writeScope(s *obj.Scope, parameters []label) {
	for _, t := range s.Decl.Types {
		u.writeTypeHere(t)
	}
	for i, v := range s.Decl.Variables {
		if l := u.copy.variables[v]; l != 0 {
			u.place(l)
		}
		u.leaf(tagOf(v), func() {
			if i >= len(parameters) {
				u.writeVariable(v)
			} else if u.reference(dwarf.AttrAbstractOrigin, parameters[i]); u.varies(v.Type) {
				u.writeTypeOf(v.Type)
			}
			u.writeLocations(u.copy.atom, s.Ranges, s.Locations[i])
		})
	}
	if s.Decl.IsBody() {
		u.writeEllipsis(s.Decl.Function)
	}
	for _, static := range s.Decl.Statics {
		u.writeStatic(static)
	}
	for _, inner := range s.Inner {
		if inner.Decl.IsBody() {
			u.writeCall(inner)
		} else {
			u.parent(dwarf.TagLexDwarfBlock, func() { u.writeRanges(u.copy.atom, inner.Ranges) }, func() { u.writeScope(inner, nil) })
		}
	}
}

func tagOf(v *decl.Variable) dwarf.Tag {
	if v.IsParameter {
		return dwarf.TagFormalParameter
	}
	return dwarf.TagVariable
}

func (u *unit) writeVariable(v *decl.Variable) {
	u.declaration(v.Name, v.Position)
	u.flag(dwarf.AttrArtificial, v.Name == "" && !v.IsParameter)
	u.writeTypeOf(v.Type)
}

// writeCall writes a call that was inlined.
func (u *unit) writeCall(body *obj.Scope) {
	f, a := body.Decl.Function, u.copy.atom
	from := u.originOf(f)
	u.inCopy(a, body, func() {
		u.parent(dwarf.TagInlinedSubroutine, func() {
			u.reference(dwarf.AttrAbstractOrigin, from.function)
			u.writeRanges(a, body.Ranges)
			if call := body.Call; call.File >= 0 && call.Line > 0 {
				u.number(dwarf.AttrCallFile, u.files.number(u.object.Files[call.File]))
				u.number(dwarf.AttrCallLine, int64(call.Line))
			}
		}, func() {
			u.writeScope(body, from.parameters)
			u.writeHiddenStatics(body.Decl)
		})
	})
}

// writeHiddenStatics serves a function that was inlined from another unit. A debugger would look for
// the variables of its file in this unit, so any that has a namesake here is declared as a local.
func (u *unit) writeHiddenStatics(body *decl.Scope) {
	home := body.Function.Unit
	if home == nil || home == u.Unit {
		return
	}
	for _, s := range u.namesakesIn(home) {
		isShadowed := slices.ContainsFunc(body.Variables, func(v *decl.Variable) bool { return v.Name == s.Name }) ||
			slices.ContainsFunc(body.Statics, func(local *decl.Static) bool { return local.Name == s.Name })
		if !isShadowed {
			local := *s
			local.External = false
			u.writeStaticAs(s, &local)
		}
	}
}

// namesakesIn returns the variables of another unit whose names mean something else in this one.
func (u *unit) namesakesIn(other *decl.Unit) []*decl.Static {
	if found, ok := u.namesakes[other]; ok {
		return found
	}
	own := make(map[string]*decl.Static, len(u.Statics))
	for _, s := range u.Statics {
		own[s.Name] = s
	}
	u.namesakes[other] = slices.DeleteFunc(slices.Clone(other.Statics), func(s *decl.Static) bool {
		return own[s.Name] == nil || own[s.Name].External && s.External
	})
	return u.namesakes[other]
}

func (u *unit) originOf(f *decl.Function) *origin {
	if u.origins[f] == nil {
		from := &origin{function: u.newLabel()}
		for i := 0; i < len(f.Body.Variables) && f.Body.Variables[i].IsParameter; i++ {
			from.parameters = append(from.parameters, u.newLabel())
		}
		u.origins[f], u.inlined = from, append(u.inlined, f)
	}
	return u.origins[f]
}

func (u *unit) writeOrigin(f *decl.Function) {
	from := u.origins[f]
	u.place(from.function)
	u.parent(dwarf.TagSubprogram, func() {
		u.writeSignature(f)
		u.number(dwarf.AttrInline, wasInlined)
	}, func() {
		for i, l := range from.parameters {
			u.place(l)
			u.leaf(dwarf.TagFormalParameter, func() { u.writeVariable(f.Body.Variables[i]) })
		}
		u.writeEllipsis(f)
	})
}
