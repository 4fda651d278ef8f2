package interp

import "slices"

// A landmark is an earlier configuration. A run that comes back to it, and has
// neither acted nor touched memory meanwhile, will do so for ever. It moves
// whenever the number of steps has doubled, as in Brent's search for a cycle.
type landmark struct {
	saved     frame
	steps     int64
	isCurrent bool
}

func (m *machine) detectLoop() {
	mark, old := &m.landmark, &m.landmark.saved
	if mark.isCurrent && old.serial == m.serial && old.block == m.block &&
		slices.Equal(old.cells, m.cells) && slices.Equal(old.trail, m.trail) && slices.Equal(old.closures, m.closures) {
		m.end(Diverges, "")
	}
	if m.outcome.Steps >= 2*mark.steps {
		*mark = landmark{m.frame.clone(), m.outcome.Steps, true}
	}
}
