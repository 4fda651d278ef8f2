package link

import (
	"encoding/binary"

	"minicc/backend/obj"
)

// An indirect function is defined by its resolver, which returns the code to use. Every reference
// goes to a stub that jumps through a slot, and a relocation of the type IRELATIVE asks the
// start-up code to fill the slot with what the resolver returns:
//
//	.text          f: jump *slot
//	.data.rel.ro   slot: 0
//	.rela.iplt     { &slot, IRELATIVE, &resolver }

const (
	indirectName    = "<indirect functions>"
	indirectSection = ".rela.iplt"
	relocationSize  = 24
)

// stubFor returns what stands for an indirect function.
func (k *marker) stubFor(function definition) definition {
	if stub, ok := k.stubs[function]; ok {
		return stub
	}
	const code, slot, record, resolver = 0, 1, 2, 3 // both atoms and symbols
	jump, irelative := k.config.Target.IndirectJump(slot)
	fields := make([]byte, relocationSize)
	binary.LittleEndian.PutUint32(fields[8:], irelative)
	m := &module{name: indirectName, places: make([]place, resolver), Object: &obj.Object{
		Arch: k.arch, Features: obj.LandingPads | obj.GuardedReturns,
		Atoms: []*obj.Atom{
			code: jump,
			slot: {Kind: obj.RelRO, Align: SlotSize, Size: SlotSize},
			record: {Kind: obj.ReadOnly, Section: indirectSection, Align: SlotSize, Size: relocationSize, Bytes: fields, Relocs: []obj.Reloc{
				{Offset: 0, Type: k.arch.Absolute64, Symbol: slot}, {Offset: 16, Type: k.arch.Absolute64, Symbol: resolver},
			}},
		},
		Symbols: []obj.Symbol{code: {Atom: code}, slot: {Atom: slot}, record: {Atom: record}, resolver: {Atom: obj.Undefined}},
	}}
	m.targets = []definition{slot: {m, slot}, resolver: function}
	k.modules, k.stubs[function] = append(k.modules, m), definition{m, code}
	k.hasIndirect = true
	k.keep(atomRef{m, record})
	return definition{m, code}
}
