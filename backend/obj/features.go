package obj

import (
	"encoding/binary"
	"slices"
)

// Features are the checks of the processor that all the code of an object is fit for.
// Their bits are those of the property FEATURE_1_AND, on which the targets agree.
type Features uint32

// The features.
const (
	LandingPads    Features = 1 << iota // each indirect branch comes to an instruction that expects one: IBT, or BTI
	GuardedReturns                      // each return goes back to its call: SHSTK, or PAC
)

// FeaturesSection names the section whose note holds an object's features.
const FeaturesSection = ".note.gnu.property"

const (
	propertiesNote = 5 // NT_GNU_PROPERTY_TYPE_0
	propertyAlign  = 8
	noteOwner      = "GNU\x00"
)

// FeaturesNote returns the contents of the FeaturesSection.
func (arch *Architecture) FeaturesNote(f Features) *Atom {
	words := func(words ...uint32) []byte {
		data, _ := binary.Append(nil, binary.LittleEndian, words) // it fails only for other types
		return data
	}
	property := words(arch.FeaturesProperty, 4, uint32(f), 0)
	note := slices.Concat(words(uint32(len(noteOwner)), uint32(len(property)), propertiesNote), []byte(noteOwner), property)
	return &Atom{Kind: ReadOnly, Section: FeaturesSection, Align: propertyAlign, Size: int64(len(note)), Bytes: note}
}

// FeaturesIn returns the features that the notes of a FeaturesSection claim. What is damaged claims none.
func (arch *Architecture) FeaturesIn(notes []byte) (f Features) {
	const noteHeader, propertyHeader = 16, 8
	le := binary.LittleEndian
	for len(notes) >= noteHeader {
		holdsProperties := le.Uint32(notes[8:]) == propertiesNote && string(notes[12:noteHeader]) == noteOwner
		var properties []byte
		properties, notes = cutPadded(notes[noteHeader:], le.Uint32(notes[4:]))
		for holdsProperties && len(properties) >= propertyHeader {
			kind := le.Uint32(properties)
			var value []byte
			if value, properties = cutPadded(properties[propertyHeader:], le.Uint32(properties[4:])); kind == arch.FeaturesProperty && len(value) == 4 {
				f |= Features(le.Uint32(value))
			}
		}
	}
	return f
}

// cutPadded returns the first size bytes, and what follows their padding.
func cutPadded(data []byte, size uint32) (first, rest []byte) {
	padded := (int64(size) + propertyAlign - 1) &^ (propertyAlign - 1)
	if padded > int64(len(data)) {
		return nil, nil
	}
	return data[:size], data[padded:]
}
