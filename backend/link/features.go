package link

import "minicc/backend/obj"

// claimFeatures adds a note with the features that every object has, if there are any. The kernel
// may then have the processor enforce them, which would stop the code of an object that lacks one.
func (l *linker) claimFeatures() {
	features := obj.LandingPads | obj.GuardedReturns
	for _, m := range l.modules {
		if m.hasCode() {
			features &= m.Features
		}
	}
	if features != 0 {
		l.addAtom("<features>", l.arch.FeaturesNote(features))
	}
}

// hasCode reports whether the executable keeps any instructions of m.
func (m *module) hasCode() bool {
	for i, a := range m.Atoms {
		if m.places[i].kept && a.Size > 0 && a.Placement().Kind == obj.Text {
			return true
		}
	}
	return false
}
