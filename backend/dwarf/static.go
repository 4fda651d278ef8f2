package dwarf

import (
	"debug/dwarf"
	"slices"

	"minicc/backend/obj"
	"minicc/mid/decl"
)

// Operations of expressions (DWARF 5, §7.7.1).
const (
	opAddress          = 0x03
	opConstant8        = 0x0e
	opNothing          = 0x96
	opThreadAddress    = 0x9b
	opGNUThreadAddress = 0xe0
)

func (u *unit) writeStatic(s *decl.Static) { u.writeStaticAs(s, s) }

// writeStaticAs writes a variable that is declared as d, and lies where s does.
func (u *unit) writeStaticAs(s, d *decl.Static) {
	index, isInMemory := u.source.Symbols[s]
	if !s.IsDefinition && (!isInMemory || u.object.Symbols[index].Atom != obj.Undefined) {
		return // another unit of this object has it, or nothing uses it
	}
	u.leaf(dwarf.TagVariable, func() {
		u.declaration(d.Name, d.Position)
		u.writeTypeOf(d.Type)
		u.flag(dwarf.AttrExternal, d.External)
		switch {
		case !s.IsDefinition:
			u.flag(dwarf.AttrDeclaration, true)
		case isInMemory:
			u.writePlaceOf(index, d)
		case s.Constant != nil:
			u.writeConstant(s.Constant)
		default:
			u.writeConstant(u.source.Constants[s])
		}
	})
}

// writePlaceOf says where the variable d is, which has a symbol.
func (u *unit) writePlaceOf(index int32, d *decl.Static) {
	symbol := &u.object.Symbols[index]
	ref := obj.DebugRef{Size: addressSize, Symbol: index}
	switch a := u.object.Atoms[symbol.Atom]; {
	case symbol.Binding != obj.Common && symbol.Binding != obj.Weak && !u.isKept(a): // so nothing writes it
		u.writeConstant(contentsOf(a))
	case symbol.Type != obj.ThreadLocalSymbol:
		u.attribute(dwarf.AttrLocation, formExpression).bytes(1+addressSize, opAddress)
		u.info.refer(ref)
	case u.object.Arch.ThreadOffset64 != 0, u.isForLinker:
		ref.From = obj.FromThreadBlock
		u.attribute(dwarf.AttrLocation, formExpression).bytes(2+addressSize, opConstant8)
		u.info.refer(ref)
		u.info.bytes(map[int]byte{4: opGNUThreadAddress, 5: opThreadAddress}[u.version])
	case !d.External: // a debugger finds any other by its symbol
		u.writeConstant(nil)
	}
}

// IsThreadLocal reports whether a field of a section is the offset in an expression that finds a thread-local variable.
func IsThreadLocal(section []byte, field int64) bool {
	last := field + addressSize
	return field > 0 && last < int64(len(section)) && section[field-1] == opConstant8 &&
		(section[last] == opThreadAddress || section[last] == opGNUThreadAddress)
}

// MakeStatic rewrites such an expression, so that the field is to hold the variable's address.
func MakeStatic(section []byte, field int64) {
	section[field-1], section[field+addressSize] = opAddress, opNothing
}

func contentsOf(a *obj.Atom) []byte {
	if len(a.Relocs) > 0 || a.Size > decl.MaxConstant {
		return nil
	}
	return slices.Concat(a.Bytes, make([]byte, a.Size-int64(len(a.Bytes))))
}

// writeConstant gives a variable its value, or says that it is optimised out. That takes an
// empty location: given none, a debugger looks for a symbol of the same name.
func (u *unit) writeConstant(value []byte) {
	if len(value) == 0 {
		u.attribute(dwarf.AttrLocation, formExpression).unsigned(0)
		return
	}
	u.attribute(dwarf.AttrConstValue, formBlock).unsigned(int64(len(value)))
	u.info.bytes(value...)
}
