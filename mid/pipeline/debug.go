package pipeline

import (
	"minicc/mid/il"
	"minicc/mid/track"
)

// runTracked runs a row on a procedure that has debug information, and keeps that true.
func (u *Unit) runTracked(row *Row) bool {
	p, d := u.Proc, u.Proc.Debug
	if !u.renamedApart && p.Machine == nil && p.Debug.Original == nil {
		track.KeepOriginal(p)
	}
	// From spilling on, values only move between locations.
	if u.isSpilled = u.isSpilled || row.name == spill.name; u.isSpilled {
		return u.runAudited(row)
	}
	var writes track.Writes
	effect := effectOnWrites(row.name)
	if u.renamedApart && effect != keepsWrites {
		writes = track.Watch(p)
	}
	changed := u.runAudited(row)
	if !changed && !d.IsBehind() { // a pass may replace a variable that only terms name
		return false
	}
	if p.Debug == nil { // a step has been undone, from a copy without stops
		p.Debug = &il.Debug{Scopes: d.Scopes, Sites: d.Sites, Disturbed: true}
	}
	if !u.renamedApart {
		return changed
	}
	switch effect {
	case regroupsWrites:
		writes.Regrouped(p)
	case mayLoseWrites:
		writes.Lost(p)
	}
	track.Settle(p)
	return changed
}

// writeEffect is what a pass may do to the memory that a debugger finds at a stop.
type writeEffect int

const (
	mayLoseWrites  writeEffect = iota // so what it has done is looked at
	regroupsWrites                    // it joins writes within a block
	keepsWrites                       // at each stop that it leaves, memory is as it was
)

func effectOnWrites(pass string) writeEffect {
	switch pass {
	case "merge-stores", "combine-accesses":
		return regroupsWrites
	case "rename-apart", "settle-undef", "dve", "sccp", "gvn", "simplify", "ranges", "flow", "merge-tests", "switch-tables", "join-returns",
		"pure-calls", "library", "labels", "switches", // they remove only what writes nothing, or cannot run
		"always-inline", "inline", "inline-indirect", "inline-recursion", "tail-recursion",
		"thread", "states", "rotate", "unswitch", "unroll-fully", "unroll-rest", "unroll", "hoist-bounds", // they copy
		"if-convert", "idioms", "vectorise", "vectorise-nests", // no stop is left in the code that they make
		"scalarise", "abi", "legalize", "expand", "select": // they write the same bytes in another way
		return keepsWrites
	}
	return mayLoseWrites
}
